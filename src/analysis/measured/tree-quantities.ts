// The quantities of a table that has a row for each tree and visit. What is observed is the starting cohort: its
// survivors, each standing for as many trees as it did at the start.
import { GystError } from "../../engine/errors.js";
import type { Model } from "../../engine/model/model.js";
import { textAt } from "../../engine/store/texts.js";
import { rolesOf, type Roles } from "../../shared/roles.js";
import { quote } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { areaOf, conversionFactor } from "../../shared/units.js";
import { resultColumn } from "../result-table.js";
import type { Stands } from "./calls.js";
import { firstOf, lastOf, type Pair } from "./pairs.js";
import { idColumn, type Projected } from "./project.js";
import { predicted, type Quantity } from "./quantity.js";
import type { MeasuredTable } from "./table.js";
import type { Visit } from "./visits.js";

/** The number of trees, and the sum of their squared diameters. */
type Totals = readonly [trees: number, squares: number];

/** A visit's lines by the names of their trees. */
function treesAt(table: MeasuredTable, { from, to, plot }: Visit): Map<string, number> {
  const lines = new Map<string, number>();
  for (let line = from; line < to; line++) {
    const name = table.trees![line];
    // A plot with no living tree has one line, with no trees on it.
    if (table.lines.cells[line * table.lines.width + table.roles.index("trees")] === 0) continue;
    if (name === "" || lines.has(name)) {
      const fault =
        name === ""
          ? "a tree has no number"
          : `tree ${quote(name)} is listed twice at one visit, first in row ${table.numbers[lines.get(name)!]}`;
      throw new GystError(
        `${table.name}, row ${table.numbers[line]}: in plot ${quote(plot)}, ${fault}. Give each tree of a plot a number of its own, so that it can be found again.`,
      );
    }
    lines.set(name, line);
  }
  return lines;
}

/** Trees, basal area and quadratic mean diameter, as far as the model's units allow them. */
function totalColumns(model: Model, roles: Roles): [Column, (totals: Totals) => number][] {
  const [dbh, trees] = [roles.column("dbh"), roles.column("trees")];
  if (!dbh || !trees) return [];
  const area = areaOf(trees.unit ?? "");
  const length = area && conversionFactor(dbh.unit ?? "", area === "ac" ? "ft" : "m");
  const named = (role: "trees" | "basalArea" | "qmd", label: string, unit?: string): Column => ({
    ...resultColumn(rolesOf(model, "stand").column(role)?.key ?? role, [label], 4),
    unit,
  });
  const columns: ReturnType<typeof totalColumns> = [[named("trees", "Trees", trees.unit), ([number]) => number]];
  if (length) {
    const column = named("basalArea", "Basal Area", area === "ac" ? "sq ft/ac" : "sq m/ha");
    columns.push([column, ([, squares]) => (Math.PI / 4) * length ** 2 * squares]);
  }
  return [...columns, [named("qmd", "QMD", dbh.unit), ([number, squares]) => Math.sqrt(squares / number)]];
}

/** Where each tree of a projected block is, by its place in the starting visit. */
function placesIn(
  roles: Roles,
  { start }: Projected,
  stands: Stands,
  pair: number,
  measured: readonly number[],
): number[] {
  const { cells, width, texts } = stands.lines;
  const [id, dbh] = [idColumn(roles), roles.index("dbh")];
  const places: number[] = [];
  for (let line = stands.starts[pair]; line < stands.ends[pair] && id >= 0; line++) {
    const cell = cells[line * width + id];
    if (cell > 0) places[(roles.columns[id].type === "char" ? Number(textAt(texts, cell)) : cell) - 1] ??= line;
  }
  if (id >= 0) return places;
  // With no column for a tree's name, rows are followed by position, if the model has kept their number and order.
  const tolerance = 10 ** -Math.min(2, roles.columns[dbh]?.decimals ?? 0);
  const isKept = (value: number, place: number): boolean =>
    !(Math.abs(cells[(start.starts[pair] + place) * width + dbh] - value) > tolerance);
  const isAlike = [start, stands].every(({ starts, ends }) => ends[pair] - starts[pair] === measured.length);
  return isAlike && measured.every(isKept) ? measured.map((_, place) => stands.starts[pair] + place) : [];
}

