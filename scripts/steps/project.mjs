// What every script needs. It imports only Node's own modules, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const VENV = join(ROOT, ".venv");

/** A fault that the person at the terminal can fix. It is shown with no stack trace. */
export class SetupError extends Error {}

/**
 * Runs a script's work, and ends with the exit code that it returns.
 * @param {() => Promise<number | void>} work
 */
export async function main(work) {
  try {
    process.exitCode = (await work()) ?? 0;
  } catch (error) {
    const explained = error instanceof SetupError || /^(Gyst|Compile|MissingCompiler)Error/.test(String(error));
    if (!explained) throw error;
    console.error(`\n${/** @type {Error} */ (error).message}`);
    process.exitCode = 1;
  }
}

/**
 * A module of the built package, by its path under src/.
 * @param {string} path
 */
export const built = (path) => import(pathToFileURL(join(ROOT, "dist", "src", path)).href);

/**
 * Runs a program in the terminal and returns its exit code.
 * @param {readonly string[]} command
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function exitCodeOf([program, ...args], options = {}) {
  return spawnSync(program, args, { cwd: ROOT, stdio: "inherit", ...options }).status ?? 1;
}

/**
 * @param {string} doing What is said first, and again if the program fails.
 * @param {readonly string[]} command
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function run(doing, command, options) {
  // Progress goes to standard error, since programs read what "npm pack" prints.
  console.error(doing);
  const code = exitCodeOf(command, { stdio: ["ignore", 2, 2], ...options });
  if (code !== 0) throw new SetupError(`${doing} failed, for the reason above.`);
}

/** @param {string} program */
export const works = (program) => exitCodeOf([program, "--version"], { stdio: "ignore" }) === 0;

/**
 * npm as a command that needs no shell: on Windows `npm` itself is a batch file.
 * @param {string[]} args
 */
export function npm(...args) {
  const beside = join(dirname(process.execPath), "node_modules", "npm", "bin", "npm-cli.js");
  const script = [process.env.npm_execpath, beside].find((path) => path?.endsWith("npm-cli.js") && existsSync(path));
  return script ? [process.execPath, script, ...args] : ["npm", ...args];
}

/**
 * A command that installs packages in this folder, whatever settings an outer npm has left in the environment.
 * koffi and zeromq bring their binaries, so no install script needs to run.
 * @param {string} folder
 * @param {string[]} args
 */
export function npmInstall(folder, ...args) {
  const here = ["--prefix", folder, "--global=false", "--location=project", "--dry-run=false"];
  return npm("install", ...here, "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", ...args);
}

/**
 * A command for a program in node_modules.
 * @param {string} script
 * @param {string[]} args
 */
export const tool = (script, ...args) => [process.execPath, join(ROOT, "node_modules", script), ...args];

/**
 * The files at or under a path, without what is installed or built there.
 * @param {string} path
 * @returns {string[]}
 */
function filesAt(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  const names = readdirSync(path).filter((name) => !["node_modules", "dist", "lib"].includes(name));
  return names.sort().flatMap((name) => filesAt(join(path, name)));
}

/**
 * A record of the inputs that some work was last done on. It lies among the work's results, so that deleting those
 * has the work done again.
 * @param {string} stamp
 * @param {string[]} inputs Files and folders. Both these and the stamp are relative to the project.
 */
export function stampOf(stamp, inputs) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap((input) => filesAt(join(ROOT, input)))) {
    hash.update(file.slice(ROOT.length)).update(readFileSync(file));
  }
  const [path, digest] = [join(ROOT, stamp), hash.digest("hex")];
  return {
    isCurrent: existsSync(path) && readFileSync(path, "utf8") === digest,
    remove: () => rmSync(path, { force: true }),
    write() {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, digest);
    },
  };
}

/**
 * Does the work unless it was last done on the same inputs.
 * @param {string} stamp
 * @param {string[]} inputs
 * @param {() => void} work
 */
export function ifChanged(stamp, inputs, work) {
  const { isCurrent, remove, write } = stampOf(stamp, inputs);
  if (isCurrent) return;
  remove();
  work();
  write();
}
