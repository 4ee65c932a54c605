// Rows to the bytes that a model reads. This runs once a call, so it makes no strings on the usual path.
import { formatDecimal, POWERS } from "../../../shared/decimal.js";
import type { Lines } from "../../store/chunk.js";
import { decimalsOf, type Layout } from "./layout.js";

/** More than the longest field: 255 bytes of text, or a sign, 309 digits, a point and 15 decimals. */
const FIELD_ROOM = 330;

/** Writes a whole number below 2^31 with a point before its last `decimals` digits. */
function writeScaled(data: Uint8Array, at: number, scaled: number, decimals: number): number {
  let digits = decimals + 1;
  while (scaled >= POWERS[digits]) digits++;
  const end = at + digits + (decimals > 0 ? 1 : 0);
  let p = end;
  for (let i = 0; i < digits; i++) {
    if (i === decimals && i > 0) data[--p] = 46;
    const rest = (scaled / 10) | 0;
    data[--p] = 48 + scaled - rest * 10;
    scaled = rest;
  }
  return end;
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
  encode({ cells, texts }: Lines, from: number, to: number, data: Uint8Array, room: number): number {
    const { decimals } = this;
    const width = decimals.length;
    let p = 0;
    for (let line = from; line < to; line++) {
      if (p + width * FIELD_ROOM > room) return -1;
      const at = line * width;
      let filled = width;
      while (filled > 0 && cells[at + filled - 1] !== cells[at + filled - 1]) filled--;
      for (let column = 0; column < filled; column++) {
        if (column > 0) data[p++] = 9;
        const value = cells[at + column];
        if (value !== value) continue;
        if (decimals[column] >= 0) {
          p = writeNumber(data, p, value, decimals[column]);
        } else {
          const { bytes, ends } = texts;
          for (let i = ends[(value | 0) - 1], end = ends[value | 0]; i < end; i++) data[p++] = bytes[i];
        }
      }
      data[p++] = 13;
      data[p++] = 10;
    }
    return p;
  }
}
