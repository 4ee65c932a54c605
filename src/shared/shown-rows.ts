// Which of a view's rows a reader sees, and in what order. The grid, its HTML and its text all ask here.
import { withoutUnit } from "./names.js";
import type { Roles } from "./roles.js";
import type { Arrangement, Cell, Condition } from "./types.js";

/** The key of a run's name in a sort or a filter, unless the model has a column of that name. */
export const SCENARIO_KEY = "scenario";

/** In a list of row numbers, the space between two blocks. It is no row of the view. */
export const GAP = 0;

/** The rows of a view, by the grid's numbers. */
export interface ViewRows {
  readonly length: number;
  isBlank(row: number): boolean;
  cell(row: number, column: number): Cell;
  scenario(row: number): string | undefined;
}

function testOf(condition: Condition): (cell: Cell) => boolean {
  if (typeof condition === "object" && condition !== null && !Array.isArray(condition)) {
    const { from = -Infinity, to = Infinity } = condition as { from?: number; to?: number };
    return (cell) => typeof cell === "number" && from <= cell && cell <= to;
  }
  const textOf = (cell: Cell): string | null => (cell === null ? null : String(cell).toLowerCase());
  const wanted = new Set(([condition].flat() as Cell[]).map(textOf));
  return (cell) => wanted.has(textOf(cell));
}

let collator: Intl.Collator | undefined;

/** "Plot 2" comes before "Plot 10". Blanks come last whichever way the rest goes, as in a spreadsheet. */
export function compareCells(a: Cell, b: Cell, sign = 1): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  if (typeof a === "number" && typeof b === "number") return sign * (a - b);
  return sign * (collator ??= new Intl.Collator("en", { numeric: true })).compare(String(a), String(b));
}

/**
 * The numbers of the rows to show, in order, with a `GAP` between blocks. Blocks stay whole: a value of the plot sorts
 * and filters the blocks, and a value of the tree the rows inside each.
 */
export function shownRows(view: ViewRows, roles: Roles, { sort = {}, filter = {} }: Arrangement): number[] {
  const inBlocks = roles.view !== "stand";
  const rows: number[] = [];
  /** For each of `rows`, the index of the first of its block. */
  const tops: number[] = [];
  for (let row = 1; row <= view.length; row++) {
    if (view.isBlank(row)) continue;
    tops.push(inBlocks && rows.at(-1) === row - 1 ? tops.at(-1)! : rows.length);
    rows.push(row);
  }
  const read = (key: string): { values: Cell[]; isOfPlot: boolean } => {
    const column = roles.columns.findIndex((each) => each.key === key);
    const values = rows.map((row) => (column < 0 ? (view.scenario(row) ?? null) : view.cell(row, column)));
    const isOfPlot = !inBlocks || column < 0 || roles.belongsToPlot(column);
    if (!inBlocks || !isOfPlot) return { values, isOfPlot };
    // A plot's value may stand on only one of its rows.
    values.forEach((value, i) => (values[tops[i]] ??= value));
    return { values: tops.map((top) => values[top]), isOfPlot };
  };

  let kept = [...rows.keys()];
  for (const [key, condition] of Object.entries(filter)) {
    const [{ values }, passes] = [read(key), testOf(condition)];
    kept = kept.filter((i) => passes(values[i]));
  }
  for (const [key, direction] of Object.entries(sort)) {
    const [{ values, isOfPlot }, sign] = [read(key), direction === "descending" ? -1 : 1];
    kept.sort((a, b) => (isOfPlot ? 0 : tops[a] - tops[b]) || compareCells(values[a], values[b], sign));
  }
  return kept.flatMap((i, at) => (inBlocks && at > 0 && tops[i] !== tops[kept[at - 1]] ? [GAP, rows[i]] : rows[i]));
}

/** "Sorted by Volume, descending. Filtered by Age". */
export function arrangementWords({ sort = {}, filter = {} }: Arrangement, roles: Roles): string {
  const nameOf = (key: string): string =>
    withoutUnit(roles.columns.find((column) => column.key === key)?.label ?? "Scenario");
  const sorts = Object.entries(sort).map(([key, way]) => nameOf(key) + (way === "descending" ? ", descending" : ""));
  const filters = Object.keys(filter).map(nameOf);
  return [sorts.length > 0 && `Sorted by ${sorts[0]}`, filters.length > 0 && `Filtered by ${filters.join(" and ")}`]
    .filter(Boolean)
    .join(". ");
}

interface Line {
  readonly cells: readonly Cell[];
  readonly label?: string;
}

/**
 * Whether a line belongs above a row of the Stand view, given the two rows above it, the row and the one below. A run is
 * one stand under one name, getting older. Single rows are not divided from one another.
 */
export function startsRun(roles: Roles, [far, above, row, below]: readonly (Line | undefined)[]): boolean {
  if (roles.view !== "stand" || !above || !row) return false;
  const clocks = [roles.clock, roles.index("year")].filter((at) => at >= 0);
  const name = roles.index("name");
  const continues = (a?: Line, b?: Line): boolean =>
    !!a &&
    !!b &&
    a.label === b.label &&
    (a.cells[name] ?? null) === (b.cells[name] ?? null) &&
    clocks.some((at) => Number(b.cells[at] ?? NaN) > Number(a.cells[at] ?? NaN));
  return !continues(above, row) && (continues(far, above) || continues(row, below));
}
