// The grid's promise: after any change further up, its code acts on the same stand, age and tree, or stops and says why.
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { code, openNotebook } from "./notebook.js";

const RUNS = Number(process.env.GYST_PROPERTY_RUNS ?? 60);
const SEED = Number(process.env.GYST_PROPERTY_SEED ?? 2001);

/**
 * Every stand has a serial number, and every tree a tag, which the grid has no reason to use and the test goes by.
 * A treatment shows in the row that it was typed in, and as a cut in the row after.
 */
const TAGGED = `const tagged = defineModel({
  name: "tagged",
  dsc: "[stand]\\nStand, char\\nSite, int\\nAge, int, , p\\nThin To, int\\nSerial, int\\n" +
    "[tree]\\nPlot, char\\nAge, int, , p\\nDBH, int\\nThin To, int\\nSerial, int",
  columns: {
    stand: { stand: { role: "name" }, site: { role: "siteIndex" }, age: { role: "age" },
      thinTo: { role: "treatment", phrase: "thinned to {}" }, serial: { role: "state" } },
    tree: { plot: { role: "name" }, age: { role: "age" }, dbh: { role: "dbh" },
      thinTo: { role: "treatment", phrase: "thinned to {}" }, serial: { role: "state" } },
  },
  stand_ini: (row) => row,
  stand_grow: (row) => ({ ...row, age: row.age + 1, thinTo: null }),
  stand_to_tree: ({ stand, age, site, serial }) =>
    [0, 1, 2].map((n) => ({ plot: n ? null : stand, age: n ? null : age, dbh: site + n, serial: serial * 10 + n })),
  tree_grow: (trees) => trees.map((tree, n) => ({ ...tree, age: n ? null : trees[0].age + 1, thinTo: null })),
})`;

let cell;
beforeAll(async () => {
  const notebook = await openNotebook();
  ({ cell } = notebook);
  await notebook.kernel.run(TAGGED);
});

const tableOf = (stands) =>
  code(
    "session(tagged).enter(´",
    "  Stand | Site | Age | Serial",
    ...stands.map(({ name, site, age, serial }) => `  ${name ?? ""} | ${site} | ${age} | ${serial}`),
    "´)",
  );

/** "serial@age" for each row of the active view, or null for a blank line. A tree has its plot's age. */
function identities(shown) {
  let age;
  return shown.rows().map((row) => {
    age = shown.payload.active === "stand" ? row[2] : row.length === 0 ? undefined : (age ?? row[1]);
    return row.length === 0 ? null : `${row[4]}@${age}`;
  });
}

const sorted = (values) => [...new Set(values)].sort();
const selectedIn = (shown) => {
  const { selected } = shown.payload.views.find(({ name }) => name === shown.payload.active);
  return sorted(selected.flatMap(([from, to]) => identities(shown).slice(from - 1, to)));
};

const STOPPED = /^(No row of|Row \d+ of) the|this code was written for/;

