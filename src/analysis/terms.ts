// The options of `economics`, checked against a model.
import { GystError, quote } from "../engine/errors.js";
import { didYouMean, findColumn } from "../engine/names.js";
import { badOption, isRecord } from "../engine/options.js";
import { columnsOf, viewPhrase, type SessionState } from "../engine/state.js";
import type { Column } from "../engine/types.js";
import { ageColumn, declaredRemovals, isNumeric, plainUnit } from "./columns.js";
import type { Reading } from "./history/trajectory.js";
import { CHART_OPTIONS, numberColumn, type ChartOptions } from "./plot.js";

export interface EconomicsOptions extends ChartOptions {
  /** The price of one unit of each product column: `{ pulpwood: 10, sawtimber: 28 }`. */
  prices: Record<string, number>;
  /** The real discount rate for a year: 0.05 is 5%. */
  rate: number;
  /**
   * Costs for the model's unit of area. A number is an age: `{ 0: 300 }` is planting. `annual` is paid at the end of each
   * year, `thinning` at each thinning and `harvest` at the final cut. A treatment column is priced by the unit applied.
   */
  costs?: Record<string | number, number>;
  /** Prices for thinned wood, where they differ. */
  thinningPrices?: Record<string, number>;
  /** The column that reports what a thinning took, by product: `{ volume: "cut" }`. Default: as the model says. */
  removals?: Record<string, string>;
  /** Whether a removal was cut at the `"start"` of the step that reports it (the default), or at its `"end"`. */
  cutAt?: "start" | "end";
  /** The age column, if it is not called age. */
  age?: string;
  /** Default: the age column's unit, or years. */
  ageUnit?: "years" | "months";
}

export const ECONOMICS_OPTIONS = [
  "prices",
  "rate",
  "costs",
  "thinningPrices",
  "removals",
  "cutAt",
  "age",
  "ageUnit",
  ...CHART_OPTIONS,
];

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

function rateOf(rate: unknown): number {
  if (typeof rate === "number" && rate >= 0 && rate < 1) return rate;
  throw badOption("rate", rate, "the yearly discount rate as a fraction from 0 to below 1, like rate: 0.05 for 5%");
}

function agesInYear(age: Column, given: unknown): number {
  if (given !== undefined && given !== "years" && given !== "months")
    throw badOption("ageUnit", given, '"years" or "months"');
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
    agesInYear: agesInYear(age, options.ageUnit),
    rate: rateOf(options.rate),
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
