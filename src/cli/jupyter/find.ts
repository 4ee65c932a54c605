// The Jupyter that the user already has.
import { existsSync, mkdtempSync, rmdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { which } from "../../engine/host/find-program.js";
import { userModelsFolder } from "../../engine/model/catalogue.js";
import { PIP } from "./pip.js";
import { ask, type Program } from "./programs.js";
import { pythonIn, PYTHONS } from "./python.js";
import { PACKAGE } from "./register.js";
import { isTooOld, suitsGrids } from "./version.js";

export interface Jupyter {
  readonly program: Program;
  /** Where it looks for kernels and extensions: its own environment first, if it has one. */
  readonly dataFolders: string[];
  /** The one of them that belongs to this user. */
  readonly userFolder: string;
}

export interface Lab {
  readonly program: Program;
  readonly version: string;
}

export const jupyterOf = (python: string): Program => [python, "-m", "jupyter"];

/** Where a Jupyter looks for kernels and extensions, first to last. */
export function dataFoldersOf(program: Program, env = process.env): string[] | undefined {
  const paths = ask(program, ["--paths", "--json"], env);
  return paths ? (JSON.parse(paths) as { data: string[] }).data : undefined;
}

/** The Jupyter on PATH, or else the one that pip installed with this copy. */
export function findJupyter(): Jupyter | undefined {
  const onPath = which("jupyter");
  const program = onPath ? [onPath] : PIP && jupyterOf(PIP.python);
  if (!program) return undefined;
  const dataFolders = dataFoldersOf(program, { ...process.env, JUPYTER_PREFER_ENV_PATH: "1" });
  const userFolder = ask(program, ["--data-dir"]);
  return dataFolders && userFolder ? { program, dataFolders, userFolder } : undefined;
}

/** Where `gyst lab` keeps its things. On Windows it avoids AppData, which the Store's Python sees differently. */
export function labHome(): string {
  return process.platform === "win32" ? join(homedir(), ".gyst") : dirname(userModelsFolder());
}

export const privateEnvironment = (): string => join(labHome(), "lab");

const labOf = (python: Program): Program => [...python, "-m", "jupyterlab"];

/** The first JupyterLab that the grids work in, and the first that was skipped on the way for being too old. */
export function findLab(): { usable?: Lab; old?: Lab } {
  const onPath = which("jupyter-lab");
  // pip often leaves jupyter-lab off PATH, above all on Windows. A clone has a JupyterLab of its own.
  const pythons = [...PYTHONS, [pythonIn(join(PACKAGE, ".venv"))], [pythonIn(privateEnvironment())]];
  let old: Lab | undefined;
  for (const program of [...(PIP ? [labOf([PIP.python])] : []), ...(onPath ? [[onPath]] : []), ...pythons.map(labOf)]) {
    const version = ask(program, ["--version"]) ?? "";
    if (suitsGrids(version)) return { usable: { program, version }, old };
    if (isTooOld(version)) old ??= { program, version };
  }
  return { old };
}

/** The version of the JupyterLab that a Jupyter starts, or of the one in an environment's folder, if there is one. */
export function labVersionOf(place: Jupyter | string): string | undefined {
  if (typeof place !== "string") return ask(place.program, ["lab", "--version"]);
  return ask([join(dirname(pythonIn(place)), "jupyter-lab")], ["--version"]);
}

/** It tries, because on Windows `fs.access` ignores who may write to a folder. */
export function mayWrite(folder: string): boolean {
  if (!existsSync(folder) && dirname(folder) !== folder) return mayWrite(dirname(folder));
  try {
    rmdirSync(mkdtempSync(join(folder, ".gyst-")));
    return true;
  } catch {
    return false;
  }
}
