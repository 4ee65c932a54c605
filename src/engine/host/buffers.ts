// The two strings that an entry point is given, and the guards behind them.
import { Buffer } from "node:buffer";
import { OutputFault } from "./codec/layout.js";

export const WORK_BYTES = 1024;
const LEAST_DATA_BYTES = 16 * 2 ** 20;

/** The data buffer is at least this many times the input. */
const GROWTH_ROOM = 8;

/** A NUL, so that a string that fills its buffer still ends, then a pattern that an overrun spoils. */
const GUARD = new Uint8Array(65_536).fill(0xa5, 1);
const GUARD_WORD = new Int32Array(GUARD.buffer)[0];

/** Untouched memory behind each guard. It costs nothing, and takes a long overrun that would wreck the heap. */
const SLACK = 16 * 2 ** 20;

const ZEROS = new Uint8Array(16_384);

function guarded(size: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(size + SLACK);
  bytes.set(GUARD, size);
  return bytes;
}

export class Buffers {
  /** The length of the data string that a model may use. */
  size = LEAST_DATA_BYTES;
  data = guarded(this.size);
  private readonly workMemory = guarded(WORK_BYTES);
  readonly work = this.workMemory.subarray(0, WORK_BYTES);
  /** Every byte of `data` from here on is zero. */
  used = 0;
  private dataWords = new Int32Array(this.data.buffer);
  private readonly workWords = new Int32Array(this.workMemory.buffer);
  /** How far this library has been seen to write away from its string. */
  private strayEnd = 0;

  /** The longest input that leaves the model its room. */
  get inputRoom(): number {
    return this.size / GROWTH_ROOM;
  }

  /** Replaces `data` with an empty buffer of twice the size. */
  enlarge(): void {
    this.size *= 2;
    this.data = guarded(this.size);
    this.dataWords = new Int32Array(this.data.buffer);
    this.used = 0;
  }

  /** Ends the string at `length`, and wipes what an earlier one left behind it. */
  cutAt(length: number): void {
    const { data, used } = this;
    if (used - length > 64) data.fill(0, length, used);
    else for (let p = length; p < used; p++) data[p] = 0;
    this.used = length;
  }

  /** After each call. A string that runs over spoils the guard's first word. */
  checkGuards(): void {
    if (this.dataWords[this.size >> 2] !== GUARD_WORD) throw this.dataOverrun();
    if (this.workWords[WORK_BYTES >> 2] !== GUARD_WORD) throw this.workOverrun();
  }

  /**
   * After each call, with the position of the output's NUL. Wipes what the model left behind that: the rest of its
   * input, a longer draft, Fortran's padding. Wiping all 16 MiB would take a thousand times as long as a call, so it
   * stops at the first 32 clean bytes; `inspect` finds a model that writes further off.
   */
  settle(end: number): void {
    const { data, dataWords: words, size, used, strayEnd } = this;
    let clean = Math.max(used | 0, strayEnd | 0, end | 0);
    if (clean > end) {
      this.used = clean;
      this.cutAt(end);
    } else this.used = end;
    if (clean + 4 > size) return void data.fill(0, clean, size);
    // Up to the next whole word, without a loop whose length the processor cannot guess.
    data[clean] = data[clean + 1] = data[clean + 2] = data[clean + 3] = 0;
    clean = (clean + 4) & ~3;
    for (let reach = 64; clean < size; reach *= 2) {
      const w = clean >> 2;
      const near = words[w] | words[w + 1] | words[w + 2] | words[w + 3];
      if ((near | words[w + 4] | words[w + 5] | words[w + 6] | words[w + 7]) === 0) return;
      data.fill(0, clean, (clean = Math.min(size, clean + reach)));
    }
  }

  /** The slow check, after `settle`: all of both guards, and `reach` bytes behind the string. */
  inspect(reach = Infinity): void {
    const intact = (memory: Uint8Array, at: number): boolean =>
      Buffer.compare(memory.subarray(at, at + GUARD.length), GUARD) === 0;
    if (!intact(this.data, this.size)) throw this.dataOverrun();
    if (!intact(this.workMemory, WORK_BYTES)) throw this.workOverrun();
    const data = Buffer.from(this.data.buffer);
    for (let at = this.used; at < Math.min(this.size, this.used + reach); at += ZEROS.length) {
      const end = Math.min(this.size, at + ZEROS.length);
      if (data.compare(ZEROS, 0, end - at, at, end) === 0) continue;
      data.fill(0, at, end);
      this.strayEnd = Math.max(this.strayEnd, end);
    }
  }

  private dataOverrun(): OutputFault {
    const size = `${this.size / 2 ** 20} MiB`;
    return new OutputFault(`overran the data buffer of ${size}. The model must stop writing before its end.`);
  }

  private workOverrun(): OutputFault {
    return new OutputFault(`overran the work string, which holds ${WORK_BYTES} bytes. The model must keep less there.`);
  }
}
