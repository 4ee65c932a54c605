// What the editing verbs share. They copy no rows, and the selection stays on the same data.
import { quote } from "../../shared/text.js";
import type { Cell } from "../../shared/types.js";
import { GystError } from "../errors.js";
import { RowsBuilder } from "../store/lines.js";
import { eachRange, RangesBuilder, sizeOf, subtract, type Ranges } from "../store/ranges.js";
import {
  cellAt,
  idAt,
  idsOf,
  segmentsOf,
  slice,
  splice,
  viewOf,
  withPatch,
  type Patch,
  type Segment,
  type View,
} from "../store/view.js";
import type { CellChecker } from "./cells.js";
import { columnsOf, viewPhrase, type SessionState } from "./state.js";

/** How far past the end an edit may write: a slip of the finger should not fill memory with blank lines. */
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
    const { index, convert } = checker.named(columns, name, viewPhrase(state));
    if (cells.has(index)) {
      throw new GystError(`${place}: ${quote(name)} names the column "${columns[index].label}" again. Give it once.`);
    }
    cells.set(
      index,
      checker.toCell(convert(value), columns[index], () => place),
    );
  }
  return cells;
}

export function blankLines(state: SessionState, lines: number, firstId = state.nextId): Segment[] {
  const rows = new RowsBuilder(columnsOf(state));
  while (rows.length < lines) rows.add([]);
  return segmentsOf(rows.finish(), firstId, false);
}

/** The view with the rows at these positions shown as edited. */
export function markEdited(view: View, positions: Ranges): View {
  const changes: { from: number; to: number; by: Segment[] }[] = [];
  eachRange(positions, (from, to) => {
    changes.push({ from, to, by: slice(view, from, to).map((segment) => ({ ...segment, computed: false })) });
  });
  return splice(view, changes);
}

/**
 * Lays new cells over the filled rows at some positions. A row that is left with nothing becomes a blank line with a
 * new id, from `firstId` on, so that what is typed there later does not inherit its history.
 */
export function changeCells(
  state: SessionState,
  view: View,
  positions: Ranges,
  cells: Patch["cells"],
  firstId = state.nextId,
): { rows: View; selection: Ranges; changes?: Patch; count: number } {
  const selected = state.selection[state.active];
  // Sharing the selection's own ranges lets a later `set` of the same cells replace this one.
  const ids =
    sizeOf(selected) === sizeOf(positions) && subtract(selected, idsOf(view, positions)).length === 0
      ? selected
      : idsOf(view, positions);
  const changed = withPatch(view, { ids, cells });
  const emptied = new RangesBuilder();
  if ([...cells.values()].every((cell) => cell === null || cell instanceof Map)) {
    eachRange(positions, (from, to) => {
      for (let at = from; at < to; at++)
        if (columnsOf(state).every((_, column) => cellAt(changed, at, column) === null)) emptied.add(at);
    });
  }
  const gone = emptied.finish();
  const blanks = viewOf(blankLines(state, sizeOf(gone), firstId));
  const replaced: { from: number; to: number; by: Segment[] }[] = [];
  let count = 0;
  eachRange(gone, (from, to) => void replaced.push({ from, to, by: slice(blanks, count, (count += to - from)) }));
  const rows = count > 0 ? splice(changed, replaced) : changed;
  return {
    rows,
    selection: subtract(selected, idsOf(view, gone)),
    count,
    ...(ids.length > 0 && { changes: { ids, cells } }),
  };
}

/** Cells that differ from row to row, as a patch holds them. */
export function cellsById(view: View, rows: Iterable<[position: number, cells: Cells]>): Patch["cells"] {
  const byColumn = new Map<number, Map<number, Cell>>();
  for (const [position, cells] of rows) {
    for (const [column, cell] of cells)
      byColumn.set(column, (byColumn.get(column) ?? new Map()).set(idAt(view, position), cell));
  }
  return byColumn;
}

/** "thinTo to 250, nitrogen to blank". */
export function cellsText(state: SessionState, cells: Cells): string {
  return [...cells].map(([column, cell]) => `${columnsOf(state)[column].key} to ${cell ?? "blank"}`).join(", ");
}
