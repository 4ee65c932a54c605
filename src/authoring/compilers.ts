import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { GystError } from "../engine/errors.js";
import { splitCommand } from "../engine/host/find-program.js";
import { quote } from "../shared/text.js";

export type Language = "C" | "Fortran";

/** A program and the arguments that always follow it: `["python", "-m", "ziglang", "cc"]`. */
export type Compiler = readonly string[];

const VENV_PYTHON = fileURLToPath(
  new URL(
    process.platform === "win32" ? "../../../.venv/Scripts/python.exe" : "../../../.venv/bin/python",
    import.meta.url,
  ),
);

const ZIG: Compiler[] = [
  ...[VENV_PYTHON, "python3", "python", "py"].map((python) => [python, "-m", "ziglang", "cc"]),
  ["zig", "cc"],
];
const CANDIDATES: Record<Language, Compiler[]> = { C: [["cc"], ["gcc"], ["clang"], ...ZIG], Fortran: [["gfortran"]] };
const VARIABLES: Record<Language, string> = { C: "CC", Fortran: "FC" };

/** How to get a compiler on this platform, as a sentence. */
export function compilerRemedy(language: Language, platform: string = process.platform): string {
  if (language === "C") {
    if (platform === "win32") return 'Run "py -m pip install ziglang", which needs no administrator rights.';
    const native = platform === "darwin" ? "xcode-select --install" : "sudo apt install gcc";
    return `Run "${native}" or "python3 -m pip install ziglang".`;
  }
  if (platform === "darwin") return 'Run "brew install gcc", which includes gfortran.';
  return platform === "win32"
    ? 'Install MSYS2, run "pacman -S mingw-w64-ucrt-x86_64-gcc-fortran" in it, and add its ucrt64\\bin folder to PATH.'
    : 'Run "sudo apt install gfortran" (on Fedora, "sudo dnf install gcc-gfortran").';
}

/** There is no compiler for a model's language. The source may be fine. */
export class MissingCompilerError extends GystError {
  readonly language: Language;
  readonly remedy: string;

  constructor(language: Language, problem: string, remedy: string) {
    super(`${problem} ${remedy}`);
    this.language = language;
    this.remedy = remedy;
  }
}

/** Asks for its version, because macOS has a `cc` and Windows a `python` that only offer to install one. */
function works([program, ...args]: Compiler): boolean {
  return spawnSync(program, [...args, "--version"], { stdio: "ignore", windowsHide: true }).status === 0;
}

/** The compiler that `CC` or `FC` names, else the first that is installed. */
export function findCompiler(language: Language): Compiler {
  const variable = VARIABLES[language];
  const named = process.env[variable]?.trim();
  const found = (named ? [splitCommand(named)] : CANDIDATES[language]).find(works);
  if (found) return found;
  if (!named) throw new MissingCompilerError(language, `No ${language} compiler was found.`, compilerRemedy(language));
  throw new MissingCompilerError(
    language,
    `The environment variable ${variable} names ${quote(named)}, which does not run.`,
    `Set ${variable} to a ${language} compiler, or unset it.`,
  );
}

/** zig, which compiles C for other systems. */
export function findCrossCompiler(): Compiler {
  const found = ZIG.find(works);
  if (found) return found;
  throw new MissingCompilerError("C", "Building for another system needs zig.", 'Run "python -m pip install ziglang".');
}
