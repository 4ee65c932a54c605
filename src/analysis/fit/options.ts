// The options of fit, and the parameters that they free.
import { GystError } from "../../engine/errors.js";
import type { Model } from "../../engine/model/model.js";
import { PARAMETER_NAMES, parameterNamed, parameterValues, withParameters } from "../../engine/model/parameters.js";
import { badOption } from "../../engine/options.js";
import { isName, type Options } from "../../shared/description.js";
import { rangeText } from "../../shared/text.js";
import { isRecord } from "../../shared/values.js";
import { TRIAL_OPTIONS, type TrialOptions } from "../measured/trial.js";
import type { Free } from "./fitter.js";

export interface FitOptions extends TrialOptions {
  parameters: string | readonly string[] | Readonly<Record<string, number>>;
  scale?: "plain" | "log";
  bounds?: Readonly<Record<string, readonly [low: number | null, high: number | null]>>;
  folds?: number | false;
}

export const FIT_OPTIONS: Options<FitOptions> = {
  parameters: {
    about: 'The parameters to fit: ["a0", "a1"]. To say where the search starts, give values: { a0: 2, a1: 0.05 }.',
    ...PARAMETER_NAMES,
    accepts: [
      (value) =>
        isRecord(value) ? Object.keys(value).length > 0 : [value].flat().length > 0 && [value].flat().every(isName),
      'a list of names like ["a0", "a1"], or names with their starting values',
    ],
  },
  ...TRIAL_OPTIONS,
  columns: {
    ...TRIAL_OPTIONS.columns,
    about: "The columns to fit. Default: those measured that the parameters change.",
  },
  scale: {
    about: '"log" fits the logarithms, for errors that grow with the size of the stand.',
    choices: ["plain", "log"],
    default: "plain",
  },
  bounds: {
    about: "The lowest and highest value of a parameter, with null for no limit: { a1: [0, null] }.",
    ...PARAMETER_NAMES,
    accepts: [isRecord, "names with their limits, like { a1: [0, 0.1] }"],
  },
  folds: {
    about:
      "Cross-validate with this many groups of plots, or false for not at all. Default: each plot, or 10 for a large table.",
    accepts: [
      (value) => value === false || value === 0 || (Number.isInteger(value) && (value as number) >= 2),
      "a whole number from 2 up, or false",
    ],
  },
};

export function freeParameters(model: Model, { parameters, bounds = {} }: Partial<FitOptions>): Free[] {
  if (parameters === undefined) {
    const names = model.parameters?.map(({ name }) => name) ?? [];
    if (names.length === 0) throw new GystError(`${model.name} declares no parameters, so there is nothing to fit.`);
    throw new GystError(
      `Say what to fit, like { parameters: ["${names[0]}"] }. ${model.name} has ${names.join(", ")}.`,
    );
  }
  const starts = isRecord(parameters) ? parameters : {};
  const names = isRecord(parameters) ? Object.keys(parameters) : [...new Set([parameters].flat())];
  const values = parameterValues(withParameters(model, starts));
  const stray = Object.keys(bounds).find((name) => !names.includes(parameterNamed(model, name).name));
  if (stray)
    throw new GystError(`bounds names ${stray}, which is not being fitted. Add it to parameters, or take it out.`);
  return names.map((given) => {
    const { name, min = -Infinity, max = Infinity } = parameterNamed(model, given);
    const limits: unknown = Object.hasOwn(bounds, name) ? bounds[name] : [null, null];
    if (
      !Array.isArray(limits) ||
      limits.length !== 2 ||
      !limits.every((limit) => limit === null || (typeof limit === "number" && !Number.isNaN(limit)))
    ) {
      throw badOption(`bounds: { ${name} }`, limits, "the lowest and the highest value, like [0, 1] or [0, null]");
    }
    const [lower, upper] = [Math.max(min, limits[0] ?? min), Math.min(max, limits[1] ?? max)];
    if (!(lower < upper)) {
      const own = rangeText(parameterNamed(model, name));
      throw new GystError(
        `The bounds of ${name} leave it no room. Give the lower one first${own ? `, and values ${own}` : ""}.`,
      );
    }
    const start = values[name];
    if (start === null) {
      throw new GystError(
        `${name} has no default to start from, because ${model.name} chooses it. Give a starting value for each, as ` +
          `parameters: { ${name}: VALUE }. Take it from the model's documentation or a published set of values.`,
      );
    }
    return { name, start: Math.min(upper, Math.max(lower, start)), lower, upper };
  });
}
