// The chart of a summary: lines over time, or bars by class or group.
import { GystError } from "../../engine/errors.js";
import { valueText } from "../../engine/session/labels.js";
import { withoutUnit } from "../../shared/names.js";
import type { Cell } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";
import type { ChartOptions } from "../charts/options.js";
import {
  bySeries,
  COLORS,
  DASHES,
  inPanels,
  leftOut,
  LEGEND,
  MOST_PANELS,
  panelField,
  quantity,
  spread,
  together,
  tooltip,
  type Figure,
} from "../charts/style.js";
import { titleOf } from "../columns.js";
import { range, type ResultTable } from "../result-table.js";

export interface SummaryChart extends ChartOptions {
  readonly table: ResultTable;
  /** The table's first columns are its keys: this many that name a sample, and then those that split a plot. */
  readonly sampleKeys: number;
  readonly keys: number;
  /** The keys that hold a time and a class, or -1; and the column to draw. */
  readonly time: number;
  readonly classes: number;
  readonly y: number;
  readonly note: string;
}

const MOST_MARKS = 5000;

export function summaryFigure(chart: SummaryChart): Figure {
  const { table, keys, sampleKeys, y } = chart;
  const isLines = chart.classes < 0 && chart.time >= 0;
  const x = chart.classes >= 0 ? chart.classes : isLines ? chart.time : keys - 1;
  const others = range(0, keys).filter((key) => key !== x);
  const rowKeys = others.filter((key) => key >= sampleKeys);
  const inSeries = rowKeys.length > 0 || !isLines ? rowKeys : others;
  const textOf = (row: number, some: readonly number[]): string =>
    some
      .flatMap((key) => {
        const cell = table.cell(row, key) as Cell;
        return cell === null ? [] : typeof cell === "string" ? cell : valueText(table.columns[key], cell);
      })
      .join(", ");
  const all = range(0, table.length).flatMap((row) => {
    const [at, value] = [x < 0 ? "All" : table.cell(row, x), table.cell(row, y)];
    const panel = textOf(
      row,
      others.filter((key) => !inSeries.includes(key)),
    );
    return value === null ? [] : { x: at ?? "blank", y: Number(value), series: textOf(row, inSeries), panel };
  });
  if (all.length === 0)
    throw new GystError(`There is nothing to plot: no group has ${withoutUnit(table.columns[y].label)}.`);

  // The largest series keep their own colours. Bars add the rest together, and lines leave them out.
  const sizes = [...groupBy(all, ({ series }) => series)].map(
    ([name, own]) => [name, own.reduce((sum, mark) => sum + mark.y, 0)] as const,
  );
  const most = isLines ? DASHES.length : COLORS.length - Number(sizes.length > COLORS.length);
  const largest = new Set(
    sizes
      .toSorted((a, b) => b[1] - a[1])
      .slice(0, most)
      .map(([name]) => name),
  );
  const names = [
    ...sizes.map(([name]) => name).filter((name) => largest.has(name)),
    ...(!isLines && sizes.length > most ? ["Others"] : []),
  ];
  const allPanels = [...new Set(all.map(({ panel }) => panel))];
  const panels = spread(allPanels, MOST_PANELS);
  const drawn = all.filter(({ series, panel }) => panels.includes(panel) && (largest.has(series) || !isLines));
  const values = drawn.slice(0, MOST_MARKS).map(({ panel, series, ...mark }) => ({
    ...mark,
    series: largest.has(series) ? series : "Others",
    ...panelField(panel, panels.length),
    order: panels.indexOf(panel),
  }));

  const [xTitle, yTitle] = [x < 0 ? "" : titleOf(table.columns[x]), titleOf(table.columns[y])];
  const series = bySeries(names, "strokeDash", isLines ? { ...LEGEND, symbolType: "stroke", symbolSize: 900 } : LEGEND);
  const view = {
    mark: isLines ? { type: "line", strokeWidth: 2, point: true } : { type: "bar" },
    encoding: {
      x: isLines
        ? quantity("x", xTitle, { scale: { zero: false, nice: false, padding: 6 }, axis: { format: "~f" } })
        : {
            field: "x",
            type: "ordinal",
            title: xTitle,
            axis: { labelAngle: chart.classes >= 0 ? 0 : -40, labelOverlap: true },
          },
      y: quantity("y", yTitle),
      ...(isLines ? series : { color: series.color }),
      tooltip: tooltip({ ...(names.length > 1 && { series: "Group" }), x: xTitle, y: yTitle }),
    },
  };
  return {
    title: chart.title ?? [yTitle, xTitle].filter(Boolean).map(withoutUnit).join(" by "),
    notes: [
      chart.note,
      ...leftOut(panels.length, allPanels.length, "panel"),
      ...(values.length < all.length && panels === allPanels
        ? [`Showing the largest groups only. The table has them all.`]
        : []),
    ],
    body: together(values, [inPanels(view, panels.length, chart)], 1),
  };
}
