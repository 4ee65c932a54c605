import { readFileSync } from "node:fs";
import type { SessionState } from "./state.js";

/** What a result rests on, for a methods section. It holds no times or paths, so it is the same on every run. */
export interface Provenance {
  model: string;
  /** The model's own version, if its JSON file gives one. */
  version: string | null;
  citation: string | null;
  /** SHA-256 of the library file, or of the source of TypeScript functions. */
  libraryHash: string;
  /** SHA-256 of the `.dsc` text, as UTF-8 with LF line ends. */
  dscHash: string;
  /** The version of gyst-kernel. */
  gyst: string;
  steps: string[];
}

export function packageVersion(): string {
  const manifest = readFileSync(new URL("../../../../package.json", import.meta.url), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

export function provenanceOf({ model, steps }: SessionState): Provenance {
  return {
    model: model.name,
    version: model.version ?? null,
    citation: model.citation ?? null,
    libraryHash: model.hashes.library,
    dscHash: model.hashes.dsc,
    gyst: packageVersion(),
    steps: steps.map(({ text }) => text),
  };
}
