// Which of an inventory's blocks are one plot at different dates, so that a mean does not count the plot twice.
import type { PlotVisit } from "../../engine/session/steps.js";
import type { Group } from "./groups.js";
import type { Plan } from "./plan.js";

/** FIA gives a plot a new control number at each visit, and measures its shares again. */
const CHANGES_EACH_VISIT = /(?:^|_)CN$|^CONDPROP/i;

/** The plot and visit of every block, or nothing if no plot was visited twice. `headers` are the table's. */
export function visitsOf(groups: readonly Group[], plan: Plan, headers: readonly string[]): PlotVisit[] | undefined {
  const isVisit = plan.keys.map(({ at }) => plan.visits.includes(at));
  const isPlace = plan.keys.map(({ at }, i) => !isVisit[i] && !CHANGES_EACH_VISIT.test(headers[at] ?? ""));
  const hasPlace = plan.keys.some(({ at }, i) => isPlace[i] && !/^CONDID$/i.test(headers[at] ?? ""));
  const visits = groups.map(({ name, texts, facts }): PlotVisit => {
    const place = facts.plot
      ? [facts.state, facts.county, facts.plot]
      : texts.filter((_, i) => isPlace[i] || (!hasPlace && !isVisit[i]));
    return [name ?? "", place.join("-"), facts.year ?? texts.filter((_, i) => isVisit[i]).join(" ")];
  });
  const dates = new Map(visits.map(([, plot, visit]) => [plot, visit]));
  return visits.some(([, plot, visit]) => dates.get(plot) !== visit) ? visits : undefined;
}
