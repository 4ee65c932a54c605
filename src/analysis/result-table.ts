// What an analysis gives: a table that is read cell by cell, the parts of it to show, and a chart.
import type { Cell, Column } from "../shared/types.js";
import type { Figure } from "./charts/style.js";

export interface ResultColumn extends Column {
  /** Shown with thousands marks, as money is. */
  readonly grouped?: boolean;
}

/** It holds no row objects, so that a sweep of millions of rows costs no more than its numbers. */
export interface ResultTable {
  readonly columns: readonly ResultColumn[];
  readonly length: number;
  cell(row: number, column: number): Cell | boolean;
}

/** A part of the table under a heading. */
export interface Section {
  readonly heading: string;
  readonly note?: string;
  /** For something that is shown beside the result and is no part of it, such as totals. */
  readonly table?: ResultTable;
  /** The rows and the columns in it, by index. Only its first rows are shown, and any strong ones. */
  readonly rows: ArrayLike<number>;
  readonly columns: readonly number[];
  /** The columns that name a row. They are shown as they were given, with no added decimals. */
  readonly naming: readonly number[];
  readonly strong?: readonly number[];
  /** A cell's text, where that is not its value to its column's shown decimals. */
  text?(row: number, column: number): string | undefined;
  /** Put a plus sign on the values above zero. */
  readonly signed?: boolean;
}

export interface Analysis {
  readonly table: ResultTable;
  readonly sections: readonly Section[];
  readonly warnings: readonly string[];
  /** What was found, in a plain sentence or a few. */
  answer?(): readonly string[];
  figure(): Figure;
}

export const range = (from: number, length: number): number[] => Array.from({ length }, (_, i) => from + i);

/** A column of a result. */
export function resultColumn(key: string, lines: readonly string[], decimals?: number): Column {
  const type = decimals === undefined ? "char" : "float";
  return { key, label: lines.join(" "), lines, type, decimals: decimals ?? 0, projectable: false };
}
