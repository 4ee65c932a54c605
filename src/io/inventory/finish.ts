// What is settled once a table's rows are in their blocks.
import type { Cell } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";
import type { Table } from "../table/doubts.js";
import type { Settings } from "../table/options.js";
import { columnFor } from "./kind.js";

/**
 * Whether the blocks whose rows differ in age are plots that were measured several times, as opposed to trees of several
 * ages. Visits repeat the trees' numbers, or else come one after another with several trees of the same species each.
 */
export function agesAreVisits({ roles, rows }: Table): boolean {
  const [age, species, id] = [roles.index("age"), roles.index("species"), columnFor(roles, "treeId")];
  let lead = 0;
  for (const [from, to] of rows.blocks) {
    const all = Array.from({ length: to - from }, (_, i) => from + i);
    const byAge = groupBy(all, (row) => rows.cell(row, age));
    if (byAge.size - Number(byAge.has(null)) < 2) continue;
    const visits = [...byAge.values()];
    const distinct = (column: number, some: readonly number[]): Set<Cell> =>
      new Set(some.map((row) => rows.cell(row, column)));
    const ids = distinct(id, all);
    const repeatsTrees =
      !ids.has(null) &&
      ids.size <= all.length * 0.75 &&
      visits.every((some) => distinct(id, some).size === some.length);
    const first = distinct(species, visits[0]);
    const comeInTurn = visits.every(
      (some) =>
        some.length > 1 &&
        some.at(-1)! - some[0] === some.length - 1 &&
        some.some((row) => first.has(rows.cell(row, species))),
    );
    lead += !byAge.has(null) && (repeatsTrees || comeInTurn) ? 1 : -1;
  }
  return lead > 0;
}

/** A plot that has one row, with nothing in it but the plot's own values, has no trees. Gives whether any does. */
export function markEmptyPlots({ roles, rows, filled }: Table): boolean {
  const trees = roles.index("trees");
  if (!filled.includes(trees) || !filled.includes(roles.index("dbh"))) return false;
  const own = filled.filter((column) => !roles.belongsToPlot(column));
  const empty = rows.blocks.filter(
    ([from, to]) => to - from === 1 && own.every((column) => rows.cell(from, column) === null),
  );
  for (const [row] of empty) rows.put(row, trees, 0);
  return empty.length > 0;
}

/** Whether the numbers of trees are so small and so whole that they are more likely counts than trees per acre. */
export function looksTallied(counts: Iterable<Cell>, isCountColumn = false): boolean {
  let [rows, sum] = [0, 0];
  for (const value of counts) {
    if (value !== null && !Number.isInteger(value)) return false;
    rows++;
    sum += (value as number | null) ?? 1;
  }
  return sum > 0 && (isCountColumn ? sum / rows < 8 : rows >= 5 && sum / rows < 2);
}

export function tallyDoubt(name: string, { spell }: Settings): string {
  return (
    `${name}: the numbers of trees look like counts on a plot, but were read as trees per acre or hectare. For a tally, give ` +
    `its design, like ${spell("cruise", { baf: 10 })} or ${spell("cruise", { plotArea: 0.1 })}.`
  );
}
