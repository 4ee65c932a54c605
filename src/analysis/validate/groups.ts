// The items of a quantity, divided by the length of their projection or by a column of the measurements.
import { groupBy } from "../../shared/values.js";
import { firstOf } from "../measured/pairs.js";
import type { Scored, Trial } from "../measured/trial.js";

export interface Group {
  readonly by: string;
  readonly name: string;
  readonly items: readonly number[];
}

const MOST_LENGTHS = 6;

/** Groups of up to this many numbers are codes, such as strata. More are a measure, which is put in classes. */
const MOST_CODES = 12;

function inClasses(by: string, items: readonly number[], valueOf: (item: number) => number, most: number): Group[] {
  const distinct = groupBy(items, valueOf);
  const values = [...distinct.keys()].sort((a, b) => a - b);
  if (values.length <= most) return values.map((value) => ({ by, name: String(value), items: distinct.get(value)! }));
  const least = (values.at(-1)! - values[0]) / (MOST_LENGTHS - 1);
  const width = [1, 2, 5, 10].map((size) => size * 10 ** Math.floor(Math.log10(least))).find((size) => size >= least)!;
  const edge = (index: number): number => +(index * width).toPrecision(12);
  const isWhole = values.every(Number.isInteger);
  const nameOf = (index: number): string =>
    !isWhole ? `${edge(index)} to under ${edge(index + 1)}` : `${edge(index)} to ${edge(index + 1) - 1}`;
  return [...groupBy(items, (item) => Math.floor(valueOf(item) / width + 1e-9))]
    .sort(([a], [b]) => a - b)
    .map(([index, some]) => ({ by, name: nameOf(index), items: some }));
}

/** Lengths are taken to the nearest whole year or month, unless some are shorter than that. */
export function byLength({ projected: { lengths } }: Trial, { items, pairs }: Scored): Group[] {
  const isShort = items.some((item) => lengths[pairs[item]] < 1);
  return inClasses(
    "length",
    [...items],
    (item) => (isShort ? lengths[pairs[item]] : Math.round(lengths[pairs[item]])),
    MOST_LENGTHS,
  );
}

/** By the starting visit's value. A column that differs among a plot's trees, such as species, cannot divide its totals. */
export function byColumn({ table, pairs }: Trial, quantity: Scored, header: string): Group[] {
  const texts = table.others.get(header)!;
  const ofPlots = quantity.lines
    ? []
    : pairs.map(firstOf).map(({ from, to }) => [...new Set(texts.slice(from, to))].filter(Boolean));
  if (ofPlots.some((own) => own.length > 1)) return [];
  const textOf = (item: number): string =>
    (quantity.lines ? texts[quantity.lines[item]] : ofPlots[quantity.pairs[item]][0]) ?? "";
  const groups = groupBy(quantity.items, textOf);
  const blanks = groups.has("") ? [{ by: header, name: "(blank)", items: groups.get("")! }] : [];
  groups.delete("");
  if (
    groups.size > MOST_CODES &&
    !/species|spcd|plot|stand|code|type/i.test(header) &&
    [...groups.keys()].every((text) => Number.isFinite(Number(text)))
  ) {
    return [...inClasses(header, [...groups.values()].flat(), (item) => Number(textOf(item)), MOST_CODES), ...blanks];
  }
  const named = [...groups].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
  return [...named.map(([name, items]) => ({ by: header, name, items })), ...blanks];
}
