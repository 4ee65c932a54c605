// A point of a run's course: a Stand row, or what is known of a stand that has none.
import { SCALED_BLANK } from "../../engine/store/chunk.js";
import { segmentCell, type Segment } from "../../engine/store/view.js";
import type { Cell } from "../../shared/types.js";
import type { Done } from "./operations.js";

export interface Point {
  /** Its row is `offset` rows into `segment`. */
  segment: Segment | undefined;
  offset: number;
  /** How many points it stands for, each on the row after the last. */
  readonly length: number;
  /** What is known of a stand that has no row, by column. */
  cells: ReadonlyMap<number, Cell> | undefined;
  /** False for a step that the session dropped, and that is here because a cut starts or ends at it. */
  kept: boolean;
  /** For the stand just after a cut, that cut. */
  cut: Done | undefined;
}

/** A point's value in a column of the Stand view; `undefined` where a dropped step leaves it unknown. */
export function valueAt({ segment, offset, cells }: Point, column: number, row = 0): Cell | undefined {
  return segment ? segmentCell(segment, offset + row, column) : cells?.get(column);
}

/** Puts a column's value in each of a point's rows into `numbers`, with NaN for a blank. */
export function readNumbers(point: Point, column: number, numbers: Float64Array): void {
  const { segment, offset, length } = point;
  const values = segment?.patches.length === 0 ? segment.chunk.columns[column] : undefined;
  const first = (segment?.start ?? 0) + offset;
  if (values instanceof Int32Array) {
    const scale = segment!.chunk.scales![column];
    for (let row = 0; row < length; row++)
      numbers[row] = values[first + row] === SCALED_BLANK ? NaN : values[first + row] / scale;
  } else if (values instanceof Float64Array) for (let row = 0; row < length; row++) numbers[row] = values[first + row];
  else for (let row = 0; row < length; row++) numbers[row] = Number(valueAt(point, column, row) ?? NaN);
}

/** A point of which only the age is known so far. */
export function pointAt(column: number, age: Cell, cut?: Done): Point {
  return {
    segment: undefined,
    offset: 0,
    length: 1,
    cells: new Map<number, Cell>().set(column, age),
    kept: false,
    cut,
  };
}
