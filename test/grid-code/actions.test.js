import { beforeAll, describe, expect, it } from "vitest";
import { code, openNotebook } from "./notebook.js";

let cell, kernel, planted, plots;
beforeAll(async () => {
  ({ cell, kernel } = await openNotebook());
  planted = await cell('const planted = session(toy).enter("Stand|SI|Age\\nA|50|1\\nB|60|2").initialize()');
  plots = await cell("const plots = planted.toTree().grow({ for: 1 })");
});

const TO_25 = { kind: "grow", options: { to: { age: 25 } } };
const ONCE = { kind: "grow", options: { for: 1 } };

describe("a toolbar action", () => {
  it.each([
    [TO_25, {}, "const grown = planted.grow({ to: { age: 25 } })"],
    [
      TO_25,
      { rows: [[4, 5]] },
      'const grown = planted.where({ stand: "B", age: 2, count: 1 }).grow({ to: { age: 25 } })',
    ],
    [TO_25, { cursor: 3 }, 'const grown = planted.where({ stand: "A", age: 1, count: 1 }).grow({ to: { age: 25 } })'],
    [TO_25, { cursor: 5 }, "const grown = planted.grow({ to: { age: 25 } })"],
    [TO_25, { taken: ["grown"] }, "const grownTo25 = planted.grow({ to: { age: 25 } })"],
    [ONCE, { taken: ["grown", "grown2"] }, "const grown3 = planted.grow({ for: 1 })"],
    [
      { kind: "grow", options: { overwrite: false, intermediate: false, limit: 200, every: 1, maximize: "volume" } },
      {},
      'const peak = planted.grow({ maximize: "volume", intermediate: false })',
    ],
    [
      { kind: "initialize" },
      { cursor: 1 },
      'const initialized = planted.where({ stand: "A", age: 1, original: true, count: 1 }).initialize()',
    ],
    [
      { kind: "convert", to: "tree" },
      { cursor: [3, 4] },
      code(
        "const treeList = planted",
        '  .where({ stand: "A", age: 1, count: 1 }, { stand: "B", age: 2, count: 1 })',
        "  .toTree()",
      ),
    ],
  ])("%j with %j writes a cell that runs", async (action, fields, expected) => {
    expect(await planted.act(action, fields)).toEqual({ code: expected, source: planted.source, rerun: false });
    expect((await cell(expected)).error).toBeUndefined();
  });

  it.each([
    [{ kind: "plot" }, { cursor: 4 }, 'planted.where({ stand: "B", age: 2, count: 1 }).plot()'],
    [{ kind: "plot", columns: ["volume"] }, { rows: [[1, 4]] }, 'planted.select({ from: 1 }).plot("volume")'],
    [{ kind: "plot", columns: ["volume"] }, {}, 'planted.plot("volume")'],
    [
      { kind: "write", path: "C:\\my trees.csv" },
      { view: "tree", cursor: 1 },
      'planted.tree.write("C:\\\\my trees.csv")',
    ],
    [{ kind: "save", path: "a.gst" }, { view: "tree" }, 'planted.save("a.gst")'],
    [{ kind: "read", path: "a.csv" }, { cursor: 1 }, 'const inventory = planted.read("a.csv")'],
    [{ kind: "open", path: "a.gst" }, {}, 'const restored = open("a.gst")'],
  ])("%j with %j", async (action, fields, expected) => {
    expect((await planted.act(action, fields)).code).toBe(expected);
  });

  // The tree lists are rows 1-2 and 4-5, and grew into rows 7-8 and 10-11.
  it.each([
    [{ cursor: 1 }, [[1, 2]]],
    [{ cursor: 5 }, [[4, 5]]],
    [
      { cursor: [2, 11] },
      [
        [1, 2],
        [10, 11],
      ],
    ],
    [
      { rows: [[5, 7]] },
      [
        [5, 5],
        [7, 7],
      ],
    ],
    [
      { rows: [[1, 6]] },
      [
        [1, 2],
        [4, 5],
      ],
    ],
    [
      { cursor: 3 },
      [
        [7, 8],
        [10, 11],
      ],
    ],
    [{ view: "stand", cursor: 1 }, [[1, 1]]],
  ])("takes a lone cursor for its whole block, and a highlight as it is, for %j", async (fields, expected) => {
    const { code } = await plots.act({ kind: "plot" }, fields);
    const { views, active } = (await cell(code.replace(/\.plot\(\)$/, ""))).payload;
    expect(views.find(({ name }) => name === active).selected, code).toEqual(expected);
    expect(code).not.toContain("select(");
  });

  it("writes no list of names for a highlight of all of a long view", async () => {
    const c = await cell(
      "const long = session(toy).enter(Array.from({ length: 1500 }, (_, age) => ({ age }))).initialize()",
    );
    expect((await c.act({ kind: "plot" }, { rows: [[1, 3001]] })).code).toBe("long.select({ from: 1 }).plot()");
    expect((await c.act({ kind: "plot" }, { rows: [[1501, 3000]] })).code).toBe("long.plot()");
  });

  it("names an unnamed session first", async () => {
    const c = await cell(code("// a year on", "planted.grow({ for: 1 });"));
    expect(await c.act(ONCE)).toEqual({
      source: code("// a year on", "const grown = planted.grow({ for: 1 });"),
      code: "const grown2 = grown.grow({ for: 1 })",
      rerun: true,
    });
  });

  it("asks for a re-run when another cell has since taken the name", async () => {
    const c = await cell("const twice = planted.select(1)");
    await cell("const twice = planted.select(2)");
    expect((await c.act(ONCE)).rerun).toBe(true);
  });

  it("writes no cell that could only fail", async () => {
    await expect(planted.act({ kind: "grow", options: { maximize: "siteIndex" } })).rejects.toThrow("grow target");
    await expect(planted.act({ kind: "convert", to: "distribution" })).rejects.toThrow("stand_to_dist");
    await expect((await cell("planted.set({ age: null }).initialize()")).act(ONCE)).rejects.toThrow("Fix that first");
  });
});

