// Lines to columns.
import { blankColumn } from "./blank-column.js";
import type { Chunk, ColumnKind } from "./chunk.js";
import { NumberList } from "./ranges.js";
import type { Texts } from "./texts.js";

/** Cells in a band: few enough to stay in the processor's cache while each column is picked out of them. */
export const BAND_CELLS = 2048;

function allBlank(cells: Float64Array, at: number, end: number, stride: number): boolean {
  for (; at < end; at = (at + stride) | 0) if (!Number.isNaN(cells[at])) return false;
  return true;
}

function pickNumbers(cells: Float64Array, at: number, end: number, width: number, to: Float64Array, row: number): void {
  for (; at < end; at = (at + width) | 0, row = (row + 1) | 0) to[row] = cells[at];
}

function pickCodes(cells: Float64Array, at: number, end: number, width: number, to: Uint32Array, row: number): void {
  for (; at < end; at = (at + width) | 0, row = (row + 1) | 0) to[row] = cells[at] > 0 ? cells[at] : 0;
}

/** A chunk of the first `length` lines in `cells`. */
export function transpose(kinds: readonly ColumnKind[], cells: Float64Array, length: number, texts: Texts): Chunk {
  const width = kinds.length;
  const filled: (Float64Array | Uint32Array | undefined)[] = kinds.map(() => undefined);
  const blanks = new NumberList();
  const band = Math.ceil((2 * BAND_CELLS) / width);
  for (let row = 0; row < length; row += band) {
    const [from, end] = [row * width, Math.min(length, row + band) * width];
    for (let column = 0; column < width; column++) {
      if (!filled[column] && allBlank(cells, from + column, end, width)) continue;
      const values = (filled[column] ??=
        kinds[column].type === "char" ? new Uint32Array(length) : new Float64Array(length).fill(NaN, 0, row));
      if (values instanceof Float64Array) pickNumbers(cells, from + column, end, width, values, row);
      else pickCodes(cells, from + column, end, width, values, row);
    }
    for (let at = from; at < end; at += width) if (allBlank(cells, at, at + width, 1)) blanks.push(at / width);
  }
  const columns = kinds.map(({ type }, column) => filled[column] ?? blankColumn(type === "char", length));
  return { length, columns, texts, blanks: blanks.finish() };
}
