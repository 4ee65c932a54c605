// Medians as lines, in shaded bands.
import type { Column } from "../../shared/types.js";
import {
  bySeries,
  COLORS,
  inPanels,
  leftOut,
  LEGEND,
  panelField,
  panelSize,
  quantity,
  spread,
  together,
  tooltip,
  type Figure,
} from "../charts/style.js";
import { titleOf } from "../columns.js";
import { nameOf, varying, type Series, type Study } from "../runs/series.js";

/** For each age of a run, and each column, the low, middle and high quantiles. */
export interface Band {
  readonly series: Series;
  readonly ages: readonly number[];
  readonly values: readonly (readonly (readonly number[])[])[];
}

const MOST_PANELS = 9;

export function bandsFigure(
  study: Study,
  bands: readonly Band[],
  clock: Column,
  drawn: ReadonlyMap<number, Column>,
  heading: Pick<Figure, "title" | "notes">,
): Figure {
  const factors = varying(study.series, study.factors);
  const ofStands = factors.filter(({ kind }) => kind === "stand");
  const [inPanel, byPanel] =
    ofStands.length < factors.length || bands.length > 3
      ? [factors.filter((factor) => !ofStands.includes(factor)), ofStands]
      : [factors, []];
  const distinct = (by: typeof factors, most: number): readonly string[] =>
    spread([...new Set(bands.map(({ series }) => nameOf(series, by)))], most);
  const [names, panels] = [distinct(inPanel, COLORS.length), distinct(byPanel, MOST_PANELS)];
  const shown = bands.filter(
    ({ series }) => names.includes(nameOf(series, inPanel)) && panels.includes(nameOf(series, byPanel)),
  );
  const values = shown.flatMap(({ series, ages, values }, order) =>
    ages.map((x, step) => ({
      series: nameOf(series, inPanel),
      ...panelField(nameOf(series, byPanel), panels.length),
      order,
      x,
      ...Object.fromEntries(
        [...drawn.keys()].flatMap((c) =>
          ["low", "y", "high"].map((part, i) => [
            part + c,
            Number.isNaN(values[c][step][i]) ? null : +values[c][step][i].toPrecision(6),
          ]),
        ),
      ),
    })),
  );
  const lined = bySeries(names, "strokeDash", {
    ...LEGEND,
    symbolType: "stroke",
    symbolSize: 900,
    symbolStrokeWidth: 2,
    symbolOpacity: 1,
    symbolFillColor: "transparent",
  });
  const views = [...drawn].map(([c, column]) => {
    const x = quantity("x", titleOf(clock), {
      scale: { zero: false, nice: false },
      axis: { format: "~f", tickCount: 6 },
    });
    const y = (field: string): object => quantity(field + c, titleOf(column), { axis: { tickCount: 6 } });
    const tips = tooltip({ x: titleOf(clock), [`low${c}`]: "Low", [`y${c}`]: "Median", [`high${c}`]: "High" });
    const transform = [{ filter: `isValid(datum.y${c})` }];
    const layer = [
      {
        transform,
        mark: { type: "area", fillOpacity: 0.2 },
        encoding: { x, y: y("low"), y2: { field: `high${c}` }, color: lined.color },
      },
      { transform, mark: { type: "line", strokeWidth: 2 }, encoding: { x, y: y("y"), ...lined, tooltip: tips } },
    ];
    return panels.length > 1
      ? inPanels({ layer }, panels.length, {})
      : { ...panelSize(Math.min(2, drawn.size), {}), layer };
  });
  return {
    ...heading,
    notes: [...heading.notes, ...leftOut(shown.length, bands.length, "run")],
    body: together(values, views, panels.length > 1 ? 1 : 2),
  };
}
