// Rows as the grow loop holds them. A number is kept as its printed digits, without the point, which is also how a
// chunk stores it. So a model's output reaches its columns, and its next input, with no floating-point arithmetic.
import { POWERS } from "../../../shared/decimal.js";
import { SCALED_BLANK, type Lines } from "../../store/chunk.js";
import { keepShape } from "../../store/keep-shape.js";
import { TextPool, type Texts } from "../../store/texts.js";
import type { Layout } from "./layout.js";

const BLANK = SCALED_BLANK;

/** Stands for a number that has too many digits for a cell. It is kept whole beside the cells. */
const OVERSIZE = BLANK + 1;

/** A set of columns, one bit for each, 32 to a word. */
export type ColumnSet = Int32Array;

export function columnSet(width: number, columns: readonly number[] = []): ColumnSet {
  const set = new Int32Array((width + 31) >> 5);
  for (const column of columns) set[column >> 5] |= 1 << column;
  return set;
}

export function inSet(set: ColumnSet, column: number): boolean {
  return (set[column >> 5] & (1 << column)) !== 0;
}

export class ScaledLines<Pool extends Texts = Texts> {
  /** Line after line. A text cell is a code. Every cell past the last line is blank. */
  cells: Int32Array;
  length = 0;
  readonly width: number;
  /** The power of ten that makes each column's numbers whole. */
  readonly scales: Float64Array;
  /** Every column that has a value is in this set, so the others need not be looked at. */
  readonly used: ColumnSet;
  private oversize = new Float64Array(0);
  private readonly oversizeColumns: ColumnSet;

  constructor(
    readonly layout: Layout,
    readonly texts: Pool,
  ) {
    this.width = layout.length;
    this.cells = new Int32Array(this.width * 4).fill(BLANK);
    this.scales = Float64Array.from(layout, ({ type, decimals }) => (type === "char" ? 1 : POWERS[decimals]));
    this.used = columnSet(this.width);
    this.oversizeColumns = columnSet(this.width);
  }

  /** Adds blank lines, and returns the first one's number. */
  open(lines = 1): number {
    const first = this.length;
    this.length += lines;
    if (this.length * this.width > this.cells.length) {
      const cells = new Int32Array(this.length * this.width * 2).fill(BLANK);
      cells.set(this.cells);
      this.cells = cells;
    }
    return first;
  }

  /** A number, or a text's code; NaN for a blank. */
  get(line: number, column: number): number {
    const cell = this.cells[line * this.width + column];
    if (cell > OVERSIZE) return cell / this.scales[column];
    return cell === BLANK ? NaN : this.oversize[line * this.width + column];
  }

  set(line: number, column: number, value: number): void {
    const at = line * this.width + column;
    if (value !== value) return void (this.cells[at] = BLANK);
    const scale = this.scales[column];
    const scaled = (value * scale + (value < 0 ? -0.5 : 0.5)) | 0;
    this.used[column >> 5] |= 1 << column;
    if (scaled / scale === value && scaled > OVERSIZE) return void (this.cells[at] = scaled);
    this.cells[at] = OVERSIZE;
    this.oversizeColumns[column >> 5] |= 1 << column;
    if (at >= this.oversize.length) this.makeOversizeRoom();
    this.oversize[at] = value;
  }

  /** Sets a cell to a number that is given as its printed digits, without the point. */
  setScaled(line: number, column: number, scaled: number): void {
    if (Math.abs(scaled) > 2e9) return this.set(line, column, scaled / this.scales[column]);
    this.used[column >> 5] |= 1 << column;
    this.cells[line * this.width + column] = scaled;
  }

  /** Whether a column has a number that its cell does not hold. */
  hasOversize(column: number): boolean {
    if (!inSet(this.oversizeColumns, column)) return false;
    for (let line = 0; line < this.length; line++) if (this.cells[line * this.width + column] === OVERSIZE) return true;
    return false;
  }

  /** Whether any of these columns may have a value. */
  usesAny(columns: ColumnSet): boolean {
    for (let i = 0; i < columns.length; i++) if ((columns[i] & this.used[i]) !== 0) return true;
    return false;
  }

  /** Takes out lines `from` to `to` (exclusive) and closes the gap. */
  cut(from: number, to: number): void {
    const { width, length } = this;
    if (to < length) {
      this.cells.copyWithin(from * width, to * width, length * width);
      if (this.oversize.length > 0) {
        if (this.oversize.length < length * width) this.makeOversizeRoom();
        this.oversize.copyWithin(from * width, to * width, length * width);
      }
    }
    this.length -= to - from;
    this.cells.fill(BLANK, this.length * width, length * width);
  }

  /** Takes out every line. The texts stay. */
  clear(): void {
    this.cut(0, this.length);
    for (let i = 0; i < this.used.length; i++) this.used[i] = this.oversizeColumns[i] = 0;
  }

  private makeOversizeRoom(): void {
    const oversize = new Float64Array(this.cells.length);
    oversize.set(this.oversize);
    this.oversize = oversize;
  }
}

/** Lines that a model's output is read into. */
export type OutputLines = ScaledLines<TextPool>;

export function outputLines(layout: Layout): OutputLines {
  return new ScaledLines(layout, new TextPool());
}

keepShape(outputLines([]));

/** Replaces what `lines` holds with lines `from` to `to` (exclusive) of `source`, whose texts it shares. */
export function loadLines(lines: ScaledLines, { cells }: Lines, from: number, to: number): void {
  const { width } = lines;
  lines.clear();
  lines.open(to - from);
  for (let line = 0, at = from * width; line < to - from; line++) {
    for (let column = 0; column < width; column++, at++) {
      const value = cells[at];
      if (value === value) lines.set(line, column, value);
    }
  }
}
