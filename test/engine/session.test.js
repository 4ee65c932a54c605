import fc from "fast-check";
import { session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { stateOf } from "../../dist/src/api/session.js";
import { labelOf } from "../../dist/src/engine/session/labels.js";
import { legOf, parentIn, stopOf } from "../../dist/src/engine/session/lineage.js";
import { cellsAt, idAt } from "../../dist/src/engine/store/view.js";
import { column, fixture } from "../support/fixtures.js";

const puppet = session(fixture("puppet"));
const rowsOf = (view, ...list) => puppet[view].enter(list.map((script) => ({ script })));
const stands = (...list) => rowsOf("stand", ...list);

/** The active view as the grid shows it: script and step, with "" for a blank line. */
function grid(s) {
  const { views, active } = stateOf(s);
  const line = (position) => cellsAt(views[active], position).slice(0, 2);
  return Array.from({ length: views[active].length }, (_, position) => line(position).join(""));
}
const names = (rows) => rows.map(({ script, step }) => `${script}${step ?? ""}`);

describe("a session is a value", () => {
  test("actions and readers cannot change it", () => {
    const start = stands("a", "b");
    start.grow({ for: 2, overwrite: true }).set({ script: "c" }).remove(1);
    start.rows.reverse();
    start.columns[0].key = "other";
    expect(() => (start.rows[0].script = "z")).toThrow(TypeError);
    expect(names(start.rows)).toEqual(["a", "b"]);
  });

  test("sessions on different models run side by side", () => {
    const spellings = session(fixture("spellings")).enter([{ name: "a" }]);
    const grown = stands("12").grow({ for: 1 });
    expect(spellings.initialize().selected).toEqual([{ name: "stand_ini" }]);
    expect(grown.grow({ for: 1 }).selected[0]).toMatchObject({ step: 2, work: "2" });
  });

  test("provenance has the hashes and the steps", () => {
    const { provenance } = stands("1", "2")
      .initialize()
      .set({ value: 3 })
      .grow({ to: { step: 2 } })
      .toTree();
    expect(provenance.steps).toEqual([
      "enter 2 rows",
      "initialize 2 rows",
      "set value to 3 in 2 rows",
      "grow 2 rows to step 2",
      "convert 2 rows to the Tree view",
    ]);
    expect(provenance.libraryHash + provenance.dscHash).toMatch(/^[\da-f]{128}$/);
  });

  test("formats merge, and a bad one is refused", () => {
    const formatted = puppet.format({ widths: { SCRIPT: 90 }, font: { size: 14 } });
    const again = formatted.format({ widths: { step: 40 }, font: { bold: true } });
    expect(stateOf(again).format).toEqual({ widths: { script: 90, step: 40 }, font: { size: 14, bold: true } });
    expect(() => puppet.format({ align: "middle" })).toThrow(/"middle"\. Give "left"/);
    expect(() => puppet.format({ widths: { scrip: 9 } })).toThrow(/Did you mean "script"/);
  });
});

describe("output", () => {
  test("blocks follow a blank line, which counts in row numbers but not in rows", () => {
    const grown = rowsOf("tree", "a", "b").grow({ for: 2 });
    expect(grid(grown)).toEqual(["a", "b", "", "a1", "b1", "", "a2", "b2"]);
    expect(grown.rowCount).toBe(6);
    expect(names(grown.select(3, 4).selected)).toEqual(["a1"]);
    expect(grid(stands("a", "b").toDistribution())).toEqual(["a0", "a0", "", "b0", "b0"]);
  });

  test("overwrite replaces the input rows, and leaves those that were skipped", () => {
    const start = stands("a", "b", "!", "c", "d").select(1, 2, 3, 5);
    const grown = start.grow({ for: 2, overwrite: true, onError: "skip" });
    expect(grid(grown)).toEqual(["a1", "a2", "b1", "b2", "!", "c", "d1", "d2"]);
    expect(names(grown.selected)).toEqual(["a2", "b2", "d2"]);
  });

  test("overwrite keeps one block in its place, and parts several from their neighbours", () => {
    const middle = rowsOf("tree", "a", "b", "c").select(2).options({ overwrite: true });
    expect(grid(middle.initialize())).toEqual(["a", "b0", "c"]);
    expect(grid(middle.grow({ for: 2 }))).toEqual(["a", "", "b1", "", "b2", "", "c"]);
  });

  test("overwrite in a conversion replaces the target view's rows", () => {
    const again = stands("a", "b").toTree().stand.select(2).toTree({ overwrite: true });
    expect(grid(again)).toEqual(["b0", "b0", "b0"]);
    expect(grid(again.stand)).toEqual(["a", "b"]);
  });
});

describe("selection", () => {
  const five = stands(..."abcde");

  test("by number, range and test", () => {
    expect(names(five.select(4, 1).selected)).toEqual(["a", "d"]);
    expect(names(five.select({ from: 4 }, [1, 2]).selected)).toEqual(["a", "b", "d", "e"]);
    expect(names(five.select((row, n) => row.script === "b" || n === 5).selected)).toEqual(["b", "e"]);
  });

  test("faults name the row and the remedy", () => {
    expect(() => five.select(0)).toThrow(/no row 0 in the Stand view of puppet: it has 5 rows.*from 1 to 5/);
    expect(() => five.select({ from: 4, to: 2 })).toThrow(/lower number first/);
    expect(() => five.select(() => false).initialize()).toThrow(/No rows are selected in the Stand view/);
    expect(() => five.tree.initialize()).toThrow(/Tree view of puppet\. It is empty/);
    expect(() => five.toStand()).toThrow(/already the active one/);
  });

  test("a table that has no rows yet is no fault", () => {
    expect(puppet.enter("Script | Step").initialize().grow({ for: 1 }).rows).toEqual([]);
  });
});

describe("history", () => {
  test("follows a row's own line, through branches and edits", () => {
    const first = stands("a", "b").grow({ for: 2 });
    const branch = first.select(5).set({ script: "c" }).insert(1).grow({ for: 4, every: 2 }).remove(2);
    expect(names(branch.history().selected)).toEqual(["b", "c1", "c3", "c5"]);
  });

  test("goes through other views, and past rows that were overwritten", () => {
    const back = stands("a", "b").select(2).toTree().grow({ for: 1 }).grow({ for: 2, overwrite: true });
    expect(column(back.history().selected, "step")).toEqual([0, 0, 0, 2, 2, 2, 3, 3, 3]);
    expect(names(back.toStand().history().selected)).toEqual(["b", "b3"]);
  });

  test("knows each row's parent, and what stopped its run", () => {
    const state = stateOf(rowsOf("tree", "a", "b").grow({ to: { step: 2 } }));
    const view = state.views.tree;
    const parent = (row) => parentIn(legOf(state, idAt(view, row - 1)));
    expect([parent(5), parent(8)]).toEqual([idAt(view, 0), idAt(view, 3)]);
    expect(stopOf(state, idAt(view, 6))).toEqual({ stop: "reached", goal: "to step 2" });
    expect(stopOf(state, idAt(view, 3))).toBeUndefined();
  });
});

describe("vary", () => {
  test("makes each row once for every combination, and labels follow the rows", () => {
    const varied = stands("a", "b").vary({ step: [10, 20], value: [null, 1] });
    expect(varied.selected.map(({ script, step, value }) => `${script}${step}:${value}`).join(" ")).toBe(
      "a10:null a10:1 a20:null a20:1 b10:null b10:1 b20:null b20:1",
    );
    const state = stateOf(
      varied
        .select(4)
        .grow({ for: 2 })
        .vary({ fine: [7] })
        .toTree(),
    );
    expect(labelOf(state, idAt(state.views.tree, 2))).toEqual({ step: 10, value: 1, fine: 7 });
  });

  test("copies whole blocks", () => {
    expect(grid(rowsOf("tree", "a", "b").vary({ step: [1, 2] }))).toEqual(["a", "b", "", "a1", "b1", "", "a2", "b2"]);
  });

  test("refuses a sweep past the limit, and values that are no list", () => {
    const many = Array.from({ length: 2000 }, (_, i) => i);
    expect(() => stands("a").vary({ step: many, value: many })).toThrow(/4,000,000 combinations, over the limit/);
    expect(() => stands(...Array(100).fill("a")).vary({ step: many, value: many.slice(1600) })).toThrow(
      /would make more/,
    );
    expect(() => stands("a").vary({ step: 5 })).toThrow(/given 5 for step\. Give a list/);
  });
});

describe("edits", () => {
  test("round to the .dsc, and say so once", () => {
    const edited = stands("a", "b").edit({ 1: { value: 1.15 }, 2: { value: "-0.25", script: 7 } });
    expect(edited.rows).toMatchObject([{ value: 1.2 }, { value: -0.3, script: "7" }]);
    expect(edited.warnings).toEqual([
      'Values were rounded to the decimals that the model keeps: "Value" (1.15 became 1.2, and 1 more).',
    ]);
  });

  test("refuse a wrong value with its row, column and remedy", () => {
    expect(() => stands("a").edit({ 1: { value: "tall" } })).toThrow(/Row 1, column "Value": "tall" is not a number/);
    expect(() => stands("a").set({ value: NaN })).toThrow(/NaN cannot go in a cell/);
    expect(() => stands("a").set({ valu: 1 })).toThrow(/Did you mean "value"/);
    expect(() => stands("a").edit({ 1e9: { value: 1 } })).toThrow(/no row 1000000000/);
  });

  test("a tree typed into a selected block joins it", () => {
    const plot = rowsOf("tree", "a", "c")
      .insert(2)
      .edit({ 2: { script: "b" }, 4: { script: "d" }, 6: { script: "e" } });
    expect(names(plot.selected)).toEqual(["a", "b", "c", "d"]);
  });

  test("and so does one typed above it", () => {
    const plot = rowsOf("tree", "b", "c")
      .insert(1)
      .edit({ 1: { script: "a" } });
    expect(names(plot.selected)).toEqual(["a", "b", "c"]);
  });

  test("any sequence of them agrees with a plain list of rows", () => {
    const row = fc.nat(12);
    const cells = fc.record(
      { script: fc.constantFrom(null, "p", "q"), step: fc.constantFrom(null, 1, 2) },
      { requiredKeys: [] },
    );
    const operation = fc.record({ kind: fc.constantFrom("edit", "insert", "remove", "select", "set"), row, cells });
    const property = (operations) => {
      let s = stands(..."abcd");
      let list = [..."abcd"].map((script) => ({ script, step: null, selected: true }));
      const blank = () => ({ script: null, step: null, selected: false });
      for (const { kind, row, cells } of operations) {
        const at = row % (list.length || 1);
        if (kind === "edit") {
          s = s.edit({ [row + 1]: cells });
          while (list.length <= row) list.push(blank());
          Object.assign(list[row], cells);
        } else if (kind === "insert") {
          s = s.insert(at + 1);
          list.splice(at, 0, blank());
        } else if (kind === "remove" && list.length > 0) {
          s = s.remove(at + 1);
          list.splice(at, 1);
        } else if (kind === "select" && list.length > 0) {
          s = s.select({ from: at + 1 });
          list = list.map((other, i) => ({ ...other, selected: i >= at }));
        } else if (kind === "set" && list.some(({ selected }) => selected)) {
          s = s.set(cells);
          for (const other of list) if (other.selected) Object.assign(other, cells);
        }
        for (const other of list) other.selected &&= other.script !== null || other.step !== null;
      }
      const shown = (rows) => rows.map(({ script, step }) => `${script ?? ""}${step ?? ""}`);
      expect(grid(s)).toEqual(shown(list));
      expect(shown(s.selected)).toEqual(shown(list.filter(({ selected }) => selected)));
      expect(s.rowCount).toBe(shown(list).filter(Boolean).length);
    };
    fc.assert(fc.property(fc.array(operation, { maxLength: 14, size: "max" }), property), { seed: 2001, numRuns: 500 });
  });
});
