import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { namedColumn } from "../../dist/src/engine/session/cells.js";
import {
  areaOf,
  conversionFactor,
  counterpart,
  factorOfLabel,
  sameUnit,
  yearsIn,
} from "../../dist/src/shared/units.js";

describe("units", () => {
  it.each([
    ["sq ft/ac", "ft²/acre"],
    ["cf/ac", "cu ft/ac"],
    ["cu m/ha", "m^3 per hectare"],
    ["m³ ha⁻¹ yr⁻¹", "cu m/ha/yr"],
    ["stems/ha", "trees/ha"],
    ["TPA", "trees/ac"],
    ["Mg/ha", "t/ha"],
    ["years", "yr"],
    ["Feet", "ft"],
    ["bales", "Bales"],
  ])("%s is %s", (a, b) => expect(sameUnit(a, b)).toBe(true));

  it.each([
    ["sq ft/ac", "cu ft/ac"],
    ["m", "months"],
    ["tons/ac", "tons/ha"],
    ["tonnes/ac", "tons/ac"],
    ["ccf/ac", "cf/ac"],
    ["bales", "bags"],
  ])("%s is not %s", (a, b) => expect(sameUnit(a, b)).toBe(false));

  // The factors are those of published conversion tables.
  it.each([
    ["cm", "in", 0.3937008],
    ["m", "ft", 3.28084],
    ["sq m/ha", "sq ft/ac", 4.356],
    ["m3/ha", "cu ft/ac", 14.29134],
    ["trees/ha", "trees/ac", 0.4046856],
    ["tonnes/ac", "tons/ac", 1.102311],
    ["t/ha", "tons/ac", 0.4460897],
    ["kg/ha", "lb/ac", 0.8921791],
    ["MBF/ac", "bd ft/ac", 1000],
    ["cu m/ha/month", "cu m/ha/yr", 12],
    ["fraction", "%", 100],
  ])("converts %s to %s", (from, to, factor) => expect(conversionFactor(from, to) / factor).toBeCloseTo(1, 5));

  it.each([
    ["bd ft/ac", "cu m/ha"],
    ["cords/ac", "cu ft/ac"],
    ["tons/ac", "cu ft/ac"],
    ["sq m", "sq ft/ac"],
    ["degrees", "%"],
    ["ft at 50", "ft at 25"],
    ["bales", "bags"],
    ["", ""],
  ])("has no factor from %s to %s", (from, to) => expect(conversionFactor(from, to)).toBeUndefined());

  it("knows ages, areas and each system's unit for a thing", () => {
    expect(["years", "mo", "days", "ft"].map(yearsIn)).toEqual([1, 1 / 12, undefined, undefined]);
    expect(["tons/ac/yr", "m3 per hectare", "TPA", "ft"].map(areaOf)).toEqual(["ac", "ha", "ac", undefined]);
    const metric = ["in", "sq ft/ac", "trees/ac", "yr", "bd ft/ac"].map((unit) => counterpart(unit, "metric"));
    expect(metric).toEqual(["cm", "sq m/ha", "trees/ha", "yr", undefined]);
    expect(counterpart("stems/ha", "us")).toBe("trees/ac");
  });

  it.each([
    ["sq ft", "sq ft/ac", 1],
    ["in at 4.5 ft", "in", 1],
    ["measured", "ft", 1],
    ["green tons", "tons/ac", 1],
    ["ha", "trees/ac", 0.40468564224],
    ["in metres", "ft", 1 / 0.3048],
    ["sq m", "sq ft/ac", undefined],
    ["cu ft/ac/yr", "cu ft/ac", undefined],
    ["per plot", "trees/ac", undefined],
    ["°F", "°C", undefined],
    ["F", "°C", undefined],
    ["deg C", "°C", 1],
    ["W/m2", "MJ/sq m/day", undefined],
    ["kWh/m2/day", "MJ/sq m/day", expect.closeTo(3.6)],
    ["MJ m-2 day-1", "MJ/sq m/day", 1],
    ["tonnes CO2e/ha", "tons/ac", undefined],
    ["trees/daa", "trees/ha", 10],
    ["per decare", "trees/ha", 10],
    ["per 0.1 ha", "trees/ha", undefined],
    ["per 1/10 acre", "trees/ac", undefined],
    ["per 1 ha", "trees/ha", 1],
    ["ft2/A", "sq ft/ac", 1],
    ["% per 5 years", "%/yr", undefined],
    ["1000 bf/ac", "bd ft/ac", 1000],
    ["100 cu ft/ac", "cu ft/ac", 100],
    ["MCF/ac", "cu ft/ac", 1000],
    ["kg", "g", 1000],
    ["G", "sq m/ha", 1],
    ["H", "m", 1],
    ["hours", "MJ/sq m/day", undefined],
    ["h/day", "MJ/sq m/day", undefined],
  ])("reads the label %s over a column in %s", (label, own, factor) =>
    expect(factorOfLabel(label, own)).toEqual(factor),
  );

  it("converts there and back, whatever the text", () => {
    const word = fc.constantFrom(..."sq cu m ft cm / per ha ac t tons 2 -1 yr % x constructor".split(" "));
    const unit = fc.array(word, { maxLength: 4 }).map((words) => words.join(" "));
    const inverse = (a, b) => {
      const [there, back] = [conversionFactor(a, b), conversionFactor(b, a)];
      factorOfLabel(a, b);
      return there === undefined ? back === undefined : Math.abs(there * back - 1) < 1e-12;
    };
    fc.assert(fc.property(unit, unit, inverse), { seed: 1, numRuns: 2000 });
  });
});

describe("a named column", () => {
  const column = (key, label, unit, more) => ({ key, label, unit, type: "float", decimals: 3, ...more });
  const columns = [
    column("basalArea", "Basal Area (sq ft/ac)", "sq ft/ac"),
    column("siteIndex", "Site Index (ft)", "ft", { baseAge: 25, aliases: ["SI"] }),
    column("volume", "Volume (cu ft/ac)", "cu ft/ac"),
  ];
  const named = (name) => namedColumn(columns, name, "the Stand view");

  it("converts from the unit in its name", () => {
    const { index, convert } = named("Basal area (sq m/ha)");
    expect([index, convert(25), convert("25"), convert(null), convert("many")]).toEqual([
      0,
      108.9,
      108.9,
      null,
      "many",
    ]);
    expect(named("SI25_m").convert(20)).toBe(65.617);
    expect(named("basalArea").convert(25.12345)).toBe(25.12345);
  });

  it.each([
    ["Volume (bd ft/ac)", /cannot be converted to the cu ft\/ac/],
    ["SI50", /base age 50, and the model's has base age 25/],
    ["Site index (m, base age 50)", /base age 50/],
    ["Girth", /no column "Girth" in the Stand view/],
  ])("refuses %s", (name, message) => expect(() => named(name)).toThrow(message));
});
