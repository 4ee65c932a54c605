import { DataModel } from "@lumino/datagrid";
import type { ShownSheet } from "../model/shown.js";

/** Columns that are drawn but are not the model's. */
export const NUMBERS = -2;
export const LABELS = -1;

/**
 * A sheet in Lumino's terms. Only row headers stay put in a DataGrid, so the pinned columns are among them,
 * after the row numbers and any scenario labels, and the body has the rest.
 */
export class SheetData extends DataModel {
  headers = [NUMBERS, 0];
  /** How many of the sheet's columns are pinned. */
  pinned = 1;

  constructor(public sheet: ShownSheet) {
    super();
  }

  /** The sheet's column at an index in one of Lumino's regions. */
  columnAt(region: DataModel.CellRegion, index: number): number {
    return region === "body" || region === "column-header" ? index + this.pinned : this.headers[index];
  }

  /** Where Lumino has a column of the sheet. */
  placeOf(column: number): [region: DataModel.ColumnRegion, index: number] {
    return column < this.pinned ? ["row-header", this.headers.indexOf(column)] : ["body", column - this.pinned];
  }

  reset(sheet: ShownSheet, hasLabels: boolean, pinned: number): void {
    this.sheet = sheet;
    this.pinned = pinned;
    this.headers = [NUMBERS, ...(hasLabels ? [LABELS] : []), ...Array(pinned).keys()];
    this.emitChanged({ type: "model-reset" });
  }

  rowCount(region: DataModel.RowRegion): number {
    return region === "body" ? this.sheet.emptyRow : 1;
  }

  columnCount(region: DataModel.ColumnRegion): number {
    return region === "body" ? this.sheet.columns.length - this.pinned : this.headers.length;
  }

  /** The painter reads the sheet itself. */
  data(): undefined {}
}
