// Reading rows out of a session.
import { count } from "../../shared/text.js";
import type { Column, Row, ViewName } from "../../shared/types.js";
import { requireHeap } from "../limits.js";
import type { Piece } from "../store/piece.js";
import { eachRange, sizeOf, type Ranges } from "../store/ranges.js";
import { eachSegment, segmentCell, type Segment } from "../store/view.js";
import { columnsOf, type SessionState } from "./state.js";

function rowObject(columns: readonly Column[], blank: Row, segment: Segment, offset: number): Row {
  // Adding many keys one by one would give each row a hash table of its own; a copy shares the blank row's shape.
  const row = { ...blank };
  for (let column = 0; column < columns.length; column++)
    row[columns[column].key] = segmentCell(segment, offset, column);
  return row;
}

/** Visits the rows at some positions of a view, as plain objects. */
export function eachRow(
  state: SessionState,
  view: ViewName,
  positions: Ranges,
  visit: (row: Row, position: number) => void,
): void {
  const columns = columnsOf(state, view);
  const blank = Object.fromEntries(columns.map(({ key }) => [key, null]));
  eachRange(positions, (from, to) =>
    eachSegment(state.views[view], from, to, (segment, start, end, position) => {
      for (let offset = start; offset < end; offset++) visit(rowObject(columns, blank, segment, offset), position++);
    }),
  );
}

export function rowsOfPiece(columns: readonly Column[], { segments }: Piece): Row[] {
  const blank = Object.fromEntries(columns.map(({ key }) => [key, null]));
  return segments.flatMap((segment) =>
    Array.from({ length: segment.length }, (_, i) => rowObject(columns, blank, segment, i)),
  );
}

export function rowsAt(state: SessionState, view: ViewName, positions: Ranges): Row[] {
  const rows: Row[] = [];
  eachRow(state, view, positions, (row) => void rows.push(row));
  return rows;
}

const madeRows = new WeakMap<object, WeakRef<Row[]>>();

/**
 * The active view's rows at some positions, in a new array. `s.rows[i]` in a loop must not make them all again each
 * time, so they are kept under `key` while memory allows, and frozen, since sessions share them.
 */
export function frozenRows(state: SessionState, key: object, positions: () => Ranges): Readonly<Row>[] {
  if (state.views[state.active].length === 0) return [];
  let rows = madeRows.get(key)?.deref();
  if (!rows) {
    const wanted = positions();
    const bytes = sizeOf(wanted) * (32 + 20 * columnsOf(state).length);
    requireHeap(bytes, `${count(sizeOf(wanted), "row")} as objects`, "Select fewer, or use write.");
    rows = rowsAt(state, state.active, wanted);
    for (const row of rows) Object.freeze(row);
    madeRows.set(key, new WeakRef(rows));
  }
  return rows.slice();
}
