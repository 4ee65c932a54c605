// A message on a model process's pipes: its length, the length of a JSON text, that text, then the typed arrays that
// the text points to. The receiver uses the arrays where they lie, so a result is never copied again.
import { Buffer } from "node:buffer";
import { blankColumn, isBlankColumn } from "../store/blank-column.js";

export const FRAME_HEADER = 16;

/**
 * A large reply lies at this offset in the marker's file, and only its header, with no JSON length, is sent. A pipe
 * would bring it in small pieces, each newly allocated and then copied.
 */
export const PARKED_AT = 4096;

export function parkedHeader(head: Uint8Array): Uint8Array {
  return new Uint8Array(head.subarray(0, FRAME_HEADER)).fill(0, 8);
}

const ARRAYS = { Uint8Array, Int32Array, Uint32Array, Float64Array };
/** A column of blanks is not sent, and has no offset. */
type Pointer = [kind: keyof typeof ARRAYS, offset: number | null, length: number];

const aligned = (size: number): number => Math.ceil(size / 8) * 8;

/** The frame's parts, to be written in order. */
export function packParts(message: unknown): Uint8Array[] {
  const parts: Uint8Array[] = [];
  let offset = 0;
  const json = JSON.stringify(message, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    const array = value as Uint8Array;
    if (isBlankColumn(array)) return { $array: [array.constructor.name, null, array.length] };
    const pointer = [array.constructor.name, offset, array.length];
    const padding = aligned(array.byteLength) - array.byteLength;
    if (array.length > 0) parts.push(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    if (padding > 0) parts.push(new Uint8Array(padding));
    offset += array.byteLength + padding;
    return { $array: pointer };
  });
  const jsonLength = Buffer.byteLength(json);
  const head = Buffer.alloc(FRAME_HEADER + aligned(jsonLength));
  head.writeDoubleLE(head.length + offset, 0);
  head.writeDoubleLE(jsonLength, 8);
  head.write(json, FRAME_HEADER);
  return [head, ...parts];
}

export function pack(message: unknown): Uint8Array<ArrayBuffer> {
  const parts = packParts(message);
  const frame = new Uint8Array(frameLength(parts[0]));
  let at = 0;
  for (const part of parts) {
    frame.set(part, at);
    at += part.length;
  }
  return frame;
}

/** The length of the whole frame, from its first `FRAME_HEADER` bytes. */
export function frameLength(header: Uint8Array): number {
  return new DataView(header.buffer, header.byteOffset).getFloat64(0, true);
}

export function unpack<T>(frame: ArrayBuffer): T {
  const jsonLength = new DataView(frame).getFloat64(8, true);
  const base = FRAME_HEADER + aligned(jsonLength);
  return JSON.parse(Buffer.from(frame, FRAME_HEADER, jsonLength).toString(), (_, value) => {
    if (!value?.$array) return value;
    const [kind, offset, length] = value.$array as Pointer;
    return offset === null
      ? blankColumn(kind === "Uint32Array", length)
      : new ARRAYS[kind](frame, base + offset, length);
  }) as T;
}

/** Gathers frames from a stream's pieces. */
export class FrameReader {
  private frame = new Uint8Array(FRAME_HEADER);
  private filled = 0;

  constructor(
    private readonly deliver: (frame: ArrayBuffer) => void,
    private readonly readParked: (frame: Uint8Array) => void,
  ) {}

  push(piece: Uint8Array): void {
    while (piece.length > 0) {
      const part = piece.subarray(0, this.frame.length - this.filled);
      this.frame.set(part, this.filled);
      this.filled += part.length;
      piece = piece.subarray(part.length);
      if (this.filled < this.frame.length) return;
      if (this.frame.length === FRAME_HEADER) {
        const header = this.frame;
        // Every byte is about to be read into it, so it need not be zeroed.
        this.frame = new Uint8Array(Buffer.allocUnsafeSlow(frameLength(header)).buffer);
        this.frame.set(header);
        if (header.subarray(8).some(Boolean)) continue;
        this.readParked(this.frame);
      }
      this.deliver(this.frame.buffer);
      this.frame = new Uint8Array(FRAME_HEADER);
      this.filled = 0;
    }
  }
}
