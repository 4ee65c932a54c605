// How a function of the public interface describes itself. Its checks, its defaults, its help, completion in a cell and
// the command's flags all read the one description, which stands beside the function's code.
import type { ViewName } from "./types.js";

/** A `target` can stop a projection; a `measure` can be charted. */
export type ColumnUse = "any" | "target" | "measure";

/** What may be typed in an argument. A list has the shape of its items. */
export interface Shape {
  /** An object with these keys. */
  readonly options?: Options;
  /** An object with columns as keys. */
  readonly byColumn?: ColumnUse;
  /** The values of an object, under any other key. */
  readonly each?: Shape;
  /** Text that names a column. */
  readonly column?: ColumnUse;
  readonly choices?: readonly (string | number | boolean)[];
  readonly text?: "model" | "path" | "table";
  /** The test of a value, and the words that complete "Give ...". With none, the value must be one of any `choices`. */
  readonly accepts?: readonly [test: (value: unknown) => boolean, wanted: string];
}

/** An option as a flag of `gyst run`. */
export interface Flag {
  /** Its value as the usage text shows it, such as `N` or `COL=V`, which also says how it is read. */
  readonly value: string;
  /** Default: the option's name in lower case, with hyphens. */
  readonly name?: string;
  readonly repeats?: boolean;
  /** What `--no-NAME` does, where that gives the option the value `false`. */
  readonly negated?: string;
  /** Replaces the option's own help, where that shows code. */
  readonly about?: string;
}

export interface Option extends Shape {
  readonly about: string;
  readonly default?: unknown;
  readonly flag?: Flag;
}

/** Given a type, it holds the table to exactly that type's keys. */
export type Options<T = Record<string, unknown>> = { readonly [Name in keyof T]-?: Option };

export interface Description {
  /** With their brackets. A property has none. */
  readonly parameters?: string;
  readonly about: string;
  /** It may use `planted`, as the example of `session` makes it. */
  readonly example: string;
  readonly takes?: readonly Shape[];
  /** A view stands for a session with that view active. */
  readonly gives?: "session" | ViewName | "rows" | "chart" | "result" | "appraisal";
  /** The action of the step that it adds to a session, if it adds one. */
  readonly step?: "enter" | "read" | "initialize" | "grow" | "convert" | "vary" | "set" | "edit" | "insert" | "remove";
}

export const isName = (value: unknown): boolean => typeof value === "string" && value.trim() !== "";

export const PATH: Shape = { text: "path" };
export const CELLS: Shape = { byColumn: "any" };
export const MEASURE: Shape = { column: "measure" };
export const YES_OR_NO: Shape = { choices: [true, false] };
export const TEXT: Shape = { accepts: [(value) => typeof value === "string", "text in quotes"] };
export const WHOLE_NUMBER: Shape = {
  accepts: [
    (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) < 2 ** 31,
    "a whole number, from 1 to two billion",
  ],
};

export function pixels(least: number, most: number): Shape {
  const fits = (value: unknown): boolean => typeof value === "number" && value >= least && value <= most;
  return { accepts: [fits, `a number of pixels, from ${least} to ${most}`] };
}

export function defaultsOf<T>(options: Options<T>): Partial<T> {
  const entries = Object.entries<Option>(options).filter(([, option]) => "default" in option);
  return Object.fromEntries(entries.map(([name, option]) => [name, option.default])) as Partial<T>;
}
