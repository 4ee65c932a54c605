import { chunkCell, type Chunk } from "../../engine/store/chunk.js";
import { CHUNK_ROWS, LineBuffer } from "../../engine/store/lines.js";
import { NumberList } from "../../engine/store/ranges.js";
import { widen } from "../../engine/store/widen.js";
import type { Cell, Column } from "../../shared/types.js";
import type { Field } from "./values.js";

const NO_BLOCK = 0xffffffff;

/** Collects a table's rows in column chunks, off the JavaScript heap. A row has one cell for each field. */
export class TableStore {
  length = 0;
  private readonly chunks: Chunk[] = [];
  private readonly lines: LineBuffer;
  /** The codes of the texts in the chunk at hand. A name or a species comes again and again, and is encoded once. */
  private readonly codes = new Map<string, number>();
  private numbers = new NumberList();
  private readonly blocks = new NumberList();

  constructor(
    private readonly columns: readonly Column[],
    private readonly fields: readonly Field[],
  ) {
    this.lines = new LineBuffer(fields.map(({ column }) => column));
  }

  /** `number` is the source's for the row, or -1 for a blank line that was put between blocks. */
  add(cells: readonly Cell[], number: number, block = NO_BLOCK): void {
    const { lines } = this;
    const at = lines.open();
    for (let i = 0; i < lines.width; i++) {
      const cell = cells[i] ?? NaN;
      lines.cells[at + i] = typeof cell === "string" ? this.codeOf(cell) : cell;
    }
    this.length++;
    if (lines.length === CHUNK_ROWS) this.seal();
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

    const chunks = this.takeChunks();
    const numbers = this.numbers.items;
    this.length = 0;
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
    const chunks = this.takeChunks().map((chunk) =>
      widen(chunk, this.columns, (column) => chunk.columns[fieldOf[column]]),
    );
    return { chunks, numbers: new Int32Array(this.numbers.finish().buffer) };
  }

  private codeOf(text: string): number {
    let code = this.codes.get(text);
    if (code === undefined) this.codes.set(text, (code = this.lines.texts.codeOfString(text)));
    return code;
  }

  private seal(): void {
    this.chunks.push(this.lines.toChunk());
    this.lines.clear();
    this.codes.clear();
  }

  private takeChunks(): Chunk[] {
    if (this.lines.length > 0) this.seal();
    return this.chunks.splice(0);
  }
}
