// Visits are dated by the calendar, and some models count their years from the start of a run.
import type { Model } from "../../engine/model/model.js";
import { rolesOf } from "../../shared/roles.js";
import { yearsIn } from "../../shared/units.js";
import { countsYears, LAST_COUNTED_YEAR, type MeasuredTable } from "./table.js";
import { yearOf, type Visits } from "./visits.js";

/** Gives such a model the years since each plot's first visit. The visits keep their own times, for the tables. */
export function countYearsFromStart(model: Model, table: MeasuredTable, { byPlot }: Visits): void {
  const { lines } = table;
  const roles = rolesOf(model, table.view);
  if (!countsYears(roles)) return;
  const at = roles.index("year");
  const unit = yearsIn(roles.columns[at].unit ?? "") ?? 1;
  for (const visits of byPlot) {
    const years = visits.map((visit) => yearOf(table, visit));
    const first = years.find((year) => !Number.isNaN(year)) ?? NaN;
    if (!(first > LAST_COUNTED_YEAR)) continue;
    visits.forEach(({ from, to }, i) => {
      for (let line = from; line < to; line++) lines.cells[line * lines.width + at] = (years[i] - first) / unit;
    });
  }
}
