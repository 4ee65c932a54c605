// A file to be read, in pieces and as often as needed.
import { Buffer } from "node:buffer";
import { randomUUID } from "node:crypto";
import { closeSync, fstatSync, openSync, readdirSync, readSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { GystError } from "../engine/errors.js";
import { didYouMean } from "../shared/names.js";
import { messageOf, quote } from "../shared/text.js";
import { MAX_FILE_BYTES, MAX_HELD_BYTES, tooLarge } from "./limits.js";

export interface Input {
  /** The file's name without its folder, since a notebook's outputs hold no paths. */
  readonly name: string;
  readonly size: number;
  /** Fewer than `length` only at the end of the file. They may be put in `spare`, which saves making a buffer. */
  bytes(start: number, length: number, spare?: Buffer): Buffer;
}

export const STANDARD_INPUT = Symbol("standard input");

/** A path as the caller gave it, with `~` for the home folder. `example` shows a good call. */
export function pathOf(given: unknown, example: string): string {
  if (typeof given !== "string" || given.trim() === "") {
    const found = given === undefined ? "nothing" : quote(given);
    throw new GystError(`${example.split("(")[0]} was given ${found}. Give a file's name in quotes, like ${example}.`);
  }
  // In code, "C:\new\trees.csv" loses its backslashes, and \n and \t become a line break and a tab.
  if (/\p{Cc}/u.test(given) || /^[a-z]:[^\\/]/i.test(given)) {
    throw new GystError(
      `${quote(given)} is not a file's path. In code a backslash must be doubled; forward slashes are simpler, and ` +
        'work on Windows too: "C:/data/stands.csv".',
    );
  }
  return /^~[\\/]/.test(given) ? join(homedir(), given.slice(2)) : given;
}

/** Why the system refused a file, in plain words. */
export function systemReason(error: unknown): string {
  const reasons: Record<string, string> = {
    EACCES: "permission was denied. Check its permissions, and close it in any other program",
    EPERM: "permission was denied. If it is open in Excel or another program, close it there",
    EBUSY: "another program has it open. Close it there",
    EISDIR: "it is a folder. Give the name of a file",
    ENOENT: "its folder does not exist. Make the folder first",
    ENOTDIR: "a part of its path is not a folder. Check the path",
    ENOSPC: "the disk is full. Make room, or choose another folder",
    EROFS: "the disk is read-only. Choose another folder",
  };
  return reasons[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
}

function missing(path: string): GystError {
  const folder = dirname(resolve(path));
  try {
    return new GystError(
      `There is no file ${quote(basename(path))} in ${folder}.${didYouMean(basename(path), readdirSync(folder))}`,
    );
  } catch {
    return new GystError(`There is no file ${path}: the folder ${folder} does not exist.`);
  }
}

/** Tries again while a pipe that does not block is empty or full. */
export function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      // Windows reports the end of a pipe as an error.
      if (code === "EOF" && syscall === "read") return 0;
      if (code !== "EAGAIN" && code !== "EINTR") throw error;
      // After a signal, the pause gives Ctrl+C the time to take effect before the next read blocks.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, code === "EINTR" ? 500 : 1);
    }
  }
}

/** A pipe cannot be read twice, so it is held whole. */
function drain(fd: number, name: string): Input {
  const pieces: Buffer[] = [];
  const piece = Buffer.allocUnsafe(2 ** 16);
  for (let size = 0, read; (read = patiently(() => readSync(fd, piece))) > 0;) {
    if ((size += read) > MAX_HELD_BYTES) throw tooLarge(name, MAX_HELD_BYTES, "Save it as a file, and read that.");
    pieces.push(Buffer.from(piece.subarray(0, read)));
  }
  const all = Buffer.concat(pieces);
  return { name, size: all.length, bytes: (start, length) => all.subarray(start, start + length) };
}

function inputOf(fd: number, name: string): Input {
  const stats = fstatSync(fd);
  if (stats.isDirectory()) throw new GystError(`${name} is a folder. Give the name of a file.`);
  if (!stats.isFile()) return drain(fd, name);
  if (stats.size > MAX_FILE_BYTES) throw tooLarge(name, MAX_FILE_BYTES, "Split it into several files.");
  const bytes = (start: number, length: number, spare?: Buffer): Buffer => {
    const size = Math.max(0, Math.min(length, stats.size - start));
    const buffer = spare && spare.length >= size ? spare.subarray(0, size) : Buffer.allocUnsafeSlow(size);
    for (let filled = 0; filled < buffer.length;) {
      const read = readSync(fd, buffer, filled, Math.min(buffer.length - filled, 2 ** 30), start + filled);
      if (read === 0) throw new GystError(`${name} changed while it was being read. Read it again.`);
      filled += read;
    }
    return buffer;
  };
  return { name, size: stats.size, bytes };
}

/** Opens files that stay open until the work that was given this is done. */
export interface OpenFiles {
  open(path: string | typeof STANDARD_INPUT): Input;
  /** A file that `fill` writes to the system's temporary folder. It has no name, so it goes away however the process ends. */
  temporary(name: string, fill: (put: (bytes: Uint8Array) => void) => void): Input;
}

/** `path` is what a fault of the system is blamed on. */
export function withFiles<T>(path: string | typeof STANDARD_INPUT, use: (files: OpenFiles) => T): T {
  const fds: number[] = [];
  const held = (fd: number): number => fds[fds.push(fd) - 1];
  const temporary: OpenFiles["temporary"] = (name, fill) => {
    try {
      const path = join(tmpdir(), `gyst-${randomUUID()}`);
      const fd = held(openSync(path, "wx+", 0o600));
      rmSync(path);
      fill((bytes) => writeFileSync(fd, bytes));
      return inputOf(fd, name);
    } catch (error) {
      if (!(error instanceof Error && "syscall" in error)) throw error;
      throw new GystError(`${name} cannot be unpacked into ${tmpdir()}: ${systemReason(error)}.`);
    }
  };
  try {
    return use({
      open: (file) =>
        file === STANDARD_INPUT ? drain(0, "Standard input") : inputOf(held(openSync(file, "r")), basename(file)),
      temporary,
    });
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    if (typeof path === "string" && (error as NodeJS.ErrnoException).code === "ENOENT") throw missing(path);
    throw new GystError(
      `${typeof path === "string" ? path : "Standard input"} cannot be read: ${systemReason(error)}.`,
    );
  } finally {
    for (const fd of fds) closeSync(fd);
  }
}

export function withInput<T>(path: string | typeof STANDARD_INPUT, use: (input: Input) => T): T {
  return withFiles(path, (files) => use(files.open(path)));
}
