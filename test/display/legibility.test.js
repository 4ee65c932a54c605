// What a reader sees of a session where there is no grid, and the formats that change it.
import { join } from "node:path";
import { open, session } from "gyst-kernel";
import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/tools.js";

const DISPLAY = Symbol.for("Jupyter.display");
const stands = () =>
  session("loblolly").enter(`
    Stand | Site index | Age | Trees
    Ridge | 55.4       | 10  | 600
    Creek | 75         | 12  | 450.25
    Hill  | 65         | 11  | 500
  `);

const htmlOf = (value) => [value[DISPLAY]()].flat()[0]["text/html"];
const tablesOf = (value) =>
  htmlOf(value)
    .split("<details>")[0]
    .match(/<table.*?<\/table>/gs)
    .map((table) =>
      table
        .split("</tr>")
        .map((row) => [...row.matchAll(/<t[hd](?: [^>]*)?>(.*?)<\/t[hd]>/g)].map(([, text]) => text))
        .filter(({ length }) => length > 0),
    );
const headersOf = (value) => [
  ...new Set(
    tablesOf(value).flatMap(([head]) => head.map((text) => text.replaceAll("<br>", " ").replace(/ \(.*/, ""))),
  ),
];
const bodyOf = (value) => tablesOf(value)[0].slice(1);
const namesOf = (value) => bodyOf(value).map((row) => row[1]);

describe("decimals", () => {
  test("those that a model declares are shown in HTML and text, and the values keep the rest", () => {
    expect(bodyOf(stands())[1]).toEqual(["*2", "Creek", "75", "12", "450"]);
    expect(inspect(stands())).toMatch(/Ridge +55 +10 +600$/m);
    expect(
      stands()
        .rows.map(({ siteIndex, trees }) => [siteIndex, trees])
        .flat(),
    ).toEqual([55.4, 600, 75, 450.25, 65, 500]);
  });

  test("a format changes them, column by column", () => {
    const shown = stands()
      .format({ decimals: { TPA: 1 } })
      .format({ decimals: { siteIndex: 3 } });
    expect(bodyOf(shown)[1]).toEqual(["*2", "Creek", "75.000", "12", "450.3"]);
  });
});

describe("columns", () => {
  test("results come before treatments, and the model's bookkeeping is left out", () => {
    const thinned = stands().set({ thinToBasalArea: 50, nitrogen: 100 }).grow({ for: 1 });
    const headers = headersOf(thinned).filter((name) => name !== "Scenario");
    expect(headers.slice(0, 14)).toEqual(
      "Row,Stand,Site Index,Age,Trees,Height,Basal Area,QMD,Volume,Green Weight,Pulpwood,Chip-n-Saw,Sawtimber,MAI".split(
        ",",
      ),
    );
    expect(headers.slice(14, 17)).toEqual(["Thin To Basal Area", "Nitrogen", "Removed Trees"]);
    expect(headers.join()).not.toMatch(/Predicted|Response|Relative Spacing/);
  });

  test("a format hides a column, or shows one that is folded away", () => {
    const headers = headersOf(
      stands()
        .initialize()
        .format({ hidden: { qmd: true, relativeSpacing: false } }),
    );
    expect([headers.includes("QMD"), headers.includes("Relative Spacing")]).toEqual([false, true]);
  });

  test("a table that is too wide for paper comes in parts, each with the stand and its age", () => {
    const tables = tablesOf(stands().set({ thinTo: 300 }).grow({ for: 1 }));
    expect(tables.length).toBeGreaterThan(1);
    for (const [head] of tables) expect(head.join()).toMatch(/^Row,Scenario,Stand,Site.*,Age/);
  });
});

test("a line divides runs, and not rows that were entered", () => {
  const lines = (value) =>
    htmlOf(value)
      .split("</table>")[0]
      .match(/<tr[^>]*border-top[^>]*><td>\*?\d+/g) ?? [];
  expect(lines(stands())).toEqual([]);
  expect(lines(stands().grow({ for: 2 })).map((row) => row.match(/\d+$/)[0])).toEqual(["4", "6", "8"]);
});

describe("a sort or a filter", () => {
  test("changes what is shown, and says so, but no row, action or file", () => {
    const shown = stands().format({ sort: { trees: "ascending" }, filter: { siteIndex: { from: 60 } } });
    expect(bodyOf(shown).map(([row, name]) => row + name)).toEqual(["*2Creek", "*3Hill"]);
    expect(inspect(shown)).toContain("3 rows, 3 selected (*). Sorted by Trees. Filtered by Site Index");
    expect(shown.rows).toEqual(stands().rows);
    expect(shown.grow({ for: 1 }).rows).toEqual(stands().grow({ for: 1 }).rows);
  });

  test("lasts through edits and a save, and ends with the next action, which it would hide", () => {
    const shown = stands().format({ filter: { age: [10, 11] }, sort: { stand: "ascending" }, decimals: { trees: 1 } });
    expect(namesOf(shown.edit({ stand: "Creek" }, { age: 11 }))).toEqual(["Creek", "Hill", "Ridge"]);
    const path = join(scratch(), "sorted.gst");
    shown.save(path);
    expect(namesOf(open(path))).toEqual(["Hill", "Ridge"]);
    const grown = bodyOf(shown.grow({ for: 1 }));
    expect(grown.map((row) => row[1])).toEqual(["Ridge", "Creek", "Hill", "Ridge", "Creek", "Hill"]);
    expect(grown[0][4]).toBe("600.0");
  });

  test("is replaced by the next, and taken away by an empty one", () => {
    const sorted = stands().format({ sort: { stand: "ascending" } });
    expect(namesOf(sorted.format({ sort: { age: "descending" } }))).toEqual(["Creek", "Hill", "Ridge"]);
    expect(namesOf(sorted.format({ sort: { siteIndex: "ascending" } }))).toEqual(["Ridge", "Hill", "Creek"]);
    expect(htmlOf(sorted.format({ sort: {} }))).toBe(htmlOf(stands()));
  });

  test("belongs to one view, and keeps plots whole", () => {
    const trees = session("southern").enter(`
      Plot | Age | Species | DBH | Trees
      B    | 30  | LP      | 8   | 10
      B    |     | WO      | 12  | 10
      B    |     | LP      | 10  | 10

      A    | 20  | LP      | 6   | 10
      A    |     | LP      | 9   | 10
    `);
    const numbers = (format) => bodyOf(trees.format(format)).map(([row]) => row.replace("*", ""));
    expect(numbers({ sort: { dbh: "descending" } })).toEqual(["2", "3", "1", "", "6", "5"]);
    expect(numbers({ sort: { age: "ascending" }, filter: { species: "lp" } })).toEqual(["5", "6", "", "1", "3"]);
    expect(numbers({ filter: { age: 30 } })).toEqual(["1", "2", "3"]);
    expect(numbers({ views: { stand: { sort: { trees: "descending" } } } })).toEqual(["1", "2", "3", "4", "5", "6"]);
  });

  test("can go by the name of a run", () => {
    const grown = stands()
      .select(1)
      .grow({ for: 1, regimes: { A: [], B: [{ age: 10, thinTo: 300 }] } });
    expect(bodyOf(grown.format({ filter: { scenario: "B" } })).every((row) => /^[B″]$/.test(row[1]))).toBe(true);
    expect(bodyOf(grown.format({ filter: { scenario: "A" } }))).toHaveLength(1);
  });

  test.each([
    [{ sort: { volum: "ascending" } }, /no column "volum".*Did you mean "volume"/],
    [{ sort: { volume: "down" } }, /"down". Give "ascending" or "descending"/],
    [{ sort: { age: "ascending", trees: "ascending" } }, /Give one column/],
    [{ filter: { age: { above: 3 } } }, /a range like \{ from: 20, to: 30 \}/],
    [{ decimals: { trees: 1.5 } }, /1.5. Give a whole number from 0 to 15/],
    [{ views: { trees: {} } }, /no option "trees".*"tree"/],
  ])("%j is refused", (format, message) => {
    expect(() => stands().format(format)).toThrow(message);
  });
});

test("a history without its originals has each age once", () => {
  const grown = session("southern")
    .enter("Plot | Age | Site index | Species | DBH | Trees\nA | 20 | 80 | LP | 8 | 300")
    .vary({ siteIndex: [70, 90] })
    .initialize()
    .grow({ for: 2 });
  const ages = (history) =>
    history
      .toStand()
      .rows.map(({ age }) => age)
      .sort();
  expect(ages(grown.history())).toEqual([20, 20, 20, 20, 20, 25, 25, 30, 30]);
  expect(ages(grown.history({ originals: false }))).toEqual([20, 20, 25, 25, 30, 30]);
});
