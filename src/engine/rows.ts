// Reading rows out of a session.
import { columnsOf, type SessionState } from "./state.js";
import { eachRange, type Ranges } from "./store/ranges.js";
import { eachSegment, segmentCell, type Segment } from "./store/view.js";
import type { Column, Row, ViewName } from "./types.js";

function rowObject(columns: readonly Column[], segment: Segment, offset: number): Row {
  const row: Row = {};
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
  eachRange(positions, (from, to) =>
    eachSegment(state.views[view], from, to, (segment, start, end, position) => {
      for (let offset = start; offset < end; offset++) visit(rowObject(columns, segment, offset), position++);
    }),
  );
}

export function rowsAt(state: SessionState, view: ViewName, positions: Ranges): Row[] {
  const rows: Row[] = [];
  eachRow(state, view, positions, (row) => void rows.push(row));
  return rows;
}
