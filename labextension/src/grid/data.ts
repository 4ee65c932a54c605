import { DataModel } from "@lumino/datagrid";
import type { GridSheet } from "../model/sheet.js";

/** Columns that are drawn but are not the model's. */
export const NUMBERS = -2;
export const LABELS = -1;

/**
 * A sheet in Lumino's terms. Only row headers stay put in a DataGrid, so the first column is one of them,
 * after the row numbers and any scenario labels, and the body starts at the second column.
 */
export class SheetData extends DataModel {
  pinned = [NUMBERS, 0];

  constructor(public sheet: GridSheet) {
    super();
  }

  /** The sheet's column at an index in one of Lumino's regions. */
  columnAt(region: DataModel.CellRegion, index: number): number {
    return region === "body" || region === "column-header" ? index + 1 : this.pinned[index];
  }

  reset(sheet: GridSheet, hasLabels: boolean): void {
    this.sheet = sheet;
    this.pinned = hasLabels ? [NUMBERS, LABELS, 0] : [NUMBERS, 0];
    this.emitChanged({ type: "model-reset" });
  }

  rowCount(region: DataModel.RowRegion): number {
    return region === "body" ? this.sheet.emptyRow : 1;
  }

  columnCount(region: DataModel.ColumnRegion): number {
    return region === "body" ? this.sheet.columns.length - 1 : this.pinned.length;
  }

  /** The painter reads the sheet itself. */
  data(): undefined {}
}
