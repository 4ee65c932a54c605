import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { parseArgs } from "node:util";
import { GystError } from "../../engine/errors.js";
import { findJupyter, mayWrite } from "../jupyter/find.js";
import { dataFolderOf, KERNEL_SCRIPT, register, unregister } from "../jupyter/register.js";
import { UsageError } from "../usage.js";

export const usage = `gyst install [--prefix DIR | --user] [--remove]

Adds the GYST kernel and its grids to the Jupyter on PATH, such as that of the active conda environment.

  --prefix DIR  put them in DIR/share/jupyter: an environment, or /usr/local for every user of a JupyterHub
  --user        put them in your own Jupyter folder, which all of your environments read
  --remove      take them out again`;

/** The data folders that the options mean, best first. */
function foldersFor({ prefix, user }: { prefix?: string; user?: boolean }): string[] {
  if (prefix !== undefined) return [dataFolderOf(resolve(prefix))];
  const jupyter = findJupyter();
  if (!jupyter) {
    throw new GystError(
      'There is no jupyter on PATH. Activate its environment, or name that with --prefix DIR. "gyst lab" needs no Jupyter: it sets up its own.',
    );
  }
  return user ? [jupyter.userFolder] : [...new Set([jupyter.dataFolders[0], jupyter.userFolder])];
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

function install(folders: string[]): void {
  const data = folders.find(mayWrite);
  if (!data) throw new GystError(`You may not write to ${folders[0]}. Run this as an administrator, or use --user.`);
  register(data);
  console.log(`Installed the GYST kernel and grids in ${data}. Restart JupyterLab if it is running.`);
  console.log("The grids need JupyterLab 4 or Notebook 7; elsewhere sessions show as plain tables.");
  warnIfOthersCannotRun(data);
}

function remove(folders: string[]): void {
  const removed = folders.filter((folder) => existsSync(folder)).flatMap(unregister);
  for (const folder of removed) console.log(`Removed ${folder}`);
  if (removed.length === 0) console.log(`Nothing to remove: GYST is not in ${folders.join(" or ")}.`);
}

export function run(args: string[]): void {
  const { values } = parseArgs({
    args,
    options: { prefix: { type: "string" }, user: { type: "boolean" }, remove: { type: "boolean" } },
  });
  if (values.prefix === "") throw new UsageError("--prefix needs a folder.");
  if (values.prefix && values.user) throw new UsageError("give --prefix or --user, not both.");
  const folders = foldersFor(values);
  if (values.remove) remove(folders);
  else install(folders);
}
