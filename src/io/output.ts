// Writing a file so that it is either whole or as it was.
import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { GystError } from "../engine/errors.js";
import { isRunning } from "../engine/host/running.js";
import { pathOf, patiently, systemReason } from "./input.js";

/** Takes the next bytes of a file. They are written before it returns. */
export type Put = (bytes: Uint8Array) => void;

export function putTo(fd: number): Put {
  return (bytes) => {
    for (let at = 0; at < bytes.length;) at += patiently(() => fs.writeSync(fd, bytes, at));
  };
}

/** The files that are being written, each with its descriptor while it is open. */
const unfinished = new Map<string, number | undefined>();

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

function close(partial: string): void {
  const fd = unfinished.get(partial);
  unfinished.set(partial, undefined);
  if (fd !== undefined) fs.closeSync(fd);
}

function discard(partial: string): void {
  ifAllowed(() => close(partial));
  ifAllowed(() => fs.rmSync(partial, { force: true }));
  unfinished.delete(partial);
}

/** Call it after an interrupt, which skips `finally` blocks. Each file that was being written stays as it was. */
export function abandonWrites(): void {
  for (const partial of [...unfinished.keys()]) discard(partial);
}

function writeInPlace(path: string, write: (put: Put) => void): void {
  const fd = fs.openSync(path, "w");
  try {
    write(putTo(fd));
  } finally {
    fs.closeSync(fd);
  }
}

function replace(given: string, write: (put: Put) => void): void {
  const before = fs.statSync(given, { throwIfNoEntry: false });
  // A device or a pipe must not be replaced, and a folder cannot be.
  if (before && !before.isFile()) return writeInPlace(given, write);
  const path = before ? fs.realpathSync(given) : given;
  if (before) fs.accessSync(path, fs.constants.W_OK);
  const partial = `${path}.${process.pid}.partial`;
  ifAllowed(() => sweep(path));
  try {
    discard(partial);
    // It is noted before it exists, since an interrupt can come between any two statements.
    unfinished.set(partial, undefined);
    const fd = fs.openSync(partial, "wx");
    unfinished.set(partial, fd);
    if (before) ifAllowed(() => fs.fchmodSync(fd, before.mode));
    write(putTo(fd));
    fs.fsyncSync(fd);
    close(partial);
    fs.renameSync(partial, path);
  } finally {
    discard(partial);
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
