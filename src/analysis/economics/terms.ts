// The options of `economics`, checked against a model.
import { GystError } from "../../engine/errors.js";
import { badOption } from "../../engine/options.js";
import { columnsOf, viewPhrase, type SessionState } from "../../engine/session/state.js";
import { MEASURE, type Options, type Shape } from "../../shared/description.js";
import { didYouMean, findColumn } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { isRecord } from "../../shared/values.js";
import { CHART_OPTIONS, type ChartOptions } from "../charts/options.js";
import { ageColumn, declaredRemovals, isNumeric, plainUnit } from "../columns.js";
import { numberColumn } from "../plot/plot.js";
import type { Reading } from "../runs/trajectory.js";

export interface EconomicsOptions extends ChartOptions {
  prices: Record<string, number>;
  rate: number;
  costs?: Record<string | number, number>;
  thinningPrices?: Record<string, number>;
  removals?: Record<string, string>;
  cutAt?: "start" | "end";
  age?: string;
  ageUnit?: "years" | "months";
}

const PRODUCTS: Shape = { byColumn: "measure" };

const COSTS = {
  annual: { about: "Paid at the end of each year." },
  thinning: { about: "Paid at each thinning." },
  harvest: { about: "Paid at the final cut." },
};

export const ECONOMICS_OPTIONS: Options<EconomicsOptions> = {
  prices: { about: "The price of one unit of each product column.", ...PRODUCTS },
  rate: {
    about: "The real discount rate for a year: 0.05 is 5%.",
    accepts: [
      (rate) => typeof rate === "number" && rate >= 0 && rate < 1,
      "the yearly discount rate as a fraction from 0 to below 1, like rate: 0.05 for 5%",
    ],
  },
  costs: {
    about: "Costs by age, as in { 0: 300 }, and annual, thinning, harvest or a unit of a treatment.",
    ...PRODUCTS,
    options: COSTS,
  },
  thinningPrices: { about: "Prices for thinned wood, where they differ.", ...PRODUCTS },
  removals: {
    about: "For each product, the column that reports what a thinning took.",
    ...PRODUCTS,
    each: MEASURE,
    accepts: [isRecord, 'a removal column for each product, like { volume: "cut" }'],
  },
  cutAt: {
    about: "Whether a removal was cut at the start or the end of its step.",
    choices: ["start", "end"],
    default: "start",
  },
  age: { about: "The age column, if the model does not say which it is.", ...MEASURE },
  ageUnit: { about: "The unit of age. Default: that of the age column.", choices: ["years", "months"] },
  ...CHART_OPTIONS,
};

export interface Terms extends Reading {
  readonly age: Column;
  readonly rate: number;
  /** 1, or 12 for ages in months. */
  readonly agesInYear: number;
  readonly prices: ReadonlyMap<string, number>;
  readonly thinningPrices: ReadonlyMap<string, number>;
  readonly datedCosts: readonly (readonly [age: number, amount: number])[];
  readonly treatmentCosts: ReadonlyMap<string, number>;
  readonly annual: number;
  readonly thinning: number;
  readonly harvest: number;
  readonly warnings: readonly string[];
}

function amountsOf(option: string, given: unknown, example: string): [string, number][] {
  if (!isRecord(given)) throw badOption(option, given, `amounts by name, like ${option}: ${example}`);
  return Object.entries(given).map(([name, amount]) => {
    if (typeof amount === "number" && Number.isFinite(amount)) return [name, amount];
    throw badOption(`${option}: { ${name} }`, amount, "a number");
  });
}

function pricesOf(state: SessionState, option: string, given: unknown): Map<string, number> {
  const prices = new Map<string, number>();
  for (const [name, price] of amountsOf(option, given, "{ pulpwood: 10, sawtimber: 28 }")) {
    const { key, label } = numberColumn(state, "stand", name);
    if (prices.has(key)) throw new GystError(`The option ${option} names "${label}" twice. Give it one price.`);
    prices.set(key, price);
  }
  return prices;
}

