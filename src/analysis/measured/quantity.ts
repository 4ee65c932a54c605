// What a projection is scored on.
import type { Column } from "../../shared/types.js";
import type { Stands } from "./calls.js";
import type { Projected } from "./project.js";

/** Every array has an item for each pair, or for each surviving tree of each pair. NaN is a blank. */
export interface Quantity {
  readonly column: Column;
  /** The index of each item's pair. */
  readonly pairs: Int32Array;
  /** For trees, each one's line in the table at the starting visit. */
  readonly lines?: Int32Array;
  readonly start: Float64Array;
  readonly observed: Float64Array;
  /** What was left out of each observed value, because it grew in. */
  readonly ingrowth?: Float64Array;
  /** Whether it is scored when no columns are named. */
  readonly usual: boolean;
  predict(projected: Projected): Float64Array;
}

/** Each item's projected value, with a straight line through a step that went too far. */
export function predicted(
  { end, before, shares, causes }: Projected,
  pairs: Int32Array,
  valueIn: (stands: Stands, pair: number, item: number) => number,
): Float64Array {
  const values = new Float64Array(pairs.length);
  for (let item = 0; item < pairs.length; item++) {
    const pair = pairs[item];
    const last = causes.has(pair) ? NaN : valueIn(end, pair, item);
    values[item] = shares[pair] === 1 ? last : shares[pair] * last + (1 - shares[pair]) * valueIn(before, pair, item);
  }
  return values;
}
