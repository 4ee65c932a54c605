// Small folders as values. `fs.cpSync` is avoided: in some versions of Node it fails on accented Windows paths.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";

/** Contents by relative path. */
export type Files = Map<string, Buffer>;

/** The files at any depth, but for hidden ones. A missing folder has none. */
export function filesIn(folder: string): Files {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  const shown = paths.filter((path) => !`${sep}${path}`.includes(`${sep}.`) && statSync(join(folder, path)).isFile());
  return new Map(shown.map((path) => [path, readFileSync(join(folder, path))]));
}

export function holds(folder: string, files: Files, { orMore = false } = {}): boolean {
  const found = [...filesIn(folder)].filter(([path]) => !orMore || files.has(path));
  return isDeepStrictEqual(new Map(found), files);
}

/** Writes those that the folder lacks, and keeps what it has. */
export function addFiles(folder: string, files: Files): void {
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    if (!existsSync(join(folder, path))) writeFileSync(join(folder, path), content);
  }
}

/** A folder that is right already is left alone, as a running Jupyter may be reading it. */
export function replaceFolder(folder: string, files: Files): void {
  if (holds(folder, files)) return;
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  addFiles(folder, files);
}
