import type { Cell, Column, ViewName } from "../../../src/shared/types.js";
import { lengthAfter, rowAfter, rowBefore, type RowEdit } from "./edits.js";
import { BLANK_ROW, type GridRow, type StoredRows } from "./rows.js";

type CellsByRow = Map<number, [column: number, value: Cell][]>;

/** A whole view, in the model's columns: the rows of the last run, under the edits that have yet to run. */
export class GridSheet {
  readonly name: ViewName;
  readonly columns: readonly Column[];
  /** Without the empty row at the end. */
  readonly length: number;
  private readonly layers: { edit: RowEdit; cells: CellsByRow }[];

  constructor(
    readonly stored: StoredRows,
    readonly edits: readonly RowEdit[],
  ) {
    this.name = stored.view.name;
    this.columns = stored.view.columns;
    this.length = edits.reduce(lengthAfter, stored.view.length);
    this.layers = edits.map((edit) => ({ edit, cells: this.cellsOf(edit) })).reverse();
  }

  get emptyRow(): number {
    return this.length + 1;
  }

  /** Undefined for a row that is still in the kernel. */
  row(number: number): GridRow | undefined {
    const typed: [number, Cell][] = [];
    let at: number | undefined = number;
    for (const { edit, cells } of this.layers) {
      typed.unshift(...(cells.get(at) ?? []));
      at = rowBefore(edit, at);
      if (at === undefined) break;
    }
    const row = at === undefined ? BLANK_ROW : this.stored.at(at);
    if (!row || typed.length === 0) return row;
    const cells = [...row.cells];
    for (const [column, value] of typed) cells[column] = value;
    return { ...row, cells, computed: false };
  }

  /** The number that a row had when the cell last ran, if it was there. */
  storedNumber(number: number): number | undefined {
    const row = this.edits.reduceRight<number | undefined>((at, edit) => at && rowBefore(edit, at), number);
    return row && row <= this.stored.view.length ? row : undefined;
  }

  /** The number that a row of the last run has now, if it is still there. */
  numberOfStored(row: number): number | undefined {
    return this.edits.reduce<number | undefined>((at, edit) => at && rowAfter(edit, at), row);
  }

  /** The columns that have a value in a row that is at hand. */
  get filledColumns(): number[] {
    const pages = this.stored.loaded;
    const isFilled = (column: number): boolean =>
      pages.some(({ rows }) => rows.some((cells) => (cells[column] ?? null) !== null)) ||
      this.typedIn(column).some((cell) => cell !== null);
    return [...this.columns.keys()].filter(isFilled);
  }

  /** The values in a column that have yet to run. */
  typedIn(column: number): Cell[] {
    const typed = this.layers.flatMap(({ cells }) => [...cells.values()].flat());
    return typed.filter(([index]) => index === column).map(([, value]) => value);
  }

  private cellsOf(edit: RowEdit): CellsByRow {
    const rows: CellsByRow = new Map();
    const indexes = new Map(this.columns.map(({ key }, index) => [key, index]));
    for (const { row, column, value } of edit.kind === "cells" ? edit.cells : []) {
      if (!rows.has(row)) rows.set(row, []);
      rows.get(row)!.push([indexes.get(column)!, value]);
    }
    return rows;
  }
}
