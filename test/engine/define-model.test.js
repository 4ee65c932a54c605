import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { defineModel, ModelError, session } from "gyst-kernel";
import { describe, expect, test, vi } from "vitest";
import { column, thrownBy } from "../support/fixtures.js";
import { lacks, scratch, which } from "../support/tools.js";

const cache = scratch();
vi.stubEnv("XDG_CACHE_HOME", cache);

const dsc = `
  [stand]
  Age, int, , p
  Height^(ft), float, 1, p
  [tree]
  DBH, float, 1
`;
const start = (definition) => session(defineModel({ dsc, ...definition })).enter([{ age: 1, height: 10 }]);
const heights = (definition) => column(start(definition).grow({ to: { age: 4 } }).rows, "height");

// A gain of 0.26 a year, kept to one decimal between steps.
const HEIGHTS = [10, 10.3, 10.6, 10.9];

describe("TypeScript functions", () => {
  test("are rounded between steps like any library, whether they return a row or change it", () => {
    expect(heights({ stand_grow: ({ age, height }) => ({ age: age + 1, height: height + 0.26 }) })).toEqual(HEIGHTS);
    expect(heights({ stand_grow: (row) => void (row.age++, (row.height += 0.26)) })).toEqual(HEIGHTS);
  });

  test("take and give blocks, and keep a work string", () => {
    const back = start({
      stand_to_tree: (row, work) => ((work.text = "7"), [1, 2].map((dbh) => ({ ...row, dbh }))),
      tree_to_stand: (trees, work) => ({ age: Number(work.text), height: trees[0].dbh + trees[1].dbh }),
    });
    expect(back.toTree().toStand().selected).toEqual([{ age: 7, height: 3 }]);
  });

  test("refuse with a code from the err text", () => {
    const error = thrownBy(() => start({ err: "2 Too young", stand_ini: () => 2 }).initialize());
    expect(error).toMatchObject({ code: 2, text: "Too young", row: 1 });
  });

  test.each([
    [() => ({ height: 0 / 0 }), /"NaN" in column "Height \(ft\)"/],
    [() => ({ heigth: 1 }), /"heigth", which is no column\. Did you mean "height"\?/],
    [() => ({ age: true }), /true in column "Age"/],
    [() => 1.5, /returned 1\.5\. Return a row/],
    [async () => ({}), /Take async off/],
    [(row) => row.stand.name, /threw an error at define-model\.test\.js:\d+: Cannot read/],
    [(_, work) => void (work.text = "w".repeat(1025)), /overran the work string/],
  ])("a slip is a ModelError that names it (%#)", (stand_ini, message) => {
    const error = thrownBy(() => start({ stand_ini }).initialize());
    expect(error).toBeInstanceOf(ModelError);
    expect(error.message).toMatch(message);
  });
});

describe("source text", () => {
  const c = String.raw`
    #include <stdio.h>
    int stand_grow(char *data) {
      int age; double height;
      if (sscanf(data, "%d %lf", &age, &height) != 2) return 1;
      sprintf(data, "%d\t%f\r\n", age + 1, height + 0.26);
      return 0;
    }`;

  test("C is compiled once, and again when it changes", () => {
    const built = () => readdirSync(cache, { recursive: true }).map((file) => statSync(join(cache, file)).mtimeMs);
    expect(heights({ c })).toEqual(HEIGHTS);
    const before = built();
    expect(heights({ c })).toEqual(HEIGHTS);
    expect(built()).toEqual(before);
    expect(heights({ c: c.replace("0.26", "1") })).toEqual([10, 11, 12, 13]);
  });

  test("a compiler error is shown as it is", () => {
    expect(() => defineModel({ name: "slip", dsc, c: "int stand_ini() { return oops; }" })).toThrow(/slip\.c:1:.*oops/);
  });

  describe.skipIf(lacks(which("gfortran"), "Install gfortran."))("Fortran", () => {
    const lines = [
      "integer function stand_grow(data, work)",
      "character*80 data, work",
      "integer age",
      "real*8 height",
      "read (data(1:index(data, char(13)) - 1), *) age, height",
      "write (data, '(I4,A,F9.3)') age + 1, char(9), height + 0.26",
      "stand_grow = 0",
      "end",
    ];
    test("in free form", () => expect(heights({ fortran: lines.join("\n") })).toEqual(HEIGHTS));
    test("in fixed form", () => {
      expect(heights({ fortran: ["C A comment", ...lines].join("\n      ") })).toEqual(HEIGHTS);
    });
  });
});

test.each([
  [{ dsc }, /no equations/],
  [{ dsc, c: "", stand_ini() {} }, /both source text and functions/],
  [{ dsc, standGrow() {} }, /Did you mean "stand_grow"\?/],
  [{ dsc, dist_grow() {} }, /Add a \[distribution\] section/],
  [{ dsc: "[stand]\nAge, number", stand_ini() {} }, /The dsc text, line 2/],
  [{ dsc, name: "../up", stand_ini() {} }, /name is "\.\.\/up"/],
  [{ dsc, c: "int grow(void) { return 0; }" }, /no entry point/],
])("a faulty definition says what to do (%#)", (definition, message) => {
  expect(() => defineModel(definition)).toThrow(message);
});
