import { beforeAll, describe, expect, it } from "vitest";
import { code, openNotebook } from "./notebook.js";

let cell;
beforeAll(async () => ({ cell } = await openNotebook()));

const table = (...lines) => code("const s = session(toy).enter(´", ...lines.map((line) => line && `  ${line}`), "´)");
const flat = (source) => source.replace(/\n\s*\./g, ".");
const TWO = ["Stand | Site index | Age", "Ridge | 55         | 10", "Creek | 75         | 10"];

describe("a table literal", () => {
  it("is rewritten, still aligned, and nothing else in the cell changes", async () => {
    const around = (text) =>
      code("// Two sites", "type T = { a: `x` };", `${text}.initialize() as unknown; /* end */`, "");
    const c = await cell(around(table(...TWO)));
    await c.type(2, "stand", "Creek bottom");
    expect(c.source).toBe(
      around(
        table("Stand        | Site index | Age", "Ridge        | 55         | 10", "Creek bottom | 75         | 10"),
      ),
    );
    await c.type(2, "stand", "Creek");
    await c.type(1, "siteIndex", 60.5);
    expect(c.source).toBe(around(table(TWO[0], "Ridge | 60.5       | 10", TWO[2])));
    expect(c.rows()[2]).toEqual(["Ridge", 60.5, 10, 605]);
  });

  it("gains a column that it lacked, but not for clearing one", async () => {
    const c = await cell(table(...TWO));
    expect((await c.type(1, "volume", null)).source).toBe(table(...TWO));
    await c.type(2, "volume", 12);
    expect(c.source).toBe(table(`${TWO[0]} | Volume`, `${TWO[1]}  |`, `${TWO[2]}  | 12`));
  });

  it("keeps the text of cells and columns that were not touched", async () => {
    const c = await cell(table("Stand | Notes | SI | Age", '"A" | wet | 55.00 | NA'));
    await c.type(2, "age", 3);
    expect(c.source).toBe(
      table("Stand | Notes | SI    | Age", '"A"   | wet   | 55.00 | NA', "      |       |       | 3"),
    );
  });

  it("takes inserted, cleared and deleted rows, at its ends too", async () => {
    const c = await cell(table(...TWO));
    await c.insert(2);
    expect(c.source).toBe(table(TWO[0], TWO[1], "", TWO[2]));
    await c.remove(3);
    expect(c.source).toBe(table(TWO[0], TWO[1], "      |            |"));
    await c.remove(1, 3);
    expect(c.source).toBe(table("Stand | Site index | Age"));
  });

  it.each([
    ["`", "\\`"],
    ["${x}", "\\${x}"],
    ["C:\\new", "C:\\\\new"],
    ["a | b", '"a | b"'],
    ["NA", '"NA"'],
    ['"big" pine', '"""big"" pine"'],
  ])("holds %s as text", async (value, written) => {
    const c = await cell(table("Age | Stand", "1   | A"));
    await c.type(1, "stand", value);
    expect(c.source).toBe(table("Age | Stand", `1   | ${written}`));
    expect(c.rows()).toEqual([[value, null, 1]]);
  });

  it.each([
    ["commas", ["Stand,SI", "A,1"], ["Stand,SI", "A,2.5"]],
    ["commas and spaces", ["Stand, SI", "A, 1"], ["Stand, SI", "A,     2.5"]],
    ["tabs", ["Stand\tSI", "A\t1"], ["Stand\tSI", "A\t2.5"]],
    ["decimal commas", ["Stand;SI", "A;1", "B;1,5"], ["Stand;SI", "A;2,5", "B;1,5"]],
    [
      "Markdown",
      ["| Stand | SI |", "|---|---|", "| A | 1 |"],
      ["| Stand | SI  |", "| ----- | --- |", "| A     | 2.5 |"],
    ],
    ["no header, by getting one", ["A | 1"], ["Stand | Site Index", "A     | 2.5"]],
  ])("keeps its form with %s", async (_, before, after) => {
    const c = await cell(table(...before));
    await c.type(1, "siteIndex", 2.5);
    expect(c.source).toBe(table(...after));
  });

  it("keeps a cell's Windows line ends", async () => {
    const c = await cell(table(...TWO).replaceAll("\n", "\r\n"));
    await c.type(1, "age", 11);
    expect(c.source).toBe(table(TWO[0], "Ridge | 55         | 11", TWO[2]).replaceAll("\n", "\r\n"));
  });

  it("is told from another with the same text", async () => {
    const c = await cell(code(table(...TWO), "s.enter(´", ...TWO.map((line) => `  ${line}`), "´)"));
    await c.type(3, "age", 11);
    expect(c.source).toBe(
      code(table(...TWO), "s.enter(´", `  ${TWO[0]}`, "  Ridge | 55         | 11", `  ${TWO[2]}`, "´)"),
    );
  });

  it("is left alone when it has a variable in it, or belongs to another cell", async () => {
    const source = "session(toy).enter(`Age\n${1 + 1}`)";
    expect((await (await cell(source)).type(1, "age", 5)).source).toBe(
      `${source}.edit({ age: 2, count: 1 }, { age: 5 })`,
    );
    await cell('const other = session(toy).enter("Age\\n1")');
    const twin = 'const twin = session(toy).enter("Age\\n1")\nother';
    expect((await (await cell(twin)).type(1, "age", 5)).source).toBe(`${twin}.edit({ age: 1, count: 1 }, { age: 5 })`);
  });

  it("is started by typing in an empty view, and the session stays on its view", async () => {
    const c = await cell("session(toy)");
    await c.type(1, "dbh", 4, "tree");
    expect(c.source).toBe(code("session(toy).tree.enter(´", "  Plot | DBH | Count", "       | 4   |", "´).stand"));
  });
});

