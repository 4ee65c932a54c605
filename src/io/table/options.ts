import { badOption, isRecord, knownOptions } from "../../engine/options.js";

export interface EnterOptions {
  /** The column, or columns, whose values split the rows into blocks. `false` splits them at empty rows only. */
  by?: string | readonly string[] | false;
  /** The model's column for a header, or for a column's number: `{ Diam: "dbh" }`. `null` leaves one out. */
  columns?: Record<string, string | null>;
  /** The decimal mark, for a table in which `1,234` or `1.234` could mean two things. */
  decimal?: "." | ",";
}

export interface ReadOptions extends EnterOptions {
  /** The sheet of a workbook, by name or by number from 1. */
  sheet?: string | number;
  /** The number of the header's row, or `false` to read by position. */
  header?: number | boolean;
  /** What parts the cells of a text file. `" "` stands for any run of spaces. */
  delimiter?: string;
  /** The encoding of a text file, such as `"windows-1250"` or `"shift_jis"`. */
  encoding?: string;
}

/** How a message shows an option with a value: as code, or as a flag of the command. */
export type Spelling = <Name extends keyof ReadOptions>(name: Name, value: ReadOptions[Name]) => string;

export interface Settings extends ReadOptions {
  spell: Spelling;
}

export const asCode: Spelling = (name, value) => {
  const pairs = isRecord(value) && Object.entries(value).map((pair) => pair.map((part) => JSON.stringify(part)));
  return `{ ${name}: ${pairs ? `{ ${pairs.map((pair) => pair.join(": ")).join(", ")} }` : JSON.stringify(value)} }`;
};

const isName = (value: unknown): boolean => typeof value === "string" && value.trim() !== "";
const isPosition = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 1;

const CHECKS: Record<keyof ReadOptions, [test: (value: unknown) => boolean, wanted: string]> = {
  by: [
    (value) => value === false || isName(value) || (Array.isArray(value) && value.length > 0 && value.every(isName)),
    'a column\'s name like "plot", a list of names, or false',
  ],
  columns: [
    (value) => isRecord(value) && Object.values(value).every((name) => name === null || isName(name)),
    'headers with the model\'s column for each, like { Diam: "dbh", Notes: null }',
  ],
  decimal: [(value) => value === "." || value === ",", '"." or ","'],
  sheet: [(value) => isName(value) || isPosition(value), "a sheet's name, or its number from 1"],
  header: [(value) => typeof value === "boolean" || isPosition(value), "the number of the header's row, or false"],
  delimiter: [(value) => typeof value === "string" && /^[^"\r\n]$/.test(value), 'one character, like ";" or "\\t"'],
  encoding: [isName, 'an encoding\'s name, like "windows-1250"'],
};

export const ENTER_OPTIONS = ["by", "columns", "decimal"] as const;
export const READ_OPTIONS = Object.keys(CHECKS);

export function settingsOf(given: unknown, names: readonly string[], example: string, spell = asCode): Settings {
  const options = knownOptions(given, names, example);
  for (const [name, value] of Object.entries(options)) {
    const [test, wanted] = CHECKS[name as keyof ReadOptions];
    if (!test(value)) throw badOption(name, value, wanted);
  }
  return { ...options, spell };
}
