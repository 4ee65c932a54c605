// Rows to the bytes that a model reads. This runs once a call, so it makes no strings on the usual path.
import { formatDecimal, POWERS } from "../../../shared/decimal.js";
import { SCALED_BLANK } from "../../store/chunk.js";
import { decimalsOf, type Layout } from "./layout.js";
import type { ScaledLines } from "./scaled-lines.js";

/** More than the longest field: 255 bytes of text, or a sign, 309 digits, a point and 15 decimals. */
const FIELD_ROOM = 330;

const BLANK = SCALED_BLANK | 0;

/** Writes the last digits of a whole number at `from` to `to` (exclusive), two at a time, and returns the rest of it. */
function writeLast(data: Uint8Array, from: number, to: number, value: number): number {
  for (; ((to - from) | 0) >= 2; to = (to - 2) | 0) {
    const rest = (value / 100) | 0;
    const pair = (value - Math.imul(rest, 100)) | 0;
    const tens = Math.imul(pair, 205) >> 11;
    data[(to - 2) | 0] = 48 + tens;
    data[(to - 1) | 0] = 48 + pair - Math.imul(tens, 10);
    value = rest;
  }
  if (to === from) return value;
  const rest = (value / 10) | 0;
  data[from] = 48 + value - Math.imul(rest, 10);
  return rest;
}

/** Writes a whole number below 2^31 with a point before its last `decimals` digits. */
function writeScaled(data: Uint8Array, at: number, scaled: number, decimals: number): number {
  const length = scaled < 1e4 ? (scaled < 100 ? (scaled < 10 ? 1 : 2) : scaled < 1e3 ? 3 : 4) : lengthFrom5(scaled);
  const point = (at + (length > decimals ? length - decimals : 1)) | 0;
  const end = decimals > 0 ? (point + 1 + decimals) | 0 : point;
  if (decimals > 0) {
    data[point] = 46;
    scaled = writeLast(data, (point + 1) | 0, end, scaled | 0);
  }
  writeLast(data, at, point, scaled | 0);
  return end;
}

function lengthFrom5(scaled: number): number {
  if (scaled < 1e7) return scaled < 1e5 ? 5 : scaled < 1e6 ? 6 : 7;
  return scaled < 1e8 ? 8 : scaled < 1e9 ? 9 : 10;
}

function writeLarge(data: Uint8Array, at: number, value: number, decimals: number): number {
  const scaled = Math.round(value * POWERS[decimals]);
  if (scaled >= 1e15) {
    const text = formatDecimal(value, decimals);
    for (let i = 0; i < text.length; i++) data[at++] = text.charCodeAt(i);
    return at;
  }
  const whole = Math.floor(scaled / POWERS[decimals]);
  at = writeDigits(data, at, whole, 1);
  if (decimals === 0) return at;
  data[at++] = 46;
  return writeDigits(data, at, scaled - whole * POWERS[decimals], decimals);
}

function writeDigits(data: Uint8Array, at: number, value: number, least: number): number {
  let digits = least;
  while (value >= POWERS[digits]) digits++;
  for (let p = at + digits - 1; p >= at; p--) {
    const rest = Math.floor(value / 10);
    data[p] = 48 + value - rest * 10;
    value = rest;
  }
  return at + digits;
}

/** Writes a number that is already rounded to `decimals`, and returns where it ends. */
export function writeNumber(data: Uint8Array, at: number, value: number, decimals: number): number {
  if (value < 0) {
    data[at++] = 45;
    value = -value;
  }
  const scaled = value * POWERS[decimals] + 0.5;
  return scaled < 2147483647 ? writeScaled(data, at, scaled | 0, decimals) : writeLarge(data, at, value, decimals);
}

export class Encoder {
  private readonly decimals: Int32Array;

  constructor(layout: Layout) {
    this.decimals = decimalsOf(layout);
  }

  /** Writes lines `from` to `to` (exclusive) and returns their length, or -1 if they may not fit in `room` bytes. */
  encode(lines: ScaledLines, from: number, to: number, data: Uint8Array, room: number): number {
    const { decimals } = this;
    const { cells, texts, width } = lines;
    let p = 0;
    for (let line = from; line < to; line++) {
      if (p + width * FIELD_ROOM > room) return -1;
      const at = line * width;
      let filled = width;
      while (filled > 0 && cells[at + filled - 1] === BLANK) filled--;
      for (let column = 0; column < filled; column++) {
        if (column > 0) data[p++] = 9;
        const cell = cells[at + column];
        if (cell === BLANK) continue;
        if (decimals[column] < 0) {
          const { bytes, ends } = texts;
          for (let i = ends[cell - 1], end = ends[cell]; i < end; i++) data[p++] = bytes[i];
        } else if (cell >= 0) p = writeScaled(data, p, cell, decimals[column]);
        else p = writeNumber(data, p, lines.get(line, column), decimals[column]);
      }
      data[p++] = 13;
      data[p++] = 10;
    }
    return p;
  }
}
