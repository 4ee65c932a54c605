// Which of an inventory's blocks are one plot, at different dates or in parts, so that a mean counts the plot once.
import type { PlotVisit } from "../../engine/session/steps.js";
import type { Group } from "./groups.js";
import type { Plan } from "./plan.js";

/** FIA gives a plot a new control number at each visit. */
const CHANGES_EACH_VISIT = /(?:^|_)CN$/i;
const DIVIDES_A_PLOT = /^COND(?:ID$|PROP)/i;

/** The plot, visit and share of every block, or nothing if each is a whole plot of its own. `headers` are the table's. */
export function visitsOf(groups: readonly Group[], plan: Plan, headers: readonly string[]): PlotVisit[] | undefined {
  const isVisit = plan.keys.map(({ at }) => plan.visits.includes(at));
  const isOfPlot = plan.keys.map(({ at }, i) => !isVisit[i] && !DIVIDES_A_PLOT.test(headers[at] ?? ""));
  const isPlace = plan.keys.map(({ at }, i) => isOfPlot[i] && !CHANGES_EACH_VISIT.test(headers[at] ?? ""));
  const naming = isPlace.includes(true) ? isPlace : isOfPlot;
  const shareOf = ({ facts }: Group): number | undefined => facts.share || facts.subplotShare || undefined;
  const isDivided = groups.some((group) => (shareOf(group) ?? 1) < 1);
  const visits = groups.map((group): PlotVisit => {
    const { name, texts, facts } = group;
    const place = facts.plot ? [facts.state, facts.county, facts.plot] : texts.filter((_, i) => naming[i]);
    const date = facts.year ?? texts.filter((_, i) => isVisit[i]).join(" ");
    const share = isDivided ? shareOf(group) : undefined;
    return share ? [name ?? "", place.join("-"), date, share] : [name ?? "", place.join("-"), date];
  });
  const dates = new Map(visits.map(([, plot, visit]) => [plot, visit]));
  return isDivided || visits.some(([, plot, visit]) => dates.get(plot) !== visit) ? visits : undefined;
}
