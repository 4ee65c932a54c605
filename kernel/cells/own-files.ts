// Node loads a URL once, and remembers its failures too. So a user's file that must be read again gets a new URL.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const OUR_CODE = fileURLToPath(new URL("../../", import.meta.url));

/** Packages are left alone: a second copy of one would not share the first one's state. */
export const isOwnFile = (path: string): boolean =>
  !path.startsWith(OUR_CODE) && !/[\\/]node_modules[\\/]|\.node$/.test(path);

/** Differs whenever the file's content does. A time would miss two quick writes. */
export function fingerprint(path: string): string {
  try {
    return createHash("sha1").update(readFileSync(path)).digest("hex");
  } catch {
    return "";
  }
}

interface OwnFile {
  /** How many times it has been forgotten. */
  version: number;
  /** None until it is next imported. */
  fingerprint?: string;
  imports: Set<string>;
}

/** The user's files that have been imported, and which of them import which. */
export class OwnFiles {
  readonly #files = new Map<string, OwnFile>();

  /** Notes an import, and gives the version of the file to load. */
  use(path: string, importer?: string): number {
    const file = this.#files.get(path) ?? { version: 0, imports: new Set() };
    file.fingerprint ??= fingerprint(path);
    this.#files.set(path, file);
    if (importer) this.#files.get(importer)?.imports.add(path);
    return file.version;
  }

  forgetChanged(): void {
    for (const [path, file] of this.#files) {
      if (file.fingerprint !== undefined && file.fingerprint !== fingerprint(path)) this.forget(path);
    }
  }

  /** The fault may be in any file that this one imports. */
  forgetFailed(path: string): void {
    const suspects = new Set([path]);
    for (const suspect of suspects) this.#files.get(suspect)?.imports.forEach((each) => suspects.add(each));
    for (const suspect of suspects) this.forget(suspect);
  }

  /** The files that import it hold its old values, so they go too. */
  forget(path: string): void {
    const file = this.#files.get(path);
    if (file?.fingerprint === undefined) return;
    this.#files.set(path, { version: file.version + 1, imports: new Set() });
    for (const [other, { imports }] of this.#files) if (imports.has(path)) this.forget(other);
  }
}
