// Changes to the highlighted cells and rows.
import { figure } from "../../../src/shared/text.js";
import type { Cell } from "../../../src/shared/types.js";
import { fittedWidth } from "../grid/measure.js";
import type { Pane } from "../grid/pane.js";

/** An edit becomes code, which someone should still be able to read. */
const MOST_CELLS = 200_000;

/** Blanks the highlighted cells, as one edit. */
export function clearCells(pane: Pane): void {
  const { sheet } = pane;
  const cells: { row: number; column: string; value: Cell }[] = [];
  for (const { top, left, bottom, right } of pane.selection.blocks) {
    for (let row = top; row <= Math.min(bottom, sheet.length); row++) {
      const known = sheet.row(row);
      for (let column = left; column <= right; column++) {
        if (known && (known.cells[column] ?? null) === null) continue;
        if (cells.push({ row, column: sheet.columns[column].key, value: null }) <= MOST_CELLS) continue;
        return pane.session.say(`A grid clears up to ${figure(MOST_CELLS)} cells at a time. Delete the rows instead.`);
      }
    }
  }
  if (cells.length > 0) pane.edit({ kind: "cells", view: pane.view, cells });
}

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
