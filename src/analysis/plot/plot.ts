// Choosing the natural chart for a selection.
import { canCall } from "../../engine/actions/plan.js";
import { GystError } from "../../engine/errors.js";
import { hooks } from "../../engine/hooks.js";
import { checkOptions } from "../../engine/options.js";
import { columnsOf, requireSelection, viewPhrase, type SessionState } from "../../engine/session/state.js";
import { MEASURE, type Description, type Options } from "../../shared/description.js";
import { findColumn } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import type { Column } from "../../shared/types.js";
import { isRecord } from "../../shared/values.js";
import { barsFigure, pointsFigure } from "../charts/blocks.js";
import type { CurvePoint } from "../charts/curve-data.js";
import { curvesFigure } from "../charts/curves.js";
import { CHART_OPTIONS, chartOptions, type ChartOptions } from "../charts/options.js";
import type { Figure } from "../charts/style.js";
import { mainColumn, namesOf, numberColumn, standRoles, timeColumn, titleOf } from "../columns.js";
import { range } from "../result-table.js";
import { Cautions } from "../runs/cautions.js";
import { eachCourse, usualReading } from "../runs/course.js";
import type { Reading } from "../runs/operations.js";
import { valueAt, type Point } from "../runs/points.js";
import { studyOf, type Series } from "../runs/series.js";

export interface PlotOptions extends ChartOptions {
  x?: string;
}

export const PLOT_OPTIONS: Options<PlotOptions> = {
  x: { about: "The column along the bottom. Default: age for stands, diameter for classes and trees.", ...MEASURE },
  ...CHART_OPTIONS,
};

export const PLOT: Description = {
  parameters: "(columns?, options?)",
  about: "A chart of the selection and its history. With no column, the usual chart for the view.",
  example: 'planted.grow({ to: { age: 25 } }).plot(["basalArea", "qmd"])',
  takes: [{ ...MEASURE, options: PLOT_OPTIONS }, { options: PLOT_OPTIONS }],
  gives: "chart",
};

/** The curves of some runs. A removal is drawn once, at the age of its cut. */
export function curvesOf(
  series: readonly Series[],
  columnsOf: (state: SessionState) => readonly Column[],
): CurvePoint[][] {
  const curves: CurvePoint[][] = [];
  const readingOf = (state: SessionState): Reading => usualReading(state, timeColumn(state, columnsOf(state)[0]));
  eachCourse(
    series.map(({ run }) => run),
    { readingOf, sides: () => true, doing: "Drawing runs" },
    ({ run: { state }, points }) => {
      const roles = rolesOf(state.model, "stand");
      const indexes = columnsOf(state).map((column) => roles.columns.indexOf(column));
      const valueOf = (point: Point, at: number, row: number): number | null =>
        ((roles.of(at) === "removal" ? point.cut?.removals[roles.columns[at].key] : valueAt(point, at, row)) ??
          null) as number | null;
      const curve = points.flatMap((point, i) =>
        range(0, point.length).flatMap((row) => {
          const [x, ...ys] = indexes.map((at) => valueOf(point, at, row));
          return x !== null && ys.some((y) => y !== null) ? { x, ys, corner: !!(point.cut ?? points[i + 1]?.cut) } : [];
        }),
      );
      curves.push(curve);
    },
  );
  return curves;
}

function standFigure(state: SessionState, names: string[] | undefined, xName: unknown, options: ChartOptions): Figure {
  const roles = standRoles(state, "plot");
  const named = xName === undefined ? undefined : numberColumn(state, "stand", xName);
  const x = named && named !== roles.column("age") ? named : timeColumn(state);
  const others = roles.measures.filter((column) => column !== x);
  const ys = names?.map((name) => numberColumn(state, "stand", name)) ?? [
    mainColumn(roles, others, "product", "basalArea") ?? x,
  ];
  const study = studyOf([{ state }]);
  const figure = curvesFigure({
    ...options,
    study,
    x: titleOf(x),
    ys: ys.map(titleOf),
    curvesOf: (series) => curvesOf(series, () => [x, ...ys]),
  });
  for (const warning of new Cautions(study).checkEnds().warnings()) hooks.warn(warning);
  return figure;
}

/** Whether a chart of blocks was asked for over age, or for a column that only their stand summary has. */
function meansStands(state: SessionState, names: readonly string[], xName: unknown): boolean {
  if (!canCall(state, state.active, "stand")) return false;
  const [own, stand] = [columnsOf(state), columnsOf(state, "stand")];
  if (typeof xName !== "string") return names.some((name) => findColumn(own, name) < 0 && findColumn(stand, name) >= 0);
  return (
    ["age", "year"].includes(rolesOf(state.model, "stand").of(findColumn(stand, xName))!) ||
    meansStands(state, [...names, xName], undefined)
  );
}

export function plotFigure(state: SessionState, columns: unknown, given: unknown): Figure {
  if (isRecord(columns) && given === undefined) return plotFigure(state, undefined, columns);
  const known = checkOptions(given, PLOT_OPTIONS, 'plot("basalArea", { x: "trees" })');
  const options = chartOptions(known);
  const names = namesOf("columns", columns);
  if (requireSelection(state).length === 0)
    throw new GystError(`There is nothing to plot: ${viewPhrase(state)} has no rows yet.`);
  const view = state.active;
  if (view === "stand" || meansStands(state, names ?? [], known.x)) return standFigure(state, names, known.x, options);

  const roles = rolesOf(state.model, view);
  const x = known.x === undefined ? roles.column("dbh") : numberColumn(state, view, known.x);
  if (!x)
    throw new GystError(
      `There is no DBH column in ${viewPhrase(state)}. Name the column to go along, like { x: "size" }.`,
    );
  const others = roles.measures.filter((column) => column !== x && column !== roles.columns[roles.clock]);
  const ys = names?.map((name) => numberColumn(state, view, name)) ?? [
    mainColumn(roles, others, view === "tree" ? "height" : "trees") ?? x,
  ];
  return (view === "tree" ? pointsFigure : barsFigure)(state, { ...options, x, ys });
}
