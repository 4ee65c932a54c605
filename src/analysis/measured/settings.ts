// A plot's settings, such as its region or site index, are often written at its first visit only. Left blank at the next,
// they would silently become the model's defaults.
import { listOf } from "../report.js";
import type { MeasuredTable } from "./table.js";
import { valueAt, type Visits } from "./visits.js";

/** Fills each blank setting of a visit from the visit before, and warns of blanks that may or may not be settings. */
export function carrySettings(table: MeasuredTable, { byPlot }: Visits): string[] {
  const { roles, view, lines } = table;
  const height = view === "stand" ? roles.index("height") : -1;
  const doubtful: string[] = [];
  for (const at of table.filled) {
    const [role, { key, type, projectable }] = [roles.of(at), roles.columns[at]];
    const describesPlot = (view === "stand" || roles.belongsToPlot(at)) && !projectable && !key.startsWith("ingrowth");
    if (!describesPlot || (role && role !== "species" && role !== "siteIndex")) continue;
    for (const visits of byPlot) {
      // No projection starts from the last visit.
      for (let i = 1; i < visits.length - 1; i++) {
        const earlier = valueAt(table, visits[i - 1], at);
        if (Number.isNaN(earlier) || !Number.isNaN(valueAt(table, visits[i], at))) continue;
        if (role === "siteIndex" && valueAt(table, visits[i], height) > 0) continue;
        if (role || type === "char" || view !== "stand") lines.cells[visits[i].from * lines.width + at] = earlier;
        else if (!doubtful.includes(key)) doubtful.push(key);
      }
    }
  }
  if (doubtful.length === 0) return [];
  return [
    `Some visits leave ${listOf(doubtful)} blank after an earlier one gave a value, so the model chose its own. If the value still holds, repeat it at each visit.`,
  ];
}
