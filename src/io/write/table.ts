// A view, or any other table, to CSV, TSV or xlsx.
import { isAscii } from "node:buffer";
import { basename, extname } from "node:path";
import { GystError } from "../../engine/errors.js";
import { withProgress } from "../../engine/progress.js";
import { REGIME } from "../../engine/session/labels.js";
import { standsAt, type StandList } from "../../engine/session/stand-list.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { eachRange, type Ranges } from "../../engine/store/ranges.js";
import { eachSegment, filledPositions, segmentCell, segmentCells, type View } from "../../engine/store/view.js";
import { roundDecimal } from "../../shared/decimal.js";
import { PATH, type Description } from "../../shared/description.js";
import { findColumn } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import { VIEW_TITLES, VIEWS, type Cell, type ViewName } from "../../shared/types.js";
import { historyOf, type WrittenHistory } from "../history/write.js";
import { pathOf } from "../input.js";
import { plotColumns } from "../inventory/plot-columns.js";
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
  /** The cells of the last columns, where they follow from the others. Rows are then added without them. */
  lastCells?: (cells: readonly Cell[]) => Cell[];
}

export function writerFor(put: Put, format: TableFormat, shape: TableShape): TableWriter {
  const { columns, sheetName, accented, lastCells } = shape;
  const writer =
    format === "xlsx"
      ? xlsxWriter(put, columns, sheetName)
      : textWriter(put, columns, { delimiter: format === "csv" ? "," : "\t", bom: accented });
  if (!lastCells) return writer;
  return { add: (cells) => writer.add(cells.concat(lastCells(cells))), finish: () => writer.finish() };
}

const hasAccent = (cell: Cell): boolean => typeof cell === "string" && /[^\0-\x7f]/.test(cell);

/** A view's columns under their labels or their keys, and after them the block's number if it has blocks. */
export function viewShape(
  state: SessionState,
  view: ViewName,
  headers: "label" | "key",
  history: WrittenHistory["columns"] = [],
): TableShape {
  const own = columnsOf(state, view);
  // Where two columns share a label, only its key leads back to the second.
  const columns: OutputColumn[] = own.map((column, i) => ({
    ...column,
    label: findColumn(own, column[headers]) === i ? column[headers] : column.key,
  }));
  if (view !== "stand") columns.push({ label: BLOCK_COLUMN[headers], type: "int", decimals: 0 });
  const plots = plotColumns(state, view);
  for (const column of [...history, ...(plots?.columns ?? [])]) columns.push({ ...column, label: column[headers] });
  const segments = VIEWS.flatMap((name) => state.views[name].segments);
  const accented =
    columns.some(({ label }) => hasAccent(label)) ||
    [...new Set(segments.map(({ chunk }) => chunk))].some(({ texts }) => !isAscii(texts.bytes)) ||
    state.steps.some(
      ({ changes, descent }) =>
        [...(changes?.cells.values() ?? [])]
          .flatMap((cell) => (cell instanceof Map ? [...cell.values()] : cell))
          .some(hasAccent) || descent?.labels?.some((label) => hasAccent(label[REGIME])),
    );
  return { columns, sheetName: VIEW_TITLES[view], accented, lastCells: plots?.cellsFor };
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

/** Writes some stands with their history. `numberOf` gives the number that each row or block is known by in the file. */
export function writeRuns(
  writer: TableWriter,
  stands: StandList,
  history: WrittenHistory,
  numberOf: (unit: number) => number,
): void {
  for (let unit = 0; unit < stands.count; unit++) {
    const added = [...(stands.noun === "block" ? [numberOf(unit)] : []), ...history.cellsOf(unit, numberOf)];
    for (const segment of stands.pieceOf(unit).segments) {
      for (let offset = 0; offset < segment.length; offset++) {
        writer.add(segmentCells(segment, offset).concat(added));
        // A block's record is on its first row only.
        added[added.length - 1] = null;
      }
    }
  }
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
  const file = pathOf(path, 'write("yields.csv")');
  const stands = standsAt(state, filledPositions(view));
  const history = historyOf(state, stands);
  let block = 0;
  writeFile(
    file,
    viewShape(state, state.active, "label", history?.columns),
    view.length - view.blankCount,
    (writer) => {
      if (history) writeRuns(writer, stands, history, (unit) => unit + 1);
      else writeRows(writer, view, stands.positions, state.active === "stand" ? undefined : () => ++block);
    },
  );
}

export interface OutputTable {
  readonly columns: readonly OutputColumn[];
  readonly length: number;
  cell(row: number, column: number): Cell;
}

/** Writes a table that is no view, such as a comparison. Numbers are rounded to their column's decimals. */
export function writeTable(path: unknown, { columns, length, cell }: OutputTable): void {
  const tidy = (value: Cell, decimals: number): Cell =>
    typeof value !== "number" ? value : Number.isFinite(value) ? roundDecimal(value, decimals) : null;
  const isAccented = ({ label, type }: OutputColumn, column: number): boolean => {
    for (let row = 0; type === "char" && row < length; row++) if (hasAccent(cell(row, column))) return true;
    return hasAccent(label);
  };
  const shape = { columns, sheetName: "Table", accented: columns.some(isAccented) };
  writeFile(pathOf(path, 'write("table.csv")'), shape, length, (writer) =>
    withProgress("Writing rows", length, (report) => {
      for (let row = 0; row < length; row++) {
        if (row % 4096 === 0) report(row);
        writer.add(columns.map(({ decimals }, column) => tidy(cell(row, column), decimals)));
      }
    }),
  );
}
