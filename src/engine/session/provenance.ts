import { readFileSync } from "node:fs";
import type { Fitted } from "../model/model.js";
import { parameterValues } from "../model/parameters.js";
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
  /** The value of each parameter, if the model has any. One that is left to the model is not listed. */
  parameters?: Record<string, number>;
  /** The fit that gave some of those values, with a hash of its data. */
  fit?: Fitted;
  /** The version of gyst-kernel. */
  gyst: string;
  steps: string[];
}

export function packageVersion(): string {
  const manifest = readFileSync(new URL("../../../../package.json", import.meta.url), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

export function provenanceOf({ model, steps }: SessionState): Provenance {
  const values = Object.entries(parameterValues(model)).filter((entry): entry is [string, number] => entry[1] !== null);
  return {
    model: model.name,
    version: model.version ?? null,
    citation: model.citation ?? null,
    libraryHash: model.hashes.library,
    dscHash: model.hashes.dsc,
    ...(values.length > 0 && { parameters: Object.fromEntries(values) }),
    ...(model.fitted && { fit: structuredClone(model.fitted) }),
    gyst: packageVersion(),
    steps: steps.map(({ text }) => text),
  };
}
