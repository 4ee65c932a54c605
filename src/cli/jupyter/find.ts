// The Jupyter that the user already has.
import { accessSync, constants, existsSync } from "node:fs";
import { dirname } from "node:path";
import { which } from "../../engine/bridge/which.js";
import { ask } from "./programs.js";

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

/** The JupyterLab on PATH. The grids need version 4. */
export function findLab(): { program: string; version: string; suits: boolean } | undefined {
  const program = which("jupyter-lab");
  const version = program && ask([program], ["--version"]);
  return program && version ? { program, version, suits: version.startsWith("4.") } : undefined;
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
