import { checkOptions } from "../../engine/options.js";
import { isName, type Options } from "../../shared/description.js";
import { isRecord } from "../../shared/values.js";

export interface EnterOptions {
  by?: string | readonly string[] | false;
  columns?: Record<string, string | null>;
  decimal?: "." | ",";
}

export interface ReadOptions extends EnterOptions {
  sheet?: string | number;
  header?: number | boolean;
  delimiter?: string;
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

const isPosition = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 1;

export const ENTER_OPTIONS: Options<EnterOptions> = {
  by: {
    about: "The column, or columns, whose values split the rows into blocks. false splits them at empty rows only.",
    column: "any",
    accepts: [
      (value) => value === false || isName(value) || (Array.isArray(value) && value.length > 0 && value.every(isName)),
      'a column\'s name like "plot", a list of names, or false',
    ],
    flag: { value: "COL", repeats: true, negated: "empty rows do", about: "The column that tells plots apart" },
  },
  columns: {
    about: `The model's column for a header, or for a column's number: { Diam: "dbh" }. null leaves one out.`,
    each: { column: "any" },
    accepts: [
      (value) => isRecord(value) && Object.values(value).every((name) => name === null || isName(name)),
      'headers with the model\'s column for each, like { Diam: "dbh", Notes: null }',
    ],
    flag: { name: "column", value: "HEAD=COL", repeats: true, about: "The model's column for a header, or none" },
  },
  decimal: {
    about: 'The decimal mark, "." or ",", where 1,234 could mean two things.',
    choices: [".", ","],
    flag: { value: "MARK" },
  },
};

export const READ_OPTIONS: Options<ReadOptions> = {
  ...ENTER_OPTIONS,
  sheet: {
    about: "A workbook's sheet, by name or by number from 1.",
    accepts: [(value) => isName(value) || isPosition(value), "a sheet's name, or its number from 1"],
    flag: { value: "NAME" },
  },
  header: {
    about: "The number of the header's row, or false to read by position.",
    accepts: [(value) => typeof value === "boolean" || isPosition(value), "the number of the header's row, or false"],
    flag: { value: "N", negated: "read by position", about: "The header's row" },
  },
  delimiter: {
    about: 'What separates the cells of a text file. " " stands for any run of spaces.',
    accepts: [(value) => typeof value === "string" && /^[^"\r\n]$/.test(value), 'one character, like ";" or "\\t"'],
    flag: { value: "D", about: "Comma, semicolon, tab, space, bar, or any one character" },
  },
  encoding: {
    about: `A text file's encoding, such as "windows-1250".`,
    accepts: [isName, 'an encoding\'s name, like "windows-1250"'],
    flag: { value: "NAME" },
  },
};

export function settingsOf(given: unknown, options: Options<EnterOptions>, example: string, spell = asCode): Settings {
  return { ...checkOptions(given, options, example), spell };
}
