// Series over age, laid out by how many there are: lines in one panel, small multiples, or a heat map.
import { GystError } from "../../engine/errors.js";
import { withoutUnit } from "../../shared/names.js";
import { keyOf, modelsOf, nameOf, varying, type Factor, type Series } from "../runs/series.js";
import type { CurvePoint, Curves } from "./curve-data.js";
import { endsMap, stripsMap } from "./heat-map.js";
import { linesBody } from "./lines.js";
import type { Kind } from "./options.js";
import { DASHES, leftOut, MOST_PANELS, spread, type Figure } from "./style.js";

const MOST_LINES = DASHES.length;
const MOST_FACTORIAL_PANELS = 12;
const MOST_PEAKS = 9;
const MOST_CELLS = 2500;
const MOST_STRIPS = 60;
const MOST_POINTS = 20_000;

function levelCount(series: readonly Series[], factors: readonly Factor[]): number {
  return new Set(series.map((one) => keyOf(one, factors))).size;
}

const without = (factors: readonly Factor[], some: readonly Factor[]): Factor[] =>
  factors.filter((factor) => !some.includes(factor));

/** The factors to tell lines apart by; the others make panels. Nothing, if a heat map would be clearer. */
function lineFactors(series: readonly Series[], factors: readonly Factor[], kind?: Kind): Factor[] | undefined {
  if (kind === "heatmap") return undefined;
  const few = series.length <= MOST_LINES && kind !== "panels";
  if (kind === "lines" || (few && series.length <= 4)) return [...factors];
  // Treatments are best seen against each other, so they share a panel. The last one varied is usually the treatment.
  const treatments = factors.filter((factor) => factor.kind !== "stand");
  const singly = [...treatments.toReversed(), ...without(factors, treatments)].map((factor) => [factor]);
  for (const choice of [treatments, ...singly]) {
    const [lines, panels] = [levelCount(series, choice), levelCount(series, without(factors, choice))];
    if (lines === 1 || panels === 1 || lines > MOST_LINES) continue;
    if (few ? lines * panels === series.length : panels <= (kind ? MOST_PANELS : MOST_FACTORIAL_PANELS)) return choice;
  }
  if (few) return [...factors];
  return kind || series.length <= (factors.length === 1 ? MOST_PANELS : MOST_FACTORIAL_PANELS) ? [] : undefined;
}

/** The factor to run across a heat map, if the series fill a fair part of a grid. */
function acrossFactor(series: readonly Series[], factors: readonly Factor[]): Factor | undefined {
  if (factors.length < 2 || series.length > MOST_CELLS) return undefined;
  return factors.findLast((factor) => {
    const [across, down] = [levelCount(series, [factor]), levelCount(series, without(factors, [factor]))];
    return across <= MOST_STRIPS && down <= MOST_STRIPS && across * down <= 3 * series.length;
  });
}

function thinnedOut(points: readonly CurvePoint[], most: number): readonly CurvePoint[] {
  const kept = new Set(spread(points, most));
  return points.filter((point) => kept.has(point) || point.corner || point.best);
}

export function curvesFigure(chart: Curves): Figure {
  const { study, kind } = chart;
  const factors = varying(study.series, study.factors);
  if (kind === "lines" && study.series.length > MOST_LINES) {
    throw new GystError(
      `${study.series.length} lines in one panel could not be told apart. Select up to ${MOST_LINES}, or give kind: "panels".`,
    );
  }
  const factorial = acrossFactor(study.series, factors);
  // Curves of value crowd together at their peaks, which are what the reader wants to compare.
  const crowded = !kind && chart.best && factorial && study.series.length > MOST_PEAKS;
  const lines = crowded ? undefined : lineFactors(study.series, factors, kind);
  const across = lines ? undefined : factorial;
  const series = spread(study.series, across || lines?.length ? Infinity : lines ? MOST_PANELS : MOST_STRIPS);
  const curves = chart.curvesOf(series);
  if (!curves.some((points) => points.some(({ ys }) => ys.some((y) => y !== null)))) {
    const names = chart.ys.map(withoutUnit).join(" or ");
    throw new GystError(
      `There is nothing to plot: no row has ${names} with ${withoutUnit(chart.x)}. Initialize or grow the rows, or name another column.`,
    );
  }
  const size = (all: readonly (readonly CurvePoint[])[]): number => all.reduce((sum, { length }) => sum + length, 0);
  const short =
    across || size(curves) <= MOST_POINTS
      ? curves
      : curves.map((points) => thinnedOut(points, Math.floor(MOST_POINTS / curves.length)));
  const drawn = series.map((one, i) => ({ ...one, points: short[i] }));

  const { body, note } = lines
    ? linesBody(chart, drawn, lines, without(factors, lines))
    : across
      ? endsMap(chart, drawn, across, without(factors, [across]))
      : stripsMap(chart, drawn, factors);
  const shared = nameOf(series[0], without(study.factors, factors));
  const what = chart.ys.map(withoutUnit).join(", ");
  return {
    title: chart.title ?? (across ? what : `${what} by ${withoutUnit(chart.x)}`),
    notes: [
      [shared, modelsOf(study), note].filter(Boolean).join(". "),
      ...leftOut(series.length, study.series.length, "run"),
      ...leftOut(size(short), size(curves), "point"),
    ],
    body,
  };
}
