import fc from "fast-check";
import { expect, test } from "vitest";
import { quantiles } from "../../../dist/src/analysis/statistics/quantiles.js";
import { Random } from "../../../dist/src/analysis/statistics/random.js";
import { quantileOfT, tailOfT } from "../../../dist/src/analysis/statistics/student.js";

test("the generator is MT19937", () => {
  const random = new Random(1);
  expect([random.next(), random.next()]).toEqual([1791095845, 4282876139]);
  // The C++ standard requires this of the 10,000th number from the seed 5489.
  const standard = new Random(5489);
  expect(Array.from({ length: 10_000 }, () => standard.next()).at(-1)).toBe(4123659995);
});

test("t has its closed forms at 1 and 2 degrees of freedom, and nears the normal", () => {
  for (const t of [-3, 0, 0.2, 1, 7, 400]) {
    expect(tailOfT(t, 1)).toBeCloseTo(0.5 - Math.atan(t) / Math.PI, 12);
    expect(tailOfT(t, 2)).toBeCloseTo(0.5 - t / (2 * Math.sqrt(2 + t * t)), 12);
  }
  expect(quantileOfT(0.975, 10)).toBeCloseTo(2.228139, 6);
  expect(quantileOfT(0.975, 1e6)).toBeCloseTo(1.959964, 4);
});

test("quantiles are those of the sorted values, without the blanks", () => {
  const cells = fc.array(fc.oneof(fc.integer({ min: -5, max: 5 }), fc.integer(), fc.constant(NaN)), { maxLength: 80 });
  const check = (values) => {
    const sorted = [0, ...values].filter(Number.isFinite).sort((a, b) => a - b);
    const at = (place) =>
      sorted[Math.floor(place)] + (place % 1) * (sorted[Math.ceil(place)] - sorted[Math.floor(place)]);
    const probabilities = [0, 0.05, 0.5, 0.5, 0.95, 1];
    expect(quantiles(Float64Array.from([0, ...values]), probabilities)).toEqual(
      probabilities.map((p) => at(p * (sorted.length - 1))),
    );
  };
  fc.assert(fc.property(cells, check), { seed: 1 });
});

test.each([
  ["rising", (i) => i],
  ["falling", (i) => -i],
  ["tied", (i) => i % 3],
  ["scattered", (i) => (i * 7919) % 10_007],
  ["mostly zero", (i) => Math.max(0, ((i * 7919) % 10_007) - 7000)],
  ["nearly constant", (i) => (i % 10 === 1 ? i : 5)],
  ["far-flung", (i) => (i % 97 === 0 ? (-1) ** i * Infinity : Math.exp(i % 701))],
])("quantiles of many %s values", (_, valueOf) => {
  const values = Float64Array.from({ length: 10_001 }, (_, i) => valueOf(i));
  const sorted = values.toSorted();
  expect(quantiles(values, [0.05, 0.5, 0.95])).toEqual([sorted[500], sorted[5000], sorted[9500]]);
});
