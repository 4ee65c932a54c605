// Writing a file so that it is either whole or as it was.
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { GystError } from "../engine/errors.js";
import { pathOf, patiently, systemReason } from "./input.js";

/** Takes the next bytes of a file. They are written before it returns. */
export type Put = (bytes: Uint8Array) => void;

export function putTo(fd: number): Put {
  return (bytes) => {
    for (let at = 0; at < bytes.length;) at += patiently(() => fs.writeSync(fd, bytes, at));
  };
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Removes what killed processes left of their tries at this file. */
function sweep(path: string): void {
  for (const name of fs.readdirSync(dirname(path))) {
    const [, owner, pid] = /^(.*)\.(\d{1,9})\.partial$/.exec(name) ?? [];
    if (owner === basename(path) && !isRunning(Number(pid))) fs.rmSync(join(dirname(path), name), { force: true });
  }
}

/** For niceties that a network drive or a memory stick may refuse. */
function ifAllowed(nicety: () => void): void {
  try {
    nicety();
  } catch {
    // The write itself will report anything that matters.
  }
}

function writeOpen(path: string, flags: string, write: (fd: number) => void): void {
  const fd = fs.openSync(path, flags);
  try {
    write(fd);
  } finally {
    fs.closeSync(fd);
  }
}

function replace(given: string, write: (put: Put) => void): void {
  const before = fs.statSync(given, { throwIfNoEntry: false });
  // A device or a pipe must not be replaced, and a folder cannot be.
  if (before && !before.isFile()) return writeOpen(given, "w", (fd) => write(putTo(fd)));
  const path = before ? fs.realpathSync(given) : given;
  if (before) fs.accessSync(path, fs.constants.W_OK);
  const partial = `${path}.${process.pid}.partial`;
  ifAllowed(() => sweep(path));
  try {
    fs.rmSync(partial, { force: true });
    writeOpen(partial, "wx", (fd) => {
      if (before) ifAllowed(() => fs.fchmodSync(fd, before.mode));
      write(putTo(fd));
      fs.fsyncSync(fd);
    });
    fs.renameSync(partial, path);
  } finally {
    fs.rmSync(partial, { force: true });
  }
}

/** Writes beside the file, and takes its place only once all is on the disk. */
export function writeAtomically(path: string, write: (put: Put) => void): void {
  try {
    replace(path, write);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new GystError(`${path} cannot be written: ${systemReason(error)}.`);
  }
}

/** The same for a file that is already whole in memory. `example` shows a good call, for a path that is none. */
export function writeWhole(path: unknown, content: string | Uint8Array, example: string): void {
  writeAtomically(pathOf(path, example), (put) => put(typeof content === "string" ? Buffer.from(content) : content));
}
