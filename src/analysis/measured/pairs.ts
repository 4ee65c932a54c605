// Pairs of visits: a plot as it started, and as it was found later.
import { GystError } from "../../engine/errors.js";
import { count } from "../../shared/text.js";
import type { MeasuredTable } from "./table.js";
import { valueAt, type Visit, type Visits } from "./visits.js";

export const STARTS = ["previous", "first", "all"] as const;
export type Start = (typeof STARTS)[number];

export interface Pair {
  /** The plot's number, from 0. */
  readonly plot: number;
  /** The starting visit, those between, and the later one. */
  readonly visits: readonly Visit[];
  /** In the unit of the model's clock. */
  readonly length: number;
}

export interface Skipped {
  readonly pair: Pair;
  readonly cause: string;
}

export const CUT = "Trees were cut in the interval, and the thinning is not given.";

export const firstOf = ({ visits }: Pair): Visit => visits[0];
export const lastOf = ({ visits }: Pair): Visit => visits[visits.length - 1];

/** Whether every cut among some visits was made by a treatment that the visit before it gives. */
function cutsAreGiven(table: MeasuredTable, visits: readonly Visit[], thinnings: readonly number[]): boolean {
  const gives = (visit?: Visit): boolean => !!visit && thinnings.some((column) => valueAt(table, visit, column) > 0);
  const isGiven = (visit: Visit, i: number): boolean =>
    gives(visits[i - 1]) || (visits[i - 1].time === visit.time && gives(visit));
  return visits.every((visit, i) => i === 0 || !visit.afterCut || isGiven(visit, i));
}

export function pairsOf(
  table: MeasuredTable,
  { byPlot, factor }: Visits,
  from: Start,
): { pairs: Pair[]; skipped: Skipped[] } {
  const { roles } = table;
  const thinnings = roles.all("treatment").filter((column) => roles.cuts(column) && table.filled.includes(column));
  const [pairs, skipped]: [Pair[], Skipped[]] = [[], []];
  byPlot.forEach((visits, plot) => {
    // Of two rows at one time, the first ends an interval and the second starts the next.
    for (let i = 0, starts = 0; i < visits.length - 1; i++) {
      if (visits[i + 1].time === visits[i].time) continue;
      if (from === "first" && starts++ > 0) break;
      for (let j = i + 1; j < (from === "previous" ? i + 2 : visits.length); j++) {
        if (visits[j].time === visits[j - 1].time) continue;
        const length = Math.round((visits[j].time - visits[i].time) * factor * 1e8) / 1e8;
        const pair = { plot, visits: visits.slice(i, j + 1), length };
        if (cutsAreGiven(table, pair.visits, thinnings)) pairs.push(pair);
        else skipped.push({ pair, cause: CUT });
      }
    }
  });
  if (pairs.length + skipped.length > 0) return { pairs, skipped };
  throw new GystError(
    `${table.name} has ${count(byPlot.length, "plot")}, and none was measured twice. Give a row for each plot and visit, ` +
      'under the same name each time. If a wrong column was taken for that name, give the right one, like plot: "ID".',
  );
}
