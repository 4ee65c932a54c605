// What a summary comes to, in words.
import { shownCell } from "../../shared/decimal.js";
import { capitalized } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { measureWords } from "../columns.js";
import { listOf } from "../report.js";
import { range, type ResultTable } from "../result-table.js";

export interface Findings {
  /** The means of all groups together, with a row for each regime, age or other sample. */
  readonly together: ResultTable;
  /** The means of each group. It has `groupKeys` more columns at the left. */
  readonly table: ResultTable;
  readonly sampleKeys: number;
  readonly groupKeys: number;
  /** The columns that add up: trees, basal area and the products. */
  readonly amounts: readonly Column[];
  /** "the mean of 3 plots", where there are several. */
  readonly basis?: string;
}

export function summaryAnswer({ together, table, sampleKeys, groupKeys, amounts, basis }: Findings): string[] {
  const indexIn = ({ columns }: ResultTable, { key }: Column): number =>
    columns.findLastIndex((own) => own.key === key);
  const valueIn = (own: ResultTable, row: number, column: Column): number =>
    Number((indexIn(own, column) < 0 ? null : own.cell(row, indexIn(own, column))) ?? NaN);
  const highest = (own: ResultTable, column: Column, sign = 1): number =>
    range(0, own.length)
      .filter((row) => !Number.isNaN(valueIn(own, row, column)))
      .reduce((a, b) => (sign * valueIn(own, b, column) > sign * valueIn(own, a, column) ? b : a));
  const amount = (own: ResultTable, row: number, column: Column): string =>
    [shownCell(valueIn(own, row, column), { ...column, grouped: true }), column.unit].filter(Boolean).join(" ");
  const levels = (own: ResultTable, row: number, from: number, length: number): string =>
    range(from, length)
      .filter((at) => own.cell(row, at) !== null)
      .map((at) => {
        const level = own.cell(row, at);
        return typeof level === "string" ? level : `${measureWords(own.columns[at])} ${level}`;
      })
      .join(", ") || "the rows with a blank there";

  const known = amounts.filter((column) =>
    range(0, together.length).some((row) => valueIn(together, row, column) >= 0),
  );
  const main = known.slice(0, 3);
  if (main.length === 0) return [];
  const lead = basis ? `As ${basis}, ` : "";
  if (together.length > 1) {
    const column = main.at(-1)!;
    const [least, most] = [-1, 1].map((sign) => highest(together, column, sign));
    const at = (row: number): string => `${amount(together, row, column)} (${levels(together, row, 0, sampleKeys)})`;
    return [capitalized(`${lead}the ${measureWords(column)} ranges from ${at(least)} to ${at(most)}.`)];
  }
  const totals = main.map((column) =>
    column.role === "trees" ? amount(together, 0, column) : `${amount(together, 0, column)} of ${measureWords(column)}`,
  );
  const whole = capitalized(`${lead}there are ${listOf(totals)}.`);
  const column = main.find(({ role }) => role === "basalArea") ?? main[0];
  const total = valueIn(together, 0, column);
  if (groupKeys === 0 || table.length < 2 || !(total > 0)) return [whole];
  const largest = highest(table, column);
  const share = Math.round((100 * valueIn(table, largest, column)) / total);
  const group = levels(table, largest, sampleKeys, groupKeys);
  return [`${whole} The largest group (${group}) has ${share}% of the ${measureWords(column)}.`];
}
