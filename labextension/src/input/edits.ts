// Changes to the highlighted rows, and to the widths of columns.
import { fittedWidth } from "../grid/measure.js";
import type { Pane } from "../grid/pane.js";

/** As many blank rows as are highlighted, above them. */
export function insertRows(pane: Pane): void {
  const { top, bottom } = pane.selection.blocks.at(-1)!;
  if (!pane.edit({ kind: "insert", view: pane.view, row: top, count: bottom - top + 1 })) return;
  pane.goTo({ row: top, column: pane.selection.cursor.column });
}

export function deleteRows(pane: Pane): void {
  const { length } = pane.sheet;
  const rows = pane.selection.rows.filter(([from]) => from <= length);
  if (rows.length === 0) return;
  rows.at(-1)![1] = Math.min(rows.at(-1)![1], length);
  if (pane.sheet.rowsOn(rows).length === 0) return;
  if (pane.edit({ kind: "remove", view: pane.view, rows }))
    pane.goTo({ row: rows[0][0], column: pane.selection.cursor.column });
}

export function setWidths(pane: Pane, columns: readonly number[], width: (column: number) => number): void {
  const widths = Object.fromEntries(
    columns.map((column) => [pane.sheet.columns[column].key, Math.round(width(column))]),
  );
  pane.session.setFormat({ widths });
}

export function fitColumns(pane: Pane, columns: readonly number[]): void {
  const { sheet, look } = pane;
  setWidths(pane, columns, (column) => fittedWidth(sheet, column, look));
}
