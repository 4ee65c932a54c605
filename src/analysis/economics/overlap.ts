// Products that count the same wood, so that pricing both pays for it twice.
import { findColumn } from "../../shared/names.js";
import type { Column } from "../../shared/types.js";

/** The columns that a product is part of, the nearest first. */
function wholesOf(columns: readonly Column[], product: number): number[] {
  const chain = [product];
  for (let key; (key = columns[chain.at(-1)!].partOf) !== undefined;) {
    const whole = findColumn(columns, key);
    if (whole < 0 || chain.includes(whole)) break;
    chain.push(whole);
  }
  return chain.slice(1);
}

/** A warning for each priced product that holds other priced ones, in any of these lists of prices. */
export function overlapWarnings(columns: readonly Column[], ...lists: ReadonlyMap<number, number>[]): string[] {
  const parts = new Map<number, Set<string>>();
  for (const prices of lists) {
    for (const [product, price] of prices) {
      const whole = wholesOf(columns, product).find((at) => prices.get(at));
      if (price && whole !== undefined) parts.set(whole, (parts.get(whole) ?? new Set()).add(columns[product].key));
    }
  }
  return [...parts].map(([whole, keys]) => {
    const [own, { key }] = [[...keys].join(", "), columns[whole]];
    return (
      `The wood in ${own} is also in ${key}, and both have a price, so it is paid for twice. Price one or the other, ` +
      `unless the price of ${own} is only a premium on top of that of ${key}.`
    );
  });
}
