// A model process. It blocks on descriptor 3 for a request, and answers on descriptor 4. Its standard streams belong
// to the model.
import { openSync, readFileSync, readSync, writevSync } from "node:fs";
import process from "node:process";
import koffi from "koffi";
import { messageOf } from "../../../shared/text.js";
import { runBatch } from "../batch.js";
import { binaryKind, isOriginalDll } from "../binary.js";
import { openBridged } from "../bridge/library.js";
import { Host } from "../caller.js";
import { FRAME_HEADER, frameLength, packParts, PARKED_AT, parkedHeader, unpack } from "../frame.js";
import type { Library } from "../library.js";
import type { Batch, BatchResult, Opened } from "../protocol.js";
import { openNative } from "./native.js";
import { dieWithParent, mapMarker } from "./system.js";

const [REQUESTS, REPLIES] = [3, 4];
const [original, copy, markerFile, parent] = process.argv.slice(2);

/** Fills `bytes` from `at` on. The process ends when its parent closes the pipe. */
function readFully(bytes: Uint8Array, at: number): void {
  while (at < bytes.length) {
    let read = 0;
    try {
      read = readSync(REQUESTS, bytes, at, bytes.length - at, null);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EINTR") continue;
    }
    if (read === 0) process.exit(0);
    at += read;
  }
}

function receive(): Batch | null {
  const header = new Uint8Array(FRAME_HEADER);
  readFully(header, 0);
  const frame = new Uint8Array(frameLength(header));
  frame.set(header);
  readFully(frame, FRAME_HEADER);
  return unpack(frame.buffer);
}

function writeAll(descriptor: number, parts: Uint8Array[], position?: number): void {
  while (parts.length > 0) {
    let written = writevSync(descriptor, parts, position);
    if (position !== undefined) position += written;
    while (parts.length > 0 && written >= parts[0].length) written -= parts.shift()!.length;
    if (written > 0) parts[0] = parts[0].subarray(written);
  }
}

/** Puts a frame of middling size in the marker's file. With the disk full, the pipe will do. */
function park(parts: Uint8Array[]): boolean {
  const length = frameLength(parts[0]);
  if (length < 2 ** 16 || length > 2 ** 26) return false;
  try {
    writeAll(markerDescriptor, [...parts], PARKED_AT);
    return true;
  } catch {
    return false;
  }
}

function send(reply: Opened | BatchResult): void {
  const parts = packParts(reply);
  writeAll(REPLIES, park(parts) ? [parkedHeader(parts[0])] : parts);
}

/**
 * Loads the private copy, so that the original can be rebuilt meanwhile, even on Windows. Where the copy will not load
 * (a temporary folder that forbids programs, a dependency found by a relative path), an unchanged original may.
 */
function open(): Library {
  if (isOriginalDll(binaryKind(readFileSync(copy)))) return openBridged(copy, original);
  try {
    return openNative(copy);
  } catch (error) {
    if (!readFileSync(original).equals(readFileSync(copy))) throw error;
    return openNative(original);
  }
}

function serve(library: Library): never {
  const host = new Host(library, true);
  for (;;) {
    const batch = receive();
    const reply = batch ? runBatch(host, batch, marker) : { entryPoints: library.entryPoints };
    library.flush?.();
    send(reply);
  }
}

function refuse(failure: string): never {
  for (;;) {
    receive();
    send({ failure });
  }
}

// Node makes its standard streams non-blocking, and C would then lose the end of a burst of printing.
for (const stream of [process.stdout, process.stderr]) {
  (stream as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(true);
}
// Old Fortran keeps large arrays on the stack.
koffi.config({ sync_stack_size: 16 * 2 ** 20 });
dieWithParent(Number(parent));
const markerDescriptor = openSync(markerFile, "r+");
const marker = mapMarker(markerFile, markerDescriptor);
let library: Library;
try {
  library = open();
} catch (error) {
  refuse(messageOf(error));
}
serve(library);
