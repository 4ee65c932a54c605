// What a screen reader is told, since it cannot see into a canvas.
import { count } from "../../../src/shared/text.js";
import type { Selection } from "../model/selection.js";
import { sizeOf } from "../model/edits.js";
import type { ShownSheet } from "../model/shown.js";

/** "Site Index (ft), row 2: 75, entered". */
export function describeCursor(sheet: ShownSheet, selection: Selection): string {
  const { row: number, column } = selection.cursor;
  const row = sheet.row(number);
  const rows = sizeOf(selection.rows);
  const facts = [
    row ? sheet.text(row, column) || "blank" : "not loaded",
    sheet.unrounded(row, column) && `exactly ${sheet.unrounded(row, column)}`,
    number === sheet.emptyRow ? "new row" : row && (row.computed ? "computed" : "entered"),
    row?.selected && "selected",
    row?.label,
    !selection.isOneCell && `${count(rows, "row")} by ${count(selection.columns.length, "column")} highlighted`,
  ];
  return `${sheet.columns[column].label}, row ${sheet.numberOf(number) || "between plots"}: ${facts.filter(Boolean).join(", ")}`;
}
