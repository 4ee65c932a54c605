// What the editing verbs share. They copy no more than the rows that they touch, and the selection stays on the same data.
import { quote } from "../../shared/text.js";
import type { Cell } from "../../shared/types.js";
import { GystError } from "../errors.js";
import { RowsBuilder } from "../store/lines.js";
import { RangesBuilder, subtract, type Ranges } from "../store/ranges.js";
import { cellsAt, idAt, isBlank, segmentsOf, slice, splice, viewOf, type Segment, type View } from "../store/view.js";
import type { CellChecker } from "./cells.js";
import { columnIndex, columnsOf, type SessionState } from "./state.js";

/** How far past the end `edit` may write: a slip of the finger should not fill memory with blank lines. */
export const MOST_ADDED_BLANKS = 100_000;

export type Cells = Map<number, Cell>;

export function checkedCells(
  state: SessionState,
  given: Record<string, unknown>,
  checker: CellChecker,
  place: string,
): Cells {
  const columns = columnsOf(state);
  const cells: Cells = new Map();
  for (const [name, value] of Object.entries(given)) {
    const column = columnIndex(state, name);
    if (cells.has(column)) {
      throw new GystError(`${place}: ${quote(name)} names the column "${columns[column].label}" again. Give it once.`);
    }
    cells.set(
      column,
      checker.toCell(value, columns[column], () => place),
    );
  }
  return cells;
}

export function blankLines(state: SessionState, lines: number): Segment[] {
  const rows = new RowsBuilder(columnsOf(state));
  while (rows.length < lines) rows.add([]);
  return segmentsOf(rows.finish(), state.nextId, false);
}

/** The view with new cells at some positions, given in order. Each row keeps its id, and so its history. */
export function rewrite(state: SessionState, view: View, changes: readonly [position: number, cells: Cells][]): View {
  const rows = new RowsBuilder(columnsOf(state));
  for (const [position, cells] of changes) {
    rows.add(cellsAt(view, position).map((cell, column) => (cells.has(column) ? cells.get(column)! : cell)));
  }
  const written = viewOf(segmentsOf(rows.finish(), 0, false));
  return splice(
    view,
    changes.map(([position], i) => ({
      from: position,
      to: position + 1,
      by: [{ ...slice(written, i, i + 1)[0], firstId: idAt(view, position) }],
    })),
  );
}

/** The selection without rows that have become blank lines. */
export function withoutBlanks(selection: Ranges, view: View, positions: readonly number[]): Ranges {
  const blanks = new RangesBuilder();
  for (const position of positions) if (isBlank(view, position)) blanks.add(idAt(view, position));
  return subtract(selection, blanks.finish());
}