describe("after stands are added, deleted, reordered and changed further up", () => {
  const age = fc.integer({ min: 10, max: 12 });
  const stand = fc.record({ name: fc.constantFrom("Ridge", "Creek", "Hill", "Flat", "Ridge", null), age });
  const change = fc.oneof(
    fc.record({ kind: fc.constant("add"), at: fc.nat(), stand }),
    fc.record({ kind: fc.constant("delete"), at: fc.nat() }),
    fc.record({ kind: fc.constant("move"), at: fc.nat(), to: fc.nat() }),
    fc.record({ kind: fc.constant("age"), at: fc.nat(), age }),
  );
  const deed = fc.record({
    kind: fc.constantFrom("cursor", "highlight", "type", "remove", "add"),
    row: fc.nat(),
    more: fc.nat(4),
  });

  /** A new stand may take the name of one that is still there. One that took a deleted stand's name would be that stand. */
  function changed(stands, changes) {
    const result = structuredClone(stands);
    changes.forEach(({ kind, at, to, stand, age }, i) => {
      const index = at % result.length;
      if (kind === "add") result.splice(at % (result.length + 1), 0, { ...stand, site: 200 + 10 * i, serial: 50 + i });
      else if (kind === "age") result[index].age = age;
      else if (kind === "move") result.splice(to % result.length, 0, ...result.splice(index, 1));
      else if (result.length > 1) result.splice(index, 1);
    });
    const lost = (old) => !result.some(({ serial, age }) => serial === old.serial && age === old.age);
    const takesOver = (each) =>
      each.name !== null && stands.some((old) => old.name === each.name && old.serial !== each.serial && lost(old));
    return result.some(takesOver) ? undefined : result;
  }

  it.each([
    ".initialize().grow({ to: { age: 14 } })",
    ".vary({ thinTo: [null, 300] }).grow({ for: 2 })",
    ".toTree().grow({ for: 1 })",
  ])("the grid's code acts on the same rows or stops, under %s", async (chain) => {
    const outcomes = { same: 0, stopped: 0 };
    const [first, second] = [await cell("0"), await cell("0")];
    const property = fc.asyncProperty(
      fc.array(stand, { minLength: 1, maxLength: 4 }),
      deed,
      fc.array(change, { minLength: 1, maxLength: 3 }),
      fc.boolean(),
      async (drawn, { kind, row: draw, more }, changes, isOneCell) => {
        const stands = drawn.map((each, i) => ({ ...each, site: 50 + 10 * i, serial: i + 1 }));
        const others = changed(stands, changes);
        fc.pre(others !== undefined);
        const upstream = (list) => `const made = ${tableOf(list)}${chain}`;
        await first.run(upstream(stands));
        const before = identities(first);
        const filled = before.flatMap((each, i) => (each ? i + 1 : []));
        const row = filled[draw % filled.length];
        const rows = [[row, Math.min(before.length, row + more)]];
        const isTrees = first.payload.active === "tree";
        const grid = isOneCell ? first : await second.run("made");

        let wanted = before.slice(row - 1, rows[0][1]).filter(Boolean);
        let outcome, rerun;
        if (kind === "cursor" || kind === "highlight") {
          const reply = await first.act({ kind: "plot" }, kind === "cursor" ? { cursor: row } : { rows });
          const top = before.lastIndexOf(null, row - 1) + 1;
          const block = before.slice(top, [...before, null].indexOf(null, top));
          if (kind === "cursor") wanted = isTrees ? block : [before[row - 1]];
          // Without its last call, the cell shows the rows that the action is given.
          const source = reply.code.replace(/\s*\.plot\(\)$/, "");
          rerun = async (list) => (await first.run(upstream(list))) && second.run(source);
          outcome = selectedIn;
        } else {
          if (kind !== "remove") wanted = [before[row - 1]];
          // The entered rows are the table itself, whose edits need no names.
          fc.pre(!isOneCell || isTrees || row > stands.length + (kind === "add"));
          if (kind === "type") await grid.type(row, "thinTo", 777);
          else if (kind === "remove")
            await grid.edit({ kind, rows: filled.filter((n) => n >= row && n <= rows[0][1]).map((n) => [n, n]) });
          else
            await grid.edit(
              { kind: "insert", row, count: 1 },
              { kind: "cells", cells: [{ row, column: "thinTo", value: 777 }] },
            );
          const calls = grid.source.slice(isOneCell ? upstream(stands).length : "made".length);
          let untouched;
          rerun = async (list) => {
            untouched = identities(await first.run(upstream(list)));
            return second.run((isOneCell ? upstream(list) : "made") + calls);
          };
          outcome = (shown) => {
            const marked = shown.rows().flatMap((cells, i) => (cells[3] === 777 ? i : []));
            if (kind !== "remove")
              return sorted(marked.map((i) => (kind === "add" ? untouched : identities(shown))[i]));
            const left = [...untouched];
            for (const each of identities(shown)) left.splice(left.indexOf(each), 1);
            return sorted(left);
          };
        }

        expect((await rerun(stands)).error, second.source).toBeUndefined();
        expect(outcome(second), second.source).toEqual(sorted(wanted));
        await rerun(others);
        if (second.error) expect(second.error).toMatch(STOPPED);
        else expect(outcome(second), second.source).toEqual(sorted(wanted));
        outcomes[second.error ? "stopped" : "same"]++;
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: RUNS });
    // Code that always stopped would keep the promise too, and be of no use.
    expect(outcomes.same).toBeGreaterThan(outcomes.stopped);
    expect(outcomes.stopped).toBeGreaterThan(0);
  });
});

