import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { code, openNotebook } from "./notebook.js";

const RUNS = Number(process.env.GYST_PROPERTY_RUNS ?? 40);
const SEED = Number(process.env.GYST_PROPERTY_SEED ?? 2001);

let notebook;
beforeAll(async () => {
  notebook = await openNotebook();
  await notebook.kernel.run(
    'const grownBefore = session(toy).enter("Stand|Age\\nOld|3\\nOlder|4").grow({ for: 1 }).toTree().stand',
  );
});

const AWKWARD = ["`", "${x}", "\\", "|", '"', '""', "a,b", "a;b", "NA", ".", "-", "---", "007", "1,5", "Total", "#1"];
const text = fc.oneof(
  fc.constantFrom(...AWKWARD, "// no", "*/", "é", "松", "Age", "sep=;", "'x'", "=1+1", "a\u2028b", "\\u0041", "$"),
  fc.string({ minLength: 1, maxLength: 6 }).map((value) => value.trim() || "x"),
);
const tenths = fc.integer({ min: 0, max: 5000 }).map((n) => n / 10);
const whole = fc.integer({ min: -2000, max: 2000 });
const COLUMNS = {
  stand: { stand: text, siteIndex: tenths, age: whole, volume: whole.map((n) => n / 100) },
  tree: { plot: text, dbh: tenths, count: whole },
};

const editIn = (view) => {
  const cell = fc.oneof(
    ...Object.entries(COLUMNS[view]).map(([column, value]) =>
      fc.record({ row: fc.nat(12), column: fc.constant(column), value: fc.option(value, { freq: 4 }) }),
    ),
  );
  const kind = (name, fields) => fc.record({ kind: fc.constant(name), view: fc.constant(view), ...fields });
  return fc.oneof(
    { weight: 3, arbitrary: kind("cells", { cells: fc.array(cell, { minLength: 1, maxLength: 4 }) }) },
    kind("insert", { row: fc.nat(12), count: fc.integer({ min: 1, max: 3 }) }),
    kind("remove", { row: fc.nat(12), count: fc.integer({ min: 1, max: 3 }) }),
  );
};

/** A block that loses the only rows with its plot's name gets it on the first row that is left. */
function keepPlotNames(table, from, to) {
  const blocks = [[]];
  table.forEach((row, i) => (row.some((cell) => cell != null) ? blocks.at(-1).push(i) : blocks.push([])));
  for (const block of blocks) {
    const nameIn = (rows) => rows.map((i) => table[i][0]).find((name) => name != null);
    const left = block.filter((i) => i < from || i >= to);
    if (left.length > 0 && nameIn(left) === undefined) table[left[0]][0] = nameIn(block);
  }
}

/** The line between two plots stays when it is typed in, unlike a spreadsheet's, and is tested apart. */
function mayDivide(table, at) {
  const isFilled = (row) => row?.some((cell) => cell != null);
  const isNamed = (i, step) => isFilled(table[i]) && (table[i][0] != null || isNamed(i + step, step));
  const isSeparator = table.hasModelRows && isFilled(table[at - 1]) && isFilled(table[at + 1]);
  return !isFilled(table[at]) && (isSeparator || (isNamed(at - 1, -1) && isNamed(at + 1, 1)));
}

/** Fits an edit to the table, carries it out as a spreadsheet would, and gives it as a grid would send it. */
function perform(tables, edit) {
  const { kind, view, count } = edit;
  const table = tables[view];
  if (kind === "cells") {
    const cells = edit.cells
      .map((cell) => ({ ...cell, row: (cell.row % (table.length + 2)) + 1 }))
      .filter(({ row }) => view === "stand" || !mayDivide(table, row - 1));
    for (const { row, value } of cells) while (value !== null && table.length < row) table.push([]);
    for (const { row, column, value } of cells.filter(({ row }) => row <= table.length)) {
      table[row - 1][Object.keys(COLUMNS[view]).indexOf(column)] = value;
    }
    return { kind, view, cells };
  }
  const row = (edit.row % (table.length + 1)) + 1;
  if (kind === "insert") table.splice(row - 1, 0, ...Array.from({ length: count }, () => []));
  else {
    if (view === "tree") keepPlotNames(table, row - 1, row - 1 + count);
    table.splice(row - 1, count);
  }
  return kind === "insert" ? { kind, view, row, count } : { kind, view, rows: [[row, row + count - 1]] };
}

const tablesOf = (cell) => structuredClone({ stand: cell.rows("stand"), tree: cell.rows("tree") });
const padded = (table) => table.map((row) => Array.from({ length: 4 }, (_, i) => row[i] ?? null));

