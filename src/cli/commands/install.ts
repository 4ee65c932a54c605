import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { parseArgs } from "node:util";
import { GystError } from "../../engine/errors.js";
import { findJupyter, labVersionOf, mayWrite, type Jupyter } from "../jupyter/find.js";
import { cameWithThisCopy, isFromPip } from "../jupyter/pip.js";
import { dataFolderOf, extensionIn, KERNEL_SCRIPT, kernelIn, register, unregister } from "../jupyter/register.js";
import { isTooOld, OLDEST_JUPYTERLAB, OLDEST_NOTEBOOK, tooOld } from "../jupyter/version.js";
import { UsageError } from "../usage.js";

export const usage = `gyst install [--prefix DIR | --user] [--remove]

Adds the GYST kernel and its grids to the Jupyter on PATH, such as that of the active conda environment.
The Jupyter that pip installed gyst-kernel into has them already.

  --prefix DIR  put them in DIR/share/jupyter: an environment, or /usr/local for every user of a JupyterHub
  --user        put them in your own Jupyter folder, which all of your environments read
  --remove      take them out again`;

/** The Jupyter or the environment's folder that the options mean, and its data folders, best first. */
function targetOf({ prefix, user }: { prefix?: string; user?: boolean }): {
  place: Jupyter | string;
  folders: string[];
} {
  if (prefix !== undefined) return { place: resolve(prefix), folders: [dataFolderOf(resolve(prefix))] };
  const place = findJupyter();
  if (!place) {
    throw new GystError(
      'There is no jupyter on PATH. Activate its environment, or name that with --prefix DIR. "gyst lab" needs no Jupyter: it sets up its own.',
    );
  }
  return { place, folders: user ? [place.userFolder] : [...new Set([place.dataFolders[0], place.userFolder])] };
}

/** The file or folder on the way to `path` that keeps other users out, if there is one. */
function privatePart(path: string): string | undefined {
  if (process.platform === "win32" || dirname(path) === path) return undefined;
  const stats = statSync(path);
  return privatePart(dirname(path)) ?? (stats.mode & (stats.isDirectory() ? 0o001 : 0o004) ? undefined : path);
}

/** On a shared server the kernel runs as each user, from where it is now. */
function warnIfOthersCannotRun(data: string): void {
  if (privatePart(data)) return;
  const closed = [process.execPath, KERNEL_SCRIPT].map(privatePart).find(Boolean);
  if (!closed) return;
  console.error(
    `Other users cannot start this kernel, because they may not open ${closed}. ` +
      "For a shared server, install Node and gyst-kernel where everyone can read them, and run this again.",
  );
}

const belongsToPip = (data: string): string =>
  `pip installed the GYST kernel in ${data}. To remove it, run "pip uninstall gyst-kernel" in that environment.`;

const mayRegister = (data: string): boolean =>
  [kernelIn(data), extensionIn(data)].every((folder) => mayWrite(dirname(folder)));

function install(folders: string[]): void {
  const data = folders.find((folder) => isFromPip(folder) || mayRegister(folder));
  if (!data) throw new GystError(`You may not write to ${folders[0]}. Run this as an administrator, or use --user.`);
  if (cameWithThisCopy(data)) return console.log(`pip has already installed the GYST kernel and grids in ${data}.`);
  if (isFromPip(data)) throw new GystError(belongsToPip(data));
  register(data);
  console.log(`Installed the GYST kernel and grids in ${data}. Restart JupyterLab if it is running.`);
  console.log(
    `The grids need JupyterLab ${OLDEST_JUPYTERLAB} or Notebook ${OLDEST_NOTEBOOK}, or later; in other front ends sessions show as plain tables.`,
  );
  warnIfOthersCannotRun(data);
}

function remove(folders: string[]): void {
  const pips = folders.find(isFromPip);
  const removed = folders.filter((folder) => existsSync(folder) && !isFromPip(folder)).flatMap(unregister);
  for (const folder of removed) console.log(`Removed ${folder}`);
  if (pips && removed.length === 0) throw new GystError(belongsToPip(pips));
  if (pips) console.log(belongsToPip(pips));
  else if (removed.length === 0) console.log(`Nothing to remove: GYST is not in ${folders.join(" or ")}.`);
}

export function run(args: string[]): void {
  const { values } = parseArgs({
    args,
    options: { prefix: { type: "string" }, user: { type: "boolean" }, remove: { type: "boolean" } },
  });
  if (values.prefix === "") throw new UsageError("--prefix needs a folder.");
  if (values.prefix && values.user) throw new UsageError("give --prefix or --user, not both.");
  const { place, folders } = targetOf(values);
  if (values.remove) return remove(folders);
  install(folders);
  const version = labVersionOf(place);
  if (version && isTooOld(version)) console.error(tooOld(version));
}
