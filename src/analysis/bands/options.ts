import { GROW_OPTIONS, type GrowOptions } from "../../shared/action-options.js";
import { MEASURE, TEXT, type Options, type Shape } from "../../shared/description.js";
import { isRecord } from "../../shared/values.js";
import { SEED } from "../statistics/random.js";

/** One of a normal, a lognormal and a uniform distribution. The first two are centred on the cell's own value. */
export interface Spread {
  sd?: number;
  logSd?: number;
  min?: number;
  max?: number;
}

/** `Source` is the result of fit or of validate. */
export interface BandsOptions<Source = unknown> {
  grow: GrowOptions;
  inputs?: Readonly<Record<string, Spread>>;
  parameters?: boolean | Source;
  residual?: boolean | Source;
  columns?: string | readonly string[];
  baseline?: string;
  draws?: number;
  level?: number;
  seed?: number;
}

const NUMBER: Shape = { accepts: [Number.isFinite, "a number"] };
const NOT_NEGATIVE: Shape = {
  accepts: [(value) => Number.isFinite(value) && (value as number) >= 0, "a number, 0 or more"],
};

export const SPREAD_OPTIONS: Options<Spread> = {
  sd: { about: "Normal around the cell's value, with this standard deviation.", ...NOT_NEGATIVE },
  logSd: { about: "Lognormal around the cell's value. 0.1 is an error of about 10%.", ...NOT_NEGATIVE },
  min: { about: "Uniform, from this value to max.", ...NUMBER },
  max: { about: "Uniform, from min to this value.", ...NUMBER },
};

export const BANDS_OPTIONS: Options<BandsOptions> = {
  grow: {
    about: "The projection, as for grow. It may have regimes, and must end at an age or after a number of steps.",
    options: GROW_OPTIONS,
    accepts: [isRecord, "the options of grow, like { to: { age: 25 } }"],
  },
  inputs: {
    about: "The uncertain cells of the starting rows: { siteIndex: { sd: 1.5 }, basalArea: { logSd: 0.1 } }.",
    byColumn: "any",
    each: { options: SPREAD_OPTIONS },
    accepts: [isRecord, "columns with their spreads, like { siteIndex: { sd: 1.5 } }"],
  },
  parameters: {
    about:
      "Draw the parameters that were fitted: true, false, or a fit. Default: true if the session's model was fitted.",
    choices: [true, false],
    accepts: [(value) => value !== null, "true, false, or what fit gave"],
  },
  residual: {
    about:
      "Add the model's own error, which makes a prediction band: true for a fitted model, or a fit or a validation.",
    choices: [true, false],
    accepts: [(value) => value !== null, "true, false, or what fit or validate gave"],
    default: false,
  },
  columns: { about: "The Stand columns to give bands for. Default: all that the model projects.", ...MEASURE },
  baseline: { about: "The regime or scenario to take differences from. Default: the first.", ...TEXT },
  draws: {
    about: "How many times to run each projection.",
    accepts: [
      (value) => Number.isInteger(value) && (value as number) >= 2 && (value as number) <= 1e6,
      "a whole number, from 2 to a million",
    ],
    default: 1000,
  },
  level: {
    about: "The share of the draws that a band holds.",
    accepts: [
      (value) => typeof value === "number" && ((value > 0 && value < 1) || (value >= 50 && value < 100)),
      "a share, like 0.9",
    ],
    default: 0.9,
  },
  seed: SEED,
};
