// Rows while they are being written, before they become a chunk.
import type { Cell } from "../../shared/types.js";
import type { Chunk, ColumnKind, Lines } from "./chunk.js";
import { keepShape } from "./keep-shape.js";
import { TextPool } from "./texts.js";
import { transpose } from "./transpose.js";

/** Lines that are still being written. */
export class LineBuffer implements Lines {
  cells: Float64Array;
  texts = new TextPool();
  length = 0;
  readonly width: number;

  constructor(readonly columns: readonly ColumnKind[]) {
    this.width = columns.length;
    this.cells = new Float64Array(this.width * 4);
  }

  /** Adds lines and returns where their cells start. The caller must write every one of them. */
  open(lines = 1): number {
    const at = this.length * this.width;
    this.length += lines;
    if (this.length * this.width > this.cells.length) {
      const cells = new Float64Array(this.length * this.width * 2);
      cells.set(this.cells);
      this.cells = cells;
    }
    return at;
  }

  /** Adds a line of cells that already suit their columns. Missing ones are blank. */
  add(row: readonly Cell[]): void {
    const at = this.open();
    for (let column = 0; column < this.width; column++) this.put(at + column, row[column] ?? null);
  }

  /** Adds lines `from` to `to` of other lines with the same columns. */
  addLines(source: Lines, from: number, to: number): void {
    const { width, texts } = this;
    const at = this.open(to - from);
    this.cells.set(source.cells.subarray(from * width, to * width), at);
    if (source.texts === texts) return;
    for (let i = at; i < this.length * width; i++) {
      if (this.columns[i % width].type === "char") this.cells[i] = texts.codeFrom(source.texts, this.cells[i]);
    }
  }

  put(index: number, cell: Cell): void {
    this.cells[index] = typeof cell === "string" ? this.texts.codeOfString(cell) : (cell ?? NaN);
  }

  clear(): void {
    this.length = 0;
    this.texts = new TextPool();
  }

  /** A copy of the lines, by column. */
  toChunk(): Chunk {
    return transpose(this.columns, this.cells, this.length, this.texts.finish());
  }
}

keepShape(new LineBuffer([]));

export const CHUNK_ROWS = 32_768;

/** Turns any number of rows into chunks. */
export class RowsBuilder {
  private readonly chunks: Chunk[] = [];
  private readonly lines: LineBuffer;
  /** Rows so far, blank lines included. */
  length = 0;

  constructor(columns: readonly ColumnKind[]) {
    this.lines = new LineBuffer(columns);
  }

  /** Cells in column order, already checked and rounded (see `CellChecker`). `[]` is a blank line. */
  add(row: readonly Cell[]): this {
    this.lines.add(row);
    this.length++;
    if (this.lines.length === CHUNK_ROWS) this.seal();
    return this;
  }

  finish(): Chunk[] {
    if (this.lines.length > 0) this.seal();
    return this.chunks;
  }

  private seal(): void {
    this.chunks.push(this.lines.toChunk());
    this.lines.clear();
  }
}
