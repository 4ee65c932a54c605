import { GystError } from "../../engine/errors.js";
import { checkOptions } from "../../engine/options.js";
import { isName, WHOLE_NUMBER, type Options, type Shape } from "../../shared/description.js";
import type { Cell } from "../../shared/types.js";
import { isCell, isRecord } from "../../shared/values.js";

/** How trees were tallied. Areas are in acres or hectares, as the table's units are. */
export interface Cruise {
  baf?: number;
  plotArea?: number;
  plots?: number;
  smallPlotArea?: number;
  smallBelow?: number;
}

export interface EnterOptions {
  by?: string | readonly string[] | false;
  columns?: Record<string, string | null>;
  decimal?: "." | ",";
  units?: "metric" | "us";
  keep?: Record<string, Cell | readonly Cell[]>;
  cruise?: Cruise;
  header?: number | boolean;
}

export interface ReadOptions extends EnterOptions {
  sheet?: string | number;
  delimiter?: string;
  encoding?: string;
}

/** How a message shows an option with a value: as code, or as a flag of the command. */
export type Spelling = <Name extends keyof ReadOptions>(name: Name, value: ReadOptions[Name]) => string;

export interface Settings extends ReadOptions {
  spell: Spelling;
  /** For a table of a known kind, whose other columns are not worth a warning. */
  ignoresUnknown?: boolean;
  /** For columns that keep so many decimals that rounding to them is not worth a warning. */
  ignoresRounding?: boolean;
}

export const asCode: Spelling = (name, value) => {
  const key = (text: string): string => (name === "cruise" ? text : JSON.stringify(text));
  const pairs =
    isRecord(value) && Object.entries(value).map(([left, right]) => `${key(left)}: ${JSON.stringify(right)}`);
  return `{ ${name}: ${pairs ? `{ ${pairs.join(", ")} }` : JSON.stringify(value)} }`;
};

const isPosition = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 1;

const ABOVE_ZERO: Shape = { accepts: [(value) => Number.isFinite(value) && (value as number) > 0, "a number above 0"] };

const CRUISE_OPTIONS: Options<Cruise> = {
  baf: { about: "The prism's basal area factor, in sq ft per acre or sq m per hectare.", ...ABOVE_ZERO },
  plotArea: { about: "The area of one fixed plot, in acres or hectares: 0.1.", ...ABOVE_ZERO },
  plots: { about: "The plots or points in each stand, empty ones included.", ...WHOLE_NUMBER },
  smallPlotArea: { about: "The area of the plot on which small trees were tallied.", ...ABOVE_ZERO },
  smallBelow: { about: "Trees under this dbh were tallied on the small plot.", ...ABOVE_ZERO },
};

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
  units: {
    about: `The units of columns whose headers state none: "metric" or "us". By default they are the model's.`,
    choices: ["metric", "us"],
    flag: { value: "SYSTEM", about: "Metric or us, for columns whose headers state no unit" },
  },
  keep: {
    about: "Reads only the rows that have these values in the table's own columns: { INVYR: [2018, 2019] }.",
    accepts: [
      (value) =>
        isRecord(value) &&
        Object.values(value).every((each) => [each].flat().length > 0 && [each].flat().every(isCell)),
      'headers with a value or a list of values for each, like { INVYR: 2019, Stand: ["Ridge", "Creek"] }',
    ],
    flag: { value: "HEAD=V", repeats: true, about: "Read only rows with this value" },
  },
  cruise: {
    about: "How a tally was taken, so that it becomes trees per acre or hectare: { baf: 10, plots: 12 }.",
    options: CRUISE_OPTIONS,
    accepts: [isRecord, "the cruise's design, like { baf: 10, plots: 12 } or { plotArea: 0.1 }"],
    flag: { value: "NAME=N", repeats: true, about: "A tally's baf or plotArea, plots, smallPlotArea and smallBelow" },
  },
  header: {
    about:
      "The number of the header's row, or false to read by position. Text that is entered with it is read as a file is.",
    accepts: [(value) => typeof value === "boolean" || isPosition(value), "the number of the header's row, or false"],
    flag: { value: "N", negated: "read by position", about: "The header's row" },
  },
};

export const READ_OPTIONS: Options<ReadOptions> = {
  ...ENTER_OPTIONS,
  sheet: {
    about: "A workbook's sheet or a database's table, by name or by number from 1.",
    accepts: [(value) => isName(value) || isPosition(value), "a sheet's name, or its number from 1"],
    flag: { value: "NAME" },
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
  const checked = checkOptions(given, options, example);
  const cruise = checked.cruise && checkOptions(checked.cruise, CRUISE_OPTIONS, "cruise({ baf: 10 })");
  if (cruise?.baf && cruise.plotArea) {
    throw new GystError(
      "The option cruise has both baf and plotArea. Give one, and smallPlotArea for the small trees' plot.",
    );
  }
  return { ...checked, cruise, spell };
}
