// A stand's rows, taken out of their view.
import type { Cell, ViewName } from "../../shared/types.js";
import { isBlankColumn } from "./blank-column.js";
import { firstAbove, span } from "./ranges.js";
import { partOf, segmentCell, type Patch, type Segment, type View } from "./view.js";

/** One stand at one moment: a row of the Stand view, or a block. */
export interface Piece {
  readonly view: ViewName;
  readonly segments: readonly Segment[];
}

/** A value that holds for the whole stand. In a block it is the first that any row has. The column -1 is blank. */
export function plotCell({ segments }: Pick<Piece, "segments">, column: number): Cell {
  if (column < 0) return null;
  for (const segment of segments) {
    if (segment.length > 8 && segment.patches.length === 0 && isBlankColumn(segment.chunk.columns[column])) continue;
    for (let offset = 0; offset < segment.length; offset++) {
      const cell = segmentCell(segment, offset, column);
      if (cell !== null) return cell;
    }
  }
  return null;
}

/** The sum of a column, or `null` if it is all blank. */
export function columnTotal({ segments }: Piece, column: number): number | null {
  let total: number | null = null;
  for (const segment of segments) {
    for (let offset = 0; offset < segment.length; offset++) {
      const cell = segmentCell(segment, offset, column);
      if (typeof cell === "number") total = (total ?? 0) + cell;
    }
  }
  return total;
}

const EVERY_ID = span(0, 2 ** 32 - 1);

/** The piece with these cells in all its rows. */
export function withCells({ view, segments }: Piece, cells: ReadonlyMap<number, Cell>): Piece {
  const patch = { ids: EVERY_ID, cells };
  return { view, segments: segments.map((segment) => ({ ...segment, patches: [patch, ...segment.patches] })) };
}

/** The piece as it was made, with only these changes. */
export function withChanges({ view, segments }: Piece, patches: readonly Patch[]): Piece {
  const isSame = patches.length === 0 && segments.every((segment) => segment.patches.length === 0);
  return { view, segments: isSame ? segments : segments.map((segment) => ({ ...segment, patches })) };
}

const sorted = new WeakMap<View, { segments: Segment[]; firstIds: Uint32Array }>();

/** Visits the rows with ids in `[from, to)` that a view still has, in the order of their ids. */
export function eachWithId(
  view: View,
  from: number,
  to: number,
  visit: (segment: Segment, start: number, end: number) => void,
): void {
  let index = sorted.get(view);
  if (!index) {
    const segments = view.segments.toSorted((a, b) => a.firstId - b.firstId);
    sorted.set(view, (index = { segments, firstIds: Uint32Array.from(segments, ({ firstId }) => firstId) }));
  }
  const { segments, firstIds } = index;
  for (let i = Math.max(0, firstAbove(firstIds, from) - 1); firstIds[i] < to; i++) {
    const start = Math.max(0, from - firstIds[i]);
    const end = Math.min(segments[i].length, to - firstIds[i]);
    if (start < end) visit(segments[i], start, end);
  }
}

/** The rows with these `[start, end)` pairs of ids, unless some of them are gone. */
export function pieceWithIds(rows: View, view: ViewName, pairs: ArrayLike<number>): Piece | undefined {
  const segments: Segment[] = [];
  let missing = 0;
  for (let i = 0; i < pairs.length; i += 2) {
    missing += pairs[i + 1] - pairs[i];
    eachWithId(rows, pairs[i], pairs[i + 1], (segment, start, end) => {
      segments.push(partOf(segment, start, end));
      missing -= end - start;
    });
  }
  return missing === 0 && segments.length > 0 ? { view, segments } : undefined;
}
