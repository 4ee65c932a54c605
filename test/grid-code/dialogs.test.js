// The cells that dialogs write, read back and change.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { scratch } from "../support/tools.js";
import { code, openNotebook } from "./notebook.js";

const RESULT_MIME = "application/vnd.gyst.result.v1+json";
const PLANTED = `const planted = session("loblolly").enter("Stand | SI | Age | Trees\\nRidge | 55 | 10 | 600\\nCreek | 75 | 10 | 600")`;
const SCENARIOS = {
  kind: "scenarios",
  options: { to: { age: 30 }, regimes: { Untreated: [], 'My "thin"': [{ age: [12, 15], thinTo: 250 }] } },
};
const TERMS = { prices: { pulpwood: 10 }, rate: 0.05 };

let kernel, cell, planted;
const folder = scratch();
beforeAll(async () => {
  ({ kernel, cell } = await openNotebook({ cwd: folder }));
  planted = await cell(PLANTED);
});

const resultOf = ({ result }) => result.displays.find((data) => data[RESULT_MIME])[RESULT_MIME];

describe("Scenarios", () => {
  test("writes a projection and its comparison, and counts the runs first", async () => {
    const reply = await planted.act(SCENARIOS, { cursor: 2, taken: ["comparison"] });
    expect(reply.code).toBe(
      code(
        'const scenarios = planted.where({ stand: "Creek", age: 10, count: 1 }).grow({',
        "  to: { age: 30 },",
        '  regimes: { Untreated: [], "My \\"thin\\"": [{ age: [12, 15], thinTo: 250 }] },',
        "})",
      ),
    );
    expect([reply.next, reply.notes]).toEqual([
      "const comparison2 = compare(scenarios)",
      ["3 runs: 1 stand under 3 scenarios."],
    ]);
    const grown = await cell(reply.code);
    expect(grown.payload.cell.dialog).toBe("scenarios");
    expect((await grown.ask("recipe")).action).toEqual(SCENARIOS);
    expect(resultOf(await cell(reply.next)).tables[0].rows).toHaveLength(3);
  });

  test("refuses what could only fail", async () => {
    const options = { to: { age: 30 }, regimes: { Early: [{ age: 5, thinTo: 250 }] } };
    await expect(planted.act({ kind: "scenarios", options })).rejects.toThrow(/"Early": Age 5 has passed/);
  });

  test("changes only its own call, and keeps comments", async () => {
    const grown = await cell(
      code(
        "// Mine",
        "const mine = planted.grow({ to: { age: 20 }, regimes: {",
        "  A: [{ age: 12, thinTo: 300 }], // light",
        "} }).format({ rowHeight: 30 }) // tall",
      ),
    );
    const action = { kind: "scenarios", options: { for: 3, regimes: { B: [] } } };
    expect((await grown.ask("amend", { action })).code).toBe(
      code(
        "// Mine",
        "// light",
        "const mine = planted.grow({ for: 3, regimes: { B: [] } }).format({ rowHeight: 30 }) // tall",
      ),
    );
  });

  test("a cell whose options are variables offers no dialog", async () => {
    const grown = await cell("const age = 12\nplanted.grow({ for: 5, regimes: { A: [{ age, thinTo: 300 }] } })");
    expect(grown.payload.cell.dialog).toBeUndefined();
    await expect(grown.ask("recipe")).rejects.toThrow("Change the code itself");
  });
});

