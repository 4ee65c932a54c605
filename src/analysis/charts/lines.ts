import { nameOf, type Factor } from "../runs/series.js";
import type { Curves, Drawn } from "./curve-data.js";
import { bySeries, inPanels, LEGEND, panelField, panelSize, quantity, together, tooltip, type Spec } from "./style.js";

export interface Body {
  readonly body: Spec;
  /** How to read it. */
  readonly note?: string;
}

export const yFields = (ys: readonly (number | null)[]): Spec => Object.fromEntries(ys.map((y, i) => [`y${i}`, y]));

/** Lines that differ in `inPanel`, in a panel for each level of `byPanel`. */
export function linesBody(
  chart: Curves,
  drawn: readonly Drawn[],
  inPanel: readonly Factor[],
  byPanel: readonly Factor[],
): Body {
  // Among swept regimes, one with no list has no value to be known by.
  const lineOf = (one: Drawn): string => nameOf(one, inPanel) || (inPanel.length > 0 ? "Not varied" : "");
  const names = [...new Set(drawn.map(lineOf))];
  const panels = [...new Set(drawn.map((one) => nameOf(one, byPanel)))];
  const isDot = ({ points }: Drawn): boolean => points.length === 1;
  let order = 0;
  const values = drawn.flatMap((one) =>
    one.points.map(({ x, ys, best }) => ({
      series: lineOf(one),
      ...panelField(nameOf(one, byPanel), panels.length),
      // Lines are drawn in this order, not in that of x, which is what makes a thinning a vertical drop.
      order: order++,
      x,
      ...yFields(ys),
      ...((best || isDot(one)) && { dot: true }),
    })),
  );
  const onlyDots = drawn.every(({ points }) => points.length <= 1);
  const lined = bySeries(names, "strokeDash", {
    ...LEGEND,
    symbolType: "stroke",
    symbolSize: 900,
    symbolStrokeWidth: 2,
  });

  const views = chart.ys.map((title, i) => {
    const y = `y${i}`;
    const encoding = {
      x: quantity("x", chart.x, {
        scale: { zero: false, nice: false, padding: 6 },
        axis: { format: "~f", tickCount: panels.length > 2 ? 4 : 7 },
      }),
      y: quantity(y, title, { axis: { tickCount: panels.length > 9 ? 3 : 6 } }),
      tooltip: tooltip({ ...(names.length > 1 && { series: "Series" }), x: chart.x, [y]: title }),
    };
    const line = {
      transform: [{ filter: `isValid(datum.${y})` }],
      mark: { type: "line", strokeWidth: 2, strokeJoin: "round" },
      encoding: {
        ...encoding,
        ...lined,
        order: { field: "order", type: "quantitative" },
      },
    };
    const dots = {
      transform: [{ filter: `datum.dot && isValid(datum.${y})` }],
      mark: { type: "point", filled: true, size: 70, opacity: 1 },
      encoding: { ...encoding, ...(onlyDots ? bySeries(names, "shape") : { color: lined.color }) },
    };
    const view = onlyDots ? dots : values.some(({ dot }) => dot) ? { layer: [line, dots] } : line;
    if (panels.length > 1) return inPanels(view, panels.length, chart);
    return { ...panelSize(Math.min(2, chart.ys.length), chart), ...view };
  });
  return { body: together(values, views, panels.length > 1 ? 1 : 2), note: chart.best && `A dot marks ${chart.best}` };
}