const STANDS = ["  Stand | SI | Age", "  Ridge | 55 | 10", "  Creek | 75 | 10"];
const CELLS = {
  "a literal": code("const s = session(toy).enter(´", ...STANDS, "´) // keep me"),
  "a header with no rows": code("// keep me", "session(toy).enter(´Stand | Age´)"),
  "no table at all": "session(toy) // keep me",
  "a literal with commas": code("const s: unknown = session(toy).enter(´", "Age,Stand", "10,Ridge", "´) // keep me"),
  "a literal with tabs": code('session(toy).enter("Stand\\tAge\\nRidge\\t10") /* keep me */'),
  "two literals": code("session(toy)", "  .enter(´", ...STANDS, "´) // keep me", "  .enter(´Age | Volume", "1 | 2´);"),
  "blocks of trees": code("session(toy).tree.enter(´", "Plot | DBH", "A | 1", "A | 2", "", "B | 3", "´) // keep me"),
  "a literal with a variable in it": code("const n = 7 // keep me", "session(toy).enter(´Stand | Age", "A | ${n}´)"),
  "a list of objects": 'session(toy).enter([{ stand: "A", age: 1 }, { stand: "B" }]) // keep me',
  "computed rows": "grownBefore // keep me",
  "a literal under computed rows": code("const s = grownBefore.enter(´", ...STANDS, "´) // keep me"),
  "a literal in a variable": code("const t = ´", ...STANDS, "´", "const s = session(toy).enter(t) // keep me", "s"),
  "a literal inside a call": code("((x) => x /* keep me */)(session(toy).enter(´", ...STANDS, "´))"),
  "edits by hand": code(
    "session(toy).enter(´",
    ...STANDS,
    "´).edit({",
    "  1: { Age: 11 }, // keep me",
    "  4: { stand: 'Hill' },",
    "}).insert(2, 2).remove(1).edit({ 2: { volume: 1 } }).format({ rowHeight: 30 })",
  ),
  "edits through variables": code(
    "const row = 2 // keep me",
    "session(toy).enter(´",
    ...STANDS,
    "´).edit({ [row]: { age: 1 } }).insert(row)",
  ),
};

describe("any sequence of grid edits gives source that evaluates to the edited table", () => {
  const requests = fc.array(fc.array(fc.oneof(editIn("stand"), editIn("tree")), { minLength: 1, maxLength: 3 }), {
    minLength: 1,
    maxLength: 5,
  });

  it.each(Object.entries(CELLS))("starting from %s", async (_, source) => {
    const cell = await notebook.cell(source);
    const property = fc.asyncProperty(requests, async (lists) => {
      await cell.run(source);
      const { active } = cell.payload;
      const tables = tablesOf(cell);
      tables.tree.hasModelRows = source.includes("grownBefore");
      for (const list of lists) {
        const { moved } = await cell.edit(...list.map((edit) => perform(tables, edit)));
        expect(cell.error, cell.source).toBeUndefined();
        expect(padded(cell.rows("stand")), cell.source).toEqual(padded(tables.stand));
        expect(padded(cell.rows("tree")), cell.source).toEqual(padded(tables.tree));
        expect({ moved, active: cell.payload.active }).toEqual({ moved: [], active });
        expect(cell.source.split("keep me"), cell.source).toHaveLength(2);
      }
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS });
  });
});

describe("whatever is done to the rows that a model works on, the cell keeps a grid that can be edited", () => {
  const trees = "session(toy).tree.enter(´\nPlot | DBH\nA | 1\nA | 2\n\nB | 3\n´";
  const stands = `session(toy).enter(´\n${STANDS.join("\n")}\n´)`;

  it.each([
    `${stands}.initialize().edit({ 4: { age: 3 } }).select(3, 4).grow({ for: 2 }).toTree().remove(2)`,
    `${stands}.options({ overwrite: true }).set({ volume: 1 }).initialize()`,
    `${trees}).initialize().insert(7)`,
    `${trees}, { by: "plot" }).enter(´DBH\n4´).select(1, 2).grow({ for: 1 }).toStand()`,
  ])("in %j", async (source) => {
    const cell = await notebook.cell(code(source));
    const edits = fc.array(fc.oneof(editIn("stand"), editIn("tree")), { minLength: 3, maxLength: 8 });
    const property = fc.asyncProperty(edits, async (list) => {
      await cell.run(code(source));
      for (const edit of list) {
        await cell.edit(perform(tablesOf(cell), edit));
        expect(cell.payload?.cell, `${cell.source}\n${cell.error}`).toBeDefined();
      }
    });
    await fc.assert(property, { seed: SEED, numRuns: Math.ceil(RUNS / 4) });
  });
});
