// The options of `economics`, checked against a model.
import { GystError } from "../../engine/errors.js";
import { viewNames } from "../../engine/model/model.js";
import { badOption } from "../../engine/options.js";
import { namedColumn } from "../../engine/session/cells.js";
import { columnsOf, viewPhrase, type SessionState } from "../../engine/session/state.js";
import { defaultsOf, MEASURE, type Options, type Shape } from "../../shared/description.js";
import { didYouMean, findColumn, unitOf, withoutUnit } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import { quote } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { areaOf, conversionFactor, yearsIn } from "../../shared/units.js";
import { isRecord } from "../../shared/values.js";
import { CHART_OPTIONS, type ChartOptions } from "../charts/options.js";
import { lacksAges, measureNamed, numberColumn, standRoles } from "../columns.js";
import { notATreatment, type Reading } from "../runs/operations.js";
import { overlapWarnings } from "./overlap.js";

export interface EconomicsOptions extends ChartOptions {
  prices: Record<string, number>;
  rate: number;
  costs?: Record<string | number, number>;
  thinningPrices?: Record<string, number>;
  removals?: Record<string, string>;
  cutAt?: "start" | "end";
  age?: string;
  ageUnit?: "years" | "months";
  start?: number;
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
  start: {
    about: "For stands with no age, the year to discount to. Default: that in which each run starts.",
    accepts: [(year) => Number.isFinite(year) && (year as number) >= 0, "a year, like start: 0 or start: 2025"],
  },
  ...CHART_OPTIONS,
};

