// What files, literals, lists of objects and the clipboard all become before they are read.
import { GystError } from "../../engine/errors.js";
import type { SplitLine } from "../../shared/delimited.js";

/** A spreadsheet cell that is not simply text or a number. */
export class SheetCell {
  constructor(
    /** As the spreadsheet shows it: `007`, `45%`, `#DIV/0!`. */
    readonly shown: string,
    /** Its number; or why it has none, as the end of a sentence that starts with the cell. */
    readonly value: number | string,
  ) {}

  toString(): string {
    return this.shown;
  }
}

export interface RawRow {
  /** Text, numbers, `SheetCell`s and nulls; or, from a list of objects, anything. */
  readonly cells: readonly unknown[];
  /** The number by which messages call it. */
  readonly number: number;
  /** Whether the cell is marked as plain text, so that `NA` is no blank and `Total` no label. */
  isQuoted(index: number): boolean;
}

export function rowOfLine({ cells, quoted }: SplitLine, number: number): RawRow {
  return { cells, number, isQuoted: (at) => quoted[at] };
}

export interface CellTest {
  /** The index of the cell. */
  readonly at: number;
  passes(cell: unknown): boolean;
}

export interface Source {
  readonly kind: "file" | "literal" | "objects" | "paste";
  /** The table may stand among titles, units, notes and totals. Otherwise every line counts. */
  readonly untidy?: boolean;
  /** How a message starts: `stands.csv`, `The table`. */
  readonly name: string;
  /** For text. A space stands for any run of spaces. */
  readonly delimiter?: string;
  /** From the top, each time that it is called. */
  rows(): Iterable<RawRow>;
  /** How far the latest pass over the rows has got, where that may take long. */
  readonly progress?: { doing: string; total: number; done(): number };
  /** For a database: the table with these columns alone, and only the rows that pass the tests. */
  narrow?(columns: readonly number[], tests: readonly CellTest[]): Source;
  /** What the source itself has to report, once its rows were read. */
  warnings?(): string[];
}

export function placeOf(source: Source, row: number): string {
  return `${source.name}, row ${row}`;
}

export function textOf(cell: unknown): string {
  return cell === null || cell === undefined ? "" : String(cell).trim();
}

export function isEmpty(cell: unknown): boolean {
  return typeof cell === "string" ? cell.trim() === "" : cell === null || cell === undefined;
}

export function filledCount(cells: readonly unknown[]): number {
  let filled = 0;
  for (const cell of cells) if (!isEmpty(cell)) filled++;
  return filled;
}

/** The first few of any number of rows, for one message about them all. */
export class RowList {
  private readonly first: number[] = [];
  length = 0;

  add(row: number): void {
    if (this.length++ < 5) this.first.push(row);
  }

  /** "row 3", "rows 3, 8, 9, 12, 15 and 40 more". */
  toString(): string {
    const more = this.length - this.first.length;
    const rest = more > 0 ? ` and ${more.toLocaleString("en-US")} more` : "";
    return `${this.length === 1 ? "row" : "rows"} ${this.first.join(", ")}${rest}`;
  }
}

const offered = new WeakMap<object, readonly string[]>();

/** The error for a file that holds several tables, of which the user must say which to read. */
export function sheetChoice(sheets: readonly string[], message: string): GystError {
  const error = new GystError(message);
  offered.set(error, sheets);
  return error;
}

export const sheetsOfferedBy = (error: GystError): readonly string[] => offered.get(error) ?? [];
