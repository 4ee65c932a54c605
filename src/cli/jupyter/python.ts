// Finding Python, and keeping a private environment of its packages.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { GystError } from "../../engine/errors.js";
import { ask, succeeds, type Program } from "./programs.js";

const WINDOWS = process.platform === "win32";
const OLDEST_MINOR = 9;
export const OLDEST_PYTHON = `3.${OLDEST_MINOR}`;
export const PYTHONS: Program[] = WINDOWS ? [["py", "-3"], ["python"], ["python3"]] : [["python3"], ["python"]];

export function pythonRemedy(): string {
  const lines: Record<string, string> = { win32: "winget install Python.Python.3.12", darwin: "brew install python" };
  return `Run "${lines[process.platform] ?? "sudo apt install python3 python3-venv"}", then open a new terminal.`;
}

/** The first Python that can run JupyterLab 4. Each is asked, as Windows has a `python` that only opens its store. */
export function findPython(): { program: Program; version: string } | undefined {
  for (const program of PYTHONS) {
    const [, version, minor] = /^Python (3\.(\d+)\S*)/.exec(ask(program, ["--version"]) ?? "") ?? [];
    if (Number(minor) >= OLDEST_MINOR) return { program, version };
  }
  return undefined;
}

export function pythonIn(environment: string): string {
  return WINDOWS ? join(environment, "Scripts", "python.exe") : join(environment, "bin", "python");
}

function create(environment: string): void {
  const python = findPython();
  if (!python) throw new GystError(`JupyterLab needs Python ${OLDEST_PYTHON} or later. ${pythonRemedy()}`);
  const isOther = existsSync(environment) && !existsSync(join(environment, "pyvenv.cfg"));
  if (isOther && readdirSync(environment).length > 0) {
    throw new GystError(`${environment} is in the way: it is not a Python environment. Move it, and try again.`);
  }
  console.error(`Making a Python environment in ${environment}`);
  if (succeeds(python.program, ["-m", "venv", "--clear", environment])) return;
  rmSync(environment, { recursive: true, force: true });
  throw new GystError(`Python could not make an environment in ${environment}. ${pythonRemedy()}`);
}

/**
 * Makes sure that a Python environment has these packages, and returns its Python. It notes what it has installed, so
 * that later calls need no network. One that was left half made, or whose Python has gone, is made again.
 */
export function ensureEnvironment(environment: string, requirements: readonly string[]): string {
  const python = pythonIn(environment);
  const record = join(environment, "gyst-installed.txt");
  const [madeAt, ...noted] = existsSync(record) ? readFileSync(record, "utf8").split("\n") : [];
  // Its programs hold their own full paths, so a moved environment is a broken one.
  const sound = madeAt === environment && ask([python], ["--version"]) !== undefined;
  const installed = sound ? noted : [];
  const note = (): void => writeFileSync(record, [environment, ...installed].join("\n"));
  if (!sound) {
    create(environment);
    note();
  }
  // JupyterLab runs Node scripts of its own, which fail noisily if they inherit "type": "module" from a folder above.
  const manifest = join(environment, "package.json");
  if (!existsSync(manifest)) writeFileSync(manifest, '{ "type": "commonjs" }\n');
  const missing = requirements.filter((requirement) => !installed.includes(requirement));
  if (missing.length === 0) return python;

  console.error(`Installing ${missing.join(" ")} (once; it takes a few minutes)`);
  const pip = ["-m", "pip", "install", "--quiet", "--no-compile", "--no-input", "--disable-pip-version-check"];
  if (!succeeds([python], [...pip, ...missing])) {
    throw new GystError("pip could not install them, for the reason above. Check the network, and try again.");
  }
  installed.push(...missing);
  note();
  return python;
}
