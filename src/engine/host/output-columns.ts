// A batch's output, moved from lines into the columns of a chunk.
import { blankColumn } from "../store/blank-column.js";
import { SCALED_BLANK, type Chunk, type Values } from "../store/chunk.js";
import { NumberList } from "../store/ranges.js";
import type { Texts } from "../store/texts.js";
import type { Layout } from "./codec/layout.js";
import { inSet, type ScaledLines } from "./codec/scaled-lines.js";

// Local, so that the compiler folds it into the loops.
const BLANK = SCALED_BLANK | 0;

function allBlank(cells: Int32Array, at: number, end: number, stride: number): boolean {
  for (; at < end; at = (at + stride) | 0) if (cells[at] !== BLANK) return false;
  return true;
}

function pickScaled({ cells, length, width }: ScaledLines, at: number, to: Int32Array, row: number): void {
  const end = (row + length) | 0;
  // V8 checks both arrays anew in each turn of a loop, so a turn moves several cells.
  for (; ((row + 4) | 0) <= end; row = (row + 4) | 0) {
    to[row] = cells[at];
    to[(row + 1) | 0] = cells[(at = (at + width) | 0)];
    to[(row + 2) | 0] = cells[(at = (at + width) | 0)];
    to[(row + 3) | 0] = cells[(at = (at + width) | 0)];
    at = (at + width) | 0;
  }
  for (; row < end; at = (at + width) | 0, row = (row + 1) | 0) to[row] = cells[at];
}

function pickCodes({ cells, length, width }: ScaledLines, at: number, to: Uint32Array, row: number): void {
  for (const end = (row + length) | 0; row < end; at = (at + width) | 0, row = (row + 1) | 0) {
    const cell = cells[at];
    to[row] = cell & ~(cell >> 31);
  }
}

function pickNumbers(lines: ScaledLines, column: number, to: Float64Array, row: number): void {
  for (let line = 0; line < lines.length; line++) to[row + line] = lines.get(line, column);
}

export class OutputColumns {
  length = 0;
  private capacity = 0;
  private readonly values: Values[];
  /** Whether each column has had a value. Until it has, nothing is written to it. */
  private readonly filled: boolean[];
  private blanks = new NumberList();

  constructor(layout: Layout) {
    this.values = layout.map(({ type }) => (type === "char" ? new Uint32Array(0) : new Int32Array(0)));
    this.filled = layout.map(() => false);
  }

  /** The cells that take memory. */
  get cellCount(): number {
    return this.length * this.filled.filter(Boolean).length;
  }

  add(lines: ScaledLines): void {
    const { cells, width, used } = lines;
    const end = lines.length * width;
    if (this.length + lines.length > this.capacity) this.capacity = 2 * (this.length + lines.length);
    for (let column = 0; column < width; column++) {
      if (this.filled[column] || (inSet(used, column) && !allBlank(cells, column, end, width)))
        this.pick(lines, column);
    }
    for (let at = 0; at < end; at += width, this.length++) {
      if (allBlank(cells, at, at + width, 1)) this.blanks.push(this.length);
    }
  }

  /** The rows so far, which lie in this object's memory and last until it is used again. */
  lend(scales: Float64Array, texts: Texts): Chunk {
    const { length } = this;
    const columns = this.values.map((values, column) =>
      this.filled[column] ? values.subarray(0, length) : blankColumn(values instanceof Uint32Array, length),
    );
    return { length, columns, texts, blanks: this.blanks.finish(), scales: [...scales] };
  }

  /** Starts again in the same memory. Touching new pages would cost as much as parsing the rows. */
  clear(): this {
    this.length = 0;
    this.filled.fill(false);
    this.blanks = new NumberList();
    return this;
  }

  private pick(lines: ScaledLines, column: number): void {
    let values = this.ready(column);
    if (values instanceof Uint32Array) return pickCodes(lines, column, values, this.length);
    if (values instanceof Int32Array) {
      if (!lines.hasOversize(column)) return pickScaled(lines, column, values, this.length);
      const scale = lines.scales[column];
      values = this.values[column] = Float64Array.from(values, (cell) => (cell === BLANK ? NaN : cell / scale));
    }
    pickNumbers(lines, column, values, this.length);
  }

  private ready(column: number): Values {
    let values = this.values[column];
    if (values.length < this.capacity) {
      const longer = new (values.constructor as Float64ArrayConstructor)(this.capacity);
      longer.set(values);
      this.values[column] = values = longer;
    }
    // Among text codes, NaN becomes 0.
    if (!this.filled[column]) values.fill(values instanceof Int32Array ? BLANK : NaN, 0, this.length);
    this.filled[column] = true;
    return values;
  }
}
