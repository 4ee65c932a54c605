import { defineModel, session } from "gyst-kernel";

export const planted = () =>
  session("loblolly")
    .enter("Stand | Site index | Age | Trees\nRidge | 55 | 10 | 600\nCreek | 75 | 10 | 600")
    .initialize();

/** The stand whose yields, thinned and not, were computed apart from this project's code. */
export const reference = (region) =>
  session("loblolly")
    .enter([{ stand: "Check", siteIndex: 65, age: 5, trees: 600, region }])
    .initialize();

export const REFERENCE_THINNING = { thinRows: 4, thinTo: 250 };

export const cruise = () =>
  session("southern")
    .enter(
      `Plot | Species | DBH | Trees | Age
       A    | LP      | 8   | 150   | 20
       A    | WO      | 5   | 100   |
       A    | LP      | 12  | 80    |
       B    | YP      | 10  | 120   | 30
       B    | RM      | 4   | 200   |`,
      { by: "plot" },
    )
    .initialize();

function treat(row) {
  return { ...row, volume: row.volume - (row.thin ?? 0), cut: row.thin, thin: null, lime: null };
}

function grow(row) {
  const treated = treat(row);
  return { ...treated, age: row.age + 1, volume: treated.volume + 10 };
}

/** A model for sums done on paper: it gains 10 a step, after taking away any `thin`, which it reports as `cut`. */
export function linear({ unit = "yr", initializes = true, declared = true, ...rest } = {}) {
  const model = defineModel({
    name: "linear",
    dsc: `[stand]\nStand, char\nAge^(${unit}), int, , p\nVolume^(m3/ha), float, 1, p\nThin, float, 1\nCut, float, 1\nLime, float, 1`,
    columns: declared ? { stand: { volume: { removal: "cut" } } } : undefined,
    stand_ini: initializes ? treat : undefined,
    stand_grow: grow,
    ...rest,
  });
  return session(model).enter([{ stand: "A", age: 0, volume: 0 }]);
}

export const to = (age, options) => ({ to: { age }, ...options });

/** A chart's points as `[x, y]`, in the order that they are joined. */
export function pointsOf(chart, series, panel) {
  return chart.spec.data.values
    .filter((value) => (series === undefined || value.series === series) && value.panel === panel)
    .filter(({ y0 }) => y0 !== null)
    .map(({ x, y0 }) => [x, y0]);
}

export const distinct = (chart, field) => [...new Set(chart.spec.data.values.map((value) => value[field]))];

const ENTITIES = { lt: "<", gt: ">", amp: "&", quot: '"' };

/** The words that are drawn. */
export function textsOf({ svg }) {
  return [...svg.matchAll(/<(?:text|tspan)[^>]*>([^<]+)</g)].map(([, text]) =>
    text.replace(/&(\w+);/g, (_, name) => ENTITIES[name]),
  );
}
