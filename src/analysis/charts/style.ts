// What all charts share. Specs keep to Vega-Lite 5.6, which JupyterLab bundles.
// Data fields have fixed names, and users' text goes only where Vega-Lite takes a plain string.
import { count } from "../../shared/text.js";

export type Spec = Record<string, unknown>;

export interface Figure {
  readonly title: string;
  /** Lines under the title: the model, and anything that was left out. */
  readonly notes: readonly string[];
  readonly body: Spec;
}

/** The size of one panel, in pixels. */
export interface Size {
  readonly width?: number;
  readonly height?: number;
}

// After Okabe and Ito's colours for colour-blind readers, moved to a lightness that shows on white and on dark grey.
export const COLORS = ["#2b83c6", "#d9641a", "#009e73", "#c46aa0", "#b58900", "#8a8a8a", "#8f7be0", "#2aa1b3"];
export const DASHES = [
  [1, 0],
  [7, 3],
  [2, 2],
  [9, 3, 2, 3],
  [13, 4],
  [7, 2, 2, 2, 2, 2],
];
export const SHAPES = [
  "circle",
  "square",
  "triangle-up",
  "diamond",
  "cross",
  "triangle-down",
  "triangle-right",
  "triangle-left",
];

export const MOST_PANELS = 36;

export const LEGEND = { title: null, labelLimit: 320 };

/** An encoding of `series` by colour and by one other channel, so that colour is never the only sign. */
export function bySeries(names: readonly string[], channel: "strokeDash" | "shape", legend: Spec = LEGEND): Spec {
  const encode = (range: readonly unknown[]): Spec => ({
    field: "series",
    type: "nominal",
    scale: { domain: names, range: range.slice(0, names.length) },
    legend: names.length > 1 ? legend : null,
  });
  return { color: encode(COLORS), [channel]: encode(channel === "shape" ? SHAPES : DASHES) };
}

export function quantity(field: string, title: string, rest: Spec = {}): Spec {
  return { field, type: "quantitative", title, ...rest };
}

/** Vega-Lite pastes a tooltip's titles into an expression. */
export function tooltip(titles: Record<string, string>): Spec[] {
  return Object.entries(titles).map(([field, title]) => ({
    field,
    title: title.replace(/["\\\p{C}\p{Zl}\p{Zp}]/gu, " "),
  }));
}

/** Panels to a row and their size, so that up to this many fit a notebook's width. */
function layoutOf(panels: number): { columns: number } & Required<Size> {
  if (panels === 1) return { columns: 1, width: 480, height: 280 };
  if (panels === 2 || panels === 4) return { columns: 2, width: 280, height: 200 };
  if (panels <= 9) return { columns: 3, width: 190, height: 160 };
  return panels <= 16 ? { columns: 4, width: 145, height: 110 } : { columns: 6, width: 100, height: 70 };
}

export function panelSize(panels: number, { width, height }: Size): Required<Size> {
  return { width: width ?? layoutOf(panels).width, height: height ?? layoutOf(panels).height };
}

export function panelField(name: string, panels: number): Spec {
  return panels === 1 ? {} : { panel: name };
}

/** A Vega expression that breaks a long name at commas, then at spaces. Cut short, many names would read the same. */
function wrapped(most: number): string {
  const line = `regexp('(.{1,${most}}?), |(.{1,${most}})(?: |$)|(.{${most}})', 'g')`;
  return `length(datum.value) > ${most} ? split(trim(replace(datum.value, ${line}, '$1$2$3\\n')), '\\n') : datum.value`;
}

/** `view` once for each value of the field `panel`, in the order of the field `order`, on shared axes. */
export function inPanels(view: Spec, panels: number, size: Size, columns?: number): Spec {
  const sized = { ...panelSize(columns === 4 ? 16 : panels, size), ...view };
  if (panels === 1) return sized;
  const header = {
    title: null,
    labelExpr: wrapped(Math.max(8, Math.floor(sized.width / 6))),
    labelFontSize: 11,
    labelFontWeight: "bold",
    labelPadding: 4,
  };
  return {
    facet: { field: "panel", type: "nominal", sort: { field: "order", op: "min" }, header },
    columns: columns ?? layoutOf(panels).columns,
    spec: sized,
    ...(panels <= 16 && { resolve: { axis: { x: "independent" } } }),
  };
}

/** One view for each column that is charted, over the same data. */
export function together(values: readonly Spec[], views: readonly Spec[], columns: number): Spec {
  return { data: { values }, ...(views.length === 1 ? views[0] : { concat: views, columns }) };
}

/** At most `most` of the items, evenly spread, the first and last among them. */
export function spread<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  if (most === 1) return items.slice(-1);
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

/** A note that only part is drawn; none if all is. */
export function leftOut(shown: number, total: number, noun: string): string[] {
  if (shown >= total) return [];
  return [`Showing ${shown.toLocaleString("en-US")} of ${count(total, noun)}, evenly spread.`];
}

/**
 * Vega looks texts up in plain objects: it loses a panel called "constructor", and reads such a title, or "if", as code.
 * A space at the end, which does not show, makes any of them ordinary text.
 */
function asPlainText(_: string, value: unknown): unknown {
  return typeof value === "string" && (value in {} || value === "if") ? `${value} ` : value;
}

/** A new copy each time. It sets no text or background colour, so that JupyterLab's dark theme can. */
export function specOf({ title, notes, body }: Figure): Spec {
  const spec = {
    $schema: "https://vega.github.io/schema/vega-lite/v5.json",
    description: title,
    title: { text: title, subtitle: notes },
    ...body,
    config: {
      font: "Arial, Helvetica, sans-serif",
      view: { stroke: null },
      mark: { aria: false },
      title: { anchor: "start", fontSize: 14, subtitleFontSize: 11, offset: 10 },
      axis: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal", gridColor: "#888", gridOpacity: 0.2 },
      legend: { labelFontSize: 11, titleLimit: 320, titleFontWeight: "normal" },
    },
  };
  return JSON.parse(JSON.stringify(spec, asPlainText)) as Spec;
}
