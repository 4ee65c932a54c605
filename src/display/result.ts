// How the result of an analysis reads as tables.
import { titleOf } from "../analysis/columns.js";
import type { Analysis, ResultTable, Section } from "../analysis/result-table.js";
import { formatCell } from "../shared/decimal.js";
import { count } from "../shared/text.js";
import {
  escapeHtml,
  htmlOutput,
  htmlTable,
  htmlWarnings,
  printable,
  textTable,
  type MimeBundle,
  type Table,
  type TableColumn,
  type TableRow,
} from "./table.js";

const MOST_ROWS = 60;

function tableOf(table: ResultTable, { rows, columns, naming, strong, signed, brief }: Section): Table {
  const text = (row: number, index: number): string => {
    const cell = table.cell(row, index);
    if (typeof cell === "boolean") return cell ? table.columns[index].key : "";
    if (naming.includes(index)) return String(cell ?? "");
    const { decimals, shownDecimals = decimals } = table.columns[index];
    return (signed && Number(cell) > 0 ? "+" : "") + formatCell(cell, { decimals: brief ? shownDecimals : decimals });
  };
  const shown = Array.from({ length: Math.min(rows.length, MOST_ROWS) }, (_, i) => rows[i]);
  if (strong !== undefined && !shown.includes(strong)) shown.push(strong);
  const body: TableRow[] = shown.map((row) => ({
    cells: columns.map((index) => text(row, index)),
    strong: row === strong,
  }));
  if (shown.length < rows.length) {
    body.push({ remark: `${count(rows.length - shown.length, "more row")}: see .rows, or .write() them to a file.` });
  }
  const header = (index: number): TableColumn => {
    const column = table.columns[index];
    const lines = titleOf(column) === column.label ? column.lines : [...column.lines, `(${column.unit})`];
    return { lines, left: column.type === "char" };
  };
  return { columns: columns.map(header), rows: body };
}

export function resultText({ table, sections, warnings }: Analysis): string {
  const parts = sections.map(
    (section) =>
      `${[section.heading, section.note].filter(Boolean).join(". ")}\n${textTable(tableOf(section.table ?? table, section))}`,
  );
  return printable([...parts, ...warnings.map((warning) => `Warning: ${warning}`)].join("\n\n"));
}

export function resultBundle(analysis: Analysis): MimeBundle {
  const sections = analysis.sections.flatMap((section) => [
    `<p><b>${escapeHtml(section.heading)}</b>${section.note ? `. ${escapeHtml(section.note)}` : ""}</p>`,
    htmlTable(tableOf(section.table ?? analysis.table, section)),
  ]);
  return {
    "text/html": htmlOutput([...sections, ...htmlWarnings(analysis.warnings)]),
    "text/plain": resultText(analysis),
  };
}
