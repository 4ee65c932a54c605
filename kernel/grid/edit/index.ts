// A list of grid edits as the new source of their cell.
import { GystError } from "../../../src/engine/errors.js";
import { CellChecker } from "../../../src/engine/session/cells.js";
import { columnIndex, columnsOf, viewPhrase, type SessionState } from "../../../src/engine/session/state.js";
import { RangesBuilder } from "../../../src/engine/store/ranges.js";
import { withFormat } from "../../../src/engine/verbs/format.js";
import { withOptions } from "../../../src/engine/verbs/options.js";
import type { GridEdit, GridRequests } from "../../../src/shared/comm.js";
import { count, quote } from "../../../src/shared/text.js";
import type { ViewName } from "../../../src/shared/types.js";
import { placeOf, type Place } from "../place.js";
import { requireEditable } from "../registry.js";
import { Rewriter, type CallCode } from "../source/rewriter.js";
import { requireInRange } from "../values.js";
import { writeSettings } from "./settings.js";
import { Sheet } from "./sheet.js";
import { writeSheet } from "./write.js";

/** Code with more rows than this is no longer something to read: such data belongs in a file. */
const MOST_NEW_ROWS = 100_000;

function requireRow({ state, view, length }: Sheet, row: number, last: number): number {
  if (Number.isInteger(row) && row >= 1 && row <= last) return row - 1;
  throw new GystError(`There is no row ${quote(row)} in ${viewPhrase(state, view)}: it has ${count(length, "row")}.`);
}

function requireFew(rows: number): number {
  if (Number.isInteger(rows) && rows >= 1 && rows <= MOST_NEW_ROWS) return rows;
  throw new GystError(
    `A grid adds 1 to ${count(MOST_NEW_ROWS, "row")} at a time, not ${quote(rows)}. Read a larger table from a file.`,
  );
}

function setCells(sheet: Sheet, { cells }: GridEdit & { kind: "cells" }, checker: CellChecker): void {
  const columns = columnsOf(sheet.state, sheet.view);
  const checked = cells.map(({ row, column: key, value }) => {
    const column = columnIndex(sheet.state, key, sheet.view);
    const cell = checker.toCell(value, columns[column], () => `Row ${row}`);
    requireInRange(cell, columns[column], `Row ${row}`);
    return { position: requireRow(sheet, row, Infinity), column, cell };
  });
  const end = checked.reduce((last, { position, cell }) => (cell === null ? last : Math.max(last, position + 1)), 0);
  if (end > sheet.length) sheet.extend(requireFew(end - sheet.length));
  for (const { position, column, cell } of checked) if (position < sheet.length) sheet.set(position, column, cell);
}

function apply(sheet: Sheet, edit: Extract<GridEdit, { view: ViewName }>, checker: CellChecker): void {
  if (edit.kind === "cells") return setCells(sheet, edit, checker);
  if (edit.kind === "insert")
    return sheet.insert(requireRow(sheet, edit.row, sheet.length + 1), requireFew(edit.count));
  const positions = new RangesBuilder();
  // A highlight may run on into the empty row.
  for (const [from, to] of edit.rows) positions.add(requireRow(sheet, from, Infinity), Math.min(to, sheet.length));
  sheet.remove(positions.finish());
}

/** What the model makes of a changed literal is not known until it runs, so later row numbers may slip. */
function numberingWarnings({ ran, later }: Place, sheets: readonly Sheet[]): string[] {
  const links = [...ran, ...later];
  const mayShift = sheets.flatMap(({ literals, view }) =>
    literals.changed.flatMap(({ literal, step }) => {
      const after = links.slice(links.findIndex((link) => link.step === step) + 1);
      const keepsOrder = !(view === "stand" ? literal.growth.isFilledInside : literal.growth.isResized);
      const action = after.findIndex(
        ({ name }) => /^(grow|to[A-Z].*)$/.test(name) || (name === "initialize" && !keepsOrder),
      );
      return step && action >= 0 ? after.slice(action).filter(({ name }) => /^(edit|insert|remove)$/.test(name)) : [];
    }),
  );
  if (mayShift.length === 0) return [];
  return [`This may change how many rows the model makes. Check that .${mayShift[0].name} still names the right ones.`];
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
  const place = placeOf(request.source, state, cell.failed);
  const checker = new CellChecker();
  const sheets = new Map<ViewName, Sheet>();
  for (const edit of request.edits) {
    if (edit.kind === "options" || edit.kind === "format") continue;
    if (!["cells", "insert", "remove"].includes(edit.kind)) {
      throw new GystError(`This kernel has no edit ${quote(edit.kind)}. Update GYST.`);
    }
    columnsOf(state, edit.view);
    if (!sheets.has(edit.view)) sheets.set(edit.view, new Sheet(place, state, edit.view));
    apply(sheets.get(edit.view)!, edit, checker);
  }

  const rewriter = new Rewriter(place.chain);
  const written = [...sheets.values()].map((sheet) => ({ view: sheet.view, ...writeSheet(sheet, place, rewriter) }));
  const calls: CallCode[] = [];
  let active = state.active;
  const activate = (view: ViewName): void => {
    if (view !== active) calls.push(() => view);
    active = view;
  };
  for (const each of written.filter((each) => each.calls.length > 0)) {
    activate(each.view);
    calls.push(...each.calls);
  }
  // The cells that use this session expect it to be on the view that it was on.
  activate(state.active);
  for (const kind of ["options", "format"] as const) {
    const settings = settingsIn(request.edits, state, kind);
    if (settings.length > 0) calls.push(...writeSettings(kind, settings, place, rewriter));
  }
  rewriter.add(calls, place.later.at(0));
  return {
    source: rewriter.finish(),
    moved: written.flatMap(({ moved }) => moved),
    warnings: [...checker.warnings(), ...numberingWarnings(place, [...sheets.values()])],
  };
}
