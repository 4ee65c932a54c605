// What a screen reader is told, since it cannot see into a canvas.
import { count } from "../../../src/shared/text.js";
import type { Selection } from "../model/selection.js";
import type { GridSheet } from "../model/sheet.js";

/** "Site Index (ft), row 2: 75.00, entered". */
export function describeCursor(sheet: GridSheet, selection: Selection): string {
  const { row: number, column } = selection.cursor;
  const row = sheet.row(number);
  const rows = selection.rows.reduce((sum, [from, to]) => sum + to - from + 1, 0);
  const facts = [
    row ? sheet.text(row, column) || "blank" : "not loaded",
    number === sheet.emptyRow ? "new row" : row && (row.computed ? "computed" : "entered"),
    row?.selected && "selected",
    row?.label,
    !selection.isOneCell && `${count(rows, "row")} by ${count(selection.columns.length, "column")} highlighted`,
  ];
  return `${sheet.columns[column].label}, row ${number}: ${facts.filter(Boolean).join(", ")}`;
}
