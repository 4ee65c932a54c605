// What validate, fit and bands share in saying their results.
import type { Cell, Column } from "../shared/types.js";
import { range, type Analysis, type ResultTable, type Section } from "./result-table.js";

/** A table under a heading, for reading only. */
export interface Exhibit {
  readonly table: ResultTable;
  readonly section: Section;
}

/** An analysis that leads with a verdict, and shows tables other than its own. */
export interface Report extends Omit<Analysis, "sections"> {
  readonly verdict: readonly string[];
  exhibits(): readonly Exhibit[];
  /** Lines under the tables. */
  readonly notes: readonly string[];
}

/** A column of a table, and its value for a row's subject. NaN is a blank. */
export type Field<Subject> = readonly [column: Column, value: (subject: Subject) => Cell | undefined];

export function tableOf<Subject>(subjects: ArrayLike<Subject>, fields: readonly Field<Subject>[]): ResultTable {
  return {
    columns: fields.map(([column]) => column),
    length: subjects.length,
    cell(row, column) {
      const value = fields[column][1](subjects[row]) ?? null;
      return typeof value === "number" && !Number.isFinite(value) ? null : value;
    },
  };
}

/** A number to so many significant digits, with no exponent unless it is tiny, and all of its whole part. */
export function significant(value: number, digits = 3): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const decimals = digits - 1 - Math.floor(Math.log10(Math.abs(value)));
  return decimals > digits + 5 ? value.toExponential(digits - 1) : value.toFixed(Math.max(0, decimals));
}

/** Some columns of a table. Rows differ in their units, so columns with many decimals show significant digits. */
export function exhibit(
  table: ResultTable,
  keys: readonly string[],
  heading: string,
  digits = 3,
  note?: string,
): Exhibit {
  const columns = keys.map((key) => table.columns.findIndex((column) => column.key === key));
  const text = (row: number, column: number): string | undefined => {
    const value = table.cell(row, column);
    const { decimals, shownDecimals } = table.columns[column];
    const isLong = typeof value === "number" && decimals > 0 && shownDecimals === undefined;
    return isLong ? significant(value, digits) : undefined;
  };
  return { table, section: { heading, note, rows: range(0, table.length), columns, naming: [], text } };
}

/** "a", "a and b", "a, b and c". */
export function listOf(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}
