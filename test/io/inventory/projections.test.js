// The small inventories whose faults showed only once they were selected, grown, valued or written.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { economics } from "gyst-kernel";
import { expect, test } from "vitest";
import { scratch } from "../../support/tools.js";
import { fixture, loblolly, southern } from "./support.js";

test("the pines of a plot stay one plot, as in FVS", () => {
  const pines = southern.read(fixture("03a-select-pines.csv")).select((row) => row.species === "LP");
  const { selected } = pines.initialize().grow({ for: 4 }).toStand();
  expect(selected.map(({ plot, trees, basalArea }) => [plot, Math.round(trees), Math.round(basalArea)])).toEqual([
    ["Wren", 227, 187],
  ]);
});

test.each([
  ["15a-good-site.csv", "but is 90.4"],
  ["15b-young-stand.csv", "but is 1 "],
])("%s runs, with a warning", (name, words) => {
  const read = loblolly.read(fixture(name));
  expect(read.warnings).toEqual([expect.stringContaining(words)]);
  expect(
    read
      .initialize()
      .grow({ to: { age: 25 } })
      .rows.at(-1).age,
  ).toBe(25);
});

test("costs with a minus sign get a warning", () => {
  const grown = loblolly
    .read(fixture("17-economics.csv"))
    .initialize()
    .grow({ to: { age: 40 } });
  const value = (costs) =>
    economics(grown, { prices: { pulpwood: 10, chipNSaw: 20, sawtimber: 30 }, costs, rate: 0.05 });
  expect(value({ 0: 250, annual: 6 }).rows.find(({ best }) => best)).toMatchObject({
    age: 25,
    lev: expect.closeTo(557.61),
  });
  expect(value({ 0: -250, annual: -6 }).warnings).toEqual([expect.stringContaining("counted as income")]);
});

test("every written row of a branch has that branch's name", () => {
  const path = join(scratch(), "sweep.tsv");
  loblolly
    .read(fixture("18a-sweep.csv"))
    .initialize()
    .vary({ thinTo: [null, 200, 300] })
    .grow({ to: { age: 17 } })
    .write(path);
  const [header, ...rows] = readFileSync(path, "utf8")
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  const at = header.indexOf("Regime");
  const pairs = new Set(rows.map((cells) => `${cells[at + 1]}: ${cells[at]}`));
  expect([...pairs]).toEqual([
    ": Untreated",
    expect.stringMatching(/^200.*: .*200/),
    expect.stringMatching(/^300.*: .*300/),
  ]);
});