describe("the code for a row", () => {
  const RIDGE = { name: "Ridge", site: 55, age: 10, serial: 1 };
  const CREEK = { name: "Creek", site: 75, age: 10, serial: 2 };
  const TWO = tableOf([RIDGE, CREEK]);
  const flat = (source) => source.replace(/\n\s*\./g, ".");
  const whereFor = async (source, target) => {
    const { code } = await (await cell(`const s = ${source}`)).act({ kind: "plot" }, target);
    return /^s\.where\((.*)\)\.plot\(\)$/s.exec(flat(code))[1];
  };

  it.each([
    ["a stand and an age", `${TWO}.grow({ for: 5 })`, { cursor: 9 }, '{ stand: "Creek", age: 12, count: 1 }'],
    [
      "a run of ages",
      `${TWO}.grow({ for: 5 })`,
      { rows: [[3, 6]] },
      '{ stand: "Ridge", age: { from: 11, to: 14 }, count: 4 }',
    ],
    ["several stands", `${TWO}.initialize()`, { cursor: [3, 4] }, '{ stand: ["Ridge", "Creek"], age: 10, count: 2 }'],
    [
      "a row that was copied",
      `${TWO}.initialize()`,
      { cursor: 1 },
      '{ stand: "Ridge", age: 10, original: true, count: 1 }',
    ],
    [
      "a varied value",
      `${TWO}.vary({ thinTo: [200, 300] }).grow({ for: 1 })`,
      { cursor: 8 },
      '{ stand: "Ridge", age: 11, thinTo: 300, count: 1 }',
    ],
    [
      "a regime",
      `${TWO}.grow({ for: 1 }).where({ stand: "Creek", age: 10 }).set({ thinTo: 250 }).grow({ for: 1 })`,
      { cursor: 5 },
      '{ stand: "Creek", age: 11, regime: "Thinned to 250 at 10", count: 1 }',
    ],
    [
      "a namesake's site",
      tableOf([RIDGE, { ...CREEK, name: "Ridge" }]),
      { cursor: 2 },
      '{ stand: "Ridge", age: 10, site: 75, count: 1 }',
    ],
    [
      "a twin's position",
      tableOf([RIDGE, RIDGE]),
      { cursor: 2 },
      '{ rowNumber: 2, stand: "Ridge", age: 10, site: 55 }',
    ],
    ["a whole plot", `${TWO}.toTree()`, { cursor: 6 }, '{ plot: "Creek", age: 10, wholeBlock: true, count: 1 }'],
    ["some trees", `${TWO}.toTree()`, { rows: [[6, 7]] }, '{ plot: "Creek", age: 10, dbh: [76, 77], count: 2 }'],
  ])("names %s", async (_, source, target, expected) => {
    expect(await whereFor(source, target)).toBe(expected);
  });

  it("stops when one of a list is gone, even if a twin of another makes up the count", async () => {
    const match = await whereFor(TWO, { cursor: [1, 2] });
    expect((await cell(`${tableOf([RIDGE, RIDGE])}.where(${match})`)).error).toMatch(/No row .* has stand "Creek"/);
  });

  describe("in the cell of its table", () => {
    const THINNED = `${TWO}.grow({ to: { age: 15 } }).edit({ stand: "Creek", age: 13, count: 1 }, { thinTo: 250 })`;
    const thinnings = (c) => c.rows().flatMap(([stand, , age, thinTo]) => (thinTo ? `${stand} ${age}` : []));

    it("stays on its stand and age when stands are added and ages change", async () => {
      const c = await cell(THINNED);
      await c.edit(
        { kind: "insert", row: 1, count: 1 },
        { kind: "cells", cells: [{ row: 1, column: "age", value: 7 }] },
      );
      await c.type(3, "age", 8);
      expect([c.error, thinnings(c)]).toEqual([undefined, ["Creek 13"]]);
      await c.type(3, "age", 14);
      expect(c.error).toMatch(/has stand "Creek" and age 13.*14, 15/);
      await c.type(3, "age", 10);
      expect(thinnings(c)).toEqual(["Creek 13"]);
    });

    it("follows a stand that is renamed, and goes with one that is deleted", async () => {
      const c = await cell(THINNED);
      await c.type(2, "stand", "Brook");
      expect(thinnings(c)).toEqual(["Brook 13"]);
      await c.remove(2);
      expect([c.error, c.source.includes(".edit")]).toEqual([undefined, false]);
    });

    it("is written in place of the row numbers of older notebooks, before those would slip", async () => {
      const c = await cell(
        `${TWO}.initialize().select(4).grow({ for: 5 }).edit({ 7: { thinTo: 250 }, 8: { thinTo: 100 } })`,
      );
      expect((await c.remove(1)).warnings).toEqual([]);
      expect(thinnings(c)).toEqual(["Creek 13", "Creek 14"]);
      expect(flat(c.source)).toContain('.initialize().where({ stand: "Creek", age: 10, count: 1 }).grow');
    });

    it.each([".remove(5)", ".edit({ 5: { age: 40 } })", ".insert(5)"])(
      "warns of %s, which it cannot rewrite",
      async (call) => {
        const c = await cell(`${TWO}.grow({ for: 5 })${call}`);
        expect((await c.remove(1)).warnings).toEqual([expect.stringContaining("names rows by number")]);
      },
    );

    it("keeps a plot's name and age when its first tree is deleted", async () => {
      const c = await cell('session(tagged).tree.enter("Plot|Age|DBH\\nA|20|5\\n||6")');
      await c.remove(1);
      expect([c.rows(), c.source.includes(".remove")]).toEqual([[["A", 20, 6]], false]);
    });
  });

  it.each([
    ["two plots", `${TWO}.toTree()`, 4, 7],
    ["two ages of a plot", `${tableOf([RIDGE])}.toTree().grow({ for: 1 })`, 4, 7],
    [
      "two plots of a typed table",
      'session(tagged).tree.enter("Plot|DBH\\nA|1\\nA|2\\nA|3\\n\\nB|4\\nB|5\\nB|6")',
      4,
      7,
    ],
  ])("keeps the line between %s when a tree is typed in it", async (_, source, line, length) => {
    const c = await cell(source);
    const typed = (row, value) => ({ kind: "cells", cells: [{ row, column: "dbh", value }] });
    const { moved } = await c.edit(typed(line, 9), typed(line + 2, 8));
    const dbhs = c.rows().map((row) => row[2]);
    expect([dbhs[line - 1], c.rows()[line], dbhs[line + 2]]).toEqual([9, [], 8]);
    expect(moved).toEqual([{ view: "tree", from: length + 1, to: line + 1 }]);
  });

  it("ties a tree typed under a grown plot to that plot", async () => {
    const c = await cell(`${TWO}.toTree()`);
    await c.type(8, "dbh", 9);
    await c.type(8, "serial", 99);
    const calls = c.source.slice(TWO.length);
    expect(calls.match(/\.insert|\.edit/g)).toEqual([".insert"]);
    await c.run(tableOf([CREEK, RIDGE]) + calls);
    expect(identities(c).slice(0, 5)).toEqual(["20@10", "21@10", "22@10", "99@10", null]);
    expect(selectedIn(c)).toContain("99@10");
  });
});
