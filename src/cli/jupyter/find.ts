// The Jupyter that the user already has.
import { accessSync, constants, existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { which } from "../../engine/host/find-program.js";
import { userModelsFolder } from "../../engine/model/catalogue.js";
import { ask, type Program } from "./programs.js";
import { pythonIn, PYTHONS } from "./python.js";
import { PACKAGE } from "./register.js";

export interface Jupyter {
  readonly program: string;
  /** Where it looks for kernels and extensions: its own environment first, if it has one. */
  readonly dataFolders: string[];
  /** The one of them that belongs to this user. */
  readonly userFolder: string;
}

export function findJupyter(): Jupyter | undefined {
  const program = which("jupyter");
  if (!program) return undefined;
  const paths = ask([program], ["--paths", "--json"], { ...process.env, JUPYTER_PREFER_ENV_PATH: "1" });
  const userFolder = ask([program], ["--data-dir"]);
  if (!paths || !userFolder) return undefined;
  return { program, dataFolders: (JSON.parse(paths) as { data: string[] }).data, userFolder };
}

/** Where `gyst lab` keeps its things. On Windows it avoids AppData, which the Store's Python sees differently. */
export function labHome(): string {
  return process.platform === "win32" ? join(homedir(), ".gyst") : dirname(userModelsFolder());
}

export const privateEnvironment = (): string => join(labHome(), "lab");

/** The grids need version 4. */
export function findLab(): { program: Program; version: string } | undefined {
  const onPath = which("jupyter-lab");
  // pip often leaves jupyter-lab off PATH, above all on Windows. A clone has a JupyterLab of its own.
  const pythons = [...PYTHONS, [pythonIn(join(PACKAGE, ".venv"))], [pythonIn(privateEnvironment())]];
  for (const program of [...(onPath ? [[onPath]] : []), ...pythons.map((python) => [...python, "-m", "jupyterlab"])]) {
    const version = ask(program, ["--version"]);
    if (version?.startsWith("4.")) return { program, version };
  }
  return undefined;
}

export function mayWrite(folder: string): boolean {
  if (!existsSync(folder) && dirname(folder) !== folder) return mayWrite(dirname(folder));
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
