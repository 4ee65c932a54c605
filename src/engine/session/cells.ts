import { fixedText, roundDecimal } from "../../shared/decimal.js";
import { didYouMean, findColumn } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import type { Cell, Column } from "../../shared/types.js";
import { textFault } from "../../shared/values.js";
import { GystError } from "../errors.js";

/** The index of the column that a person means. `where` names the view: "the Stand view of loblolly". */
export function requireColumn(columns: readonly Column[], name: unknown, where: string): number {
  const index = typeof name === "string" ? findColumn(columns, name) : -1;
  if (index >= 0) return index;
  const keys = columns.map((column) => column.key);
  const hint = typeof name === "string" ? didYouMean(name, keys) : "";
  throw new GystError(`There is no column ${quote(name)} in ${where}.${hint} Its columns are ${keys.join(", ")}.`);
}

/** Checks values against their columns and rounds them, and remembers what rounding changed. */
export class CellChecker {
  private readonly rounded = new Map<Column, { example: string; times: number }>();

  /** `place` is called only for a message; it gives a phrase such as "Row 3". */
  toCell(value: unknown, column: Column, place: () => string): Cell {
    if (value === null) return null;
    const fault = (text: string): GystError =>
      new GystError(`${place()}, column "${column.label}": ${quote(value)} ${text}.`);
    if (typeof value === "number" ? !Number.isFinite(value) : typeof value !== "string") {
      throw fault(`cannot go in a cell. Give ${column.type === "char" ? "text" : "a number"}, or null for a blank`);
    }
    if (typeof value === "number" && column.type !== "char") {
      return this.noted(value, roundDecimal(value, column.decimals), column);
    }
    const text = String(value).trim();
    if (text === "") return null;
    if (column.type === "char") {
      const problem = textFault(text);
      if (problem) throw fault(problem);
      return text;
    }
    const fixed = fixedText(text, column.decimals);
    if (fixed === undefined) throw fault("is not a number. Write it like 12.5, or leave the cell blank");
    return this.noted(Number(text.replace(/d/i, "e")), Number(fixed), column);
  }

  /** One warning for all the values that lost decimals, or none. */
  warnings(): string[] {
    if (this.rounded.size === 0) return [];
    const parts = [...this.rounded].map(
      ([column, { example, times }]) =>
        `"${column.label}" (${example}${times > 1 ? `, and ${(times - 1).toLocaleString("en-US")} more` : ""})`,
    );
    return [`Values were rounded to the decimals that the model keeps: ${parts.join("; ")}.`];
  }

  private noted(given: number, kept: number, column: Column): number {
    // 0.1 + 0.2 is not worth a warning.
    if (Math.abs(given - kept) > Math.abs(given) * 1e-14) {
      const seen = this.rounded.get(column);
      if (seen) seen.times++;
      else this.rounded.set(column, { example: `${given} became ${kept}`, times: 1 });
    }
    return kept;
  }
}
