// Source from a cell, compiled once and kept under its hash.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { buildModel, CompileError, INCLUDE_FOLDER } from "../authoring/compile.js";
import { GystError } from "../engine/errors.js";
import { NATIVE_EXTENSION } from "../engine/model/files.js";
import { namesIn } from "../engine/model/folder.js";
import { sha256 } from "../engine/model/load.js";
import { packageVersion } from "../engine/session/provenance.js";

function cacheFolder(): string {
  const { LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  let cache = join(homedir(), ".cache");
  if (process.platform === "win32") cache = LOCALAPPDATA || join(homedir(), "AppData", "Local");
  if (process.platform === "darwin") cache = join(homedir(), "Library", "Caches");
  return join(XDG_CACHE_HOME || cache, "gyst", "defined-models");
}

/** Every line fits fixed form, and one has a comment or continuation mark that free form would refuse. */
function isFixedForm(source: string): boolean {
  const lines = source.split("\n").filter((line) => line.trim() !== "");
  const marked = (line: string): boolean => /^[Cc*]|^ {5}[^ 0]/.test(line);
  return lines.every((line) => /^([Cc*!]|[ \d]{5}|\t)/.test(line)) && lines.some(marked);
}

/** The path of the library, and the compiler's warnings, which are the same whether or not it ran this time. */
export function compileCached(
  name: string,
  { c, fortran }: { c?: string; fortran?: string },
): { library: string; warnings: string } {
  const helpers = namesIn(INCLUDE_FOLDER).map((file) => readFileSync(join(INCLUDE_FOLDER, file), "utf8"));
  const hash = sha256(JSON.stringify([name, c, fortran, helpers, packageVersion(), process.platform, process.arch]));
  const cached = join(cacheFolder(), hash.slice(0, 32));
  const library = join(cached, name + NATIVE_EXTENSION);
  const log = join(cached, "warnings.txt");
  if (existsSync(library) && existsSync(log)) return { library, warnings: readFileSync(log, "utf8") };

  const scratch = mkdtempSync(join(tmpdir(), "gyst-defined-"));
  try {
    const folder = join(scratch, name);
    mkdirSync(folder);
    if (c !== undefined) writeFileSync(join(folder, `${name}.c`), `${c}\n`);
    if (fortran !== undefined)
      writeFileSync(join(folder, name + (isFixedForm(fortran) ? ".f" : ".f90")), `${fortran}\n`);
    const { warnings } = buildModel(folder, { output: library });
    writeFileSync(log, warnings);
    return { library, warnings };
  } catch (error) {
    if (!(error instanceof CompileError) || !/[\r\0]/.test(c ?? "")) throw error;
    throw new GystError(`${error.message}\n\nThe cell has turned \\r\\n into line breaks. Write c: String.raw\`...\`.`);
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
