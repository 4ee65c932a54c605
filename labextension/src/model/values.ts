// From what a person types to a cell, and what a column will take.
import { roundDecimal } from "../../../src/shared/decimal.js";
import { withMark } from "../../../src/shared/numbers.js";
import type { Cell, Column } from "../../../src/shared/types.js";
import { textFault } from "../../../src/shared/values.js";

export const usesDecimalComma = (): boolean => (0.5).toLocaleString().includes(",");

/** "from 40 to 90", or nothing. */
export function rangeText({ min, max }: Column): string | undefined {
  if (min === undefined) return max === undefined ? undefined : `up to ${max}`;
  return max === undefined ? `from ${min} up` : `from ${min} to ${max}`;
}

/** What there is to know about a column, a sentence at a time. */
export function columnNotes(column: Column): string[] {
  const range = rangeText(column);
  return [
    column.help,
    range && `Takes values ${range}.`,
    column.choices && `Choices: ${column.choices.join(", ")}.`,
  ].flatMap((note) => note || []);
}

/** `12,5` is twelve and a half anywhere. `1,200` is read as the user's own language would have it. */
export function parseCell(typed: string, column: Column, decimalComma: boolean): { value: Cell } | { refusal: string } {
  const text = typed.trim();
  if (text === "") return { value: null };
  if (column.type === "char") {
    const fault = textFault(text);
    return fault ? { refusal: `This ${fault}.` } : { value: text };
  }
  const [point, comma] = [withMark(text, "."), withMark(text, ",")];
  // A point that someone types is a decimal point in every language, unless a comma follows it.
  const plain = decimalComma && text.includes(",") ? comma : (point ?? comma);
  const value = Number(plain?.replace(/d/i, "e"));
  if (!Number.isFinite(value)) {
    return { refusal: `"${text}" is not a number. ${column.label} takes one such as ${column.min ?? 12}.` };
  }
  if (column.type === "int" && !Number.isInteger(value)) {
    return { refusal: `${text} is not a whole number, which ${column.label} needs.` };
  }
  const kept = roundDecimal(value, column.decimals);
  if (kept < (column.min ?? kept) || kept > (column.max ?? kept)) {
    return { refusal: `${text} is out of range. ${column.label} takes values ${rangeText(column)}.` };
  }
  return { value };
}
