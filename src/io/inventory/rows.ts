// From an inventory's blocks to the model's rows.
import { rowLimit, tooManyRows } from "../../engine/limits.js";
import { withProgress } from "../../engine/progress.js";
import { CellChecker } from "../../engine/session/cells.js";
import type { SessionState } from "../../engine/session/state.js";
import { roundDecimal } from "../../shared/decimal.js";
import type { Roles } from "../../shared/roles.js";
import type { Cell } from "../../shared/types.js";
import type { Loaded } from "../table/load.js";
import { placeOf } from "../table/source.js";
import { TableStore } from "../table/store.js";
import { FVS_INPUT } from "./fvs.js";
import type { Group } from "./groups.js";
import { columnFor } from "./kind.js";
import type { Outcome } from "./note.js";

/** The values that some of a block's rows give for one of its stored columns. */
function valuesIn({ cells }: Group, width: number, at: number): Set<Cell> {
  const found = new Set<Cell>();
  for (let i = at; i < cells.length; i += width) found.add(cells[i]);
  return found;
}

/** In FVS's table of trees, Age is the tree's. It can be the stand's only where no two rows differ. */
function dropTreeAges(groups: readonly Group[], width: number, at: number): boolean {
  const isTrees = (group: Group): boolean => {
    const ages = [...valuesIn(group, width, at)];
    return ages.filter((age) => age !== null).length > 1 || (ages.length > 1 && ages[0] === null);
  };
  if (at < 0 || !groups.some(isTrees)) return false;
  for (const { cells } of groups) for (let i = at; i < cells.length; i += width) cells[i] = null;
  return true;
}

/** A plot with no row of its own has the values of another plot of its stand, but not its treatments. */
function copyPlotValues(group: Group, like: Group, stored: readonly number[], roles: Roles): void {
  const first = stored.map((column, at) => [column, like.cells[at] ?? null] as const);
  for (const [column, cell] of [...like.values, ...first]) {
    if (cell !== null && roles.belongsToPlot(column) && roles.of(column) !== "treatment")
      group.values.set(column, cell);
  }
}

export function rowsOf(state: SessionState, outcome: Outcome, doubts: Set<string>): Omit<Loaded, "derived"> {
  const { source, plan, reader, groups, stands, layout } = outcome;
  const { roles, columns: stored } = reader;
  const width = stored.length;
  const name = plan.nameAt >= 0 ? layout.targets[plan.nameAt] : roles.index("name");
  const [trees, growth] = [roles.index("trees"), columnFor(roles, "dbhGrowth")];
  if (plan.kind === FVS_INPUT && !stands && dropTreeAges(groups, width, stored.indexOf(roles.index("age")))) {
    doubts.add(
      `${source.name}: the rows of a stand disagree on "Age", which in FVS's table of trees is each tree's. The stand's age was left blank.`,
    );
  }
  for (const group of groups) if (group.like) copyPlotValues(group, group.like, stored, roles);
  const isRenamed =
    name >= 0 && roles.columns[name].type === "char" && (plan.keys.length > 0 || plan.samples.includes(plan.nameAt));
  const extra = groups.flatMap((group) => [
    ...group.values.keys(),
    group.growthColumn ?? -1,
    group.numbers.length > 0 ? -1 : trees,
  ]);
  const named = groups.some((group) => group.name) ? name : -1;
  const filled = [...new Set([stands ? named : -1, ...stored, named, ...extra])].filter((column) => column >= 0);
  const length = groups.reduce((sum, { numbers }) => sum + Math.max(numbers.length, 1) + 1, 0);
  if (length > rowLimit(roles.columns.length) - state.views[state.active].length) {
    throw tooManyRows(source.name, roles.columns.length, "Read a part of it with the option keep.");
  }

  const store = new TableStore(
    roles.columns,
    filled.map((target) => ({ at: -1, target, column: roles.columns[target] })),
  );
  const checker = new CellChecker();
  let number = 0;
  const place = (): string => placeOf(source, number);
  const [nameAt, treesAt, growthAt] = [name, trees, growth].map((column) => filled.indexOf(column));
  const slots = stored.map((column) => filled.indexOf(column));
  const row: Cell[] = filled.map(() => null);
  withProgress("Making blocks", groups.length, (report) =>
    groups.forEach((group, done) => {
      const { cells, numbers, plots, growthColumn } = group;
      const isGiven = (column: number): boolean =>
        stored.includes(column) && [...valuesIn(group, width, stored.indexOf(column))].some((cell) => cell !== null);
      const shared = filled.map((column) =>
        group.values.has(column) && !isGiven(column) ? group.values.get(column)! : null,
      );
      if (nameAt >= 0 && group.name && (isRenamed || numbers.length === 0)) {
        shared[nameAt] = checker.toCell(group.name, roles.columns[name], () => placeOf(source, group.row));
      }
      if (numbers.length === 0 && treesAt < 0) return;
      if (store.length > 0) store.add([], -1);
      if (numbers.length === 0) store.add(shared.with(treesAt, 0), group.row);
      for (let i = 0; i < numbers.length; i++) {
        number = numbers[i];
        for (let at = 0; at < row.length; at++) row[at] = shared[at];
        for (let at = 0; at < width; at++) row[slots[at]] ??= cells[i * width + at];
        if (typeof row[treesAt] === "number") {
          row[treesAt] = checker.toCell(
            roundDecimal(row[treesAt] / plots, roles.columns[trees].decimals),
            roles.columns[trees],
            place,
          );
        }
        if (growthColumn !== undefined && growthAt >= 0 && row[growthAt] !== null) {
          if (growthColumn >= 0) row[filled.indexOf(growthColumn)] = row[growthAt];
          else doubts.add("Where DG_Trans says that DG is not past growth, DG was left out, so it calibrates nothing.");
          row[growthAt] = null;
        }
        store.add(row, number);
      }
      cells.length = 0;
      report(done);
    }),
  );
  return { ...store.finish(), filled, warnings: checker.warnings() };
}
