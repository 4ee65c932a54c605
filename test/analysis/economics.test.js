// The expected values were worked in decimal arithmetic, year by year: every payment discounted singly, and land value
// as the sum of 400 rotations, so that they share no formula with the code.
import { inspect } from "node:util";
import { defineModel, economics, GystError, session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { cruise, linear, planted, reference, REFERENCE_THINNING, to } from "./stands.js";

const TERMS = { prices: { volume: 30 }, costs: { 0: 500, 5: 100, annual: 5 }, rate: 0.04 };
const at = (result, age) => result.rows.find((row) => row.age === age);
const worth = (npv, lev, eai, digits = 3) => ({
  npv: expect.closeTo(npv, digits),
  lev: expect.closeTo(lev, digits),
  eai: expect.closeTo(eai, digits),
});

describe("an unthinned stand", () => {
  const result = economics(linear().grow(to(20)), TERMS);

  test("has NPV, land value and annual income at every age after planting", () => {
    expect(result.rows.map(({ age }) => age)).toEqual(Array.from({ length: 20 }, (_, i) => i + 1));
    expect(at(result, 20)).toMatchObject({
      harvestRevenue: 6000,
      thinningRevenue: 0,
      ...worth(2088.1773, 3841.2936, 153.6517),
    });
  });

  test("is best at the highest land value, not the highest NPV", () => {
    expect(result.best).toMatchObject([{ age: 11, best: true, lev: expect.closeTo(4330.8773, 3) }]);
    expect(at(result, 20).npv).toBeGreaterThan(result.best[0].npv);
    expect(result.chart.spec.data.values.filter(({ dot }) => dot)).toMatchObject([{ x: 11 }]);
    expect([inspect(result), result.warnings]).toEqual([expect.stringContaining("at 4%: cut at age 11"), []]);
  });

  test("does not pay a cost that is dated after the cut", () => {
    expect(at(result, 1).npv).toBeCloseTo((300 - 5) / 1.04 - 500, 9);
  });

  test("pays a cost that falls due at the age of the cut", () => {
    const annual = 5 * [1, 2, 3, 4, 5].reduce((sum, year) => sum + 1.04 ** -year, 0);
    expect(at(result, 5).npv).toBeCloseTo((1500 - 100) / 1.04 ** 5 - 500 - annual, 9);
  });

  test("warns of a cost below zero, which is income", () => {
    const { warnings } = economics(linear().grow(to(20)), { ...TERMS, costs: { 0: -250, annual: -6 } });
    expect(warnings[0]).toMatch(/below zero is counted as income \(0: -250, annual: -6\)/);
  });

  test("takes a price for another unit", () => {
    // A cubic metre is 35.3146667 cubic feet, whatever the unit of area that the name gives.
    for (const name of ["Volume (cu ft/ha)", "Volume (cu ft/ac)"]) {
      expect(at(economics(linear().grow(to(2)), { prices: { [name]: 1 }, rate: 0 }), 2).npv).toBeCloseTo(
        20 * 35.3146667,
        4,
      );
    }
  });

  test("of loblolly is valued by product", () => {
    const terms = { prices: { pulpwood: 10, chipNSaw: 20, sawtimber: 30 }, costs: { 0: 300, annual: 8 }, rate: 0.05 };
    const valued = economics(reference("LCP").grow(to(35)), terms);
    // From 50.05, 70.17 and 2.73 tons. There are no yields before age 10.
    expect([valued.rows[0].age, at(valued, 25)]).toMatchObject([10, worth(173.66, 246.43, 12.32, 0)]);
  });

  test("with no discounting earns its mean net income, and has no land value", () => {
    expect(at(economics(linear().grow(to(20)), { ...TERMS, rate: 0 }), 20)).toMatchObject({
      npv: 5300,
      lev: null,
      eai: 265,
    });
  });

  test("may be a yield table that was typed in", () => {
    const table = linear().remove(1).enter("Stand,Age,Volume\nA,10,100\nA,20,200");
    expect(economics(table, TERMS).rows[1]).toMatchObject(worth(2088.1773, 3841.2936, 153.6517));
  });
});

test("ages in months are discounted as twelfths of a year", () => {
  const terms = { ...TERMS, costs: { 0: 500, 6: 100, annual: 5 }, rate: 0.1 };
  const expected = worth(7506.4193, 30184.4234, 3018.4423);
  expect(at(economics(linear({ unit: "months" }).grow(to(36)), terms), 36)).toMatchObject(expected);
  expect(at(economics(linear({ unit: "moons" }).grow(to(36)), { ...terms, ageUnit: "months" }), 36)).toMatchObject(
    expected,
  );
  const eucalyptus = session("eucalyptus")
    .enter([{ siteIndex: 23, age: 20, basalArea: 9.13 }])
    .grow(to(48));
  expect(at(economics(eucalyptus, { prices: { volume: 1 }, rate: 0.1 }), 48).npv).toBeCloseTo(112.1 / 1.4641, 1);
});

describe("a thinning of 40 at age 10, with 3 of lime", () => {
  const terms = {
    ...TERMS,
    thinningPrices: { volume: 20 },
    costs: { ...TERMS.costs, thinning: 50, harvest: 200, lime: 40 },
  };
  const expected = { harvestRevenue: 4800, thinningRevenue: 800, ...worth(1874.841, 3448.8521, 137.9541) };
  const waiting = (options) => linear(options).grow(to(10)).set({ thin: 40, lime: 3 });

  test.each([
    ["made by grow", () => waiting().grow(to(20))],
    ["made by initialize", () => waiting().initialize().grow(to(20))],
    [
      "copied by vary after it was made",
      () =>
        waiting()
          .initialize()
          .vary({ stand: ["B"] })
          .initialize()
          .grow(to(20)),
    ],
    ["whose report every dropped", () => waiting().grow(to(20, { every: 5 }))],
    ["with no steps kept", () => waiting().grow(to(20, { intermediate: false }))],
    ["in a model with no initialize", () => waiting({ initializes: false }).grow(to(20, { every: 5 }))],
  ])("is paid once, at that age, when %s", (_, make) => {
    expect(at(economics(make(), terms), 20)).toMatchObject(expected);
  });

  test("is not made if the stand is cleared at that age", () => {
    const [thinned, unthinned] = [waiting().grow(to(20)), linear().grow(to(10))];
    expect(at(economics(thinned, terms), 10).npv).toBe(at(economics(unthinned, terms), 10).npv);
  });

  test("is found by options in a model that declares nothing, and otherwise warned of", () => {
    const grown = waiting({ declared: false }).grow(to(20, { every: 5 }));
    expect(at(economics(grown, { ...terms, removals: { volume: "cut" } }), 20)).toMatchObject(expected);
    expect(economics(grown, TERMS).warnings[0]).toContain('give removals: { volume: "cut" }');
  });

  test("is found among dropped steps when the model decides on it", () => {
    const stand_grow = ({ age, volume }) => ({
      age: age + 1,
      volume: volume + (age === 9 ? -30 : 10),
      cut: age === 9 ? 40 : null,
    });
    const grown = linear({ stand_grow }).grow(to(20, { intermediate: false }));
    const costs = { ...terms.costs, 10: 120 };
    expect(economics(grown, { ...terms, costs, cutAt: "end" }).rows).toMatchObject([expected]);
  });

  test("is not charged to a branch that was grown before it was set", () => {
    const unthinned = linear().grow(to(10)).grow(to(20));
    const later = unthinned.select(11).set({ thin: 40, lime: 3 }).select(21);
    expect(economics(later, terms).rows).toEqual(economics(unthinned, terms).rows);
  });

  test.each([
    ["the thinned row was overwritten", () => waiting().grow(to(20, { overwrite: true }))],
    ["that row and the report are both gone", () => waiting().grow(to(20, { overwrite: true, every: 5 }))],
    [
      "the treatment was changed afterwards",
      () =>
        waiting()
          .grow(to(20, { every: 5 }))
          .edit({ 11: { thin: 10 } }),
    ],
    [
      "the row that initialize cut was overwritten",
      () =>
        waiting()
          .initialize()
          .grow(to(20, { overwrite: true })),
    ],
    [
      "the rows were deleted",
      () =>
        waiting()
          .grow(to(20))
          .remove({ age: { to: 19 } }),
    ],
  ])("is still paid when %s", (_, make) => {
    expect(at(economics(make(), terms), 20)).toMatchObject(expected);
  });

  test("is found in a column that the model neither declares nor names like a removal, or else is not valued", () => {
    const dsc = "[stand]\nAge, int, , p\nVolume, float, 1, p\nTake, float, 1\nTaken, float, 1\nChalk, float, 1";
    const stand_grow = ({ age, volume, take }) => ({ age: age + 1, volume: volume - take + 10, taken: take });
    const start = session(defineModel({ dsc, stand_grow })).enter([{ age: 0, volume: 0 }]);
    const odd = start.grow(to(10)).set({ take: 40, chalk: 3 });
    const named = {
      ...terms,
      costs: { ...TERMS.costs, thinning: 50, harvest: 200, chalk: 40 },
      removals: { volume: "taken" },
    };
    for (const every of [1, 5]) expect(at(economics(odd.grow(to(20, { every })), named), 20)).toMatchObject(expected);
    expect(() => economics(odd.grow(to(20, { every: 5, overwrite: true })), named)).toThrow(/could not repeat them/);
  });

  test("is dated in months where the ages are", () => {
    const monthly = linear({ unit: "months" }).grow(to(6)).set({ lime: 3 }).grow(to(12));
    expect(at(economics(monthly, { prices: { volume: 1 }, costs: { lime: 40 }, rate: 0.21 }), 12).npv).toBeCloseTo(
      120 / 1.21 - 120 / 1.1,
      9,
    );
  });
});

describe("thinnings of bundled models", () => {
  test("are priced by their removal columns, or by how far a product fell", () => {
    const thinned = reference("PUCP")
      .grow(to(15))
      .set(REFERENCE_THINNING)
      .grow(to(25, { every: 5 }));
    const { npv } = at(economics(thinned, { prices: { greenWeight: 1 }, rate: 0.05 }), 25);
    expect(npv).toBeCloseTo((57.86 - 31.14) / 1.05 ** 15 + 86.26 / 1.05 ** 25, 1);
    const left = reference("PUCP").grow(to(15)).set(REFERENCE_THINNING).initialize().selected[0].volume;
    expect(at(economics(thinned, { prices: { volume: 1 }, rate: 0.05 }), 25).thinningRevenue).toBeCloseTo(
      2226 - left,
      0,
    );
  });

  test("are found in tree lists", () => {
    const waiting = cruise().set({ thinToBasalArea: 50 });
    const { rows } = economics(waiting.grow({ for: 4, intermediate: false }), { prices: { volume: 2 }, rate: 0.05 });
    const removed = waiting
      .initialize()
      .toStand()
      .selected.map(({ removedVolume }) => 2 * removedVolume);
    expect(rows.map(({ thinningRevenue }) => thinningRevenue)).toEqual([0, removed[0], 0, removed[1]]);
  });
});

test("several scenarios each have a best age, and one that may lie beyond the run is warned of", () => {
  const result = economics({ long: linear().grow(to(20)), short: linear().grow(to(8)) }, TERMS);
  expect(result.best.map(({ scenario, age }) => [scenario, age])).toEqual([
    ["long", 11],
    ["short", 8],
  ]);
  expect(result.warnings).toEqual([expect.stringMatching(/^In 1 run \(short\), the best age is the last one grown/)]);
});

test("a factorial of regimes is a heat map of the best land value and age of each", () => {
  const regimes = linear()
    .grow(to(5))
    .select({ from: 3 })
    .vary({ thin: [5, 10, 15] })
    .grow(to(20));
  const { best, chart } = economics(regimes, TERMS);
  const cells = best.map(({ thin, atAge, age, lev }) => ({
    down: String(thin),
    across: String(atAge),
    x: age,
    y0: expect.closeTo(lev, 1),
  }));
  expect([cells.length, chart.spec.data.values]).toEqual([12, cells]);
});

test.each([
  [undefined, /needs the option prices/],
  [{ ...TERMS, rate: 5 }, /rate is 5.*0\.05 for 5%/],
  [{ ...TERMS, rate: NaN }, /rate is NaN/],
  [{ ...TERMS, prices: {} }, /prices is empty/],
  [{ ...TERMS, prices: { volume: "30" } }, /prices: \{ volume \} is "30"\. Give a number/],
  [{ ...TERMS, prices: { sawtimbre: 30 } }, /Did you mean "sawtimber"/],
  [{ ...TERMS, prices: { saw: 1, sawtimber: 2 } }, /twice/],
  [{ ...TERMS, costs: { planting: 300 } }, /no cost called "planting".*\{ 0: 300 \}/],
  [{ ...TERMS, costs: { trees: 0.1 } }, /trees, which is no treatment/],
  [{ ...TERMS, cutAt: "middle" }, /cutAt is "middle"/],
  [{ ...TERMS, age: "height" }, /Give ageUnit/],
  [{ ...TERMS, prices: { nitrogen: 1 } }, /no row with an age above 0 and a value for nitrogen/],
])("a slip says what to do (%#)", (terms, message) => {
  const call = () => economics(planted().grow(to(12)), terms);
  expect(call).toThrow(GystError);
  expect(call).toThrow(message);
});

describe("products that overlap", () => {
  const grown = session("loblolly")
    .enter([{ siteIndex: 65, age: 10, trees: 600 }])
    .grow(to(25));
  const twice = (terms) => economics(grown, { rate: 0.05, ...terms }).warnings.filter((text) => /twice/.test(text));

  test("get a warning that names them and the remedy, however far apart they are declared", () => {
    expect(twice({ prices: { volume: 1, pulpwood: 10, sawtimber: 30 } })).toEqual([
      expect.stringMatching(/^The wood in pulpwood, sawtimber is also in volume, .* Price one or the other/),
    ]);
    expect(twice({ prices: { sawtimber: 30 }, thinningPrices: { greenWeight: 8 } })).toHaveLength(1);
  });

  test("get none when they are apart, or one is free", () => {
    expect(twice({ prices: { pulpwood: 10, chipNSaw: 20, sawtimber: 30 } })).toEqual([]);
    expect(twice({ prices: { volume: 0, sawtimber: 30 } })).toEqual([]);
  });
});
