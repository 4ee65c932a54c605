// The extension's pure parts for sorted and filtered views, and for typed lists. They need no browser.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { RowOrder } from "../../labextension/src/model/order.ts";
import { StoredRows } from "../../labextension/src/model/rows.ts";
import { continued, parseList } from "../../labextension/src/model/series.ts";
import { GridSheet } from "../../labextension/src/model/sheet.ts";
import { ShownSheet } from "../../labextension/src/model/shown.ts";
import { rolesOf } from "../../src/shared/roles.ts";

const SEEDED = { seed: 2001, numRuns: 300 };
const column = (key, more) => ({ key, label: key, lines: [key], type: "float", decimals: 2, ...more });
const AGE = column("Age", { type: "int", decimals: 0, min: 0, max: 40 });
const TREES = column("Trees", { min: 50, max: 1500 });
const AREA = column("Area", { min: 1, max: 500 });

describe("a typed list", () => {
  test.each([
    ["12, 15 18;21,", AGE, [12, 15, 18, 21]],
    ["12,15", AGE, [12, 15]],
    ["10 to 20 by 4", AGE, [10, 14, 18]],
    ["1 to 1.3 by 0.1", AREA, [1, 1.1, 1.2, 1.3]],
    ["1,200", TREES, [1200]],
    ["1,000, 1,200", TREES, [1000, 1200]],
    ["below, from above", column("Order", { type: "char" }), ["below", "from above"]],
    [" ", AGE, []],
  ])("%j is read", (typed, into, values) => {
    expect(parseList(typed, into, false)).toEqual(values);
  });

  test.each([
    ["20,25", AREA, /could be one number or 2. Type 20.25, or 20, 25/],
    ["12, 55", AGE, /55 is out of range/],
    ["12.5", AGE, /whole number/],
    ["20 to 10", AGE, /from low to high/],
    ["10 to 20 by 0", AGE, /from low to high/],
    ["lots", TREES, /"lots" is not a number/],
  ])("%j is refused", (typed, into, message) => {
    expect(() => parseList(typed, into, false)).toThrow(message);
  });

  test("with spaces after its commas, it gives its numbers with either decimal mark", () => {
    const numbers = fc.uniqueArray(
      fc.integer({ min: 100, max: 50_000 }).map((n) => n / 100),
      { maxLength: 6 },
    );
    fc.assert(
      fc.property(numbers, fc.boolean(), (values, comma) => {
        const typed = values.map((value) => String(value).replace(".", comma ? "," : ".")).join(", ");
        expect(parseList(typed, AREA, comma)).toEqual(values);
      }),
      SEEDED,
    );
  });
});

test("the fill handle goes on with even steps, and repeats anything else", () => {
  const next = (values) => [1, 2, 3].map((ahead) => continued(values, ahead, 2));
  expect(next([0.1, 0.2])).toEqual([0.3, 0.4, 0.5]);
  expect(next([50])).toEqual([50, 50, 50]);
  expect(next([1, 2, 4])).toEqual([1, 2, 4]);
  expect(next(["a", null])).toEqual(["a", null, "a"]);
});

test("however a view is sorted and filtered, an edit or an action is for the row that was on that line", () => {
  const columns = [column("id"), column("size"), column("kind")];
  const roles = rolesOf({ views: { stand: columns } }, "stand");
  const tables = fc.array(fc.tuple(fc.option(fc.nat(5)), fc.nat(2)), { minLength: 1, maxLength: 12 });
  const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(), fc.nat(5)), { maxLength: 6 });
  fc.assert(
    fc.property(tables, steps, fc.boolean(), (table, draws, isDown) => {
      let rows = table.map((cells, id) => [id, ...cells]);
      const view = { name: "stand", columns, length: rows.length, from: 1, rows, computed: [], selected: [] };
      const stored = new StoredRows(view);
      const order = new RowOrder(roles);
      const arrangement = { sort: { size: isDown ? "descending" : "ascending" }, filter: { kind: [0, 1] } };
      const edits = [];
      const shown = () => {
        const whole = new GridSheet(stored, [...edits]);
        return new ShownSheet(whole, roles, [1, 0], order.rowsOf(whole, arrangement));
      };
      const size = ([, value]) => (value === null ? Infinity : isDown ? -value : value);
      const ids = rows
        .filter(([, , kind]) => kind < 2)
        .sort((a, b) => size(a) - size(b) || 0)
        .map(([id]) => id);
      for (const [removes, pick, value] of draws) {
        const sheet = shown();
        expect(ids.map((_, i) => sheet.row(i + 1).cells[1])).toEqual(ids);
        expect(sheet.length).toBe(ids.length);
        if (ids.length === 0) break;
        const line = 1 + (pick % ids.length);
        expect(rows[sheet.targetOf({ cursor: line }).cursor - 1][0]).toBe(ids[line - 1]);
        const cells = [{ row: line, column: "size", value }];
        const edit = sheet.editOf(removes ? { kind: "remove", rows: [[line, line]] } : { kind: "cells", cells });
        const number = removes ? edit.rows[0][0] : edit.cells[0].row;
        expect(rows[number - 1][0]).toBe(ids[line - 1]);
        if (removes) rows = rows.toSpliced(number - 1, 1);
        if (removes) ids.splice(line - 1, 1);
        edits.push(edit);
      }
    }),
    SEEDED,
  );
});