export interface Terms extends Reading {
  /** The model has a year and no age, so a run is valued as a series of cuts and the stand that they leave. */
  readonly horizon: boolean;
  readonly start?: number;
  /** Whether the model itself says that `age` is its age or its year. */
  readonly isDeclared: boolean;
  readonly rate: number;
  /** 1, or 12 for ages in months. */
  readonly agesInYear: number;
  /** Prices by the index of a Stand column, for the column's own unit. */
  readonly prices: readonly (readonly [product: number, price: number])[];
  readonly thinningPrices: ReadonlyMap<number, number>;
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

/** A price for another unit is converted, as long as both are for the model's own unit of area. */
function perOwnUnit(name: string, column: Column, amount: number, factor: number): number {
  const [area, own] = [unitOf(name), column.unit].map((unit) => areaOf(unit ?? ""));
  if (factor === 1 || area === own || !area) return amount / factor;
  return (amount / factor) * conversionFactor(`kg/${area}`, `kg/${own}`)!;
}

/** Money is often named by its own unit, as in "Scribner ($/MBF)". That is for an amount in MBF on the model's area. */
function asAmount(columns: readonly Column[], name: string): string {
  const unit = /^(?:\p{Sc}|kr|USD|CAD|AUD|NZD|EUR|GBP|NOK|SEK|BRL) *(?:\/|per )(.+)$/u.exec(unitOf(name) ?? "")?.[1];
  const own = columns[findColumn(columns, name)];
  const area = areaOf(own?.unit ?? "");
  if (!unit || !area) return name;
  if (conversionFactor(unit, area)) {
    throw new GystError(
      `${quote(name)} is money for each unit of "${own.label}", and cannot be per ${unit}. Divide it by the amount on that area, and name it ${own.key}.`,
    );
  }
  return areaOf(unit) ? name : `${withoutUnit(name)} (${unit}/${area})`;
}

function pricesOf(state: SessionState, option: string, given: unknown): Map<number, number> {
  const prices = new Map<number, number>();
  for (const [name, price] of amountsOf(option, given, "{ pulpwood: 10, sawtimber: 28 }")) {
    const { column, factor } = measureNamed(state, "stand", asAmount(columnsOf(state, "stand"), name));
    const index = columnsOf(state, "stand").indexOf(column);
    if (prices.has(index))
      throw new GystError(`The option ${option} names "${column.label}" twice. Give it one price.`);
    prices.set(index, perOwnUnit(name, column, price, factor));
  }
  return prices;
}

function agesInYear(age: Column, given?: string): number {
  const years = yearsIn(given ?? age.unit ?? (age.key === "months" ? "months" : "yr"));
  if (years) return Math.round(1 / years);
  throw new GystError(
    `"${age.label}" is in ${quote(age.unit)}, not a unit of age that is known. Give ageUnit: "years" or "months".`,
  );
}

type Costs = Pick<Terms, "datedCosts" | "treatmentCosts" | keyof typeof COSTS>;

function costsOf(state: SessionState, given: unknown, warnings: string[]): Costs {
  const columns = [columnsOf(state), ...Object.values(state.model.views)].flat().filter(({ type }) => type !== "char");
  const named = { annual: 0, thinning: 0, harvest: 0 };
  const datedCosts: [number, number][] = [];
  const treatmentCosts = new Map<string, number>();
  const amounts = amountsOf("costs", given, "{ 0: 300, annual: 8 }");
  for (const [name, amount] of amounts) {
    if (/^\d+(\.\d+)?$/.test(name)) datedCosts.push([Number(name), amount]);
    else if (Object.hasOwn(named, name)) named[name as keyof typeof named] = amount;
    else if (findColumn(columns, name) >= 0) {
      const { index, factor, doubts } = namedColumn(columns, asAmount(columns, name), "the costs");
      warnings.push(...doubts);
      const role = viewNames(state.model)
        .map((view) => rolesOf(state.model, view))
        .map((roles) => roles.of(roles.columns.indexOf(columns[index])))
        .find(Boolean);
      if (role && role !== "treatment") throw notATreatment(columns[index].key);
      treatmentCosts.set(columns[index].key, perOwnUnit(name, columns[index], amount, factor));
    } else {
      throw new GystError(
        `There is no cost called ${quote(name)}.${didYouMean(name, [...Object.keys(named), ...columns.map(({ key }) => key)])} ` +
          "Date a cost by its age, like { 0: 300 } for planting, or name annual, thinning, harvest or a treatment column.",
      );
    }
  }
  const negative = amounts.filter(([, amount]) => amount < 0).map(([name, amount]) => `${name}: ${amount}`);
  if (negative.length > 0) {
    warnings.push(
      `A cost below zero is counted as income (${negative.join(", ")}). If it is money paid out, leave out the minus sign.`,
    );
  }
  return { ...named, datedCosts, treatmentCosts };
}

export function termsOf(state: SessionState, options: Partial<EconomicsOptions>): Terms {
  const roles = standRoles(state, "economics");
  const { columns, clock } = roles;
  const indexOf = (name: unknown): number => columns.indexOf(numberColumn(state, "stand", name));
  const age = options.age === undefined ? clock : indexOf(options.age);
  if (age < 0)
    throw new GystError(`There is no age column in ${viewPhrase(state, "stand")}. Name it, like age: "period".`);
  if (options.age === undefined && lacksAges(state)) {
    throw new GystError(
      "economics needs the age of each stand to value a rotation, and these have none. Enter their ages, or give " +
        `age: "${roles.column("year")?.key}" to value their cuts over the years that were grown.`,
    );
  }
  const prices = pricesOf(state, "prices", options.prices);
  if (prices.size === 0)
    throw new GystError("The option prices is empty. Price a product, like prices: { volume: 30 }.");
  const removals = new Map(roles.removals);
  for (const [product, removal] of Object.entries(options.removals ?? {}))
    removals.set(indexOf(product), indexOf(removal));

  const thinningPrices = new Map([...prices, ...pricesOf(state, "thinningPrices", options.thinningPrices ?? {})]);
  const warnings = overlapWarnings(columns, prices, thinningPrices);
  const suspect = columns[roles.possibleRemovals[0]];
  if (suspect && options.removals === undefined) {
    const remedy = `removals: { ${columns[[...prices.keys()][0]].key}: "${suspect.key}" }`;
    warnings.push(
      `No thinnings are counted. If "${suspect.label}" reports them, give ${remedy}; if not, removals: {}.`,
    );
  }
  const costs = costsOf(state, options.costs ?? {}, warnings);
  const isDeclared = roles.declared && (roles.of(age) === "age" || roles.of(age) === "year");
  const horizon = isDeclared && roles.of(age) === "year";
  if (options.start !== undefined && !horizon)
    throw new GystError(
      "start is for stands that are valued by year. A rotation is discounted to age 0, so leave it out.",
    );
  return {
    ...costs,
    start: options.start,
    age: columns[age],
    isDeclared,
    horizon,
    agesInYear: agesInYear(columns[age], options.ageUnit),
    rate: options.rate!,
    prices: [...prices],
    thinningPrices,
    removals,
    cutAt: { ...defaultsOf(ECONOMICS_OPTIONS), ...options }.cutAt!,
    treatments: [...costs.treatmentCosts.keys()],
    warnings,
  };
}
