// A view is a list of slices of shared chunks. A row has a *position* (its grid number less one), which moves when
// rows are inserted or removed, and an *id*, which never does. Selections and history hold ids.
import type { Cell } from "../../shared/types.js";
import { chunkCell, type Chunk } from "./chunk.js";
import { eachRange, firstAbove, includes, overlaps, RangesBuilder, type Ranges } from "./ranges.js";

/** Cells laid over some rows, by column index. One value for all of them costs the same for one row as for a million. */
export interface Patch {
  readonly ids: Ranges;
  /** One value for every row, or values by row id. */
  readonly cells: ReadonlyMap<number, Cell | ReadonlyMap<number, Cell>>;
}

/** Consecutive rows of one chunk, with consecutive ids. */
export interface Segment {
  readonly chunk: Chunk;
  readonly start: number;
  readonly length: number;
  readonly firstId: number;
  /** Made by a model, as opposed to entered or edited. */
  readonly computed: boolean;
  /** Newest first. The chunk keeps the cells as they were made. A patch never covers a blank line, nor makes one. */
  readonly patches: readonly Patch[];
}

export interface View {
  readonly segments: readonly Segment[];
  /** The position after each segment. */
  readonly ends: readonly number[];
  /** Rows, blank lines included. */
  readonly length: number;
  readonly blankCount: number;
}

const NO_PATCHES: readonly Patch[] = [];

function blanksBetween({ chunk, start, length }: Segment): [first: number, end: number] {
  return [firstAbove(chunk.blanks, start - 1), firstAbove(chunk.blanks, start + length - 1)];
}

function continues(a: Segment, b: Segment): boolean {
  const follows = a.chunk === b.chunk && a.start + a.length === b.start && a.firstId + a.length === b.firstId;
  return follows && a.computed === b.computed && a.patches === b.patches;
}

export function viewOf(pieces: readonly Segment[]): View {
  const segments: Segment[] = [];
  for (const piece of pieces) {
    const last = segments.at(-1);
    if (last && continues(last, piece)) segments[segments.length - 1] = { ...last, length: last.length + piece.length };
    else if (piece.length > 0) segments.push(piece);
  }
  let length = 0;
  let blankCount = 0;
  const ends = segments.map((segment) => {
    const [first, end] = blanksBetween(segment);
    blankCount += end - first;
    return (length += segment.length);
  });
  return { segments, ends, length, blankCount };
}

export const EMPTY_VIEW: View = viewOf([]);

/** Whole chunks as segments, numbered on from `firstId`. */
export function segmentsOf(chunks: readonly Chunk[], firstId: number, computed: boolean): Segment[] {
  return chunks.map((chunk) => {
    const segment = { chunk, start: 0, length: chunk.length, firstId, computed, patches: NO_PATCHES };
    firstId += chunk.length;
    return segment;
  });
}

/** Visits the segments that hold positions `[from, to)`, with the offsets into each and the first one's position. */
export function eachSegment(
  view: View,
  from: number,
  to: number,
  visit: (segment: Segment, start: number, end: number, position: number) => void,
): void {
  for (let i = firstAbove(view.ends, from); i < view.segments.length && from < to; i++) {
    const segment = view.segments[i];
    const top = view.ends[i] - segment.length;
    visit(segment, from - top, Math.min(to, view.ends[i]) - top, from);
    from = view.ends[i];
  }
}

/** The rows of a segment from offset `start` to `end`. */
export function partOf(segment: Segment, start: number, end: number): Segment {
  if (end - start === segment.length) return segment;
  const { chunk, computed, patches } = segment;
  return {
    chunk,
    start: segment.start + start,
    length: end - start,
    firstId: segment.firstId + start,
    computed,
    patches,
  };
}

export function slice(view: View, from: number, to: number = view.length): Segment[] {
  const pieces: Segment[] = [];
  eachSegment(view, from, to, (segment, start, end) => void pieces.push(partOf(segment, start, end)));
  return pieces;
}

