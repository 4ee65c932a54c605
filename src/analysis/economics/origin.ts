// The year to which a run with no age is discounted. It must not depend on which of the run's rows were kept.
import { inputOf } from "../../engine/session/inputs.js";
import type { Leg } from "../../engine/session/lineage.js";
import { plotCell } from "../../engine/store/piece.js";
import { rolesOf } from "../../shared/roles.js";
import type { Column } from "../../shared/types.js";
import type { Course } from "../runs/follow.js";
import { valueAt } from "../runs/points.js";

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

export function originOf(course: Course, year: Column, warn: (text: string) => void): number {
  const stated = statedStart(course);
  if (stated !== undefined) return stated;
  const { points, stages, run } = course;
  const earliest = points.length > 0 ? Number(valueAt(points[0], run.state.model.views.stand!.indexOf(year))) : 0;
  if (earliest < FIRST_CALENDAR_YEAR) return 0;
  if (stages.find(({ segment }) => segment)?.leg.step.action === "grow") {
    warn(
      `the first row was overwritten, so values are discounted to ${earliest}, which may be after the start. Grow it without overwrite.`,
    );
  }
  return earliest;
}
