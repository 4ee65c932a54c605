// The lines of a table of measurements as each plot's visits, in order of time.
import { GystError } from "../../engine/errors.js";
import { quote } from "../../shared/text.js";
import { yearsIn } from "../../shared/units.js";
import { groupBy } from "../../shared/values.js";
import type { MeasuredTable } from "./table.js";

export interface Visit {
  readonly plot: string;
  /** Its lines in the table. */
  readonly from: number;
  readonly to: number;
  /** Its age or year. */
  time: number;
  /** Trees were cut since the visit before. */
  afterCut: boolean;
}

export interface Visits {
  readonly byPlot: readonly (readonly Visit[])[];
  readonly time: "age" | "year";
  /** What a difference in time is multiplied by, to be in the unit of the model's clock. */
  readonly factor: number;
}

/** A plot's value at a visit: the first that any of its lines has. NaN is a blank. */
export function valueAt({ lines }: MeasuredTable, { from, to }: Visit, column: number): number {
  let value = NaN;
  for (let line = from; line < to && column >= 0 && value !== value; line++)
    value = lines.cells[line * lines.width + column];
  return value;
}

function unordered(table: MeasuredTable): Visit[] {
  const { plots, view, lines } = table;
  const isBlank = (line: number): boolean =>
    plots[line] === undefined || table.filled.every((column) => Number.isNaN(lines.cells[line * lines.width + column]));
  const visits: Visit[] = [];
  for (let from = 0, to = 1; from < plots.length; from = to++) {
    if (isBlank(from)) continue;
    while (view !== "stand" && to < plots.length && !isBlank(to)) to++;
    visits.push({ plot: plots[from]!, from, to, time: NaN, afterCut: false });
  }
  return visits;
}

/** The year of a visit. Where an inventory's tables were joined, the reader knows it better than the table of trees. */
export function yearOf(table: MeasuredTable, visit: Visit): number {
  const [read, stated] = [valueAt(table, visit, table.roles.index("year")), table.years[visit.from]];
  return Number.isNaN(read) || Math.abs(read - stated) < 1 ? stated : read;
}

/** Ages are used where they keep pace with the years. An inventory's ages are often estimated anew at each visit. */
function timeOf(table: MeasuredTable, plots: readonly Visit[][], yearsPerAge: number): Visits["time"] {
  const ageOf = (visit: Visit): number => valueAt(table, visit, table.roles.index("age"));
  const visits = plots.flat();
  const [ageless, undated] = [ageOf, (visit: Visit) => yearOf(table, visit)].map((of) =>
    visits.filter((visit) => Number.isNaN(of(visit))),
  );
  if (ageless.length > 0 && undated.length > 0) {
    const [lacking, what] = ageless.length <= undated.length ? [ageless, "age"] : [undated, "year"];
    throw new GystError(
      `${table.name}, row ${table.numbers[lacking[0].from]}: the ${what} is blank, so the visit cannot be placed in time. ` +
        "Give every visit an age, or give every visit a year.",
    );
  }
  if (undated.length > 0 || ageless.length > 0) return undated.length > 0 ? "age" : "year";
  const birthOf = (visit: Visit): number => yearOf(table, visit) - ageOf(visit) * yearsPerAge;
  const keepsPace = (own: readonly Visit[]): boolean =>
    own.every((visit) => Math.abs(birthOf(visit) - birthOf(own[0])) <= 1);
  const areFiner = yearsPerAge < 1 || visits.every((visit) => Number.isInteger(yearOf(table, visit)));
  return areFiner && plots.every(keepsPace) ? "age" : "year";
}

/** Two rows at one time are the stand before and after a cut, so one must have more trees or more basal area. */
function order(table: MeasuredTable, visits: Visit[], time: Visits["time"]): void {
  const stocking = (["trees", "basalArea"] as const).map((role) => table.roles.index(role));
  const gain = (a: Visit, b: Visit): number[] =>
    stocking.map((column) => valueAt(table, b, column) - valueAt(table, a, column));
  visits.sort((a, b) => a.time - b.time || (gain(a, b).find(Boolean) ?? 0));
  for (let i = 1; i < visits.length; i++) {
    const [before, after] = [visits[i - 1], visits[i]];
    if (before.time !== after.time) continue;
    const changes = gain(before, after).filter((change) => !Number.isNaN(change));
    const isCut = changes.every((change) => change <= 0) && (changes.length === 0 || changes.some(Boolean));
    if (table.view === "stand" && isCut && visits[i - 2]?.time !== after.time && after.plot !== "") {
      after.afterCut = true;
      continue;
    }
    const rows = [before, after].map(({ from }) => table.numbers[from]).sort((a, b) => a - b);
    const whose = after.plot === "" ? "no column names the plots, and there are" : `plot ${quote(after.plot)} has`;
    throw new GystError(
      `${table.name}, rows ${rows.join(" and ")}: ${whose} two visits at ${time} ${after.time} that are not one stand before ` +
        'and after a cut. Take out a repeated row, or name the columns that tell plots apart, like plot: ["site", "plot"].',
    );
  }
}

/** `yearsPerUnit` is the length in years of one unit of the model's clock. */
export function visitsOf(table: MeasuredTable, yearsPerUnit: number): Visits {
  const byName = groupBy(unordered(table), ({ plot }) => plot);
  const byPlot = [...byName.values()];
  const time = timeOf(table, byPlot, yearsIn(table.roles.column("age")?.unit ?? "") ?? 1);
  const cutLines = new Set(table.cuts.map(({ line }) => line));
  for (const visits of byPlot) {
    for (const visit of visits) {
      visit.time = time === "age" ? valueAt(table, visit, table.roles.index("age")) : yearOf(table, visit);
      visit.afterCut = table.view === "stand" && cutLines.has(visit.from);
    }
    order(table, visits, time);
    // A removal on the row before a cut is that cut, and no earlier one.
    visits.forEach((visit, i) => visits[i + 1]?.time === visit.time && (visit.afterCut = false));
  }
  for (const { plot, year, age } of table.view === "stand" ? [] : table.cuts) {
    const isAfter = (visit: Visit): boolean =>
      Number.isNaN(year) ? visit.time >= age : table.years[visit.from] >= year;
    const visit = byName.get(plot)?.find(isAfter);
    if (visit) visit.afterCut = true;
  }
  return { byPlot, time, factor: time === "age" ? 1 : 1 / yearsPerUnit };
}
