// Charts of what is inside blocks: bars by diameter class, and trees as points.
import { GystError } from "../../engine/errors.js";
import { timeOf } from "../../engine/session/operations.js";
import { rowsOfPiece } from "../../engine/session/rows.js";
import type { SessionState } from "../../engine/session/state.js";
import type { Piece } from "../../engine/store/piece.js";
import { includes } from "../../engine/store/ranges.js";
import { withoutUnit } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import type { Cell, Column, Row } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";
import { lacksAges, titleOf } from "../columns.js";
import { modelsOf, nameOf, studyOf, varying } from "../runs/series.js";
import { stagesOf } from "../runs/stages.js";
import { yFields } from "./lines.js";
import {
  bySeries,
  COLORS,
  inPanels,
  leftOut,
  MOST_PANELS,
  panelField,
  quantity,
  spread,
  together,
  tooltip,
  type Figure,
  type Size,
  type Spec,
} from "./style.js";

export interface BlockChart extends Size {
  readonly x: Column;
  readonly ys: readonly Column[];
  readonly title?: string;
}

interface Panel {
  readonly name: string;
  readonly rows: readonly Row[];
}

interface Panels {
  readonly panels: readonly Panel[];
  readonly notes: string[];
  /** Panels to a row, where that puts each stand on a row of its own. */
  readonly columns?: number;
}

const MOST_MARKS = 5000;

/** A panel for each stand and age: the selected blocks, and with `history` those that led to them. */
function panelsOf(state: SessionState, { x, ys }: BlockChart, history: boolean): Panels {
  const study = studyOf([{ state }]);
  const factors = varying(study.series, study.factors);
  const { columns, clock } = rolesOf(state.model, state.active);
  const age = lacksAges(state) ? rolesOf(state.model, state.active).column("year") : columns[clock];
  const series = spread(study.series, MOST_PANELS);
  const blocks = series.map(({ run }) => {
    const pieces = stagesOf(run).stages.flatMap(({ block, segment, offset }) => {
      const id = block?.segments[0].firstId ?? (segment ? segment.firstId + offset : -1);
      const conversion = run.conversions.get(id);
      if (conversion !== undefined) return run.selected.pieceOf(conversion);
      return block?.view === state.active && (history || includes(state.selection[state.active], id)) ? block : [];
    });
    // Of several blocks of one age, the last is the initialized or the thinned one.
    const ageOf = (piece: Piece): Cell => timeOf(state.model, piece);
    return [...new Map(pieces.map((piece) => [ageOf(piece), piece]))];
  });
  const shown = blocks.map((byAge) => spread(byAge, Math.floor(MOST_PANELS / series.length)));
  const ages = new Set(shown.flat().map(([at]) => at));
  const ageText = (at: Cell): string => (age && at !== null ? `${withoutUnit(age.label)} ${at}` : "");
  const join = (...parts: string[]): string => parts.filter(Boolean).join(", ");
  const panels = shown.flatMap((byAge, i) =>
    byAge.map(([at, piece]) => ({
      name: join(nameOf(series[i], factors), ages.size > 1 ? ageText(at) : ""),
      rows: rowsOfPiece(columns, piece).filter((row) => row[x.key] !== null && ys.some(({ key }) => row[key] !== null)),
    })),
  );
  if (panels.every(({ rows }) => rows.length === 0)) {
    const names = ys.map(({ label }) => withoutUnit(label)).join(" or ");
    throw new GystError(
      `There is nothing to plot: no selected row has ${names} with ${withoutUnit(x.label)}. Initialize the rows, or name another column.`,
    );
  }
  const constant = study.factors.filter((factor) => !factors.includes(factor));
  const shared = join(nameOf(series[0], constant), ages.size === 1 ? ageText([...ages][0]) : "");
  const isGrid = series.length > 1 && ages.size > 1 && ages.size <= 4 && panels.length === series.length * ages.size;
  return {
    panels,
    notes: [
      [shared, modelsOf(study)].filter(Boolean).join(". "),
      ...leftOut(series.length, study.series.length, "run"),
      ...leftOut(panels.length, blocks.flat().length, "block"),
    ],
    columns: isGrid ? ages.size : undefined,
  };
}

