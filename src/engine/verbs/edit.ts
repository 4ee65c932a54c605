import { CELLS, type Description } from "../../shared/description.js";
import { findColumn } from "../../shared/names.js";
import { count } from "../../shared/text.js";
import { isRecord } from "../../shared/values.js";
import { GystError } from "../errors.js";
import { rowLimit } from "../limits.js";
import { requireRecord } from "../options.js";
import { CellChecker } from "../session/cells.js";
import {
  blankLines,
  cellsById,
  cellsText,
  changeCells,
  checkedCells,
  markEdited,
  MOST_ADDED_BLANKS,
  type Cells,
} from "../session/changes.js";
import { MATCH, matchingPositions, matchText } from "../session/matching.js";
import { positionOfRow } from "../session/selection.js";
import { afterStep, columnsOf, type SessionState } from "../session/state.js";
import { RowsBuilder } from "../store/lines.js";
import { eachRange, includes, RangesBuilder, union, type Ranges } from "../store/ranges.js";
import { idAt, idsOf, isBlank, segmentsOf, slice, splice, viewOf, type View } from "../store/view.js";

export const EDIT: Description = {
  parameters: "(match, cells)",
  about:
    "Sets cells in the rows that have some values, as where() finds them, and leaves the selection where it was. " +
    "edit({ 3: { trees: 550 } }) goes by row number instead.",
  example: 'planted.edit({ stand: "Creek" }, { trees: 550 })',
  takes: [{ ...MATCH, each: CELLS }, CELLS],
  gives: "session",
  step: "edit",
};

/** A tree typed into a selected block joins it. Left out, it would cut the plot in two at the next action. */
function withNewNeighbours(selection: Ranges, before: View, after: View, positions: readonly number[]): Ranges {
  const filled = new RangesBuilder();
  for (const position of positions) if (isBlank(before, position) && !isBlank(after, position)) filled.add(position);
  const selected = (position: number): boolean =>
    !isBlank(after, position) && includes(selection, idAt(after, position));
  const joining = new RangesBuilder();
  eachRange(filled.finish(), (from, to) => {
    if (selected(from - 1) || selected(to)) joining.add(from, to);
  });
  return union(selection, idsOf(after, joining.finish()));
}

/** The view with rows typed into blank lines, given in order. Each keeps the id of its line. */
function fillBlankLines(state: SessionState, view: View, typed: readonly [position: number, cells: Cells][]): View {
  const columns = columnsOf(state);
  const rows = new RowsBuilder(columns);
  for (const [, cells] of typed) rows.add(columns.map((_, column) => cells.get(column) ?? null));
  const written = viewOf(segmentsOf(rows.finish(), 0, false));
  return splice(
    view,
    typed.map(([from], i) => ({
      from,
      to: from + 1,
      by: [{ ...slice(written, i, i + 1)[0], firstId: idAt(view, from) }],
    })),
  );
}

function editByNumber(state: SessionState, given: Record<string, unknown>): SessionState {
  const view = state.active;
  const before = state.views[view];
  const entries = Object.entries(given);
  const last = Math.min(before.length + entries.length + MOST_ADDED_BLANKS, rowLimit(columnsOf(state).length));
  const checker = new CellChecker();
  const edits = entries.map(([row, cells]): [number, Cells] => [
    positionOfRow(state, /^(0|-?[1-9]\d*)$/.test(row) ? Number(row) : row, last),
    checkedCells(state, requireRecord(cells, `edit({ ${row}: { siteIndex: 70 } })`), checker, `Row ${row}`),
  ]);
  const positions = edits.map(([position]) => position);
  const added = Math.max(0, (positions.at(-1) ?? -1) + 1 - before.length);
  const longer = viewOf([...before.segments, ...blankLines(state, added)]);
  const typed = fillBlankLines(
    state,
    longer,
    edits.filter(([position]) => isBlank(before, position)),
  );

  const changed = edits.filter(([position]) => !isBlank(before, position));
  const at = changed.reduce((ranges, [position]) => ranges.add(position), new RangesBuilder()).finish();
  const done = changeCells(state, markEdited(typed, at), at, cellsById(before, changed), state.nextId + added);
  const { rows, changes } = done;
  const selection = view === "stand" ? done.selection : withNewNeighbours(done.selection, before, rows, positions);
  const text = `edit ${edits.length === 1 ? `row ${positions[0] + 1}` : count(edits.length, "row")}`;
  const step = { action: "edit", view, text, count: added + done.count, changes } as const;
  return afterStep(state, step, { rows, selection, warnings: checker.warnings() });
}

export function editRows(state: SessionState, given: unknown, values?: unknown): SessionState {
  const example = 'edit({ stand: "Creek", age: 15 }, { thinTo: 250 })';
  const match = requireRecord(given, example);
  if (values === undefined && Object.keys(match).every((name) => findColumn(columnsOf(state), name) < 0)) {
    return editByNumber(state, match);
  }
  if (!isRecord(values))
    throw new GystError(`edit needs the rows to find and the cells to set. Write it like ${example}.`);
  const view = state.active;
  const checker = new CellChecker();
  const cells = checkedCells(state, values, checker, "edit");
  const positions = matchingPositions(state, [match]);
  const { rows, selection, ...step } = changeCells(state, markEdited(state.views[view], positions), positions, cells);
  const text = `edit ${cellsText(state, cells)} where ${matchText(match)}`;
  return afterStep(state, { action: "edit", view, text, ...step }, { rows, selection, warnings: checker.warnings() });
}
