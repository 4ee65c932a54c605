// Runs of values: those that a fill handle goes on with, and those that are typed as a list.
import { roundDecimal } from "../../../src/shared/decimal.js";
import type { Cell, Column } from "../../../src/shared/types.js";
import { parseCell } from "./values.js";

const MOST_IN_RANGE = 1000;

/** What comes `ahead` places after some values: the next of numbers that go in even steps, or else the values again. */
export function continued(values: readonly Cell[], ahead: number, decimals: number): Cell {
  const numbers = values.filter((value) => typeof value === "number");
  const steps = numbers.slice(1).map((value, i) => roundDecimal(value - numbers[i], decimals));
  const isSeries = numbers.length === values.length && steps.length > 0 && steps.every((step) => step === steps[0]);
  return isSeries ? roundDecimal(numbers.at(-1)! + ahead * steps[0], decimals) : values[(ahead - 1) % values.length];
}

function valueOf(text: string, column: Column, decimalComma: boolean): Cell {
  const parsed = parseCell(text, column, decimalComma);
  if ("refusal" in parsed) throw new Error(parsed.refusal);
  return parsed.value;
}

/** A word with a comma in it may be one number or several. It is taken for whichever of the two its column allows. */
function valuesOfWord(word: string, column: Column, decimalComma: boolean): Cell[] {
  const parts = word.split(",");
  const isValue = (text: string): boolean => text !== "" && "value" in parseCell(text, column, decimalComma);
  const isList = parts.length > 1 && parts.every((part) => isValue(part) && !/^0\d/.test(part));
  if (!isList || (decimalComma && isValue(word))) return [valueOf(word, column, decimalComma)];
  if (!isValue(word)) return parts.map((part) => valueOf(part, column, decimalComma));
  const one = valueOf(word, column, decimalComma);
  throw new Error(
    `"${word}" could be one number or ${parts.length}. Type ${one}, or ${parts.join(", ")} with a space.`,
  );
}

/** "12, 15, 18" or "12 to 18 by 3". It throws, with the reason, at a value that the column would refuse. */
export function parseList(typed: string, column: Column, decimalComma: boolean): Cell[] {
  const words = (separator: RegExp): string[] => typed.split(separator).filter((word) => word.trim() !== "");
  if (column.type === "char") return [...new Set(words(/[,;]/).map((word) => valueOf(word, column, decimalComma)))];
  const range = /^\s*(\S+)\s+to\s+(\S+)(?:\s+by\s+(\S+))?\s*$/i.exec(typed);
  if (!range) {
    return [...new Set(words(/,?\s+|;|,$/).flatMap((word) => valuesOfWord(word, column, decimalComma)))];
  }
  const [from, to] = [range[1], range[2]].map((word) => Number(valueOf(word, column, decimalComma)));
  const step = Number(valueOf(range[3] ?? "1", { ...column, min: undefined, max: undefined }, decimalComma));
  const length = Math.floor(roundDecimal((to - from) / step, 6)) + 1;
  if (!(step > 0 && length >= 1 && length <= MOST_IN_RANGE)) {
    throw new Error(`Write a range from low to high, like 10 to 20 by 5, with up to ${MOST_IN_RANGE} values.`);
  }
  return Array.from({ length }, (_, i) => roundDecimal(from + i * step, 10));
}
