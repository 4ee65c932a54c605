// What a chart of curves is drawn from.
import type { Series, Study } from "../runs/series.js";
import type { Kind } from "./options.js";
import type { Size } from "./style.js";

export interface CurvePoint {
  readonly x: number;
  /** A value for each of the chart's `ys`. */
  readonly ys: readonly (number | null)[];
  /** Stays when a long curve is thinned out: either side of a cut. */
  readonly corner?: boolean;
  readonly best?: boolean;
}

export interface Curves extends Size {
  readonly study: Study;
  /** Axis titles. */
  readonly x: string;
  readonly ys: readonly string[];
  readonly kind?: Kind;
  readonly title?: string;
  /** What a `best` point is, if the curves have one. */
  readonly best?: string;
  /** Called only for the series that are drawn. */
  curvesOf(series: readonly Series[]): (readonly CurvePoint[])[];
}

/** A series with its points. */
export type Drawn = Series & { readonly points: readonly CurvePoint[] };
