import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { GystError } from "../engine/errors.js";

/** Where gyst.h and gyst.f90 are. */
export const INCLUDE_FOLDER = fileURLToPath(new URL("../../../models/include", import.meta.url));

export interface SourceFile {
  /** Relative to the model's folder, unless it is our Fortran module. */
  readonly file: string;
  readonly text: string;
}

export interface Sources {
  readonly name: string;
  readonly c: readonly SourceFile[];
  /** Each module comes before the files that use it. */
  readonly fortran: readonly SourceFile[];
  /** When a source, or a file that one may include, last changed. */
  readonly changedAt: number;
}

export const FIXED_FORM = /\.(f|for|ftn|f77)$/i;
const FREE_FORM = /\.f(90|95|03|08)$/i;
const C = /\.c$/i;
const INCLUDED = /\.(h|inc|fi)$/i;

function namesIn(source: SourceFile, statement: RegExp): string[] {
  return [...source.text.matchAll(statement)].map((match) => match[1].toLowerCase());
}

/** Puts modules before their users, and brings in ours if it is used and the folder has no copy. */
function inModuleOrder(sources: SourceFile[]): SourceFile[] {
  const definitions = new Map(
    sources.flatMap((source) => namesIn(source, /^\s*module\s+(\w+)\s*(?:!.*)?$/gim).map((name) => [name, source])),
  );
  const seen = new Set<SourceFile>();
  const ordered: SourceFile[] = [];
  const visit = (source: SourceFile | undefined): void => {
    if (!source || seen.has(source)) return;
    seen.add(source);
    for (const used of namesIn(source, /^\s*use(?:\s*::\s*|\s+)(\w+)/gim)) {
      if (used === "gyst" && !definitions.has(used)) {
        const file = join(INCLUDE_FOLDER, "gyst.f90");
        definitions.set(used, { file, text: readFileSync(file, "latin1") });
      }
      visit(definitions.get(used));
    }
    ordered.push(source);
  };
  sources.forEach(visit);
  return ordered;
}

/** The folder's own name, unless its one .dsc file has another. */
function modelName(folder: string, files: string[]): string {
  const described = files.filter((file) => /\.dsc$/i.test(file)).map((file) => parse(file).name);
  const own = described.find((name) => name.toLowerCase() === basename(folder).toLowerCase());
  if (own || described.length <= 1) return own ?? described[0] ?? basename(folder);
  throw new GystError(`${folder} holds several models (${described.join(", ")}). Give each a folder of its own name.`);
}

function lastChange(folder: string): number {
  const inputs = readdirSync(folder).filter((file) =>
    [C, FIXED_FORM, FREE_FORM, INCLUDED].some((kind) => kind.test(file)),
  );
  return Math.max(0, ...inputs.map((file) => statSync(join(folder, file), { throwIfNoEntry: false })?.mtimeMs ?? 0));
}

/** Whether source beside a library has changed since it was built. Copying a folder can put files seconds apart. */
export function isOutOfDate(library: string): boolean {
  return lastChange(dirname(library)) > statSync(library).mtimeMs + 2000;
}

export function findSources(folder: string): Sources {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new GystError(`There is no folder ${folder}. Name a model's folder, such as models/mymodel.`);
  }
  const files = readdirSync(folder)
    .filter((file) => !file.startsWith("."))
    .sort();
  const read = (...kinds: RegExp[]): SourceFile[] =>
    files
      .filter((file) => kinds.some((kind) => kind.test(file)))
      .map((file) => ({ file, text: readFileSync(join(folder, file), "latin1") }));
  const c = read(C);
  const fortran = inModuleOrder(read(FIXED_FORM, FREE_FORM));
  if (c.length + fortran.length === 0) {
    throw new GystError(`${folder} has no C or Fortran source (.c, .f, .for, .f90). Name the folder of one model.`);
  }
  const changedAt = Math.max(lastChange(folder), lastChange(INCLUDE_FOLDER));
  return { name: modelName(folder, files), c, fortran, changedAt };
}
