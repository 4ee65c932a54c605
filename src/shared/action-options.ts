// The options of initialize, grow and the conversions. They stand here because the Grow dialog reads them too.
import { CELLS, defaultsOf, WHOLE_NUMBER, YES_OR_NO, type Option, type Options, type Shape } from "./description.js";
import type { Cell } from "./types.js";
import { isRecord } from "./values.js";

/** Defaults for actions. Each is also an option of every action. */
export interface ActionOptions {
  overwrite?: boolean;
  intermediate?: boolean;
  onError?: "throw" | "skip";
}

export const ACTION_OPTIONS: Options<ActionOptions> = {
  overwrite: { about: "Replace the input rows instead of adding after them.", ...YES_OR_NO, default: false },
  intermediate: { about: "false keeps only the last step of a projection.", ...YES_OR_NO, default: true },
  onError: {
    about: '"skip" turns a refused row into a warning, and goes on with the others.',
    choices: ["throw", "skip"],
    default: "throw",
  },
};

/** When, and the cells to set then. A list in place of any value makes a run for each of its items. */
export interface Treatment {
  readonly age?: number | readonly number[];
  readonly year?: number | readonly number[];
  /** Each time that these Stand columns are at or above these values. */
  readonly when?: Readonly<Record<string, number | readonly number[]>>;
  readonly [column: string]: Cell | readonly Cell[] | Treatment["when"];
}

/** Lists of treatments by name, or one list by itself. */
export type Regimes = readonly Treatment[] | Readonly<Record<string, readonly Treatment[]>>;

export interface GrowOptions extends ActionOptions {
  for?: number;
  to?: Record<string, number>;
  downTo?: Record<string, number>;
  maximize?: string;
  minimize?: string;
  regimes?: Regimes;
  every?: number;
  limit?: number;
}

/** The options that say when to stop. A call gives exactly one. */
export const GOALS = ["for", "to", "downTo", "maximize", "minimize"] as const;

const toValue = (about: string, example: string): Option => ({
  about: `${about}: { ${example} }.`,
  byColumn: "target",
  accepts: [
    (value) => isRecord(value) && Object.keys(value).length === 1,
    `one column and its value, like { ${example} }`,
  ],
  flag: { value: "COL=V", about },
});

const toBest = (about: string): Option => ({
  about,
  column: "target",
  accepts: [(value) => typeof value === "string", `a column's name in quotes, like "mai"`],
  flag: { value: "COL" },
});

const TREATMENT: Shape = {
  ...CELLS,
  options: {
    age: { about: "The age at which to set this treatment's cells. A list tries each." },
    when: { about: "Set them each time that a Stand column is at or above a value.", byColumn: "measure" },
  },
};

export const GROW_OPTIONS: Options<GrowOptions> = {
  to: toValue("Grow until a column reaches a value", "age: 25"),
  for: { about: "Grow this many steps.", ...WHOLE_NUMBER, flag: { value: "N" } },
  maximize: toBest("Grow to the peak of a column, such as mai."),
  minimize: toBest("Grow to the lowest point of a column."),
  downTo: toValue("Grow until a column falls to a value", "trees: 300"),
  regimes: {
    about:
      'Grow each stand once under each list of treatments: { "No thinning": [], Thinned: [{ age: 15, thinTo: 250 }] }.',
    each: TREATMENT,
    accepts: [
      (value) => typeof value === "object" && value !== null,
      "lists of treatments by name, like { Thinned: [{ age: 15, thinTo: 250 }] }",
    ],
    flag: { value: "FILE", about: "Grow each stand under each regime of a table that has a row for each treatment" },
  },
  every: { about: "Keep every N-th step, and always the last.", ...WHOLE_NUMBER, default: 1, flag: { value: "N" } },
  limit: { about: "The most steps to take toward a target.", ...WHOLE_NUMBER, default: 200, flag: { value: "N" } },
  ...ACTION_OPTIONS,
};

export const ACTION_DEFAULTS = defaultsOf(ACTION_OPTIONS) as Required<ActionOptions>;
export const GROW_DEFAULTS = defaultsOf(GROW_OPTIONS) as GrowOptions & { every: number; limit: number };
