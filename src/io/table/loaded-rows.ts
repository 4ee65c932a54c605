// The rows that a table gave, for the checks that look at a whole block.
import { isBlankColumn } from "../../engine/store/blank-column.js";
import { chunkCell, type Chunk, type Values } from "../../engine/store/chunk.js";
import { CHUNK_ROWS } from "../../engine/store/lines.js";
import type { Cell } from "../../shared/types.js";

export class LoadedRows {
  readonly length: number;
  /** The first row of each block, and the row after its last. */
  readonly blocks: [from: number, to: number][] = [];

  /** Every chunk but the last is full. */
  constructor(
    private readonly chunks: readonly Chunk[],
    readonly numbers: Int32Array,
  ) {
    this.length = numbers.length;
    const blanks = chunks.flatMap(({ blanks }, i) => Array.from(blanks, (row) => i * CHUNK_ROWS + row));
    let from = 0;
    for (const to of [...blanks, this.length]) {
      if (to > from) this.blocks.push([from, to]);
      from = to + 1;
    }
  }

  cell(row: number, column: number): Cell {
    return column < 0 ? null : chunkCell(this.chunks[Math.floor(row / CHUNK_ROWS)], row % CHUNK_ROWS, column);
  }

  /** The value of a number column, or NaN. */
  number(row: number, column: number): number {
    return column < 0 ? NaN : this.chunks[Math.floor(row / CHUNK_ROWS)].columns[column][row % CHUNK_ROWS];
  }

  /** True only if the cell equals the one above. It spares the making of text, and so may miss a likeness. */
  repeats(row: number, column: number): boolean {
    const values = this.chunks[Math.floor(row / CHUNK_ROWS)].columns[column];
    return row % CHUNK_ROWS > 0 && values[row % CHUNK_ROWS] === values[(row % CHUNK_ROWS) - 1];
  }

  /** Sets a number, while the rows are not yet part of any session. */
  put(row: number, column: number, value: number): void {
    const chunk = this.chunks[Math.floor(row / CHUNK_ROWS)];
    const columns = chunk.columns as Values[];
    if (isBlankColumn(columns[column])) columns[column] = columns[column].slice();
    columns[column][row % CHUNK_ROWS] = value;
  }
}
