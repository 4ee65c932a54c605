// What each plot holds per unit area, group by group.
import { canCall } from "../../engine/actions/plan.js";
import { withProgress } from "../../engine/progress.js";
import type { StandList } from "../../engine/session/stand-list.js";
import type { SessionState } from "../../engine/session/state.js";
import { plotCell, withCells, type Piece } from "../../engine/store/piece.js";
import { partOf, segmentCell, type Segment } from "../../engine/store/view.js";
import { roundDecimal } from "../../shared/decimal.js";
import { withoutUnit } from "../../shared/names.js";
import { rolesOf, type Roles } from "../../shared/roles.js";
import type { Cell, Column, Role } from "../../shared/types.js";
import { areaOf, conversionFactor } from "../../shared/units.js";
import { groupBy } from "../../shared/values.js";
import { range } from "../result-table.js";
import { summariesOf } from "../runs/model-calls.js";

/** A column whose values split the rows of a plot, as they are or in classes of some width. */
export interface RowKey {
  readonly index: number;
  readonly width?: number;
}

export interface Group {
  readonly levels: readonly Cell[];
  /** One for each of the tally's `columns`, with NaN where it is not known. */
  readonly amounts: number[];
}

export interface Tally {
  /** Trees, basal area, and the products. */
  readonly columns: readonly Column[];
  /** The groups of each selected stand. */
  readonly groups: readonly (readonly Group[])[];
  readonly warnings: readonly string[];
}

/** The middle of the class: with a width of 2, the class 6 runs from 5 to just under 7. */
export function classOf(value: Cell, width: number | undefined): Cell {
  return width === undefined || typeof value !== "number"
    ? value
    : roundDecimal(Math.floor(roundDecimal(value / width, 9) + 0.5) * width, 9);
}

/** The basal area of a tree whose diameter is 1, in the units of these two columns. */
export function basalAreaConstant(diameter: Column | undefined, basalArea: Column): number {
  const metres = conversionFactor(diameter?.unit ?? "", "m");
  const perArea = `sq m/${areaOf(basalArea.unit ?? "")}`;
  return (Math.PI / 4) * (metres ?? NaN) ** 2 * (conversionFactor(perArea, basalArea.unit ?? "") ?? NaN);
}

/** Where the model's own column for a role is: in the active view, or else in the Stand view. */
export function columnFor({ model, active }: SessionState, role: Role): Column | undefined {
  return rolesOf(model, active).column(role) ?? rolesOf(model, "stand").column(role);
}

function split(plot: Piece, roles: Roles, keys: readonly RowKey[]): { levels: Cell[]; piece: Piece }[] {
  if (keys.length === 0) return [{ levels: [], piece: plot }];
  const shared = roles.columns.flatMap((_, at) =>
    roles.belongsToPlot(at) && roles.of(at) !== "removal" ? [[at, plotCell(plot, at)] as const] : [],
  );
  const cells = new Map(shared.filter(([, cell]) => cell !== null));
  const rows = plot.segments.flatMap((segment) =>
    Array.from({ length: segment.length }, (_, i) => partOf(segment, i, i + 1)),
  );
  const levelsOf = (row: Segment): Cell[] => keys.map(({ index, width }) => classOf(segmentCell(row, 0, index), width));
  return [...groupBy(rows, (row) => JSON.stringify(levelsOf(row))).values()].map(([first, ...rest]) => ({
    levels: levelsOf(first),
    piece: {
      view: plot.view,
      segments: [...withCells({ view: plot.view, segments: [first] }, cells).segments, ...rest],
    },
  }));
}

/** The sum over a piece's rows. A row with no trees adds nothing, and any other that lacks a value leaves the sum unknown. */
function sumOf({ segments }: Piece, trees: number, amountOf: (cell: (column: number) => number) => number): number {
  let sum = 0;
  for (const segment of segments) {
    for (let offset = 0; offset < segment.length; offset++) {
      const cell = (column: number): number => (column < 0 ? NaN : Number(segmentCell(segment, offset, column) ?? NaN));
      if (cell(trees) !== 0) sum += amountOf(cell);
    }
  }
  return sum;
}

