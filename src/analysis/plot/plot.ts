// Choosing the natural chart for a selection.
import { canCall } from "../../engine/actions/plan.js";
import { GystError } from "../../engine/errors.js";
import { badOption, checkOptions } from "../../engine/options.js";
import { requireColumn } from "../../engine/session/cells.js";
import { columnsOf, requireSelection, viewPhrase, type SessionState } from "../../engine/session/state.js";
import { MEASURE, type Description, type Options } from "../../shared/description.js";
import { findColumn } from "../../shared/names.js";
import type { Column, ViewName } from "../../shared/types.js";
import { isRecord } from "../../shared/values.js";
import { barsFigure, pointsFigure } from "../charts/blocks.js";
import type { CurvePoint } from "../charts/curve-data.js";
import { curvesFigure } from "../charts/curves.js";
import { CHART_OPTIONS, chartOptions, type ChartOptions } from "../charts/options.js";
import type { Figure } from "../charts/style.js";
import { ageColumn, isNumeric, measures, titleOf, usualColumn } from "../columns.js";
import { studyOf } from "../runs/series.js";
import { mapTrajectories, standColumns, type Point } from "../runs/trajectory.js";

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

/** One name or a list of them, as a list. */
export function namesOf(option: string, given: unknown): string[] | undefined {
  if (given === undefined) return undefined;
  const names: unknown[] = [given].flat();
  if (names.length > 0 && names.every((name) => typeof name === "string")) return names;
  throw badOption(option, given, `a column's name in quotes, or a list like ["basalArea", "volume"]`);
}

export function numberColumn(state: SessionState, view: ViewName, name: unknown): Column {
  const columns = columnsOf(state, view);
  const column = columns[requireColumn(columns, name, viewPhrase(state, view))];
  if (isNumeric(column)) return column;
  const others = measures(columns).map(({ key }) => key);
  throw new GystError(`"${column.label}" holds text. Name a column of numbers: ${others.join(", ")}.`);
}

/** What a stand is followed along: age, or else the first column that it can be grown to. */
export function timeColumn(state: SessionState, columns: readonly Column[]): Column {
  const column = ageColumn(columns) ?? columns.find(({ projectable }) => projectable);
  if (column) return column;
  throw new GystError(
    `There is no age column in ${viewPhrase(state, "stand")}. Name the column to go along, like { x: "period" }.`,
  );
}

/** The first of some usual columns, or else one that a model computes. */
export function mainColumn(columns: readonly Column[], x: Column, ...usual: string[]): Column {
  const others = measures(columns).filter((column) => column !== x);
  return usualColumn(others, ...usual) ?? others.find(({ projectable }) => projectable) ?? others.at(-1) ?? x;
}

export function curveOf(points: readonly Point[], x: Column, ys: readonly Column[]): CurvePoint[] {
  return points.flatMap(({ row, cut }, i) => {
    const at = row[x.key];
    const values = ys.map(({ key }) => (row[key] ?? null) as number | null);
    const known = typeof at === "number" && values.some((value) => value !== null);
    return known ? { x: at, ys: values, corner: cut || points[i + 1]?.cut } : [];
  });
}

function standFigure(state: SessionState, names: string[] | undefined, xName: unknown, options: ChartOptions): Figure {
  const columns = standColumns(state, "plot");
  const x = xName === undefined ? timeColumn(state, columns) : numberColumn(state, "stand", xName);
  const ys = names?.map((name) => numberColumn(state, "stand", name)) ?? [
    mainColumn(columns, x, "volume", "yield", "basalArea"),
  ];
  return curvesFigure({
    ...options,
    study: studyOf([{ state }]),
    x: titleOf(x),
    ys: ys.map(titleOf),
    curvesOf: (series) =>
      mapTrajectories(
        series.map(({ run }) => run),
        ({ points }) => curveOf(points, x, ys),
      ),
  });
}

/** Whether a chart of blocks was asked for over age, or for a column that only their stand summary has. */
function meansStands(state: SessionState, names: readonly string[], xName: unknown): boolean {
  if (!canCall(state, state.active, "stand")) return false;
  const [own, stand] = [columnsOf(state), columnsOf(state, "stand")];
  if (typeof xName !== "string") return names.some((name) => findColumn(own, name) < 0 && findColumn(stand, name) >= 0);
  return stand[findColumn(stand, xName)] === ageColumn(stand) || meansStands(state, [...names, xName], undefined);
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

  const own = columnsOf(state);
  const diameter = usualColumn(own, "dbh", "diameter", "dbhClass", "diameterClass", "class");
  const x = known.x === undefined ? diameter : numberColumn(state, view, known.x);
  if (!x)
    throw new GystError(
      `There is no DBH column in ${viewPhrase(state)}. Name the column to go along, like { x: "size" }.`,
    );
  const usual = view === "tree" ? ["height", "totalHeight"] : ["trees", "tpa", "stems", "frequency", "number"];
  const others = own.filter((column) => column !== ageColumn(own));
  const ys = names?.map((name) => numberColumn(state, view, name)) ?? [mainColumn(others, x, ...usual)];
  return (view === "tree" ? pointsFigure : barsFigure)(state, { ...options, x, ys });
}