function figureOf(
  chart: BlockChart,
  { panels, notes, columns }: Panels,
  values: Spec[],
  viewOf: (y: string, title: string) => Spec,
): Figure {
  const views = chart.ys.map((column, i) => inPanels(viewOf(`y${i}`, titleOf(column)), panels.length, chart, columns));
  const what = chart.ys.map(({ label }) => withoutUnit(label)).join(", ");
  return { title: chart.title ?? `${what} by ${withoutUnit(chart.x.label)}`, notes, body: together(values, views, 1) };
}

/** Rows of one class, such as its species, add up if the column is per acre or hectare. Others are averaged. */
function classValue(rows: readonly Row[], { key, unit }: Column): number | null {
  const values = rows.flatMap((row) => (row[key] === null ? [] : Number(row[key])));
  if (values.length <= 1) return values[0] ?? null;
  const sum = values.reduce((a, b) => a + b);
  return unit === undefined || /\/|\bper\b/.test(unit) ? sum : sum / values.length;
}

export function barsFigure(state: SessionState, chart: BlockChart): Figure {
  const { x, ys } = chart;
  const found = panelsOf(state, chart, true);
  const bars = found.panels.flatMap(({ name, rows }, order) =>
    [...groupBy(rows, (row) => Number(row[x.key]))].map(([at, same]) => ({
      ...panelField(name, found.panels.length),
      order,
      x: at,
      ...yFields(ys.map((column) => classValue(same, column))),
    })),
  );
  const classes = [...new Set(bars.map((bar) => bar.x))].sort((a, b) => a - b);
  const width = classes
    .slice(1)
    .reduce((least, at, i) => Math.min(least, at - classes[i]), classes.length > 1 ? Infinity : 1);
  const half = Number((0.45 * width).toPrecision(3));
  const values = spread(bars, MOST_MARKS);
  found.notes.push(...leftOut(values.length, bars.length, "bar"));
  return figureOf(chart, found, [...values], (y, title) => ({
    transform: [
      { filter: `isValid(datum.${y})` },
      { calculate: `datum.x - ${half}`, as: "from" },
      { calculate: `datum.x + ${half}`, as: "to" },
    ],
    mark: { type: "rect", color: COLORS[0] },
    encoding: {
      x: quantity("from", titleOf(x), {
        scale: { zero: false, nice: false, padding: 6 },
        axis: { grid: false, format: "~f", tickMinStep: width },
      }),
      x2: { field: "to" },
      y: quantity(y, title),
      y2: { datum: 0 },
      tooltip: tooltip({ x: titleOf(x), [y]: title }),
    },
  }));
}

export function pointsFigure(state: SessionState, chart: BlockChart): Figure {
  const { x, ys } = chart;
  const found = panelsOf(state, chart, false);
  const species = rolesOf(state.model, state.active).column("species");
  const all = found.panels.flatMap(({ name, rows }, order) => rows.map((row) => ({ name, order, row })));
  const trees = spread(all, MOST_MARKS);
  found.notes.push(...leftOut(trees.length, all.length, "tree"));

  const speciesOf = (row: Row): string => String((species && row[species.key]) ?? "unknown");
  const commonest = [...groupBy(trees, ({ row }) => speciesOf(row))].sort(([, a], [, b]) => b.length - a.length);
  const named = commonest
    .slice(0, commonest.length > COLORS.length ? COLORS.length - 1 : undefined)
    .map(([name]) => name)
    .sort();
  const names = named.length < commonest.length ? [...named, "other species"] : named;
  const values = trees.map(({ name, order, row }) => ({
    ...panelField(name, found.panels.length),
    order,
    series: named.includes(speciesOf(row)) ? speciesOf(row) : names.at(-1),
    x: row[x.key],
    ...yFields(ys.map(({ key }) => row[key] as number | null)),
  }));
  return figureOf(chart, found, values, (y, title) => ({
    mark: { type: "point", filled: true, size: 40, opacity: 0.85 },
    encoding: {
      x: quantity("x", titleOf(x)),
      y: quantity(y, title),
      ...bySeries(names, "shape", { title: species?.label ?? null }),
      tooltip: tooltip({ ...(species && { series: species.label }), x: titleOf(x), [y]: title }),
    },
  }));
}
