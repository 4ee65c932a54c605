import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { defineModel, open, session } from "gyst-kernel";
import { describe, expect, test, vi } from "vitest";
import { checkModel } from "../../dist/src/authoring/check/index.js";
import { lacks, ROOT, scratch, which } from "../support/tools.js";

const folder = scratch();
vi.stubEnv("XDG_CACHE_HOME", folder);

const dsc = "[stand]\nAge, int, , p\nHeight, float, 3, p";
const parameters = { rate: 2, boost: { default: 0, min: 0, max: 5, help: "Added in each step." } };
const inCell = (changes) =>
  defineModel({
    dsc,
    parameters,
    stand_grow: ({ age, height }, { parameters: p }) => ({ age: age + 1, height: height + p.rate + p.boost }),
    ...changes,
  });
const heightOf = (start) => start.enter([{ age: 1, height: 10 }]).grow({ for: 2 }).selected[0].height;

const c = `#include "gyst.h"
#define COLUMNS(TEXT, NUMBER) NUMBER(age, 0) NUMBER(height, 3)
GYST_VIEW(Stand, COLUMNS)
#define PARAMETERS(PARAMETER) PARAMETER(rate, 2) PARAMETER(boost, 0)
GYST_PARAMETERS(PARAMETERS)
GYST_EXPORT_PARAMETERS(PARAMETERS)
GYST_ENTRY(stand_grow) {
  Stand s = Stand_read(call);
  s.age += 1;
  s.height += parameters.rate + parameters.boost;
  Stand_write(call, &s);
  return 0;
}`;

describe.each([
  ["functions", () => inCell()],
  ["C", () => defineModel({ dsc, parameters, c })],
])("a model in %s", (_, make) => {
  test("sessions that share it keep their own values", () => {
    const model = make();
    const [usual, fast] = [session(model), session(model, { parameters: { rate: 3.5, boost: 1 } })];
    expect([usual, fast, usual, fast].map(heightOf)).toEqual([14, 19, 14, 19]);
    expect(fast.provenance.parameters).toEqual({ rate: 3.5, boost: 1 });
    expect(usual.provenance.parameters).toEqual({ rate: 2, boost: 0 });
  });
});

test("a library that is described with no parameters has its own values again", () => {
  expect(heightOf(session(defineModel({ dsc, parameters, c }), { parameters: { rate: 9 } }))).toBe(28);
  expect(heightOf(session(defineModel({ dsc, c })))).toBe(14);
});

test("a parameter that the library lacks is an error", () => {
  expect(() => heightOf(session(defineModel({ dsc, parameters: { speed: 1 }, c })))).toThrow(
    /cannot be given the parameter "speed", because its gyst_parameter does not know/,
  );
});

test.each([
  [{ rat: 1 }, /no parameter "rat"\. Did you mean "rate"\?/],
  [{ boost: 6 }, /boost is 6\. Give a number from 0 to 5/],
  [{ rate: "3" }, /rate is "3"\. Give a number/],
  [{ rate: NaN }, /rate is NaN/],
])("%j is refused", (values, message) => {
  expect(() => session(inCell(), { parameters: values })).toThrow(message);
});

test.each([
  [["rate"], /parameters is a list/],
  [{ rate: "fast" }, /parameters\.rate is "fast"/],
  [{ rate: { min: 1 } }, /parameters\.rate\.default is undefined/],
  [{ rate: { default: 0, min: 1 } }, /default is 0\. It should be from 1 up/],
  [{ "two words": 1 }, /Start a name with a letter/],
])("declaring %j is refused", (declared, message) => {
  expect(() => inCell({ parameters: declared })).toThrow(message);
});

describe("a saved session", () => {
  const path = join(folder, "saved.gst");

  test("grows on with its values", () => {
    const start = session("eucalyptus", { parameters: { a0: 2, a1: 0.04 } });
    start.enter([{ siteIndex: 25, age: 24, basalArea: 9, step: 24 }]).save(path);
    expect(open(path).grow({ for: 1 }).selected[0].basalArea).toBeCloseTo(Math.exp(Math.log(9) / 2 + 3 / 2), 4);
    expect(open(path).provenance.parameters).toMatchObject({ a0: 2, b3: 1.241779 });
    expect(open(path).warnings).toEqual([]);
  });

  test("gives its values to the model that is passed, or says that it cannot", () => {
    session(inCell(), { parameters: { rate: 5 } }).save(path);
    expect(heightOf(open(path, { model: inCell() }))).toBe(20);
    expect(open(path).provenance.parameters).toEqual({ rate: 5 });
    expect(() => open(path, { model: inCell({ parameters: { boost: 0 } }) })).toThrow(/has no parameter "rate"/);
  });
});

