import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, renameSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { GystError } from "../engine/errors.js";
import { libraryExtension } from "../engine/model/files.js";
import { messageOf } from "../shared/text.js";
import { findCompiler, findCrossCompiler, MissingCompilerError, type Compiler } from "./compilers.js";
import { findSources, FIXED_FORM, INCLUDE_FOLDER, type SourceFile, type Sources } from "./sources.js";

export { compilerRemedy, MissingCompilerError } from "./compilers.js";
export { INCLUDE_FOLDER } from "./sources.js";

export interface BuildOptions {
  /** The library's path. Default: NAME.so, .dylib or .dll in the model's folder. */
  output?: string;
  /** Another system, as zig names it: `x86_64-windows-gnu`, `aarch64-macos`, `x86_64-linux-gnu.2.17`. */
  target?: string;
  /** The C compiler, with any leading arguments. It must itself build for `target`, if there is one. */
  cc?: Compiler;
  /** The same for Fortran. */
  fc?: Compiler;
  /** More arguments for every compiler call. They come last, so they win. */
  flags?: readonly string[];
  /** Do nothing if the library is newer than its sources. */
  ifChanged?: boolean;
}

export interface Build {
  name: string;
  /** The library's full path. */
  library: string;
  /** False if `ifChanged` found nothing to do. */
  compiled: boolean;
  /** What the compilers printed, as they printed it. */
  warnings: string;
}

/** The compiler refused the source. `output` is all that it printed. */
export class CompileError extends GystError {
  readonly output: string;

  constructor(name: string, output: string) {
    super(`${name} did not compile. The compiler says:\n\n${output.trimEnd()}`);
    this.output = output;
  }
}

// No fused multiply-add, so that processors agree on results.
const COMMON_FLAGS = ["-O2", "-Wall", "-ffp-contract=off"];

function platformOf(target: string | undefined): string {
  if (!target) return process.platform;
  return /windows|mingw/.test(target) ? "win32" : /macos|darwin/.test(target) ? "darwin" : "linux";
}

function cFlags({ text }: SourceFile): string[] {
  // Sources from 2001 declare `int far pascal export stand_grow(char far *string)`.
  const oldKeywords = /\bfar\s+pascal\b/.test(text) && !/#\s*define\s+pascal\b/.test(text);
  return ["-fno-math-errno", ...(oldKeywords ? ["-Dfar=", "-Dpascal=", "-Dexport="] : []), "-x", "c"];
}

function fortranFlags({ file }: SourceFile, scratch: string): string[] {
  // Every entry point must declare the work string, used or not.
  const flags = ["-Wno-unused-dummy-argument", "-J", scratch];
  return FIXED_FORM.test(file) ? [...flags, "-std=legacy", ...(/\.f77$/i.test(file) ? ["-x", "f77"] : [])] : flags;
}

function linkFlags(platform: string, fortran: boolean): string[] {
  if (platform === "darwin") return ["-dynamiclib"];
  // A static run time, so that the DLL loads on a computer without the compiler.
  if (platform === "win32") return ["-shared", ...(fortran ? ["-static", "-Wl,--export-all-symbols"] : [])];
  // A misspelt function fails now, not at loading; and a model's own `step` or `index` is not taken for the C library's.
  return ["-shared", "-Wl,-z,defs", "-Wl,-Bsymbolic", "-lm"];
}

function chooseCompilers({ name, c, fortran }: Sources, options: BuildOptions): { cc: Compiler; fc: Compiler } {
  const { target } = options;
  if (target && fortran.length > 0 && !options.fc) {
    const problem = `${name} is in Fortran, which zig cannot build for ${target}.`;
    throw new MissingCompilerError("Fortran", problem, "Build it on that system.");
  }
  const findC = (): Compiler => (target ? [...findCrossCompiler(), "-target", target] : findCompiler("C"));
  return {
    cc: c.length > 0 ? (options.cc ?? findC()) : [],
    fc: fortran.length > 0 ? (options.fc ?? findCompiler("Fortran")) : [],
  };
}

/** Compiles and links in `scratch`, and returns what the compilers printed. */
function compile(folder: string, sources: Sources, options: BuildOptions, scratch: string, library: string): string {
  const { cc, fc } = chooseCompilers(sources, options);
  const platform = platformOf(options.target);
  let printed = "";
  const run = ([program, ...leading]: Compiler, args: string[]): void => {
    const result = spawnSync(program, [...leading, ...args, ...(options.flags ?? [])], {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 64 * 2 ** 20,
      windowsHide: true,
    });
    if (result.error) throw new GystError(`The compiler ${program} did not run: ${result.error.message}`);
    printed += result.stdout + result.stderr;
    if (result.status !== 0) throw new CompileError(sources.name, printed);
  };
  const common = [...COMMON_FLAGS, ...(platform === "win32" ? [] : ["-fPIC"]), "-I", INCLUDE_FOLDER];
  const objects = [...sources.c, ...sources.fortran].map((source, i) => {
    const object = join(scratch, `${i}.o`);
    const [compiler, flags] = i < sources.c.length ? [cc, cFlags(source)] : [fc, fortranFlags(source, scratch)];
    run(compiler, [...common, ...flags, "-c", source.file.replace(/^[-@]/, "./$&"), "-o", object]);
    return object;
  });
  const fortran = sources.fortran.length > 0;
  run(fortran ? fc : cc, ["-O2", ...objects, ...linkFlags(platform, fortran), "-o", library]);
  return printed;
}

/** A reader sees the old library or the new one, never half of one. */
function install(built: string, library: string): void {
  const partial = `${library}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(library), { recursive: true });
    copyFileSync(built, partial);
    renameSync(partial, library);
  } catch (error) {
    if (statSync(dirname(library), { throwIfNoEntry: false })?.isDirectory()) rmSync(partial, { force: true });
    throw new GystError(`Cannot write ${library}: ${messageOf(error)}. Close what uses it, or build to another place.`);
  }
}

/** Compiles every C and Fortran file in a model's folder into one library. A failure leaves the old library. */
export function buildModel(folder: string, options: BuildOptions = {}): Build {
  folder = resolve(folder);
  const sources = findSources(folder);
  const { name } = sources;
  const file = name + libraryExtension(platformOf(options.target));
  const library = resolve(options.output ?? join(folder, file));
  const builtAt = options.ifChanged ? statSync(library, { throwIfNoEntry: false })?.mtimeMs : undefined;
  if (builtAt !== undefined && builtAt > sources.changedAt) return { name, library, compiled: false, warnings: "" };

  const scratch = mkdtempSync(join(tmpdir(), "gyst-build-"));
  try {
    const warnings = compile(folder, sources, options, scratch, join(scratch, file));
    install(join(scratch, file), library);
    return { name, library, compiled: true, warnings };
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
