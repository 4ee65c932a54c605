// Observed against projected, and errors against what may explain them.
import { withoutUnit } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import { COLORS, leftOut, quantity, spread, tooltip, type Figure, type Spec } from "../charts/style.js";
import { titleOf } from "../columns.js";
import { firstOf } from "../measured/pairs.js";
import { extentOf, type Scored, type Trial } from "../measured/trial.js";

const MOST_POINTS = 1000;
const MOST_COLUMNS = 4;
const GUIDE = { color: "#888", strokeDash: [4, 3], strokeWidth: 1.5 };

/** What errors are drawn against, by the field that holds it. */
type Against = readonly [field: string, title: string, valueOf: (pair: number) => number];

function againstOf({ model, table, projected: { start, lengths }, unit, kept }: Trial): Against[] {
  const roles = rolesOf(model, table.view);
  const starting = (["age", "siteIndex"] as const).flatMap((role): Against[] => {
    const at = roles.index(role);
    return at < 0
      ? []
      : [[role, `${role === "age" ? "Starting " : ""}${titleOf(roles.columns[at])}`, (pair) => start.value(pair, at)]];
  });
  const all: Against[] = [["span", `Length (${unit})`, (pair) => lengths[pair]], ...starting];
  return all.filter(([, , valueOf]) => new Set(kept.map(valueOf).filter(Number.isFinite)).size > 1);
}

function rowOf(trial: Trial, { column, items, pairs, observed, predicted }: Scored, against: readonly Against[]): Spec {
  const values = spread([...items], MOST_POINTS).map((item) => ({
    plot: firstOf(trial.pairs[pairs[item]]).plot,
    observed: +observed[item].toPrecision(6),
    predicted: +predicted[item].toPrecision(6),
    error: +(observed[item] - predicted[item]).toPrecision(4),
    ...Object.fromEntries(
      against.map(([field, , valueOf]) => [field, Number.isNaN(valueOf(pairs[item])) ? null : valueOf(pairs[item])]),
    ),
  }));
  const all = values.flatMap((value) => [value.observed, value.predicted]);
  const domain = [Math.min(...all), Math.max(...all)];
  const size = { width: against.length > 2 ? 115 : 150, height: 140 };
  const axis = { tickCount: 4 };
  const points = (x: Spec, y: Spec): Spec => ({
    mark: { type: "point", filled: true, size: values.length > 300 ? 12 : 26, opacity: 0.55, color: COLORS[0] },
    encoding: { x, y, tooltip: tooltip({ plot: "Plot", observed: "Observed", predicted: "Projected" }) },
  });
  const onScale = { scale: { domain, zero: false, nice: false, padding: 6 }, axis };
  const diagonal = {
    data: { values: domain.map((value) => ({ observed: value, predicted: value })) },
    mark: { type: "line", ...GUIDE },
    encoding: { x: quantity("predicted", "Projected", onScale), y: quantity("observed", "Observed", onScale) },
  };
  const zero = {
    data: { values: [{ error: 0 }] },
    mark: { type: "rule", ...GUIDE },
    encoding: { y: quantity("error", "Error") },
  };
  const errors = [["predicted", "Projected"], ...against].map(([field, title]) => ({
    ...size,
    layer: [
      zero,
      points(
        quantity(field, title, { scale: { zero: false, nice: false, padding: 6 }, axis }),
        quantity("error", "Error", { axis }),
      ),
    ],
  }));
  return {
    title: { text: column.unit ? titleOf(column) : withoutUnit(column.label), fontSize: 12 },
    data: { values },
    spacing: 12,
    hconcat: [{ ...size, layer: [diagonal, points(diagonal.encoding.x, diagonal.encoding.y)] }, ...errors],
  };
}

export function errorsFigure(trial: Trial, title: string): Figure {
  const drawn = trial.scored.slice(0, MOST_COLUMNS);
  const against = againstOf(trial);
  const most = Math.max(...drawn.map(({ items }) => items.length));
  return {
    title,
    notes: [
      `${extentOf(trial)}. An error is observed minus projected: above the dashed line, the model is too low.`,
      ...leftOut(MOST_POINTS, most, "point"),
      ...(drawn.length < trial.scored.length ? ["To chart the other columns, name them with the option columns."] : []),
    ],
    body: { vconcat: drawn.map((scored) => rowOf(trial, scored, against)) },
  };
}
