import { withoutUnit } from "../../shared/names.js";
import { factorTitle, nameOf, type Factor } from "../runs/series.js";
import type { Curves, Drawn } from "./curve-data.js";
import { yFields, type Body } from "./lines.js";
import { quantity, together, tooltip, type Spec } from "./style.js";

/** Viridis rises steadily in lightness, so it reads without colour too. */
const shade = (field: string, title: string): Spec => quantity(field, title, { scale: { scheme: "viridis" } });

function category(field: string, title: string | null, names: readonly string[], axis: Spec = {}): Spec {
  return { field, type: "ordinal", title, scale: { domain: [...new Set(names)] }, axis: { labelLimit: 320, ...axis } };
}

/** An axis that is titled with one factor needs only its values. */
function tickOf(one: Drawn, factors: readonly Factor[]): string {
  return factors.length === 1 ? String(one.levels.get(factors[0]) ?? "none") : nameOf(one, factors);
}

const axisTitle = (factors: readonly Factor[]): string | null =>
  factors.length === 1 ? factors[0].column.label : null;

const MOST_NUMBERED_COLUMNS = 12;

/** A cell for each series: its best value if it has one, else its last. */
export function endsMap(chart: Curves, drawn: readonly Drawn[], across: Factor, down: readonly Factor[]): Body {
  const values = drawn.flatMap((one) => {
    const end = one.points.find(({ best }) => best) ?? one.points.at(-1);
    return end ? { across: tickOf(one, [across]), down: tickOf(one, down), x: end.x, ...yFields(end.ys) } : [];
  });
  const distinct = (field: "across" | "down" | "x"): number => new Set(values.map((value) => value[field])).size;
  const numbered = distinct("across") <= MOST_NUMBERED_COLUMNS;
  const oneAge = distinct("x") === 1;
  const views = chart.ys.map((title, i) => {
    const y = `y${i}`;
    const known = values.flatMap((value) => ((value as Spec)[y] as number | null) ?? []);
    const [low, high] = [Math.min(...known), Math.max(...known)];
    const largest = Math.max(high, -low);
    const number = `format(datum.${y}, '${largest >= 100 ? ",.0f" : largest >= 10 ? ".1f" : ".2f"}')`;
    const numbers = {
      transform: [{ calculate: oneAge ? number : `${number} + ' (' + datum.x + ')'`, as: "text" }],
      mark: { type: "text", fontSize: 11 },
      encoding: {
        text: { field: "text" },
        color: {
          condition: { test: `datum.${y} >= ${known.length > 0 ? low + 0.45 * (high - low) : 0}`, value: "black" },
          value: "white",
        },
      },
    };
    const tips = tooltip({ across: factorTitle([across]), down: factorTitle(down), x: chart.x, [y]: title });
    return {
      width: chart.width ?? (numbered ? { step: distinct("across") <= 6 ? 80 : oneAge ? 52 : 68 } : 560),
      height: chart.height ?? { step: distinct("down") <= 6 ? 44 : numbered ? 24 : 14 },
      transform: [{ filter: `isValid(datum.${y})` }],
      encoding: {
        x: category(
          "across",
          axisTitle([across]),
          values.map((value) => value.across),
          { labelAngle: 0, labelOverlap: true },
        ),
        y: category(
          "down",
          axisTitle(down),
          values.map((value) => value.down),
        ),
      },
      layer: [{ mark: "rect", encoding: { fill: shade(y, title), tooltip: tips } }, ...(numbered ? [numbers] : [])],
    };
  });
  const age = withoutUnit(chart.x);
  const when = `At ${chart.best ?? "the end of each run"}${numbered ? ` (${age} in brackets)` : ""}`;
  return {
    body: { ...together(values, views, 1), resolve: { scale: { fill: "independent" } } },
    note: oneAge ? `At ${age} ${values[0].x}` : when,
  };
}

/** A strip for each series, shaded along its ages. */
export function stripsMap(chart: Curves, drawn: readonly Drawn[], factors: readonly Factor[]): Body {
  const values = drawn.flatMap((one) =>
    one.points.map(({ x, ys }, i, points) => {
      const [before, after] = [(points[i - 1] ?? points[i]).x, (points[i + 1] ?? points[i]).x];
      const half = (before === after ? 1 : 0) / 2;
      return {
        down: tickOf(one, factors),
        x,
        from: (before + x) / 2 - half,
        to: (x + after) / 2 + half,
        ...yFields(ys),
      };
    }),
  );
  const views = chart.ys.map((title, i) => ({
    width: chart.width ?? 480,
    height: chart.height ?? { step: drawn.length > 12 ? 13 : 24 },
    transform: [{ filter: `isValid(datum.y${i})` }],
    mark: "rect",
    encoding: {
      x: quantity("from", chart.x, { scale: { zero: false, nice: false }, axis: { grid: false, format: "~f" } }),
      x2: { field: "to" },
      y: category(
        "down",
        axisTitle(factors),
        values.map((value) => value.down),
      ),
      fill: shade(`y${i}`, title),
      tooltip: tooltip({ down: "Series", x: chart.x, [`y${i}`]: title }),
    },
  }));
  return { body: { ...together(values, views, 1), resolve: { scale: { fill: "independent" } } } };
}
