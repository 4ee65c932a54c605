// "pygypsy" values are from the tests of tesera/pygypsy (MIT). The tables were computed apart from these libraries.
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { buildModel } from "../../dist/src/authoring/compile.js";
import { ROOT, scratch } from "../support/tools.js";
import { bundled, directCaller, expectNear, expectPrinted, lacksFortran, last, sum } from "./support.js";

describe.skipIf(lacksFortran())("fertilize", () => {
  let treated;
  beforeAll(() => {
    treated = bundled("fertilize").enter(`
      Stand     | Nitrogen | Phosphorus
      Café N    | 200      |
      N and P   | 200      | 25
    `);
  });

  test.each([
    [1, "0.190 1.859", "0.415 2.907"],
    [4, "0.547 3.374", "1.194 5.275"],
    [15, "0.614 0.697", "1.341 1.090"],
  ])("gives the response after %i years", (years, ...lines) => {
    const grown = treated.grow({ for: years }).selected;
    grown.forEach((row, i) => expectPrinted(row, ["heightResponse", "basalAreaResponse"], lines[i]));
    expect(grown.map((row) => row.stand)).toEqual(["Café N", "N and P"]);
    expect(treated.set({ years }).initialize().selected).toEqual(grown);
  });

  test("peaks at 9 years in height and 4 in basal area", () => {
    expect(last(treated.grow({ maximize: "heightResponse" })).years).toBe(9);
    expect(last(treated.grow({ maximize: "basalAreaResponse" })).years).toBe(4);
  });

  test.each([
    [{ nitrogen: null }, /Enter nitrogen/],
    [{ phosphorus: 500 }, /Phosphorus/],
    [{ years: 35 }, /stops 35 years/],
  ])("refuses %j", (cells, message) => {
    expect(() => treated.set(cells).grow({ for: 1 })).toThrow(message);
  });
});

describe.skipIf(lacksFortran())("lodgepole", () => {
  let stand;
  beforeAll(() => {
    const lodgepole = bundled("lodgepole");
    stand = (cells) => lodgepole.enter([{ stand: "A", siteIndex: 15, age: 20, trees: 3375.05, ...cells }]);
  });
  const at = (s, age) => s.grow({ to: { age } });

  test("its equations give pygypsy's values", () => {
    const folder = scratch();
    copyFileSync(join(ROOT, "models", "lodgepole", "gypsy.f90"), join(folder, "gypsy.f90"));
    const source = `integer function stand_ini(data, work)
      use gyst
      use gypsy
      character(*) :: data, work
      type(gyst_call) :: io
      call io%start(data)
      call io%put(total_volume(10d0, 10d0), 10)
      call io%put(merchantable_volume(40d0, 100d0, 1000d0, 8d0), 10)
      call io%put(basal_area_increment(32.32d0, 7.387892134449d0, 400.46d0, 7.2d0, 0.5d0, 2*log(1.01d0)), 10)
      call io%put(top_height(15d0, 153.295d0), 3)
      stand_ini = io%finish(data)
    end function`;
    writeFileSync(join(folder, "values.f90"), source);
    const values = directCaller(buildModel(folder).library)("stand_ini", "").output.split("\t").map(Number);
    expectNear(values, [44.190847304747535, 38.574281306299596, 0.17167634370570872, 25], { relative: 1e-6 });
  });

  test.each([
    " 20  5.99 3375  8.79  5.76  22.6   0.3",
    " 50 15.00 2000 25.91 12.84 169.5 110.7",
    "100 21.91  803 32.74 22.79 308.5 294.6",
    "140 24.43  450 33.12 30.60 346.5 334.2",
  ])("follows the table, grown or initialized: %s", (line) => {
    const keys = ["age", "height", "trees", "basalArea", "qmd", "volume", "merchVolume"];
    const age = parseInt(line);
    expectPrinted(last(at(stand({ age: 1, trees: null, densityFactor: 2000 }), age)), keys, line);
    const row = last(at(stand().initialize(), age));
    expectPrinted(row, keys, line);
    expectNear(row, { mai: row.volume / age, merchMai: row.merchVolume / age }, { absolute: 0.0005 });
  });

  test("120 steps from measurements lose under 0.1 percent to rounding", () => {
    const { height, basalArea } = last(stand().initialize());
    const { trees, volume } = last(at(stand(), 140));
    expectNear(last(at(stand({ height, basalArea }), 140)), { trees, volume }, { relative: 0.001 });
  });

  test.each([{ siteIndex: 18 }, { trees: 6000 }, { height: 7 }, { basalArea: 12 }])(
    "%j after initializing is as if entered",
    (change) => {
      const changed = last(at(stand().initialize().set(change), 60));
      expect(changed).toEqual(last(at(stand(change), 60)));
      expect(changed.volume).not.toBe(last(at(stand(), 60)).volume);
    },
  );

  test("keeps measurements, and finds site index from a height", () => {
    const row = last(stand({ siteIndex: null, age: 100, trees: 800, height: 21.91, basalArea: 30 }).initialize());
    expect(row).toMatchObject({ siteIndex: 15, trees: 800, height: 21.91, basalArea: 30 });
  });

  test("its distribution is GYPSY's Weibull", () => {
    const classes = at(stand(), 50).toDistribution().selected;
    const x = 50 - 7.1498;
    const scale = 14.4907 * 13.7 ** 0.7772 * 2000 ** -0.237 * x ** -0.1114 + 0.03872 * x;
    const above = (d) => Math.exp(-((d / scale) ** (1.5357 * Math.exp(0.02706 * 13.7) * x ** 0.07775)));
    for (const row of classes)
      expectNear(row, { trees: 2000 * (above(row.dbh - 1) - above(row.dbh + 1)) }, { absolute: 0.02 });
    expect(sum(classes, "trees")).toBeCloseTo(2000, 0);
    expect(sum(classes, "basalArea") / 25.91).toBeCloseTo(1, 1);
    expect(() => stand({ age: 5 }).toDistribution()).toThrow(/not reached breast height/);
  });

  test("every corner of the valid range grows to 200", () => {
    const corners = stand({ age: 1, trees: null }).vary({ siteIndex: [5, 30], densityFactor: [100, 30000] });
    const grown = at(corners, 200);
    expect(grown.warnings).toEqual([]);
    expect(sum(grown.toDistribution().selected, "trees")).toBeCloseTo(sum(grown.selected, "trees"), 0);
  });
});
