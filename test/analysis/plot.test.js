import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { compare, defineModel, economics, GystError, session } from "gyst-kernel";
import { compile } from "vega-lite";
import { describe, expect, test } from "vitest";
import { ROOT, scratch } from "../support/tools.js";
import { cruise, distinct, linear, planted, pointsOf, textsOf, to } from "./stands.js";

const steps = (length, from, by) => Array.from({ length }, (_, i) => from + i * by);
const sweep = (values) => planted().select(4).vary(values).initialize().grow(to(15));
const notes = (chart) => chart.spec.title.subtitle.join(" ");

describe("the natural chart", () => {
  test("of stands is lines over age, named, with units, and told apart by more than colour", () => {
    const chart = planted().grow(to(25)).plot();
    expect(chart.spec.mark.type).toBe("line");
    expect(textsOf(chart)).toEqual(
      expect.arrayContaining(["Age (yr)", "Volume (cu ft/ac)", "Ridge", "Creek", "Model: loblolly"]),
    );
    expect(new Set(chart.svg.match(/stroke-dasharray="[^"]+"/g)).size).toBe(2);
  });

  test("of stands that have not grown is points", () => {
    expect(planted().plot().spec).toMatchObject({ mark: { type: "point" }, encoding: { shape: { field: "series" } } });
  });

  test("of a model with no age goes along what it grows by", () => {
    const grown = session("fertilize")
      .enter([{ nitrogen: 200, phosphorus: 25, years: 0 }])
      .grow({ for: 4 });
    expect(pointsOf(grown.plot()).at(-1)).toEqual([4, expect.closeTo(1.194, 3)]);
  });

  test("of a distribution is a bar for each class", () => {
    const classes = planted().select(4).toDistribution();
    expect(pointsOf(classes.plot())).toEqual(classes.rows.map(({ dbh, trees }) => [dbh, trees]));
    expect(textsOf(classes.plot())).toEqual(expect.arrayContaining(["DBH (in)", "Trees (trees/ac)"]));
  });

  test("of distributions has a panel for each age, whether they were grown or converted", () => {
    const stand = planted().select(4);
    const ages = ["Age 10", "Age 15", "Age 20"];
    expect(
      distinct(
        stand
          .toDistribution()
          .grow(to(20, { every: 5 }))
          .plot(),
        "panel",
      ),
    ).toEqual(ages);
    expect(
      distinct(
        stand
          .grow(to(20, { every: 5 }))
          .history()
          .toDistribution()
          .plot(),
        "panel",
      ),
    ).toEqual(ages);
  });

  test("of trees is height against diameter, by plot and species", () => {
    const trees = cruise();
    const [pine] = trees.selected.filter(({ dbh }) => dbh === 12);
    expect(distinct(trees.plot(), "panel")).toEqual(["A, Age 20", "B, Age 30"]);
    expect(pointsOf(trees.plot(), "LP", "A, Age 20")).toContainEqual([12, pine.height]);
    const pines = trees.select((row) => row.species === "LP" && row.height !== null).plot();
    expect([distinct(pines, "panel"), distinct(pines, "x")]).toEqual([[undefined], [8, 12]]);
  });
});

test("columns and x can be named, in any spelling", () => {
  const grown = planted().select(3).grow(to(12));
  const [{ trees, qmd, basalArea }] = grown.selected;
  const chart = grown.plot(["QMD", "Basal area"], { x: "TPA", title: "Self-thinning" });
  expect(chart.spec.data.values.at(-1)).toMatchObject({ x: trees, y0: qmd, y1: basalArea });
  expect(textsOf(chart)).toEqual(expect.arrayContaining(["Self-thinning", "QMD (in)", "Basal Area (sq ft/ac)"]));
});

describe("many series", () => {
  test("become small multiples, with the last factor as lines", () => {
    const chart = sweep({ siteIndex: [55, 65, 75], thinTo: [null, 200, 300] }).plot();
    expect(distinct(chart, "panel")).toEqual(["Site Index 55", "Site Index 65", "Site Index 75"]);
    expect(distinct(chart, "series")).toEqual(["Thin To none", "Thin To 200", "Thin To 300"]);
  });

  test("or a heat map of where each ends", () => {
    const grown = sweep({ siteIndex: steps(7, 50, 5), trees: steps(8, 300, 100) });
    const { values } = grown.plot().spec.data;
    expect(values.map(({ y0 }) => y0)).toEqual(grown.selected.map(({ volume }) => volume));
    expect(values[9]).toMatchObject({ down: "55", across: "400", x: 15 });
  });

  test("are sampled beyond that, and the chart says so", () => {
    const chart = sweep({ trees: steps(1000, 200, 1) }).plot();
    expect(distinct(chart, "down")).toHaveLength(60);
    expect(notes(chart)).toContain("Showing 60 of 1,000 runs");
  });

  test("as are very long runs, which keep their thinnings, and very long tree lists", () => {
    const long = linear().grow({ for: 15_001 }).set({ thin: 100 }).grow({ for: 15_000 }).plot();
    expect(notes(long)).toMatch(/Showing 20,00\d of 30,003 points/);
    expect(pointsOf(long).filter(([x]) => x === 15_001)).toEqual([
      [15_001, 150_010],
      [15_001, 149_910],
    ]);
    const trees = session("southern").enter(steps(6000, 0, 1).map((i) => ({ dbh: 5 + i / 1000, height: 50 })));
    expect(notes(trees.plot())).toContain("Showing 5,000 of 6,000 trees");
  });
});

test("every kind of chart compiles without a warning", () => {
  const terms = { prices: { volume: 1 }, rate: 0.05 };
  const factorial = sweep({ siteIndex: [55, 75], thinTo: [null, 200, 300] });
  const charts = [
    ...["lines", "panels", "heatmap"].flatMap((kind) => [
      factorial.plot(["qmd", "trees"], { kind }),
      planted().grow(to(12)).plot("qmd", { kind }),
      economics(factorial, { ...terms, kind }).chart,
    ]),
    compare({ young: planted(), old: planted().grow(to(20)) }).chart,
    planted().toDistribution().plot(),
    cruise().plot(),
  ];
  const warnings = [];
  const logger = { level: () => 0, info() {}, debug() {}, warn: (text) => warnings.push(text) };
  for (const chart of charts) compile(chart.spec, { logger });
  expect(warnings).toEqual([]);
  for (const chart of charts) expect(chart.svg).not.toMatch(/NaN|undefined/);
});

describe("users' text stays text", () => {
  const awkward = fc.constantFrom(
    "a.b",
    "x[0]",
    'say "hi"',
    "it's",
    "back\\",
    "<b>&amp;",
    "${x}",
    "datum.x",
    "constructor",
    "__proto__",
    "toString",
    "1.23456",
  );

  test("in names of stands and scenarios", () => {
    const names = fc.uniqueArray(awkward, { minLength: 2, maxLength: 4 });
    const property = fc.property(names, fc.constantFrom("lines", "panels", "heatmap"), (given, kind) => {
      const grown = linear().grow(to(2));
      const { chart } = compare(Object.fromEntries(given.map((name) => [name, grown])), { kind });
      expect(textsOf(chart)).toEqual(expect.arrayContaining(given));
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test("in headers", () => {
    const label = 'V.o[l] "x\\" + <i>';
    const model = defineModel({
      dsc: `[stand]\nAge, int, , p\n${label}, float, 1`,
      stand_grow: (row) => void row.age++,
    });
    const grown = session(model)
      .edit({ 1: { age: 1, [label]: 2 } })
      .select(1)
      .grow({ for: 2 });
    for (const kind of ["lines", "heatmap"]) expect(textsOf(grown.plot(label, { kind }))).toContain(label);
  });
});

describe("drawing", () => {
  const run = (code) =>
    execFileSync(process.execPath, ["--input-type=module", "-e", code], { cwd: ROOT, encoding: "utf8" });
  const script = `
    import { session } from "gyst-kernel";
    const grown = session("loblolly").enter("Stand,SI,Age,TPA\\nA,55,10,600").grow({ for: 3 });
    console.log(grown.plot("qmd", { kind: "heatmap" }).svg);`;

  test("gives the same SVG in a script, which ends by itself", () => {
    const grown = session("loblolly").enter("Stand,SI,Age,TPA\nA,55,10,600").grow({ for: 3 });
    expect(grown.plot("trees", { kind: "heatmap" }).svg).toContain("linearGradient");
    expect(run(script)).toBe(`${grown.plot("qmd", { kind: "heatmap" }).svg}\n`);
  });

  test("loads the chart libraries only when something is drawn", () => {
    const hook = `export const resolve = (name, context, next) => { if (/vega/.test(name)) throw new Error(name); return next(name, context); }`;
    const lazy = `
      (await import("node:module")).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
      const { session } = await import("gyst-kernel");
      console.log(session("loblolly").enter("SI,Age,TPA\\n55,10,600").plot("trees").spec.data.values.length);`;
    expect(run(lazy)).toBe("1\n");
  });

  test("shows as Vega-Lite 5 with an SVG beside it, and no HTML to outrank them", () => {
    const bundle = planted().plot()[Symbol.for("Jupyter.display")]();
    expect(Object.keys(bundle)).toEqual(["application/vnd.vegalite.v5+json", "image/svg+xml", "text/plain"]);
  });

  test("saves SVG, PNG and the specification", () => {
    const chart = planted().grow(to(15)).plot();
    const saved = (name) => {
      const path = join(scratch("gyst é "), name);
      chart.save(path);
      return readFileSync(path);
    };
    expect(String(saved("figure.svg"))).toBe(chart.svg);
    expect(JSON.parse(saved("figure.json"))).toEqual(chart.spec);
    const png = saved("figure.PNG");
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual([
      "PNG",
      4 * /width="(\d+)"/.exec(chart.svg)[1],
    ]);
  });
});

test.each([
  [() => planted().plot("basalAera"), /no column "basalAera".*Did you mean "basalArea"/],
  [() => planted().plot("region"), /"Region" holds text/],
  [() => planted().plot(3), /columns is 3/],
  [() => planted().plot([]), /columns is a list/],
  [() => planted().plot("qmd", { titel: "x" }), /Did you mean "title"/],
  [() => planted().plot("qmd", { width: 5 }), /width is 5/],
  [() => planted().plot("qmd", { kind: "pie" }), /kind is "pie"/],
  [() => planted().select(1).plot(), /no row has Volume with Age\. Initialize/],
  [() => cruise().select(1).plot(), /no selected row has Height/],
  [() => session("loblolly").plot(), /No rows are selected/],
  [() => sweep({ trees: steps(7, 300, 100) }).plot("qmd", { kind: "lines" }), /7 lines in one panel/],
  [() => planted().plot().save("figure.pdf"), /\.svg, \.png or \.json/],
])("a slip says what to do (%#)", (call, message) => {
  expect(call).toThrow(GystError);
  expect(call).toThrow(message);
});
