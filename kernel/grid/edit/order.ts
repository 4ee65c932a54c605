import type { Chunk } from "../../../src/engine/store/chunk.js";
import {
  eachRange,
  includes,
  NO_RANGES,
  RangesBuilder,
  span,
  subtract,
  type Ranges,
} from "../../../src/engine/store/ranges.js";
import { EMPTY_VIEW, idAt, idsOf, positionsOf, splice } from "../../../src/engine/store/view.js";
import type { Segment, View } from "../../../src/engine/store/view.js";

const NO_CELLS: Chunk = {
  length: 0,
  columns: [],
  texts: { bytes: new Uint8Array(), ends: NO_RANGES },
  blanks: NO_RANGES,
};

const NO_PATCHES: Segment["patches"] = [];

export const one = (value: number): Ranges => span(value, value + 1);

export const intersect = (a: Ranges, b: Ranges): Ranges => subtract(a, subtract(a, b));

export const rangesOf = (values: Iterable<number>): Ranges =>
  [...values].reduce((ranges, value) => ranges.add(value), new RangesBuilder()).finish();

export function listOf(ranges: Ranges): number[] {
  const values: number[] = [];
  eachRange(ranges, (from, to) => {
    while (from < to) values.push(from++);
  });
  return values;
}

/** Row ids from top to bottom: a view without its cells, so that ten million rows are a few runs. */
export class RowOrder {
  constructor(private readonly view: View = EMPTY_VIEW) {}

  get length(): number {
    return this.view.length;
  }

  idAt(position: number): number | undefined {
    return position >= 0 && position < this.length ? idAt(this.view, position) : undefined;
  }

  idsAt(positions: Ranges): Ranges {
    return idsOf(this.view, positions);
  }

  positionsOf(ids: Ranges): Ranges {
    return positionsOf(this.view, ids);
  }

  positionOf(id: number): number | undefined {
    return this.positionsOf(one(id)).at(0);
  }

  /** With new ids before a position; by default, at the end. They are `[start, end)` pairs, in any order. */
  plus(ids: ArrayLike<number>, position = this.length): RowOrder {
    const by = Array.from({ length: ids.length / 2 }, (_, i): Segment => {
      const [start, end] = [ids[2 * i], ids[2 * i + 1]];
      return { chunk: NO_CELLS, start, firstId: start, length: end - start, computed: false, patches: NO_PATCHES };
    });
    return new RowOrder(splice(this.view, [{ from: position, to: position, by }]));
  }

  /** With new ids straight after a row; with no row, at the top. */
  plusAfter(ids: Ranges, id: number | undefined): RowOrder {
    return this.plus(ids, id === undefined ? 0 : this.positionOf(id)! + 1);
  }

  minus(ids: Ranges): RowOrder {
    const cuts: { from: number; to: number; by: Segment[] }[] = [];
    eachRange(this.positionsOf(ids), (from, to) => cuts.push({ from, to, by: [] }));
    return new RowOrder(splice(this.view, cuts));
  }

  only(ids: Ranges): RowOrder {
    return this.minus(subtract(span(0, 2 ** 32 - 1), ids));
  }

  /** Whether both have the same rows in the same places, leaving aside the rows with `unknown` ids. */
  agreesWith(other: RowOrder, unknown: Ranges): boolean {
    const fits = (position: number): boolean =>
      includes(unknown, this.idAt(position)!) || this.idAt(position) === other.idAt(position);
    // Ids rise by one within a run, so the starts of both sides' runs settle it.
    const starts = [0, ...this.view.ends, ...other.view.ends].filter((position) => position < this.length);
    return this.length === other.length && starts.every(fits);
  }
}
