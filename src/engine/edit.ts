// Spreadsheet edits. They copy no more than the rows that they touch, and the selection stays on the same data.
import { CellChecker } from "./cells.js";
import { count, GystError, quote } from "./errors.js";
import { rowLimit } from "./limits.js";
import { requireRecord } from "./options.js";
import { chosenPositions, positionOfRow, type RowChoice } from "./select.js";
import { afterStep, columnIndex, columnsOf, requireSelection, viewPhrase, type SessionState } from "./state.js";
import { RowsBuilder } from "./store/chunk.js";
import { eachRange, includes, overlaps, RangesBuilder, sizeOf, subtract, union, type Ranges } from "./store/ranges.js";
import { cellAt, cellsAt, idAt, idsOf, isBlank, segmentsOf, slice, splice } from "./store/view.js";
import { viewOf, type Patch, type Segment, type View } from "./store/view.js";
import type { Cell } from "./types.js";

/** How far past the end `edit` may write: a slip of the finger should not fill memory with blank lines. */
const MOST_ADDED_BLANKS = 100_000;

type Cells = Map<number, Cell>;

function checkedCells(state: SessionState, given: Record<string, unknown>, checker: CellChecker, place: string): Cells {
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

function blankLines(state: SessionState, lines: number): Segment[] {
  const rows = new RowsBuilder(columnsOf(state));
  while (rows.length < lines) rows.add([]);
  return segmentsOf(rows.finish(), state.nextId, false);
}

/** The view with new cells at some positions, given in order. Each row keeps its id, and so its history. */
function rewrite(state: SessionState, view: View, changes: readonly [position: number, cells: Cells][]): View {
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
function withoutBlanks(selection: Ranges, view: View, positions: readonly number[]): Ranges {
  const blanks = new RangesBuilder();
  for (const position of positions) if (isBlank(view, position)) blanks.add(idAt(view, position));
  return subtract(selection, blanks.finish());
}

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

function withPatch(view: View, patch: Patch): View {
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

export function setCells(state: SessionState, given: unknown): SessionState {
  const view = state.active;
  const columns = columnsOf(state);
  const checker = new CellChecker();
  const cells = checkedCells(state, requireRecord(given, "set({ thinTo: 250 })"), checker, "set");
  const positions = requireSelection(state);

  // Clearing can turn rows into blank lines, which a patch may not do.
  const emptied: number[] = [];
  if ([...cells.values()].every((cell) => cell === null)) {
    const stays = (position: number): boolean =>
      columns.some((_, column) => !cells.has(column) && cellAt(state.views[view], position, column) !== null);
    eachRange(positions, (from, to) => {
      for (let position = from; position < to; position++) if (!stays(position)) emptied.push(position);
    });
  }
  const cleared = rewrite(
    state,
    state.views[view],
    emptied.map((position) => [position, cells]),
  );
  const selection = withoutBlanks(state.selection[view], cleared, emptied);
  const settings = [...cells].map(([column, cell]) => `${columns[column].key} to ${cell ?? "blank"}`);
  const text = `set ${settings.join(", ")} in ${count(sizeOf(positions), "row")}`;
  const rows = withPatch(cleared, { ids: selection, cells });
  return afterStep(state, { action: "set", view, text, count: 0 }, { rows, selection, warnings: checker.warnings() });
}

/** Puts blank lines before a row; one past the last row adds them at the end. */
export function insertRows(state: SessionState, row: unknown, lines: unknown = 1): SessionState {
  const view = state.active;
  const from = positionOfRow(state, row, state.views[view].length + 1);
  if (typeof lines !== "number" || !Number.isInteger(lines) || lines < 1 || lines > MOST_ADDED_BLANKS) {
    throw new GystError(
      `insert cannot put ${quote(lines)} rows in ${viewPhrase(state)}. Give a whole number from 1 to ${MOST_ADDED_BLANKS}.`,
    );
  }
  const rows = splice(state.views[view], [{ from, to: from, by: blankLines(state, lines) }]);
  const text = `insert ${count(lines, "row")} before row ${from + 1}`;
  return afterStep(state, { action: "insert", view, text, count: lines }, { rows });
}

export function removeRows(state: SessionState, choices: readonly RowChoice[]): SessionState {
  if (choices.length === 0) throw new GystError("remove was given nothing. Write it like remove(3, 4).");
  const view = state.active;
  const before = state.views[view];
  const positions = chosenPositions(state, choices, "remove");
  const cuts: { from: number; to: number; by: Segment[] }[] = [];
  eachRange(positions, (from, to) => void cuts.push({ from, to, by: [] }));
  const selection = subtract(state.selection[view], idsOf(before, positions));
  const text = `remove ${count(sizeOf(positions), "row")}`;
  return afterStep(state, { action: "remove", view, text, count: 0 }, { rows: splice(before, cuts), selection });
}