function agesInYear(age: Column, given?: string): number {
  const unit = plainUnit(given ?? age.unit ?? (age.key === "months" ? "months" : "yr"));
  if (unit === "yr" || unit === "months") return unit === "yr" ? 1 : 12;
  throw new GystError(
    `"${age.label}" is in ${quote(age.unit)}, not a unit of age that is known. Give ageUnit: "years" or "months".`,
  );
}

const NAMED_COSTS = ["annual", "thinning", "harvest"] as const;

type Costs = Pick<Terms, "datedCosts" | "treatmentCosts" | (typeof NAMED_COSTS)[number]>;

function costsOf(state: SessionState, given: unknown): Costs {
  const columns = [columnsOf(state), ...Object.values(state.model.views)].flat().filter(isNumeric);
  const named = { annual: 0, thinning: 0, harvest: 0 };
  const datedCosts: [number, number][] = [];
  const treatmentCosts = new Map<string, number>();
  for (const [name, amount] of amountsOf("costs", given, "{ 0: 300, annual: 8 }")) {
    const treatment = columns[findColumn(columns, name)];
    if (/^\d+(\.\d+)?$/.test(name)) datedCosts.push([Number(name), amount]);
    else if (Object.hasOwn(named, name)) named[name as keyof typeof named] = amount;
    else if (treatment) treatmentCosts.set(treatment.key, amount);
    else {
      throw new GystError(
        `There is no cost called ${quote(name)}.${didYouMean(name, [...NAMED_COSTS, ...columns.map(({ key }) => key)])} ` +
          "Date a cost by its age, like { 0: 300 } for planting, or name annual, thinning, harvest or a treatment column.",
      );
    }
  }
  return { ...named, datedCosts, treatmentCosts };
}

function removalsOf(state: SessionState, given: unknown): Map<string, string> {
  const removals = declaredRemovals(columnsOf(state, "stand"));
  if (given === undefined) return removals;
  if (!isRecord(given)) throw badOption("removals", given, 'a removal column for each product, like { volume: "cut" }');
  const keyOf = (name: unknown): string => numberColumn(state, "stand", name).key;
  for (const [product, removal] of Object.entries(given)) removals.set(keyOf(product), keyOf(removal));
  return removals;
}

export function termsOf(state: SessionState, options: Record<string, unknown>): Terms {
  const columns = columnsOf(state, "stand");
  const age = options.age === undefined ? ageColumn(columns) : numberColumn(state, "stand", options.age);
  if (!age)
    throw new GystError(`There is no age column in ${viewPhrase(state, "stand")}. Name it, like age: "period".`);
  const prices = pricesOf(state, "prices", options.prices);
  if (prices.size === 0)
    throw new GystError("The option prices is empty. Price a product, like prices: { volume: 30 }.");
  const { cutAt = "start" } = options;
  if (cutAt !== "start" && cutAt !== "end") throw badOption("cutAt", cutAt, '"start" or "end"');
  const removals = removalsOf(state, options.removals);
  const costs = costsOf(state, options.costs ?? {});
  const undeclared =
    options.removals === undefined &&
    removals.size === 0 &&
    columns.find(({ key }) => /remov|thinn|^cut|harvest/i.test(key));
  return {
    ...costs,
    age,
    agesInYear: agesInYear(age, options.ageUnit as string),
    rate: options.rate as number,
    prices,
    thinningPrices: new Map([...prices, ...pricesOf(state, "thinningPrices", options.thinningPrices ?? {})]),
    removals,
    cutAt,
    treatments: [...costs.treatmentCosts.keys()],
    warnings: undeclared
      ? [
          `No thinnings are counted. If "${undeclared.label}" reports them, give removals: { ${[...prices.keys()][0]}: "${undeclared.key}" }; if not, removals: {}.`,
        ]
      : [],
  };
}