describe("a first cell", () => {
  it("with each model's sample runs, can be initialized, and shows no warning", async () => {
    const { models } = await kernel.ask({ type: "models" });
    const usable = models.filter(({ unavailable, hasSample }) => !unavailable && hasSample);
    expect(usable.map(({ name }) => name)).toEqual(expect.arrayContaining(["loblolly", "southern"]));
    for (const { name } of usable) {
      const first = await cell((await kernel.ask({ type: "starter", model: name, sample: true, taken: [] })).code);
      expect([first.error, first.payload.warnings], first.source).toEqual([undefined, []]);
      const next = await cell((await first.act({ kind: "initialize" })).code);
      expect(next.rows().length, name).toBeGreaterThan(first.rows().length);
      const last = next.rows().length;
      const { code } = await next.act({ kind: "plot" }, { rows: [[last, last]] });
      const { views, active } = (await cell(code.replace(/\.plot\(\)$/, ""))).payload;
      expect(views.find((view) => view.name === active).selected, code).toEqual([[last, last]]);
    }
  });

  it("with no rows has the columns that people enter, and fills as they type", async () => {
    const c = await cell(
      (await kernel.ask({ type: "starter", model: "loblolly", sample: false, taken: ["stands"] })).code,
    );
    expect(c.source).toMatch(
      /^const stands2 = session\("loblolly"\)\.enter\(`\n {2}Stand \| Site Index \| Age \| Trees.*\n`\)$/,
    );
    expect(c.source).not.toContain("MAI");
    await c.type(1, "siteIndex", 60);
    expect(c.source).toContain("\n        | 60         |");
  });
});

describe("the names in a cell", () => {
  it.each([
    ["a.select(3).grow({ for: 1 })", true],
    ["a.remove({ from: 2, to: 4 })", true],
    ["a.edit({ 7: { thinTo: 250 } })", true],
    ["a.select({ from: 1 }).edit({ age: 15 }, { thinTo: 250 }).insert({ age: 15 }, 2)", undefined],
  ])("say whether %s goes by row numbers", async (source, expected) => {
    expect((await kernel.ask({ type: "names", sources: [source] })).cells[0].usesRowNumbers).toBe(expected);
  });

  it.each([
    ["const a = b.grow({ to: { age: c }, d }).e", ["a"], ["b", "c", "d"]],
    ["const { a, b: [c = d], ...e } = f; a", ["a", "c", "e"], ["d", "f"]],
    ["function f(a: T, { b }: U): V { const c = a + b; return c + d + f }", ["f"], ["d"]],
    ["s.select((row) => row.age > age); for (const i of xs) g(i)", [], ["s", "age", "xs", "g"]],
    ["import fs, { a as b } from 'fs'; export class K { m(x) { return b[y] } }", ["fs", "b", "K"], ["y"]],
    ["s = s.grow(); { let t; t = 1 }", ["s"], ["s"]],
    ["type A = B; interface C { d: E }; f<G>(`${h} i` as J) // k", [], ["f", "h"]],
    ["const = (", [], []],
  ])("%s", async (source, declares, uses) => {
    expect(await kernel.ask({ type: "names", sources: [source] })).toEqual({ cells: [{ declares, uses }] });
  });
});
