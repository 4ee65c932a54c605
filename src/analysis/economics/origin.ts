// The year to which a run with no age is discounted. No step records it, so it is guessed where the starting row is gone.
import { GystError } from "../../engine/errors.js";
import { inputOf } from "../../engine/session/inputs.js";
import type { Leg } from "../../engine/session/lineage.js";
import { plotCell } from "../../engine/store/piece.js";
import { rolesOf } from "../../shared/roles.js";
import type { Course } from "../runs/follow.js";
import { valueAt } from "../runs/points.js";
import { runPhrase } from "../runs/runs.js";
import type { Terms } from "./terms.js";

/** A year below this counts from the start of a projection, and any other is a calendar year. */
const FIRST_CALENDAR_YEAR = 1000;

/** The year of the row that was first grown, unless that row is gone or came from a file with an earlier past. */
function statedStart({ run: { state }, legs, done }: Course): number | undefined {
  const first = legs.findIndex(({ step }) => step.action === "grow");
  const hasPast = (leg: Leg): boolean =>
    leg.step.action === "read" && (leg.last > leg.first || leg.source >= 0 || done.has(leg));
  if (first < 1 || legs.some(hasPast)) return undefined;
  const input = inputOf(state, legs[first - 1], legs[first]);
  return input && Number(plotCell(input, rolesOf(state.model, input.view).index("year")));
}

function earliestYear({ points, run }: Course, { age }: Terms): number {
  return points[0] ? Number(valueAt(points[0], run.state.model.views.stand!.indexOf(age))) : 0;
}

/** Nothing in a table says whether its first row is where its run began. */
function likelyStart({ points, stages }: Course, earliest: number, warn: (text: string) => void): number {
  const isCalendar = earliest >= FIRST_CALENDAR_YEAR;
  const startsLate = points[1]?.cut || stages.find(({ segment }) => segment)?.leg.step.action === "grow";
  const start = isCalendar ? earliest : 0;
  if (isCalendar ? startsLate : earliest > 0) {
    warn(
      `the starting row is gone or was read from a table, so values are discounted to year ${start}. If it began in another, give start: YEAR.`,
    );
  }
  return start;
}

export function originOf(course: Course, terms: Terms, warn: (text: string) => void): number {
  const earliest = earliestYear(course, terms);
  if (terms.start !== undefined && terms.start > earliest) {
    throw new GystError(
      `The option start is ${terms.start}, but ${runPhrase(course.run)} has been grown since year ${earliest}. Give ${earliest} or an earlier year.`,
    );
  }
  const origin = terms.start ?? statedStart(course) ?? likelyStart(course, earliest, warn);
  for (const [year] of terms.datedCosts.filter(([year]) => year < origin))
    warn(`the cost in year ${year} is before the start, and is not charged. Date a cost at the start as ${origin}.`);
  return origin;
}
