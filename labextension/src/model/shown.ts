// A view as it is on the screen. Everything that the user points at is a *line* and a place among the shown columns;
// everything that goes to the kernel is a row number and a column key. This is where the one becomes the other.
import type { GridEdit, GridTarget } from "../../../src/shared/comm.js";
import { formatCell, shownCell } from "../../../src/shared/decimal.js";
import type { RowRange } from "../../../src/shared/payload.js";
import type { Roles } from "../../../src/shared/roles.js";
import { GAP, startsRun } from "../../../src/shared/shown-rows.js";
import type { Cell, Column, Format, ViewName } from "../../../src/shared/types.js";
import { own } from "../../../src/shared/values.js";
import { rangesOfRows, rowsIn, type RowEdit } from "./edits.js";
import { BLANK_ROW, type GridRow } from "./rows.js";
import type { GridSheet } from "./sheet.js";

/** The lines that are sent for with one that is in sight. */
const LINES_AROUND = 100;

const NO_PLACE = "While plots are sorted or filtered, a new row has no clear place. Press Clear under the grid first.";

export class ShownSheet {
  readonly name: ViewName;
  readonly columns: readonly Column[];
  /** In lines, without the empty one at the end. */
  readonly length: number;

  constructor(
    readonly whole: GridSheet,
    readonly roles: Roles,
    /** The model's index of each shown column. */
    readonly indexes: readonly number[],
    /** The row on each line, if the view is sorted or filtered. */
    readonly order: readonly number[] | undefined,
    private readonly decimals: Format["decimals"],
  ) {
    this.name = whole.name;
    this.columns = indexes.map((index) => whole.columns[index]);
    this.length = order?.length ?? whole.length;
  }

  get emptyRow(): number {
    return this.length + 1;
  }

  /** The row on a line, or `GAP`. Lines past the end are new rows. */
  numberOf(line: number): number {
    return line > this.length ? line - this.length + this.whole.length : (this.order?.[line - 1] ?? line);
  }

  /** Undefined for a row that is filtered out. */
  lineOf(number: number): number | undefined {
    if (number > this.whole.length) return number - this.whole.length + this.length;
    return this.order ? this.order.indexOf(number) + 1 || undefined : number;
  }

  /** Undefined for a row that is still in the kernel. With `fetch`, it is sent for. */
  row(line: number, fetch = false): GridRow | undefined {
    const row = this.wholeRow(line);
    if (!row && fetch) {
      const around: RowRange = [Math.max(1, line - LINES_AROUND), Math.min(this.length, line + LINES_AROUND)];
      this.whole.stored.want(() =>
        rowsIn([around]).flatMap((each) => this.whole.storedNumber(this.numberOf(each)) ?? []),
      );
    }
    return row && this.shownPart(row);
  }

  /** Lines, from the kernel if need be. No edit may be waiting. */
  async read(lines: readonly RowRange[]): Promise<GridRow[]> {
    const numbers = rowsIn(lines).map((line) => this.numberOf(line) || Infinity);
    return (await this.whole.stored.read(numbers)).map((row) => this.shownPart(row));
  }

  decimalsOf(column: number): number {
    const { key, decimals, shownDecimals } = this.columns[column];
    return own(this.decimals, key) ?? shownDecimals ?? decimals;
  }

  cellText(cell: Cell, column: number): string {
    return shownCell(cell, this.columns[column], this.decimalsOf(column));
  }

  text(row: GridRow | undefined, column: number): string {
    return this.cellText(row?.cells[column] ?? null, column);
  }

  /** A number in full, where what is shown of it is rounded. */
  unrounded(row: GridRow | undefined, column: number): string | undefined {
    const cell = row?.cells[column];
    if (typeof cell !== "number" || Number(this.text(row, column)) === cell) return undefined;
    return formatCell(cell, this.columns[column]).replace(/(\.\d*?)0+$/, "$1");
  }

  startsRun(line: number): boolean {
    const lines = [line - 2, line - 1, line, line + 1];
    return startsRun(
      this.roles,
      lines.map((each) => (each < 1 || each > this.length ? undefined : this.wholeRow(each))),
    );
  }

  /** Whether a line is the space between two plots, which nothing should be filled into. */
  isBetweenPlots(line: number): boolean {
    return this.name !== "stand" && line <= this.length && !!this.row(line)?.isBlank;
  }

  rowsOn(lines: readonly RowRange[]): RowRange[] {
    if (!this.order) return [...lines];
    return rangesOfRows(rowsIn(lines).flatMap((line) => this.numberOf(line) || []));
  }

  /** The lines of those of the rows that are shown. */
  linesOf(rows: readonly RowRange[]): RowRange[] {
    if (!this.order) return [...rows];
    const wanted = new Set(rowsIn(rows));
    return rangesOfRows(this.order.flatMap((row, i) => (wanted.has(row) ? i + 1 : [])));
  }

  targetOf({ rows, cursor }: GridTarget): GridTarget {
    if (rows) return { rows: this.rowsOn(rows) };
    const numbers = [cursor ?? []].flat().flatMap((line) => this.numberOf(line) || []);
    return numbers.length === 0 ? {} : { cursor: Array.isArray(cursor) ? numbers : numbers[0] };
  }

  /** An edit of lines as one of rows. It throws, with the reason, if that cannot be done. */
  editOf(edit: RowEdit): GridEdit {
    if (!this.order) return edit;
    if (edit.kind === "remove") return { ...edit, rows: this.rowsOn(edit.rows) };
    if (edit.kind === "insert") {
      const atEnd = "While rows are sorted or filtered, add new ones in the row marked +.";
      throw new Error(this.name === "stand" ? atEnd : NO_PLACE);
    }
    const isNew = (line: number): boolean =>
      this.name !== "stand" && (line > this.length || this.numberOf(line) === GAP);
    if (edit.cells.some(({ row, value }) => isNew(row) && value !== null)) throw new Error(NO_PLACE);
    const cells = edit.cells.filter(({ row }) => !isNew(row));
    return { ...edit, cells: cells.map((cell) => ({ ...cell, row: this.numberOf(cell.row) })) };
  }

  private wholeRow(line: number): GridRow | undefined {
    const number = this.numberOf(line);
    return number === GAP ? BLANK_ROW : this.whole.row(number);
  }

  private shownPart(row: GridRow): GridRow {
    const isBlank = row.cells.every((cell) => (cell ?? null) === null);
    return { ...row, isBlank, allCells: row.cells, cells: this.indexes.map((index) => row.cells[index] ?? null) };
  }
}
