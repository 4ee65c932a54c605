// A list of grid edits as the new source of their cell.
import { GystError } from "../../../src/engine/errors.js";
import { viewNames } from "../../../src/engine/model/model.js";
import { CellChecker } from "../../../src/engine/session/cells.js";
import { activate, columnIndex, columnsOf, viewPhrase, type SessionState } from "../../../src/engine/session/state.js";
import { RangesBuilder } from "../../../src/engine/store/ranges.js";
import { cellAt, idsOf } from "../../../src/engine/store/view.js";
import { withFormat } from "../../../src/engine/verbs/format.js";
import { withOptions } from "../../../src/engine/verbs/options.js";
import type { GridEdit, GridRequests, RowMove } from "../../../src/shared/comm.js";
import { count, quote } from "../../../src/shared/text.js";
import type { ViewName } from "../../../src/shared/types.js";
import { editPointOf } from "../edit-point.js";
import { requireEditable } from "../registry.js";
import { indentAt } from "../source/parse.js";
import { Rewriter } from "../source/rewriter.js";
import { requireInRange } from "../values.js";
import { writeSettings } from "./settings.js";
import { Calls } from "./calls.js";
import { Dividers } from "./dividers.js";
import { Draft, type RowCells } from "./draft.js";
import { keepLaterCalls } from "./later-calls.js";
import { insertByCall, removeByCalls, setByCalls } from "./row-calls.js";
import { TableEdits } from "./table-edits.js";
import { tablesIn } from "./tables.js";

/** Code with more rows than this is no longer something to read: such data belongs in a file. */
const MOST_NEW_ROWS = 100_000;

interface Editing {
  draft: Draft;
  tables: TableEdits;
  dividers: Dividers;
  checker: CellChecker;
}

function requireRow({ state, view }: Draft, row: number, last: number): number {
  if (Number.isInteger(row) && row >= 1 && row <= last) return row - 1;
  throw new GystError(`There is no row ${quote(row)} in ${viewPhrase(state)}: it has ${count(view.length, "row")}.`);
}

function requireFew(rows: number): number {
  if (Number.isInteger(rows) && rows >= 1 && rows <= MOST_NEW_ROWS) return rows;
  throw new GystError(
    `A grid adds 1 to ${count(MOST_NEW_ROWS, "row")} at a time, not ${quote(rows)}. Read a larger table from a file.`,
  );
}

/** The cells that an edit really changes, by position, from the top. */
function changesOf(
  draft: Draft,
  { cells }: GridEdit & { kind: "cells" },
  checker: CellChecker,
  positionOf: (row: number) => number,
): Map<number, RowCells> {
  const { state, view } = draft;
  const columns = columnsOf(state);
  const changes = new Map<number, RowCells>();
  for (const { row, column: name, value } of cells) {
    const column = columnIndex(state, name);
    const cell = checker.toCell(value, columns[column], () => `Row ${row}`);
    requireInRange(cell, columns[column], `Row ${row}`);
    const position = positionOf(row);
    if (position >= view.length && cell !== null) requireFew(position + 1 - view.length);
    const changed = changes.get(position) ?? {};
    const isSame = cell === (position < view.length ? cellAt(view, position, column) : null);
    // A value that is typed and then cleared in the same edit still makes its row.
    if (isSame && !Object.hasOwn(changed, columns[column].key)) continue;
    changes.set(position, Object.assign(changed, { [columns[column].key]: cell }));
  }
  return new Map([...changes].sort(([a], [b]) => a - b));
}

function apply({ draft, tables, dividers, checker }: Editing, edit: Extract<GridEdit, { view: ViewName }>): void {
  draft.state = activate(draft.state, edit.view);
  const { length } = draft.view;
  const positionOf = (row: number, last = Infinity): number => dividers.positionOf(requireRow(draft, row, last));
  const insert = (position: number, rows = 1): void => {
    if (!tables.insert(position, rows)) insertByCall(draft, position, rows);
  };
  if (edit.kind === "insert") return insert(positionOf(edit.row, length + 1), requireFew(edit.count));
  if (edit.kind === "cells") {
    const changes = changesOf(draft, edit, checker, positionOf);
    return setByCalls(draft, tables.set(dividers.makeRoom(changes, insert)));
  }
  const positions = new RangesBuilder();
  // A highlight may run on into the empty row.
  for (const [from, to] of edit.rows) positions.add(positionOf(from), Math.min(positionOf(to) + 1, length));
  removeByCalls(draft, tables.remove(idsOf(draft.view, positions.finish())));
}

function settingsIn(edits: readonly GridEdit[], state: SessionState, kind: "options" | "format"): object[] {
  return edits.flatMap((edit) => {
    if (edit.kind !== kind) return [];
    const settings = edit.kind === "options" ? edit.options : edit.format;
    (kind === "options" ? withOptions : withFormat)(state, settings);
    return [settings];
  });
}

export function editSource(request: GridRequests["edit"]["request"]): GridRequests["edit"]["reply"] {
  const { state, cell } = requireEditable(request);
  const point = editPointOf(request.source, state, cell.failed);
  const checker = new CellChecker();
  const draft = new Draft(state, new Calls(point, state));
  const tables = new TableEdits(draft, state, tablesIn(point, state));
  const dividers = new Dividers(draft, state);
  for (const edit of request.edits) {
    if (edit.kind === "options" || edit.kind === "format") continue;
    if (!["cells", "insert", "remove"].includes(edit.kind)) {
      throw new GystError(`This kernel has no edit ${quote(edit.kind)}. Update GYST.`);
    }
    apply({ draft, tables, dividers, checker }, edit);
  }

  const rewriter = new Rewriter(point.chain);
  const [moved, warnings]: [RowMove[], string[]] = [[], checker.warnings()];
  for (const source of tables.tables.filter(({ table }) => table.changed)) {
    const { table, step, node } = source;
    const { code, ids } = table.print();
    if (node) rewriter.replace(node, code(indentAt(request.source, node.start!)));
    if (tables.feedsModel(source)) warnings.push(...keepLaterCalls(state, draft.calls, source));
    draft.state = activate(draft.state, step.view);
    for (const move of tables.moves(source, ids)) moved.push(move);
  }
  const calls = draft.calls.write(rewriter, state.active);
  for (const kind of ["options", "format"] as const) {
    const settings = settingsIn(request.edits, state, kind);
    if (settings.length > 0) calls.push(...writeSettings(kind, settings, point, rewriter));
  }
  rewriter.add(calls, point.later.at(0));
  const inGrid = viewNames(state.model).flatMap((view) => {
    draft.state = activate(draft.state, view);
    return dividers.moves(moved.filter((move) => move.view === view));
  });
  return { source: rewriter.finish(), moved: inGrid, warnings };
}