const PLOTS_AT_ONCE = 500;

export function tallyOf(state: SessionState, stands: StandList, keys: readonly RowKey[]): Tally {
  const { roles } = stands;
  const summed =
    stands.noun === "block" && canCall(state, state.active, "stand") ? rolesOf(state.model, "stand") : undefined;
  const [trees, dbh, basalArea] = [roles.index("trees"), roles.index("dbh"), roles.index("basalArea")];
  const sizes = [columnFor(state, "trees"), columnFor(state, "basalArea")].filter((column) => column !== undefined);
  const own = roles.all("product");
  const products = summed?.all("product") ?? [];
  const constant = sizes.length === 2 ? basalAreaConstant(roles.column("dbh"), sizes[1]) : NaN;
  // A class has the basal area of its own trees, but a tree's cell may be older than its diameter.
  const basalAreaOf = (cell: (column: number) => number): number => {
    const fromDiameter = constant * cell(dbh) ** 2 * cell(trees);
    return (
      (state.active === "tree" ? [fromDiameter, cell(basalArea)] : [cell(basalArea), fromDiameter]).find(
        Number.isFinite,
      ) ?? NaN
    );
  };

  // A group's products are what the model makes of its trees alone, wherever those add up to what it makes of the plot.
  const addsUp = products.map(() => true);
  const groups: Group[][] = [];
  withProgress("Summing plots", stands.count, (report) => {
    for (let first = 0; first < stands.count; report((first += PLOTS_AT_ONCE))) {
      const plots = range(first, Math.min(PLOTS_AT_ONCE, stands.count - first)).map((unit) => stands.pieceOf(unit));
      const parts = plots.map((plot) => split(plot, roles, keys));
      const amountsIn = (pieces: Piece[]): number[][] =>
        (addsUp.includes(true) ? summariesOf(state, pieces) : pieces.map(() => undefined)).map((stand) =>
          products.map((at) => Number((stand && plotCell(stand, at)) ?? NaN)),
        );
      const wholes = keys.length > 0 ? amountsIn(plots) : [];
      const amounts = amountsIn(parts.flat().map(({ piece }) => piece));
      let next = 0;
      parts.forEach((pieces, plot) => {
        const mine = amounts.slice(next, (next += pieces.length));
        wholes[plot]?.forEach((whole, p) => {
          const slack = 1e-4 * whole + ((pieces.length + 1) * 10 ** -summed!.columns[products[p]].decimals) / 2;
          addsUp[p] &&= Math.abs(mine.reduce((sum, amount) => sum + amount[p], 0) - whole) <= slack;
        });
        const ofRows = (piece: Piece): number[] => [
          ...sizes.map((column) =>
            sumOf(piece, trees, column === columnFor(state, "trees") ? (cell) => cell(trees) : basalAreaOf),
          ),
          ...own.map((at) => sumOf(piece, trees, (cell) => cell(at))),
        ];
        groups.push(pieces.map(({ levels, piece }, i) => ({ levels, amounts: [...ofRows(piece), ...mine[i]] })));
      });
    }
  });

  const all = [...sizes, ...own.map((at) => roles.columns[at]), ...products.map((at) => summed!.columns[at])];
  const fromModel = all.slice(sizes.length + own.length).filter((_, p) => addsUp[p]);
  const isKept = (column: Column, at: number): boolean =>
    at < sizes.length + own.length ? !fromModel.some(({ key }) => key === column.key) : fromModel.includes(column);
  const columns = all.filter(isKept);
  const missing = all
    .filter((column) => !columns.some(({ key }) => key === column.key))
    .map(({ label }) => withoutUnit(label));
  return {
    columns,
    groups: groups.map((plot) =>
      plot.map(({ levels, amounts }) => ({ levels, amounts: amounts.filter((_, at) => isKept(all[at], at)) })),
    ),
    warnings:
      missing.length > 0
        ? [`The model gives ${missing.join(", ")} for whole plots only, so they are left out of the groups.`]
        : [],
  };
}
