// Cells as the tab-separated text that spreadsheets exchange.
import { inQuotes } from "../../../src/shared/delimited.js";
import { guardFormula } from "../../../src/shared/marks.js";
import type { Cell } from "../../../src/shared/types.js";

const quoted = (text: string): string => (/["\t\r\n]/.test(text) ? inQuotes(text) : text);

export interface Copied {
  /** For a spreadsheet: with the user's decimal mark, and with an apostrophe before text that looks like a formula. */
  text: string;
  /** For another grid: the cells just as they are. */
  exact: string;
}

export function tabSeparated(
  rows: readonly (readonly Cell[])[],
  textOf: (cell: Cell, column: number) => string,
  decimalComma: boolean,
): Copied {
  const table = (write: (cell: Cell, text: string) => string): string =>
    rows.map((cells) => `${cells.map((cell, i) => write(cell, textOf(cell, i))).join("\t")}\r\n`).join("");
  return {
    text: table((cell, text) =>
      typeof cell !== "number" ? quoted(guardFormula(text)) : decimalComma ? text.replace(".", ",") : text,
    ),
    exact: table((_, text) => quoted(text)),
  };
}
