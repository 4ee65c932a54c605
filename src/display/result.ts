// How the result of an analysis reads as tables.
import { titleOf } from "../analysis/columns.js";
import type { Analysis, ResultTable, Section } from "../analysis/result-table.js";
import { shownCell } from "../shared/decimal.js";
import { RESULT_MIME, type ResultPayload } from "../shared/payload.js";
import { count } from "../shared/text.js";
import type { Cell } from "../shared/types.js";
import { escapeHtml, htmlOutput, htmlTable, htmlWarnings } from "./html.js";
import { printable, textTable, type MimeBundle, type Table, type TableColumn, type TableRow } from "./table.js";

const MOST_ROWS = 60;

/** A section's first rows, and its strong ones. */
function rowsShown({ rows, strong = [] }: Section): number[] {
  const first = Array.from({ length: Math.min(rows.length, MOST_ROWS) }, (_, i) => rows[i]);
  return [...new Set([...first, ...strong.slice(0, MOST_ROWS)])];
}

function tableOf(table: ResultTable, section: Section): Table {
  const { rows, columns, naming, strong = [], signed } = section;
  const text = (row: number, index: number): string => {
    const cell = table.cell(row, index);
    if (typeof cell === "boolean") return cell ? table.columns[index].key : "";
    if (naming.includes(index)) return String(cell ?? "");
    const shown = section.text?.(row, index) ?? shownCell(cell, table.columns[index]);
    return signed && Number(cell) > 0 && /[1-9]/.test(shown) ? `+${shown}` : shown;
  };
  const shown = rowsShown(section);
  const body: TableRow[] = shown.map((row) => ({
    cells: columns.map((index) => text(row, index)),
    strong: strong.includes(row),
  }));
  if (shown.length < rows.length) {
    body.push({ remark: `${count(rows.length - shown.length, "more row")}: see .rows, or .write() them to a file.` });
  }
  const header = (index: number): TableColumn => {
    const column = table.columns[index];
    const lines = titleOf(column) === column.label ? column.lines : [...column.lines, `(${column.unit})`];
    return { lines, left: column.type === "char" };
  };
  return { columns: columns.map(header), rows: body, naming: Math.max(1, naming.length) };
}

export function sectionText(table: ResultTable, section: Section): string {
  const heading = [section.heading, section.note].filter(Boolean).join(". ");
  return `${heading}\n${textTable(tableOf(section.table ?? table, section))}`;
}

export function sectionHtml(table: ResultTable, section: Section): string {
  const heading = `<p><b>${escapeHtml(section.heading)}</b>${section.note ? `. ${escapeHtml(section.note)}` : ""}</p>`;
  return `${heading}\n${htmlTable(tableOf(section.table ?? table, section))}`;
}

/** What the Copy button takes: the cells that are shown, with all their decimals. */
export function sectionValues(whole: ResultTable, section: Section): ResultPayload["tables"][number] {
  const { table = whole, heading, columns } = section;
  const cellOf = (row: number, index: number): Cell => {
    const cell = table.cell(row, index);
    if (typeof cell === "boolean") return cell ? "yes" : null;
    // A difference in the last bits of a double would make two runs of a notebook differ.
    return typeof cell === "number" ? Number(cell.toPrecision(12)) : cell;
  };
  const rows = rowsShown(section).map((row) => columns.map((index) => cellOf(row, index)));
  const headers = columns.map((index) => titleOf(table.columns[index]));
  return { heading, headers, rows, more: section.rows.length - rows.length };
}

export function resultText({ table, sections, warnings, answer }: Analysis, sentences = answer?.() ?? []): string {
  const parts = [
    sentences.join("\n"),
    ...sections.map((section) => sectionText(table, section)),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
  return printable(parts.filter(Boolean).join("\n\n"));
}

export function resultBundle(analysis: Analysis): MimeBundle {
  const { table, sections, warnings } = analysis;
  const sentences = analysis.answer?.() ?? [];
  const payload: ResultPayload = { tables: sections.map((section) => sectionValues(table, section)) };
  return {
    [RESULT_MIME]: payload,
    "text/html": htmlOutput([
      ...sentences.map(
        (sentence) => `<p class="gyst-Answer" style="font-size:105%;line-height:1.4">${escapeHtml(sentence)}</p>`,
      ),
      // They may change what the answer is worth, so they come before the tables.
      ...htmlWarnings(warnings),
      ...sections.map((section) => sectionHtml(table, section)),
    ]),
    "text/plain": resultText(analysis, sentences),
  };
}
