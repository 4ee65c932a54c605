// How comparisons and appraisals read as tables.
import { titleOf } from "../analysis/columns.js";
import type { Compared } from "../analysis/compare/compare.js";
import type { Appraised } from "../analysis/economics/economics.js";
import type { ResultTable } from "../analysis/result-table.js";
import {
  escapeHtml,
  htmlOutput,
  htmlTable,
  htmlWarnings,
  printable,
  textTable,
  type MimeBundle,
  type Table,
  type TableRow,
} from "../display/table.js";
import { formatCell } from "../shared/decimal.js";
import { count } from "../shared/text.js";

export interface Presentation {
  readonly warnings: readonly string[];
  readonly sections: readonly { readonly heading: string; readonly note?: string; readonly table: Table }[];
}

const MOST_ROWS = 60;

const range = (from: number, length: number): number[] => Array.from({ length }, (_, i) => from + i);

interface Cut {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  readonly factorCount: number;
  readonly strong?: (row: number) => boolean;
  /** Put a plus sign on the values above zero. */
  readonly signed?: boolean;
}

/** Some rows and columns of a sheet. A strong row is shown however far down it is. */
function tableOf(sheet: ResultTable, { rows, columns, factorCount, strong, signed }: Cut): Table {
  const text = (row: number, index: number): string => {
    const cell = sheet.rows[row][index];
    if (typeof cell === "boolean") return cell ? "best" : "";
    if (index < factorCount) return String(cell ?? "");
    return (signed && Number(cell) > 0 ? "+" : "") + formatCell(cell, sheet.columns[index]);
  };
  const shown = rows.filter((row, i) => i < MOST_ROWS || strong?.(row));
  const body: TableRow[] = shown.map((row) => ({
    cells: columns.map((index) => text(row, index)),
    strong: strong?.(row),
  }));
  if (shown.length < rows.length)
    body.push({ remark: `${count(rows.length - shown.length, "more row")}: see .rows, or .write() them to a file.` });
  const header = (index: number): Table["columns"][number] => {
    const column = sheet.columns[index];
    const lines = titleOf(column) === column.label ? column.lines : [...column.lines, `(${column.unit})`];
    return { lines, left: column.type === "char" };
  };
  return { columns: columns.map(header), rows: body };
}

export function comparisonReport({
  sheet,
  factorCount,
  valueCount,
  baseline,
  inBaseline,
  models,
  warnings,
}: Compared): Presentation {
  const rows = range(0, sheet.rows.length);
  const others = rows.filter((row) => !inBaseline[row]);
  const ends = tableOf(sheet, { rows, columns: range(0, factorCount + 1 + valueCount), factorCount });
  const columns = [...range(0, factorCount), ...range(factorCount + 1 + valueCount, valueCount)];
  const differences = {
    heading: `Differences from ${baseline}`,
    table: tableOf(sheet, { rows: others, columns, factorCount, signed: true }),
  };
  return {
    warnings,
    sections: [{ heading: "End states", note: models, table: ends }, ...(others.length > 0 ? [differences] : [])],
  };
}

/** One run is shown at every age, and several at the best age of each. */
export function appraisalReport({
  sheet,
  factorCount,
  runCount,
  top,
  summary,
  models,
  warnings,
}: Appraised): Presentation {
  const several = runCount > 1;
  const rows = range(0, sheet.rows.length).filter((row) => !several || sheet.rows[row].at(-1));
  const columns = range(0, sheet.columns.length - (several ? 1 : 0));
  const table = tableOf(sheet, { rows, columns, factorCount, strong: (row) => row === top });
  const note = several ? `${models}. Each run is shown at its best age; .rows has every age.` : models;
  return { warnings, sections: [{ heading: summary, note, table }] };
}

export function reportText({ sections, warnings }: Presentation): string {
  const parts = sections.map(
    ({ heading, note, table }) => `${[heading, note].filter(Boolean).join(". ")}\n${textTable(table)}`,
  );
  return printable([...parts, ...warnings.map((warning) => `Warning: ${warning}`)].join("\n\n"));
}

export function reportBundle(report: Presentation): MimeBundle {
  const sections = report.sections.flatMap(({ heading, note, table }) => [
    `<p><b>${escapeHtml(heading)}</b>${note ? `. ${escapeHtml(note)}` : ""}</p>`,
    htmlTable(table),
  ]);
  return { "text/html": htmlOutput([...sections, ...htmlWarnings(report.warnings)]), "text/plain": reportText(report) };
}
