// A pair starts from what was measured at its first visit, so the model knows nothing of a treatment before that.
import { count } from "../../shared/text.js";
import { firstOf, type Pair } from "./pairs.js";
import type { MeasuredTable } from "./table.js";
import { valueAt, type Visit, type Visits } from "./visits.js";

/** Warns of pairs that start after a treatment, if the model takes treatments and has state to remember them in. */
export function forgottenTreatments(
  name: string,
  table: MeasuredTable,
  { byPlot, time }: Visits,
  pairs: readonly Pair[],
  kept: readonly number[],
): string[] {
  const { roles, filled } = table;
  if (roles.index("state") < 0 || roles.index("treatment") < 0) return [];
  const [treatments, states] = (["treatment", "state"] as const).map((role) =>
    roles.all(role).filter((at) => filled.includes(at)),
  );
  const hasCuts = roles.all("treatment").some((at) => roles.cuts(at));
  const isCut = (visit: Visit): boolean => hasCuts && visit.afterCut;
  if (treatments.length + states.length === 0 && !byPlot.some((visits) => visits.some(isCut))) return [];

  const hasState = (visit: Visit): boolean => states.some((at) => !Number.isNaN(valueAt(table, visit, at)));
  const uninformed = new Set<Visit>();
  for (const visits of byPlot) {
    let hasPast = false;
    for (const visit of visits) {
      hasPast ||= isCut(visit);
      if (hasPast && !hasState(visit)) uninformed.add(visit);
      hasPast ||= [...treatments, ...states].some((at) => valueAt(table, visit, at) > 0);
    }
  }
  const starts = kept.map((pair) => firstOf(pairs[pair])).filter((visit) => uninformed.has(visit));
  if (starts.length === 0) return [];
  return [
    `In ${starts.length} of ${count(kept.length, "pair")} (first in plot ${starts[0].plot} from ${time} ${+starts[0].time.toFixed(2)}), ` +
      `the plot was treated before the starting visit, and ${name} takes it for untreated. Any lasting response is ` +
      `left out, and counts as the model's error. Use from: "first" with each treatment in the model's own columns, or ` +
      "give every starting visit the columns in which the model keeps past treatments.",
  ];
}
