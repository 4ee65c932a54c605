// Lines to columns.
import { blankColumn } from "./blank-column.js";
import type { Chunk, ColumnKind } from "./chunk.js";
import { NumberList } from "./ranges.js";
import type { Texts } from "./texts.js";

type Values = Float64Array | Uint32Array;

/** Cells in a band: few enough to stay in the processor's cache while each column is picked out of them. */
export const BAND_CELLS = 2048;

function allBlank(cells: Float64Array, at: number, end: number, stride: number): boolean {
  for (; at < end; at = (at + stride) | 0) if (!Number.isNaN(cells[at])) return false;
  return true;
}

// Two copies of one loop, so that each is compiled for its own kind of array.
function pickNumbers(cells: Float64Array, at: number, end: number, width: number, to: Float64Array, row: number): void {
  for (; at < end; at = (at + width) | 0, row = (row + 1) | 0) to[row] = cells[at];
}

function pickCodes(cells: Float64Array, at: number, end: number, width: number, to: Uint32Array, row: number): void {
  for (; at < end; at = (at + width) | 0, row = (row + 1) | 0) to[row] = cells[at] > 0 ? cells[at] : 0;
}

export class Transposer {
  length = 0;
  private readonly values: Values[];
  /** Whether each column has had a value. Until it has, nothing is written to it. */
  private readonly filled: boolean[];
  private blanks = new NumberList();

  /** `capacity` is the number of rows to expect. */
  constructor(
    private readonly kinds: readonly ColumnKind[],
    private capacity: number,
  ) {
    this.values = kinds.map(({ type }) => (type === "char" ? new Uint32Array(0) : new Float64Array(0)));
    this.filled = kinds.map(() => false);
  }

  add(cells: Float64Array, lines: number): this {
    const width = this.kinds.length;
    if (this.length + lines > this.capacity) this.capacity = 2 * (this.length + lines);
    const band = Math.ceil((2 * BAND_CELLS) / width) * width;
    for (let from = 0; from < lines * width; from += band) {
      const end = Math.min(lines * width, from + band);
      for (let column = 0; column < width; column++) {
        if (!this.filled[column] && allBlank(cells, from + column, end, width)) continue;
        const values = this.ready(column);
        if (values instanceof Float64Array) pickNumbers(cells, from + column, end, width, values, this.length);
        else pickCodes(cells, from + column, end, width, values, this.length);
      }
      for (let at = from; at < end; at += width, this.length++) {
        if (allBlank(cells, at, at + width, 1)) this.blanks.push(this.length);
      }
    }
    return this;
  }

  /** The rows so far, which lie in this transposer's memory and last until it is used again. */
  lend(texts: Texts): Chunk {
    const { length } = this;
    const columns = this.values.map((values, column) =>
      this.filled[column] ? values.subarray(0, length) : blankColumn(values instanceof Uint32Array, length),
    );
    return { length, columns, texts, blanks: this.blanks.finish() };
  }

  /** Starts again in the same memory. Touching new pages would cost as much as parsing the rows. */
  clear(): this {
    this.length = 0;
    this.filled.fill(false);
    this.blanks = new NumberList();
    return this;
  }

  private ready(column: number): Values {
    const old = this.values[column];
    const isText = old instanceof Uint32Array;
    if (old.length < this.capacity) {
      this.values[column] = isText ? new Uint32Array(this.capacity) : new Float64Array(this.capacity);
      this.values[column].set(old);
    }
    if (!this.filled[column]) this.values[column].fill(isText ? 0 : NaN, 0, this.length);
    this.filled[column] = true;
    return this.values[column];
  }
}
