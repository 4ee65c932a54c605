// The container of a .gst file: a signature, a version, records, and a checksum. See docs/gst-format.md.
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { GystError } from "../../engine/errors.js";
import { isRecord } from "../../shared/values.js";
import type { Input } from "../input.js";
import type { Put } from "../output.js";

/** Made, like PNG's, so that a transfer in text mode spoils it. */
const SIGNATURE = Buffer.from("\x89GST\r\n\x1a\n", "latin1");
const VERSION = 2;
const CHECKSUM_BYTES = 32;
const MOST_JSON_BYTES = 2 ** 28;

export function isSessionFile(input: Input): boolean {
  return input.bytes(0, SIGNATURE.length).equals(SIGNATURE);
}

export class RecordWriter {
  private readonly hash = createHash("sha256");

  constructor(private readonly put: Put) {
    this.raw(SIGNATURE);
    this.raw(Uint32Array.of(VERSION));
  }

  json(value: object): void {
    const bytes = Buffer.from(JSON.stringify(value));
    if (bytes.length > MOST_JSON_BYTES)
      throw new GystError("This session has too many labels or edits to be saved. Use write.");
    this.array(bytes);
  }

  /** Every system that we run on is little-endian, as the format is. */
  array(values: ArrayBufferView = new Uint8Array(0)): void {
    this.raw(Uint32Array.of(values.byteLength));
    this.raw(values);
  }

  finish(): void {
    this.put(this.hash.digest());
  }

  private raw({ buffer, byteOffset, byteLength }: ArrayBufferView): void {
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    this.hash.update(bytes);
    this.put(bytes);
  }
}

function notASession({ name, size, bytes }: Input): GystError {
  const start = bytes(0, 512);
  if (size === 0) return new GystError(`${name} is empty. Save the session again, or get another copy.`);
  if (start.subarray(0, 4).equals(SIGNATURE.subarray(0, Math.min(4, size)))) {
    return new GystError(`${name} is damaged or cut short at its very start. Get another copy, sent as a binary file.`);
  }
  if (/\.gst$/i.test(name) && start.some((byte) => byte < 9)) {
    return new GystError(
      `${name} is not a session that this program saved. If GYST of 2001 saved it, its binary format was never ` +
        "published and cannot be read: open it in that program, copy each view's rows, and paste them into a grid or a CSV file.",
    );
  }
  return new GystError(
    `${name} is not a saved session. For a table, use session("loblolly").read(${JSON.stringify(name)}).`,
  );
}

export class RecordReader {
  private readonly hash = createHash("sha256");
  private at = 0;

  constructor(private readonly input: Input) {
    if (!isSessionFile(input)) throw notASession(input);
    const version = this.raw(SIGNATURE.length + 4).readUInt32LE(SIGNATURE.length);
    this.require(version > 0, "its version is 0");
    if (version > VERSION) {
      throw new GystError(
        `${input.name} was saved by a newer release, in version ${version} of the format; this one reads up to ` +
          `version ${VERSION}. Update gyst-kernel to open it.`,
      );
    }
  }

  /** Nothing in a file is trusted: a checksum shows accidents, not a file that another program wrote wrongly. */
  require(sound: unknown, fault: string): asserts sound {
    if (!sound)
      throw new GystError(`${this.input.name} is damaged: ${fault}. Get another copy, or save the session again.`);
  }

  json(): Record<string, unknown> {
    const bytes = this.record();
    let value: unknown;
    try {
      if (bytes.length <= MOST_JSON_BYTES) value = JSON.parse(bytes.toString());
    } catch {
      // Reported just below.
    }
    this.require(isRecord(value), "a description in it cannot be read");
    return value;
  }

  bytes(): Uint8Array {
    return new Uint8Array(this.aligned(1));
  }

  integers(): Uint32Array {
    return new Uint32Array(this.aligned(4));
  }

  numbers(): Float64Array {
    return new Float64Array(this.aligned(8));
  }

  finish(): void {
    const stored = this.input.bytes(this.at, CHECKSUM_BYTES + 1);
    this.require(stored.equals(this.hash.digest()), "its checksum does not match");
  }

  private aligned(itemBytes: number): ArrayBufferLike {
    const { buffer, byteOffset, length } = this.record();
    this.require(length % itemBytes === 0, "a list of numbers has a wrong length");
    return length === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + length);
  }

  private record(): Buffer {
    return this.raw(this.raw(4).readUInt32LE());
  }

  private raw(length: number): Buffer {
    const { input } = this;
    if (this.at + length + CHECKSUM_BYTES > input.size) {
      throw new GystError(
        `${input.name} is cut short (truncated) or damaged: it ends before the session does. A copy or a download ` +
          "may have stopped early. Get another copy, or save the session again.",
      );
    }
    const bytes = input.bytes(this.at, length);
    this.at += length;
    for (let start = 0; start < length; start += 2 ** 30) this.hash.update(bytes.subarray(start, start + 2 ** 30));
    return bytes;
  }
}

export const isCount = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < 2 ** 32;

/** Whether no item is below the one before it, nor above `most`. */
export function ascends(items: Uint32Array, most: number, strictly = false): boolean {
  for (let i = 1; i < items.length; i++) if (items[i] < items[i - 1] + Number(strictly)) return false;
  return (items.at(-1) ?? 0) <= most;
}