describe("analyses", () => {
  test.each([
    [{ kind: "compare", others: [], options: {} }, "const comparison = compare(at20)"],
    [{ kind: "compare", others: ["planted"], options: { baseline: "planted" } }, "compare({ at20, planted }, {"],
    [{ kind: "economics", others: [], options: TERMS }, "const value = economics(at20, { prices"],
    [{ kind: "summarize", history: true, options: { by: ["age"] } }, 'at20.history().summarize({ by: ["age"] })'],
  ])("%j is written, runs, and is read back", async (action, part) => {
    const at20 = await cell("const at20 = planted.grow({ to: { age: 20 } })");
    const { code: source } = await at20.act(action);
    expect(source).toContain(part);
    expect(resultOf(await cell(source)).cell.dialog).toBe(action.kind);
    const { action: read, facts } = await kernel.ask({ type: "recipe", source });
    expect([read, facts.name, facts.isGrown]).toEqual([action, "at20", true]);
    expect((await kernel.ask({ type: "amend", source, action })).code).toBe(source);
  });

  test("economics of a comparison values the same runs, and Export names a result that has no name", async () => {
    const source = 'compare({ a: planted.where({ stand: "Ridge" }).grow({ for: 9 }), planted }, { title: "T" })';
    await cell(source);
    const follow = (action) => kernel.ask({ type: "follow", source, action, taken: ["value"] });
    expect((await follow({ kind: "economics", others: [], options: TERMS })).code.replace(/\s+/g, " ")).toContain(
      'const value2 = economics({ a: planted.where({ stand: "Ridge" }).grow({ for: 9 }) }, {',
    );
    expect(await follow({ kind: "write", path: "c.csv" })).toEqual({
      code: 'comparison.write("c.csv")',
      source: `const comparison = ${source}`,
      rerun: true,
    });
  });

  test("Export runs its cell again if the result's name has since been given to another", async () => {
    const source = "const kept = compare(planted.grow({ for: 2 }))";
    const rerun = async () =>
      (await kernel.ask({ type: "follow", source, action: { kind: "write", path: "c.csv" }, taken: [] })).rerun;
    await cell(source);
    expect(await rerun()).toBe(false);
    await cell("const kept = compare(planted.grow({ for: 3 }))");
    expect(await rerun()).toBe(true);
  });

  test("Copy has the values in full, where the table is rounded", async () => {
    const shown = await cell('const full = compare(planted.grow({ for: 5 }), { columns: "qmd" })');
    const [{ headers, rows }] = resultOf(shown).tables;
    const { data } = await kernel.execute("JSON.stringify(full.rows.map((row) => row.qmd))");
    expect(`'${JSON.stringify(rows.map((row) => row[headers.indexOf("QMD (in)")]))}'`).toBe(data["text/plain"]);
  });
});

