import { CELLS, type Description } from "../../shared/description.js";
import { count } from "../../shared/text.js";
import { rowLimit } from "../limits.js";
import { requireRecord } from "../options.js";
import { CellChecker } from "../session/cells.js";
import { blankLines, checkedCells, MOST_ADDED_BLANKS, rewrite, withoutBlanks, type Cells } from "../session/changes.js";
import { positionOfRow } from "../session/selection.js";
import { afterStep, columnsOf, type SessionState } from "../session/state.js";
import { eachRange, includes, RangesBuilder, union, type Ranges } from "../store/ranges.js";
import { idAt, idsOf, isBlank, viewOf, type View } from "../store/view.js";

export const EDIT: Description = {
  parameters: "(rows)",
  about: "Sets cells by row number.",
  example: "planted.edit({ 3: { trees: 550 } })",
  takes: [{ each: CELLS }],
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

export function editRows(state: SessionState, given: unknown): SessionState {
  const view = state.active;
  const before = state.views[view];
  const entries = Object.entries(requireRecord(given, "edit({ 3: { siteIndex: 70 } })"));
  const last = Math.min(before.length + entries.length + MOST_ADDED_BLANKS, rowLimit(columnsOf(state).length));
  const checker = new CellChecker();
  const changes = entries.map(([row, cells]): [number, Cells] => [
    positionOfRow(state, /^(0|-?[1-9]\d*)$/.test(row) ? Number(row) : row, last),
    checkedCells(state, requireRecord(cells, `edit({ ${row}: { siteIndex: 70 } })`), checker, `Row ${row}`),
  ]);
  const positions = changes.map(([position]) => position);
  const added = Math.max(0, (positions.at(-1) ?? 0) + 1 - before.length) * Math.sign(changes.length);
  const rows = rewrite(state, viewOf([...before.segments, ...blankLines(state, added)]), changes);
  let selection = withoutBlanks(state.selection[view], rows, positions);
  if (view !== "stand") selection = withNewNeighbours(selection, before, rows, positions);
  const text = `edit ${changes.length === 1 ? `row ${positions[0] + 1}` : count(changes.length, "row")}`;
  return afterStep(
    state,
    { action: "edit", view, text, count: added },
    { rows, selection, warnings: checker.warnings() },
  );
}
