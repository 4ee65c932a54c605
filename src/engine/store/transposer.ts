// Lines to columns.
import { POWERS } from "../../shared/decimal.js";
import { blankColumn } from "./blank-column.js";
import { SCALED_BLANK, type Chunk, type ColumnKind, type Values } from "./chunk.js";
import { NumberList } from "./ranges.js";
import type { Texts } from "./texts.js";

/** Cells in a band: few enough to stay in the processor's cache while each column is picked out of them. */
export const BAND_CELLS = 2048;

function allBlank(cells: Float64Array, at: number, end: number, stride: number): boolean {
  for (; at < end; at = (at + stride) | 0) if (!Number.isNaN(cells[at])) return false;
  return true;
}

/** Lines `at` to `end` of `cells`, which are `width` long, and the row of the chunk at which they go. */
interface Band {
  cells: Float64Array;
  at: number;
  end: number;
  width: number;
  row: number;
}

function pickNumbers({ cells, at, end, width, row }: Band, column: number, to: Float64Array): void {
  for (at += column; at < end; at = (at + width) | 0, row = (row + 1) | 0) to[row] = cells[at];
}

function pickCodes({ cells, at, end, width, row }: Band, column: number, to: Uint32Array): void {
  for (at += column; at < end; at = (at + width) | 0, row = (row + 1) | 0) to[row] = cells[at] > 0 ? cells[at] : 0;
}

/** False if a number is too large. */
function pickScaled({ cells, at, end, width, row }: Band, column: number, to: Int32Array, scale: number): boolean {
  for (at += column; at < end; at = (at + width) | 0, row = (row + 1) | 0) {
    const scaled = cells[at] * scale;
    if (scaled >= 0 && scaled < 2e9) to[row] = scaled + 0.5;
    else if (scaled < 0 && scaled > -2e9) to[row] = scaled - 0.5;
    else if (Number.isNaN(scaled)) to[row] = SCALED_BLANK;
    else return false;
  }
  return true;
}

export class Transposer {
  length = 0;
  private readonly values: Values[];
  private readonly scales?: number[];
  /** Whether each column has had a value. Until it has, nothing is written to it. */
  private readonly filled: boolean[];
  private blanks = new NumberList();

  /** `capacity` is the number of rows to expect. Given `decimals`, numbers are stored scaled, in half the memory. */
  constructor(
    private readonly kinds: readonly ColumnKind[],
    private capacity: number,
    decimals?: readonly number[],
  ) {
    this.scales = decimals?.map((places) => POWERS[places]);
    this.values = kinds.map(
      ({ type }) => new (type === "char" ? Uint32Array : decimals ? Int32Array : Float64Array)(0),
    );
    this.filled = kinds.map(() => false);
  }

  add(cells: Float64Array, lines: number): this {
    const width = this.kinds.length;
    if (this.length + lines > this.capacity) this.capacity = 2 * (this.length + lines);
    const size = Math.ceil((2 * BAND_CELLS) / width) * width;
    for (let from = 0; from < lines * width; from += size) {
      const end = Math.min(lines * width, from + size);
      const band = { cells, at: from, end, width, row: this.length };
      for (let column = 0; column < width; column++) {
        if (this.filled[column] || !allBlank(cells, from + column, end, width)) this.pick(band, column);
      }
      for (let at = from; at < end; at += width, this.length++) {
        if (allBlank(cells, at, at + width, 1)) this.blanks.push(this.length);
      }
    }
    return this;
  }

  /** The rows so far, which lie in this transposer's memory and last until it is used again. */
  lend(texts: Texts): Chunk {
    const { length, scales } = this;
    const columns = this.values.map((values, column) =>
      this.filled[column] ? values.subarray(0, length) : blankColumn(values instanceof Uint32Array, length),
    );
    return { length, columns, texts, blanks: this.blanks.finish(), ...(scales && { scales }) };
  }

  /** Starts again in the same memory. Touching new pages would cost as much as parsing the rows. */
  clear(): this {
    this.length = 0;
    this.filled.fill(false);
    this.blanks = new NumberList();
    return this;
  }

  private pick(band: Band, column: number): void {
    const values = this.ready(column);
    if (values instanceof Int32Array) {
      const scale = this.scales![column];
      if (pickScaled(band, column, values, scale)) return;
      const numbers = Float64Array.from(values, (scaled) => (scaled === SCALED_BLANK ? NaN : scaled / scale));
      pickNumbers(band, column, (this.values[column] = numbers));
    } else if (values instanceof Float64Array) pickNumbers(band, column, values);
    else pickCodes(band, column, values);
  }

  private ready(column: number): Values {
    let values = this.values[column];
    if (values.length < this.capacity) {
      const longer = new (values.constructor as Float64ArrayConstructor)(this.capacity);
      longer.set(values);
      this.values[column] = values = longer;
    }
    // Among text codes, NaN becomes 0.
    if (!this.filled[column]) values.fill(values instanceof Int32Array ? SCALED_BLANK : NaN, 0, this.length);
    this.filled[column] = true;
    return values;
  }
}