describe("a literal with later calls", () => {
  it("leaves row numbers on their rows, by putting a change that would move them after them", async () => {
    const source = `${table(...TWO)}.edit({ 2: { age: 12 } })`;
    const c = await cell(source);
    await c.remove(1);
    expect(flat(c.source)).toBe(`${source}.remove({ stand: "Ridge", age: 10, count: 1 })`);
    expect(c.rows()).toEqual([["Creek", 75, 12]]);
  });

  it("is skipped for a cell that a .set overrides, and only for that", async () => {
    const set = '.where({ stand: "Creek" }).set({ age: 20 })';
    const c = await cell(table(...TWO) + set);
    await c.type(1, "age", 11);
    await c.type(2, "age", 12);
    expect(flat(c.source)).toBe(
      `${table(TWO[0], "Ridge | 55         | 11", TWO[2])}${set}.edit({ stand: "Creek", age: 20, count: 1 }, { age: 12 })`,
    );
  });

  it("needs no .remove for computed rows that go with their input", async () => {
    const c = await cell(`${table(...TWO)}.initialize()`);
    await c.edit({ kind: "remove", rows: [1, 3].map((row) => [row, row]) });
    expect(c.source).toBe(`${table(TWO[0], TWO[2])}.initialize()`);
  });

  it("is still rewritten for the rows that an overwrite left", async () => {
    const grow = ".select(1).grow({ for: 2, overwrite: true })";
    const c = await cell(table(...TWO) + grow);
    await c.type(3, "age", 11);
    await c.type(2, "age", 30);
    expect(flat(c.source)).toBe(
      `${table(TWO[0], TWO[1], "Creek | 75         | 11")}${grow}.edit({ stand: "Ridge", age: 12, count: 1 }, { age: 30 })`,
    );
  });
});

describe("typing a new row above a model's output", () => {
  it("puts it in the literal, says where it went, and goes on while the model refuses it", async () => {
    const c = await cell(`${table(...TWO)}.initialize()`);
    expect((await c.type(5, "stand", "Hill")).moved).toEqual([{ view: "stand", from: 5, to: 3 }]);
    expect(c.error).toContain("Age is missing");
    expect(c.payload.failure).toEqual({ message: c.error, view: "stand", row: 3 });
    expect(c.result.outputs.map(({ type }) => type)).toEqual(["display_data", "error"]);
    await c.type(3, "siteIndex", 60);
    await c.type(3, "age", 2);
    expect(c.source).toBe(`${table(...TWO, "Hill  | 60         | 2")}.initialize()`);
    expect(c.rows()[5]).toEqual(["Hill", 60, 2, 120]);
  });

  const trees = (...lines) => table("Plot | DBH", ...lines).replace(".enter", ".tree.enter");

  it.each([3, 6])("adds a tree typed in row %i to the entered plot", async (row) => {
    const c = await cell(`${trees("A    | 1", "A    | 2")}.initialize()`);
    await c.type(row, "dbh", 3);
    expect(c.source).toBe(`${trees("A    | 1", "A    | 2", "     | 3")}.initialize()`);
  });

  it("adds a tree typed under a grown plot to that plot", async () => {
    const source = `${trees("A    | 1")}.grow({ for: 1 })`;
    const c = await cell(source);
    await c.type(4, "dbh", 3);
    expect(c.source.startsWith(source)).toBe(true);
    expect(c.rows().slice(2)).toEqual([
      ["A", 2],
      [null, 3],
    ]);
  });

  it("keeps a selected plot whole", async () => {
    const c = await cell(`${trees("A    | 1", "A    | 2", "", "B    | 5")}.select(1, 2).grow({ for: 1 })`);
    await c.edit({ kind: "insert", row: 2, count: 1 }, { kind: "cells", cells: [{ row: 2, column: "dbh", value: 9 }] });
    expect(
      c
        .rows()
        .slice(-3)
        .map((row) => row[1]),
    ).toEqual([2, 10, 3]);
  });

  describe("with by", () => {
    const byPlot = (...lines) => trees(...lines).replace(/\)$/, ', { by: "plot" })');

    it("starts an inserted row in its neighbour's plot, since a blank one would be skipped", async () => {
      const c = await cell(byPlot("A    | 1", "B    | 2"));
      await c.insert(3);
      await c.type(3, "dbh", 7);
      expect(c.source).toBe(byPlot("A    | 1", "B    | 7", "B    | 2"));
    });

    it("follows a row that joins another plot", async () => {
      const c = await cell(byPlot("A    | 1", "B    | 2", "B    | 3"));
      expect((await c.type(4, "plot", "A")).moved).toEqual([{ view: "tree", from: 4, to: 2 }]);
      await c.type(2, "dbh", 4);
      expect(c.source).toBe(byPlot("A    | 1", "B    | 2", "A    | 4"));
    });

    it("leaves no blank line at the foot when the last plot is deleted", async () => {
      const c = await cell(byPlot("A    | 1", "", "B    | 2"));
      expect((await c.remove(2, 3)).source).toBe(byPlot("A    | 1"));
    });

    it("follows a new plot past its blank line", async () => {
      const c = await cell(byPlot("A    | 1"));
      expect((await c.type(2, "plot", "B")).moved).toEqual([{ view: "tree", from: 2, to: 3 }]);
    });
  });
});