describe("Import", () => {
  const TALLY = "My cruise\nPoint,Spp,Diameter,Total Ht\n1,LP,12,70\n1,LP,10,66\n2,WO,20,80\n";
  const preview = (shown, action) => shown.ask("import", { view: "tree", action });

  test("previews a file as the cell will read it", async () => {
    writeFileSync(join(folder, "tally.csv"), TALLY);
    const trees = await cell('const trees = session("southern")');
    const plain = await preview(trees, { kind: "read", path: "tally.csv" });
    expect(plain.headers.map(({ name, target, isUsed }) => [name, target, isUsed])).toEqual([
      ["Point", undefined, true],
      ["Spp", "species", true],
      ["Diameter", "dbh", true],
      ["Total Ht", undefined, false],
    ]);
    expect(plain.warnings.join()).toContain("“Prism factor: 10”");
    const action = {
      kind: "read",
      path: "tally.csv",
      options: { columns: { "Total Ht": "height" }, cruise: { baf: 10 } },
    };
    const seen = await preview(trees, action);
    expect(seen.takenFor).toBe("a cruise tally: 3 rows in 1 plot");
    const read = await cell((await trees.act(action)).code);
    expect(read.rows().map((row) => row.slice(1, 6))).toEqual(seen.rows.map((row) => row.slice(1, 6)));
    // Each tallied tree is 10 square feet per acre at one of two points.
    expect(read.rows()[0][5]).toBeCloseTo(10 / ((Math.PI * 12 ** 2) / 576) / 2, 4);
    expect((await read.ask("recipe")).action).toEqual(action);
  });

  test("a file that cannot be read still shows its columns, and one that is missing says so", async () => {
    writeFileSync(join(folder, "twice.csv"), "Plot,DBH,Diameter\nA,10,25\n");
    const trees = await cell('const trees = session("southern")');
    const seen = await preview(trees, { kind: "read", path: "twice.csv" });
    expect([seen.error, seen.headers.length]).toEqual([expect.stringContaining("“Diameter: Leave out”"), 3]);
    expect((await preview(trees, { kind: "read", path: "none.csv" })).error).toContain("none.csv");
  });

  test.each([
    [
      "a header that fits no column",
      "Plot\tSpp\tDBH\tTotal Ht\tTPA\nA\tLP\t12,5\t70\t50\nB\tLP\t10\t66\t60\nTotal\t\t\t\t110",
    ],
    ["plots with no header", "A\tLP\t12.5\t50\nB\tLP\t10\t60"],
  ])("a paste with %s is in doubt, and enter reads it plot by plot", async (_, text) => {
    const trees = await cell('const trees = session("southern")');
    const columns = ["plot", "species", "dbh", "trees"];
    const { doubt } = await trees.ask("paste", { view: "tree", column: "plot", columns, text });
    const entered = await cell((await trees.act({ kind: "enter", text, options: doubt.options })).code);
    expect(entered.rows().map((row) => [row[0], row[2], row[5]].join())).toEqual(["A,12.5,50", ",,", "B,10,60"]);
    expect(entered.payload.cell.dialog).toBe("import");
  });

  test("a paste fills the columns that are shown, and no others", async () => {
    const paste = (text) => planted.ask("paste", { view: "stand", column: "qmd", columns: ["qmd", "thinTo"], text });
    expect(await paste("5\t300")).toEqual({ columns: ["qmd", "thinTo"], rows: [[5, 300]], warnings: [] });
    await expect(paste("5\t300\t4")).rejects.toThrow("has 3 columns, and the grid shows 2");
  });
});

test("Update Stand after Grow gives every age with its removals, and a block that is pointed at only itself", async () => {
  const grown = await cell(
    `const mixed = session("southern").enter("Plot | Age | SI | Species | DBH | Trees\\nA | 20 | 80 | LP | 8 | 400")
      .initialize().set({ thinToBasalArea: 80 }).grow({ for: 2 })`,
  );
  const table = await cell((await grown.act({ kind: "convert", to: "stand" })).code);
  const removed = table.payload.views
    .find(({ name }) => name === "stand")
    .columns.findIndex(({ key }) => key === "removedTrees");
  expect(table.rows().map((row) => [row[1], row[removed] > 0])).toEqual([
    [20, false],
    [25, true],
    [30, false],
  ]);
  expect((await grown.act({ kind: "convert", to: "stand" }, { cursor: 7 })).code).not.toContain("history");
});

describe("a sort from the grid", () => {
  const sort = (shown, format) => shown.edit({ kind: "format", format });

  test("replaces the last one, and leaves no trace once it is cleared", async () => {
    const shown = await cell("planted.initialize()");
    await sort(shown, { sort: { volume: "descending" }, filter: { age: 10 } });
    await sort(shown, { sort: { stand: "ascending" } });
    expect(shown.source).toBe('planted.initialize().format({ filter: { age: 10 }, sort: { stand: "ascending" } })');
    await sort(shown, { sort: {}, filter: {} });
    expect(shown.source).toBe("planted.initialize()");
  });

  test("is not merged into a format from before an action, and can clear one that it inherits", async () => {
    const shown = await cell("const sorted = planted.format({ rowHeight: 30 }).initialize()");
    await sort(shown, { sort: { stand: "ascending" } });
    expect(shown.payload.format.views).toEqual({ stand: { sort: { stand: "ascending" } } });
    const later = await cell("sorted.format({ sort: { age: 'ascending' } })");
    await sort(later, { sort: {} });
    expect(later.payload.format).toEqual({ rowHeight: 30 });
  });
});