/** Unless `ofCohort`, the totals are of all the trees at the later visit. Sizes are always those of the survivors. */
export function treeQuantities(
  model: Model,
  table: MeasuredTable,
  pairs: readonly Pair[],
  ofCohort: boolean,
): Quantity[] {
  const roles = rolesOf(model, table.view);
  const [dbh, trees] = [roles.index("dbh"), roles.index("trees")];
  const cell = (line: number, column: number): number => table.lines.cells[line * table.lines.width + column];
  const linesOf = ({ from, to }: Visit): number[] => Array.from({ length: to - from }, (_, i) => from + i);
  /** The totals of some trees. Each has the size of one line and stands for the trees of another. */
  const totalsOf = (some: readonly (readonly [counted: number, sized: number])[]): Totals =>
    some.reduce<Totals>(
      ([number, squares], [counted, sized]) => {
        const each = cell(counted, trees);
        return each === 0 ? [number, squares] : [number + each, squares + each * cell(sized, dbh) ** 2];
      },
      [0, 0],
    );
  const asMeasured = (lines: Iterable<number>): Totals => totalsOf([...lines].map((line) => [line, line]));

  const cohorts = pairs.map((pair) => {
    const start = asMeasured(linesOf(firstOf(pair)));
    if (!table.trees) return { start, survivors: [], observed: asMeasured(linesOf(lastOf(pair))) };
    const [first, later] = [treesAt(table, firstOf(pair)), treesAt(table, lastOf(pair))];
    const survivors = [...first].flatMap(([name, line]) =>
      later.has(name) ? [[line, later.get(name)!] as const] : [],
    );
    const ingrowth = asMeasured([...later].flatMap(([name, line]) => (first.has(name) ? [] : line)));
    return { start, survivors, observed: ofCohort ? totalsOf(survivors) : asMeasured(later.values()), ingrowth };
  });

  const indexes = Int32Array.from(pairs.keys());
  const projectedTotals = ({ lines: { cells, width }, starts, ends }: Stands, pair: number): Totals => {
    let [number, squares] = [0, 0];
    for (let at = starts[pair] * width; at < ends[pair] * width; at += width) {
      if (cells[at + trees] === 0) continue;
      number += cells[at + trees];
      squares += cells[at + trees] * cells[at + dbh] ** 2;
    }
    return [number, squares];
  };
  const totals = totalColumns(model, roles).map(([column, valueOf], i, all): Quantity => ({
    column,
    pairs: indexes,
    start: Float64Array.from(cohorts, ({ start }) => valueOf(start)),
    observed: Float64Array.from(cohorts, ({ observed }) => valueOf(observed)),
    ...(ofCohort &&
      i < all.length - 1 && { ingrowth: Float64Array.from(cohorts, ({ ingrowth }) => valueOf(ingrowth!)) }),
    usual: true,
    predict: (projected) => predicted(projected, indexes, (stands, pair) => valueOf(projectedTotals(stands, pair))),
  }));

  const survivors = cohorts.flatMap((cohort) => cohort.survivors);
  const owners = Int32Array.from(cohorts.flatMap((cohort, pair) => cohort.survivors.map(() => pair)));
  const lines = Int32Array.from(survivors, ([line]) => line);
  const sizes = roles.columns.flatMap((column, at): Quantity[] => {
    const isSize = column.type !== "char" && at !== trees && at !== idColumn(roles) && !roles.belongsToPlot(at);
    if (!isSize || !table.filled.includes(at) || survivors.length === 0) return [];
    const predict = (projected: Projected): Float64Array => {
      const found = new Map<Stands, { pair: number; places: number[] }>();
      return predicted(projected, owners, (stands, pair, item) => {
        const visit = firstOf(pairs[pair]);
        if (found.get(stands)?.pair !== pair) {
          const measured = linesOf(visit).map((line) => cell(line, dbh));
          found.set(stands, { pair, places: placesIn(roles, projected, stands, pair, measured) });
        }
        return stands.lines.cells[found.get(stands)!.places[lines[item] - visit.from] * stands.lines.width + at] ?? NaN;
      });
    };
    const [start, observed] = [0, 1].map((end) => Float64Array.from(survivors, (tree) => cell(tree[end], at)));
    return [{ column, pairs: owners, lines, start, observed, usual: at === dbh || roles.of(at) === "height", predict }];
  });
  return [...totals.filter(({ column }) => !sizes.some((size) => size.column.key === column.key)), ...sizes];
}