export function withPatch(view: View, patch: Patch): View {
  const hides = (older: Patch): boolean =>
    older.ids === patch.ids && [...older.cells.keys()].every((column) => patch.cells.has(column));
  return viewOf(
    view.segments.map((segment) =>
      overlaps(patch.ids, segment.firstId, segment.firstId + segment.length)
        ? { ...segment, patches: [patch, ...segment.patches.filter((older) => !hides(older))] }
        : segment,
    ),
  );
}

/** The view with each stretch of positions replaced. The stretches are in order and do not overlap. */
export function splice(view: View, changes: Iterable<{ from: number; to: number; by: readonly Segment[] }>): View {
  const pieces: (readonly Segment[])[] = [];
  let next = 0;
  for (const { from, to, by } of changes) {
    pieces.push(slice(view, next, from), by);
    next = to;
  }
  pieces.push(slice(view, next));
  return viewOf(pieces.flat());
}

/** The segment that holds a position, and the row's offset in it. */
export function locate(view: View, position: number): [segment: Segment, offset: number] {
  const i = firstAbove(view.ends, position);
  return [view.segments[i], position - view.ends[i] + view.segments[i].length];
}

/** What the newest of some patches put in a cell, if any did. */
export function changedCell(patches: readonly Patch[], id: number, column: number): Cell | undefined {
  for (const { ids, cells } of patches) {
    const given = cells.get(column);
    const cell = given instanceof Map ? given.get(id) : given !== undefined && includes(ids, id) ? given : undefined;
    if (cell !== undefined) return cell;
  }
  return undefined;
}

export function segmentCell(segment: Segment, offset: number, column: number): Cell {
  const changed =
    segment.patches.length > 0 ? changedCell(segment.patches, segment.firstId + offset, column) : undefined;
  return changed === undefined ? chunkCell(segment.chunk, segment.start + offset, column) : changed;
}

export function segmentCells(segment: Segment, offset: number): Cell[] {
  return segment.chunk.columns.map((_, column) => segmentCell(segment, offset, column));
}

export function cellAt(view: View, position: number, column: number): Cell {
  return segmentCell(...locate(view, position), column);
}

export function cellsAt(view: View, position: number): Cell[] {
  return segmentCells(...locate(view, position));
}

export function idAt(view: View, position: number): number {
  const [segment, offset] = locate(view, position);
  return segment.firstId + offset;
}

/** Whether a position holds a blank line, or lies outside the view. */
export function isBlank(view: View, position: number): boolean {
  if (position < 0 || position >= view.length) return true;
  const [{ chunk, start }, offset] = locate(view, position);
  return chunk.blanks[firstAbove(chunk.blanks, start + offset) - 1] === start + offset;
}

/** The positions in `[from, to)` that hold data: one range for each block. */
export function filledPositions(view: View, from = 0, to: number = view.length): Ranges {
  const filled = new RangesBuilder();
  eachSegment(view, from, to, ({ chunk: { blanks }, start: base }, start, end, position) => {
    const shift = position - base - start;
    let next = base + start;
    for (let i = firstAbove(blanks, next - 1); i < blanks.length && blanks[i] < base + end; i++) {
      filled.add(next + shift, blanks[i] + shift);
      next = blanks[i] + 1;
    }
    filled.add(next + shift, base + end + shift);
  });
  return filled.finish();
}

export function idsOf(view: View, positions: Ranges): Ranges {
  const ids = new RangesBuilder();
  eachRange(positions, (from, to) =>
    eachSegment(view, from, to, ({ firstId }, start, end) => void ids.add(firstId + start, firstId + end)),
  );
  return ids.finish();
}

/** Where the rows with these ids are, among positions `[from, to)`. Ids that the view lacks are skipped. */
export function positionsOf(view: View, ids: Ranges, from = 0, to: number = view.length): Ranges {
  const positions = new RangesBuilder();
  eachSegment(view, from, to, ({ firstId }, start, end, position) => {
    const shift = position - firstId - start;
    eachRange(ids, (first, last) => void positions.add(first + shift, last + shift), firstId + start, firstId + end);
  });
  return positions.finish();
}
