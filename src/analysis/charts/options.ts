// The options of everything that draws a chart.
import { pixels, TEXT, type Options } from "../../shared/description.js";

const LAYOUTS = ["lines", "panels", "heatmap"] as const;
export type Kind = (typeof LAYOUTS)[number];

export interface ChartOptions {
  title?: string;
  kind?: Kind;
  width?: number;
  height?: number;
}

export const CHART_OPTIONS: Options<ChartOptions> = {
  title: { about: "The chart's title.", ...TEXT },
  kind: { about: "How to lay out several series. By default it depends on how many there are.", choices: LAYOUTS },
  width: { about: "The width of one panel, in pixels.", ...pixels(50, 4000) },
  height: { about: "The height of one panel, in pixels.", ...pixels(50, 4000) },
};

/** The chart's own options, out of those of a call. */
export function chartOptions({ title, kind, width, height }: ChartOptions): ChartOptions {
  return { title, kind, width, height };
}
