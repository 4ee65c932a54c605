// The extension's pure parts, which need no browser.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lengthAfter, mapOfRun, renumberEdit, tidyRanges } from "../../labextension/src/model/edits.ts";
import { StoredRows } from "../../labextension/src/model/rows.ts";
import { GridSheet } from "../../labextension/src/model/sheet.ts";
import { TargetWords } from "../../labextension/src/model/target.ts";
import { parseCell } from "../../labextension/src/model/values.ts";
import { payloadFault } from "../../labextension/src/output/validate.ts";
import { rolesOf } from "../../src/shared/roles.ts";

const SEEDED = { seed: 2001, numRuns: 300 };
const FLOAT = { key: "a", label: "A", lines: ["A"], type: "float", decimals: 3 };

/** An edit as a plain array would take it. */
function applied(rows, edit) {
  if (edit.kind === "insert") return rows.toSpliced(edit.row - 1, 0, ...Array(edit.count).fill(null));
  if (edit.kind === "remove")
    return rows.filter((_, i) => !edit.rows.some(([from, to]) => from <= i + 1 && i + 1 <= to));
  const [{ row, value }] = edit.cells;
  return Array.from({ length: Math.max(rows.length, row) }, (_, i) => (i === row - 1 ? value : (rows[i] ?? null)));
}

/** Edits that each fit the rows that the earlier ones leave. */
const editsOn = (start) =>
  fc.array(fc.tuple(fc.nat(2), fc.nat(), fc.nat()), { maxLength: 8 }).map((draws) => {
    let length = start;
    return draws.map(([kind, a, b], i) => {
      const [row, one, other] = [1 + (a % (length + 1)), 1 + (a % length), 1 + (b % length)];
      const edit =
        kind === 0 && length > 0
          ? {
              kind: "remove",
              rows: tidyRanges([
                [one, Math.min(length, one + 1)],
                [other, other],
              ]),
            }
          : kind === 1
            ? { kind: "insert", row, count: 1 + (b % 3) }
            : { kind: "cells", cells: [{ row, column: "a", value: 100 + i }] };
      length = lengthAfter(length, edit);
      return edit;
    });
  });

describe("edits that have yet to run", () => {
  const ROWS = [1, 2, 3, 4, 5, 6];

  test("show as they would in a plain array", () => {
    const view = { columns: [FLOAT], from: 1, length: 6, rows: ROWS.map((n) => [n]), computed: [], selected: [] };
    const property = (edits) => {
      const sheet = new GridSheet(new StoredRows(view), edits);
      const shown = Array.from({ length: sheet.length }, (_, i) => sheet.row(i + 1).cells[0] ?? null);
      expect(shown).toEqual(edits.reduce(applied, ROWS));
    };
    fc.assert(fc.property(editsOn(6), property), SEEDED);
  });

  test("stay on their rows when a run moves a new row up and makes more", () => {
    // Row 6 joined the literal as row 3, and the model made two more rows.
    const after = [1, 2, 6, 3, 4, 5, -1, -2];
    const property = (edits) => {
      let map = mapOfRun([{ from: 6, to: 3 }], 6, 8);
      const renumbered = edits.map((edit) => {
        const next = renumberEdit(edit, map);
        map = next.map;
        return next.edit;
      });
      const [expected, actual] = [edits.reduce(applied, ROWS), renumbered.reduce(applied, after)];
      expect(expected.map((_, i) => actual[map(i + 1) - 1])).toEqual(expected);
      expect(actual).toHaveLength(expected.length + 2);
      expect(map(expected.length + 1)).toBe(actual.length + 1);
    };
    fc.assert(fc.property(editsOn(6), property), SEEDED);
  });
});

describe("typed values", () => {
  test("read back as English and German speakers write them", () => {
    const property = (thousandths) => {
      const value = thousandths / 1000;
      expect(parseCell(value.toLocaleString("en-US"), FLOAT, false)).toEqual({ value });
      expect(parseCell(value.toLocaleString("de-DE", { useGrouping: false }), FLOAT, true)).toEqual({ value });
    };
    fc.assert(fc.property(fc.integer(), property), SEEDED);
  });

  test.each(["0x10", "Infinity", "1e999", "1,2,3", "1 2", "-", "1d2"])("%s is no number", (text) => {
    expect(parseCell(text, FLOAT, false).refusal).toContain("is not a number");
  });
});

test("arbitrary JSON is not taken for a payload", () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => typeof payloadFault(value) === "string"),
    SEEDED,
  );
});

describe("what a click acts on, in words", () => {
  const column = (key, role) => ({ key, label: key, type: role === "name" ? "char" : "float", role });
  const columns = [column("name", "name"), column("age", "age"), column("dbh", "dbh")];
  const wordsIn = (name, rows, selected, more = {}) => {
    const view = { name, columns, from: 1, length: rows.length, rows, computed: [], selected, ...more };
    return new TargetWords(new GridSheet(new StoredRows(view), []), rolesOf({ views: { [name]: columns } }, name));
  };
  const STANDS = [10, 15].flatMap((age) => ["Ridge", "Creek", "Hill"].map((name) => [name, age]));
  const TREES = [["7", 20, 5], [null, null, 6], [null, null, 7], [], [null, 30, 9]];

  test.each([
    [{}, "all 3 stands at age 15"],
    [{ cursor: 7 }, "all 3 stands at age 15"],
    [{ cursor: 5 }, "Creek at age 15"],
    [{ cursor: [4, 5] }, "Ridge and Creek at age 15"],
    [
      {
        rows: [
          [2, 2],
          [5, 5],
        ],
      },
      "2 rows of Creek at ages 10 and 15",
    ],
    [{ rows: [[1, 7]] }, "6 rows of all 3 stands at ages 10 and 15"],
  ])("for stands, %j", (target, expected) => expect(wordsIn("stand", STANDS, [[4, 6]]).of(target)).toBe(expected));

  test.each([
    [{ cursor: 3 }, "plot 7 at age 20"],
    [{ rows: [[2, 3]] }, "2 of the 3 rows of plot 7 at age 20"],
    [{}, "the plot in row 5 at age 30"],
  ])("for trees, %j", (target, expected) => expect(wordsIn("tree", TREES, [[5, 5]]).of(target)).toBe(expected));

  test("claim nothing about rows that are still in the kernel", () => {
    const words = wordsIn("tree", TREES, [[5, 5]], { length: 9000, selectedCount: 5000 });
    expect([{}, { cursor: 5 }, { rows: [[1, 6000]] }].map((target) => words.of(target))).toEqual([
      "the 5,000 selected rows",
      "the plot in row 5",
      "6,000 rows",
    ]);
  });
});
