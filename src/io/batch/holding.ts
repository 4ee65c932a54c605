// Where one action's output waits for the next action.
import { Buffer } from "node:buffer";
import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { GystError } from "../../engine/errors.js";
import type { Chunk } from "../../engine/store/chunk.js";
import { copyRows } from "../../engine/store/copy.js";
import { CHUNK_ROWS, LineBuffer } from "../../engine/store/lines.js";
import { eachRange, NumberList, type Ranges } from "../../engine/store/ranges.js";
import type { View } from "../../engine/store/view.js";
import type { Column } from "../../shared/types.js";
import { systemReason } from "../input.js";
import { putTo } from "../output.js";

/** Rows, with the number of the file's row behind each, which messages cite. */
export interface Lot {
  chunks: Chunk[];
  numbers: ArrayLike<number>;
}

/** Takes rows that came from rows `first` to `last` of the file. In a view of blocks, each range is a block. */
export type Emit = (view: View, positions: Ranges, first: number, last: number) => void;

/** Copies rows into lots of about `size` rows, and never parts a block. */
export function collector(
  columns: readonly Column[],
  inBlocks: boolean,
  size: number,
  take: (lot: Lot) => void,
): { emit: Emit; finish(): void } {
  const lines = new LineBuffer(columns);
  let chunks: Chunk[] = [];
  let numbers = new NumberList();
  const seal = (): void => {
    chunks.push(lines.toChunk());
    lines.clear();
  };
  const finish = (): void => {
    if (lines.length > 0) seal();
    if (chunks.length > 0) take({ chunks, numbers: numbers.finish() });
    [chunks, numbers] = [[], new NumberList()];
  };
  const emit: Emit = (view, positions, first, last) => {
    eachRange(positions, (from, to) => {
      copyRows(view, from, to, lines);
      for (let row = from + 1; row < to; row++) numbers.push(first);
      numbers.push(inBlocks ? last : first);
      if (inBlocks) {
        lines.add([]);
        numbers.push(last);
      }
      if (numbers.length >= size) finish();
      else if (lines.length >= CHUNK_ROWS) seal();
    });
  };
  return { emit, finish };
}

/** Lots in a temporary file that has no name, so that it goes away however the process ends. */
export class Spool {
  private readonly sizes: number[] = [];
  private fd: number | undefined;

  add(lot: Lot): void {
    const bytes = serialize(lot);
    try {
      if (this.fd === undefined) {
        const path = join(tmpdir(), `gyst-${randomUUID()}`);
        this.fd = openSync(path, "wx+", 0o600);
        rmSync(path);
      }
      putTo(this.fd)(bytes);
    } catch (error) {
      throw new GystError(
        `The grown rows cannot wait in ${tmpdir()} for their conversion: ${systemReason(error)}. TMPDIR (TEMP on Windows) names that folder.`,
      );
    }
    this.sizes.push(bytes.length);
  }

  *lots(): Iterable<Lot> {
    let at = 0;
    for (const size of this.sizes) {
      const bytes = Buffer.allocUnsafe(size);
      for (let filled = 0; filled < size;) filled += readSync(this.fd!, bytes, filled, size - filled, at + filled);
      at += size;
      yield deserialize(bytes) as Lot;
    }
    if (this.fd !== undefined) closeSync(this.fd);
  }
}
