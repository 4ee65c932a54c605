// Sorting, filtering, hiding and decimals. Each is a format, and changes only what is shown.
import { MAX_DECIMALS } from "../../../src/shared/decimal.js";
import type { Arrangement, Condition } from "../../../src/shared/types.js";
import { clamp, own } from "../../../src/shared/values.js";
import type { Pane } from "../grid/pane.js";

export const arrangementOf = ({ session, view }: Pane): Arrangement => session.format.views?.[view] ?? {};

/** The rows are then seen from the top, and a button acts on the session's selection again. */
function startAtTop(pane: Pane): void {
  pane.goTo({ row: 1, column: pane.selection.cursor.column });
  pane.selection.release();
  pane.onSelection();
}

export function arrange(pane: Pane, change: Arrangement): void {
  const { session, view } = pane;
  // The same sort, asked for again after an edit, must sort again.
  pane.order.reapply();
  session.setFormat(view === session.payload.active ? change : { views: { [view]: change } });
  startAtTop(pane);
}

export function reapply(pane: Pane): void {
  pane.order.reapply();
  pane.update();
  startAtTop(pane);
}

export function sortBy(pane: Pane, direction: "ascending" | "descending"): void {
  arrange(pane, { sort: { [pane.sheet.columns[pane.selection.cursor.column].key]: direction } });
}

/** With no condition, takes the column out of the filter. */
export function filterBy(pane: Pane, key: string, condition?: Condition): void {
  const others = Object.entries(arrangementOf(pane).filter ?? {}).filter(([other]) => other !== key);
  arrange(pane, { filter: Object.fromEntries(condition === undefined ? others : [...others, [key, condition]]) });
}

export function clearArrangement(pane: Pane): void {
  arrange(pane, Object.fromEntries(Object.keys(arrangementOf(pane)).map((name) => [name, {}])));
}

export function hideColumns(pane: Pane): void {
  const { sheet, selection, session } = pane;
  if (selection.columns.length === sheet.columns.length) return session.say("Leave at least one column in view.");
  const hidden = Object.fromEntries(selection.columns.map((column) => [sheet.columns[column].key, true]));
  selection.release();
  pane.columns.isUnfolded = false;
  session.setFormat({ hidden });
}

/** The highlighted columns that are in view only while all columns are, or else all that were hidden. */
export function keysToUnhide({ sheet, selection, session, columns }: Pane): string[] {
  const { format } = session;
  const hidden = sheet.whole.columns.filter(({ key }) => own(format.hidden, key));
  const folded = selection.columns
    .filter((at) => columns.isAway(sheet.indexes[at], format))
    .map((at) => sheet.columns[at]);
  return (folded.length > 0 ? folded : hidden).map(({ key }) => key);
}

export function unhideColumns(pane: Pane): void {
  pane.session.setFormat({ hidden: Object.fromEntries(keysToUnhide(pane).map((key) => [key, false])) });
}

export function changeDecimals({ sheet, selection, session }: Pane, by: number): void {
  const columns = selection.columns.filter((column) => sheet.columns[column].type !== "char");
  const changed = columns.map((at) => [sheet.columns[at].key, clamp(sheet.decimalsOf(at) + by, 0, MAX_DECIMALS)]);
  if (changed.length > 0) session.setFormat({ decimals: Object.fromEntries(changed) });
}
