// A view, or any other table, to CSV, TSV or xlsx.
import { isAscii } from "node:buffer";
import { basename, extname } from "node:path";
import { GystError } from "../../engine/errors.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { eachRange, type Ranges } from "../../engine/store/ranges.js";
import { eachSegment, filledPositions, segmentCell, type View } from "../../engine/store/view.js";
import { roundDecimal } from "../../shared/decimal.js";
import { PATH, type Description } from "../../shared/description.js";
import { findColumn } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import { VIEW_TITLES, VIEWS, type Cell, type ViewName } from "../../shared/types.js";
import { pathOf } from "../input.js";
import { SHEET_ROWS } from "../limits.js";
import { writeAtomically, type Put } from "../output.js";
import { BLOCK_COLUMN } from "../table/header.js";
import { textWriter } from "./text.js";
import type { OutputColumn, TableWriter } from "./writer.js";
import { tooLongForSheet, xlsxWriter } from "./xlsx.js";

export const WRITE: Description = {
  parameters: "(path)",
  about: "Writes the active view to a CSV, TSV or Excel file.",
  example: 'planted.write("stands.xlsx")',
  takes: [PATH],
  gives: "session",
};

export type TableFormat = "csv" | "tsv" | "xlsx";

const FORMATS: Record<string, TableFormat> = { ".csv": "csv", ".tsv": "tsv", ".txt": "tsv", ".xlsx": "xlsx" };

export function formatOf(path: string): TableFormat | undefined {
  return FORMATS[extname(path).toLowerCase()];
}

function requireFormat(path: string): TableFormat {
  const format = formatOf(path);
  if (format) return format;
  const remedy = /\.gst$/i.test(path) ? "A whole session is written by save." : "End its name in .csv, .tsv or .xlsx.";
  throw new GystError(`write cannot tell what kind of table ${quote(basename(path))} is to be. ${remedy}`);
}

export interface TableShape {
  columns: readonly OutputColumn[];
  sheetName: string;
  /** Whether any cell may hold more than ASCII. */
  accented: boolean;
}

export function writerFor(put: Put, format: TableFormat, { columns, sheetName, accented }: TableShape): TableWriter {
  if (format === "xlsx") return xlsxWriter(put, columns, sheetName);
  return textWriter(put, columns, { delimiter: format === "csv" ? "," : "\t", bom: accented });
}

const hasAccent = (cell: Cell): boolean => typeof cell === "string" && /[^\0-\x7f]/.test(cell);

/** A view's columns under their labels or their keys, and after them the block's number if it has blocks. */
export function viewShape(state: SessionState, view: ViewName, headers: "label" | "key"): TableShape {
  const own = columnsOf(state, view);
  // Where two columns share a label, only its key leads back to the second.
  const columns: OutputColumn[] = own.map((column, i) => ({
    ...column,
    label: findColumn(own, column[headers]) === i ? column[headers] : column.key,
  }));
  if (view !== "stand") columns.push({ label: BLOCK_COLUMN[headers], type: "int", decimals: 0 });
  const segments = VIEWS.flatMap((name) => state.views[name].segments);
  const accented =
    columns.some(({ label }) => hasAccent(label)) ||
    [...new Set(segments.map(({ chunk }) => chunk))].some(({ texts }) => !isAscii(texts.bytes)) ||
    segments.some(({ patches }) => patches.some(({ cells }) => [...cells.values()].some(hasAccent)));
  return { columns, sheetName: VIEW_TITLES[view], accented };
}

/** Writes the rows at some positions. In a view of blocks, `nextBlock` gives the number of each run of them. */
export function writeRows(writer: TableWriter, view: View, positions: Ranges, nextBlock?: () => number): void {
  const width = view.segments[0]?.chunk.columns.length ?? 0;
  const cells = new Array<Cell>(width).fill(null);
  eachRange(positions, (from, to) => {
    if (nextBlock) cells[width] = nextBlock();
    eachSegment(view, from, to, (segment, start, end) => {
      for (let offset = start; offset < end; offset++) {
        for (let column = 0; column < width; column++) cells[column] = segmentCell(segment, offset, column);
        writer.add(cells);
      }
    });
  });
}

function writeFile(path: string, shape: TableShape, rowCount: number, fill: (writer: TableWriter) => void): void {
  const format = requireFormat(path);
  if (format === "xlsx" && rowCount >= SHEET_ROWS) throw tooLongForSheet();
  writeAtomically(path, (put) => {
    const writer = writerFor(put, format, shape);
    fill(writer);
    writer.finish();
  });
}

/** Writes every row of the active view. Blank lines are not written: blocks are numbered instead. */
export function writeView(state: SessionState, path: unknown): void {
  const view = state.views[state.active];
  let block = 0;
  writeFile(
    pathOf(path, 'write("yields.csv")'),
    viewShape(state, state.active, "label"),
    view.length - view.blankCount,
    (writer) => writeRows(writer, view, filledPositions(view), state.active === "stand" ? undefined : () => ++block),
  );
}

/** Writes a table that is no view, such as a comparison. Numbers are rounded to their column's decimals. */
export function writeTable(path: unknown, columns: readonly OutputColumn[], rows: Iterable<readonly Cell[]>): void {
  const tidy = (cell: Cell, decimals: number): Cell =>
    typeof cell !== "number" ? cell : Number.isFinite(cell) ? roundDecimal(cell, decimals) : null;
  const all = Array.from(rows, (cells) => columns.map(({ decimals }, i) => tidy(cells[i] ?? null, decimals)));
  const accented = columns.some(({ label }) => hasAccent(label)) || all.some((cells) => cells.some(hasAccent));
  writeFile(pathOf(path, 'write("table.csv")'), { columns, sheetName: "Table", accented }, all.length, (writer) => {
    for (const cells of all) writer.add(cells);
  });
}