describe("the bundled models", () => {
  const grown = (name, row, values) =>
    session(name, { parameters: values }).enter([row]).initialize().grow({ for: 1 }).rows.slice(-2);
  const multiplies = (name, row) => {
    const [start, usual] = grown(name, row, {});
    const end = (values) => grown(name, row, values)[1];
    expect(end({ heightGrowth: 1.5 }).height - start.height).toBeCloseTo(1.5 * (usual.height - start.height), 2);
    const gain = usual.basalArea - start.basalArea;
    expect(end({ basalAreaGrowth: 0.5 }).basalArea - start.basalArea).toBeCloseTo(gain / 2, 2);
    expect(end({ mortality: 0 }).trees).toBe(row.trees);
    expect((row.trees - end({ mortality: 2 }).trees) / (row.trees - usual.trees)).toBeCloseTo(2, 1);
    expect(end({ yieldScale: 2 }).volume / usual.volume).toBeCloseTo(2, 3);
    const still = session(name, { parameters: { heightGrowth: 0, basalAreaGrowth: 0, mortality: 0 } });
    const { height, basalArea, trees } = start;
    expect(still.enter([row]).initialize().grow({ for: 8 }).selected[0]).toMatchObject({ height, basalArea, trees });
  };

  test("loblolly multiplies its growth", () => multiplies("loblolly", { siteIndex: 65, age: 15, trees: 600 }));

  test.skipIf(lacks(which("gfortran"), "Install gfortran."))("lodgepole multiplies its growth", () =>
    multiplies("lodgepole", { siteIndex: 16, age: 40, trees: 3000, basalArea: 25 }),
  );

  test("southern's parameters equal its multiplier columns", () => {
    const values = { multDds: 1.3, multHeight: 0.8, multSmallHeight: 1.4, multSmallDbh: 0.7, multMortality: 3 };
    const trees = [1.5, 6, 11].map((dbh) => ({ plot: "A", species: "LP", dbh, trees: 40 }));
    const sizes = (start) => start.grow({ for: 2 }).selected.map(({ dbh, height, trees }) => [dbh, height, trees]);
    const set = sizes(session("southern", { parameters: values }).enter(trees));
    expect(set).toEqual(sizes(session("southern").enter(trees).set(values)));
    expect(set).not.toEqual(sizes(session("southern").enter(trees)));
  });

  test("threepg takes a value in place of the species' own", () => {
    const sample = join(ROOT, "models", "threepg", "threepg.sample.csv");
    const first = (values) => session("threepg", { parameters: values }).read(sample).select(1).grow({ for: 1 });
    const ratio = ({ selected: [{ npp, gpp }] }) => npp / gpp;
    expect(ratio(first({ Y: 0.3 }))).toBeCloseTo(0.3, 2);
    expect(ratio(first({}))).toBeCloseTo(0.47, 2);
  });
});

test("gyst check finds a default that differs, and a name that the library lacks", () => {
  const copy = join(folder, "eucalyptus");
  cpSync(join(ROOT, "models", "eucalyptus"), copy, { recursive: true, preserveTimestamps: true });
  const json = readFileSync(join(copy, "eucalyptus.json"), "utf8");
  const found = (from, to) => {
    writeFileSync(join(copy, "eucalyptus.json"), json.replace(from, to));
    return checkModel(copy).findings.flatMap(({ level, text }) => (level === "problem" ? text : []));
  };
  expect(found("", "")).toEqual([]);
  expect(found("1.883471", "1.9")).toEqual([expect.stringMatching(/default of "a0" in eucalyptus.json, 1.9, is not/)]);
  expect(found('"a1"', '"a2"').join()).toMatch(/cannot be given the parameter "a2"/);
});
