import { chunkCell, type Chunk } from "../../engine/store/chunk.js";
import { CHUNK_ROWS, RowsBuilder } from "../../engine/store/lines.js";
import { NumberList } from "../../engine/store/ranges.js";
import { widen } from "../../engine/store/widen.js";
import type { Cell, Column } from "../../shared/types.js";
import type { Field } from "./values.js";

const NO_BLOCK = 0xffffffff;

/** Collects a table's rows in column chunks, off the JavaScript heap. A row has one cell for each field. */
export class TableStore {
  private builder: RowsBuilder;
  private numbers = new NumberList();
  private readonly blocks = new NumberList();

  constructor(
    private readonly columns: readonly Column[],
    private readonly fields: readonly Field[],
  ) {
    this.builder = this.newBuilder();
  }

  get length(): number {
    return this.builder.length;
  }

  /** `number` is the source's for the row, or -1 for a blank line that was put between blocks. */
  add(cells: readonly Cell[], number: number, block = NO_BLOCK): void {
    this.builder.add(cells);
    this.numbers.push(number);
    this.blocks.push(block);
  }

  /** Brings each block's rows together. Blocks are numbered in the order in which they first appear. */
  gather(): void {
    const blocks = this.blocks.finish();
    const starts = new Uint32Array(blocks.length + 2);
    for (const block of blocks) if (block !== NO_BLOCK) starts[block + 1]++;
    for (let block = 1; block < starts.length; block++) starts[block] += starts[block - 1];
    const order = new Uint32Array(starts.at(-1)!);
    blocks.forEach((block, row) => {
      if (block !== NO_BLOCK) order[starts[block]++] = row;
    });

    const chunks = this.builder.finish();
    const numbers = this.numbers.items;
    this.builder = this.newBuilder();
    this.numbers = new NumberList();
    order.forEach((row, i) => {
      if (i > 0 && blocks[row] !== blocks[order[i - 1]]) this.add([], -1);
      const chunk = chunks[Math.floor(row / CHUNK_ROWS)];
      const cells = this.fields.map((_, field) => chunkCell(chunk, row % CHUNK_ROWS, field));
      this.add(cells, numbers[row]);
    });
  }

  /** The rows with all of the model's columns, and the source's number for each. */
  finish(): { chunks: Chunk[]; numbers: Int32Array } {
    const fieldOf = this.columns.map((_, column) => this.fields.findIndex(({ target }) => target === column));
    const chunks = this.builder
      .finish()
      .map((chunk) => widen(chunk, this.columns, (column) => chunk.columns[fieldOf[column]]));
    return { chunks, numbers: new Int32Array(this.numbers.finish().buffer) };
  }

  private newBuilder(): RowsBuilder {
    return new RowsBuilder(this.fields.map(({ column }) => column));
  }
}
