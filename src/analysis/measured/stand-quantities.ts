// The quantities of a table that has a row for each plot and visit.
import type { Model } from "../../engine/model/model.js";
import { findColumn } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import type { Role } from "../../shared/types.js";
import { firstOf, lastOf, type Pair } from "./pairs.js";
import { predicted, type Quantity } from "./quantity.js";
import { ingrowthKey, type MeasuredTable } from "./table.js";
import { valueAt } from "./visits.js";

const NEVER_SCORED: readonly (Role | undefined)[] = ["name", "age", "year", "step", "treatment", "removal", "state"];
const ALWAYS_GROWN: readonly (Role | undefined)[] = ["trees", "basalArea", "qmd", "dbh", "height", "product"];

export function standQuantities(
  model: Model,
  table: MeasuredTable,
  pairs: readonly Pair[],
  subtracts: boolean,
): Quantity[] {
  const roles = rolesOf(model, "stand");
  const indexes = Int32Array.from(pairs.keys());
  const valuesOf = (value: (pair: Pair) => number): Float64Array => new Float64Array(pairs.map(value));
  return roles.columns.flatMap((column, at): Quantity[] => {
    if (column.type === "char" || !table.filled.includes(at) || NEVER_SCORED.includes(roles.of(at))) return [];
    const grownIn = subtracts ? findColumn(table.roles.columns, ingrowthKey(column)) : -1;
    // The row after a cut repeats the visit, and must not add its ingrowth again.
    const ingrowthOf = ({ visits }: Pair): number =>
      visits.reduce(
        (sum, visit, i) =>
          i === 0 || visit.time === visits[i - 1].time ? sum : sum + (valueAt(table, visit, grownIn) || 0),
        0,
      );
    const ingrowth = grownIn >= roles.columns.length ? valuesOf(ingrowthOf) : undefined;
    const observed = valuesOf((pair) => valueAt(table, lastOf(pair), at));
    return [
      {
        column,
        pairs: indexes,
        start: valuesOf((pair) => valueAt(table, firstOf(pair), at)),
        observed: ingrowth ? observed.map((total, i) => Math.max(0, total - ingrowth[i])) : observed,
        ingrowth,
        usual: column.projectable || ALWAYS_GROWN.includes(roles.of(at)),
        predict: (projected) => predicted(projected, indexes, (stands, pair) => stands.value(pair, at)),
      },
    ];
  });
}
