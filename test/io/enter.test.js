import fc from "fast-check";
import { GystError } from "gyst-kernel";
import { describe, expect, it } from "vitest";
import { stateOf } from "../../dist/src/api/session.js";
import { pasteAt } from "../support/paste.js";
import { literalCell, splitLiteral } from "../../dist/src/shared/table-literal.js";
import { blockSizes, cells, stands, trees } from "./support.js";

describe("a table literal", () => {
  it.each([
    ["bars", "\n  Stand | Site index | Age\n  Ridge | 55 | 10\n  "],
    ["tabs", "Stand\tSI\tAge\r\nRidge\t55\t10"],
    ["tabs, indented with tabs", "\n\tStand\tSI\tAge\n\tRidge\t55\t10\n"],
    ["commas, in another order", 'age, "Stand", site_index\n10, "Ridge", 55'],
    ["Markdown", "| Stand | SI | Age |\n|---|:--:|--:|\n| Ridge | 55 | 10 |"],
    ["no header", "Ridge | 55 | 10"],
  ])("reads %s", (_, text) => {
    const entered = stands.enter(text);
    expect(cells(entered)).toEqual([["Ridge", 55, 10]]);
    expect(entered.warnings).toEqual([]);
  });

  it("appends, and selects only the new rows", () => {
    const both = stands.enter("Age\n1").enter("Age\n2\n3");
    expect([both.rowCount, both.selected.map((row) => row.age)]).toEqual([3, [2, 3]]);
  });

  it("is a valid empty table with only a header", () => {
    expect(stands.enter("Stand | Age")).toMatchObject({ rowCount: 0, warnings: [] });
  });

  it("keeps names as text, and takes a bare NA for a blank", () => {
    const entered = stands.enter('Stand | SI\n007 | NA\n"NA" | .\nNA | 1\nTotal | 2\n"a | ""b""" | 3\n12" pine | 4');
    expect(cells(entered)).toEqual([["007"], ["NA"], [null, 1], ["Total", 2], ['a | "b"', 3], ['12" pine', 4]]);
  });

  it("makes blocks at blank lines, or by a column, and records each row's line", () => {
    const text = "\nPlot | DBH\nA | 1\n\nB | 2\nA | 3\n";
    const lines = (entered) => [...stateOf(entered).steps[0].tableLines];
    expect([blockSizes(trees.enter(text)), lines(trees.enter(text))]).toEqual([
      [1, 2],
      [2, 3, 4, 5],
    ]);
    const grouped = trees.enter(text, { by: "plot" });
    expect([blockSizes(grouped), lines(grouped)]).toEqual([
      [2, 1],
      [2, 5, -1, 4],
    ]);
  });

  it("warns of two plots in one block, unless told that empty rows part them", () => {
    const text = "Plot | DBH\nA | 1\n | 2\nB | 3\n\nC | 4";
    expect(trees.enter(text).warnings).toEqual([expect.stringMatching(/row 3: "Plot" changes inside.*by: "Plot"/)]);
    expect(trees.enter(text, { by: false }).warnings).toEqual([]);
  });

  it("suggests the nearest column, and reports rounding once", () => {
    expect(stands.enter("Stand | Site indx\nA | 55").warnings).toEqual([
      expect.stringContaining('"Site indx" (did you mean "siteIndex"?)'),
    ]);
    const rounded = stands.enter("SI | Age\n55.25 | 10.5\n60.15 | 3");
    expect(cells(rounded)).toEqual([
      [null, 55.3, 11],
      [null, 60.2, 3],
    ]);
    expect(rounded.warnings).toEqual([expect.stringMatching(/55.25 became 55.3, and 1 more.*10.5 became 11/)]);
  });

  it.each([
    ["Stand | Age\nA | 1\nB | ten", /row 2, column "Age": "ten" is not a number/],
    ["Stand | Age\nA | 1 | 2", /row 1, column 3: "2" lies beyond the last header/],
    ["Stand | Trees\nA | 1,200", /"1,200" is ambiguous.*decimal: "\." } for 1200/],
    ["Stnad | Agee\nA | 1", /did you mean "stand".*did you mean "age"/],
    ["stands.csv", /Use read\("stands.csv"\)/],
    [undefined, /enter was given nothing/],
    [[{ age: NaN }], /row 1, column "age": NaN cannot go in a cell/],
    [[{ age: 1 }, { age: new Date(0) }], /row 2, column "age": an object cannot go in a cell/],
    [[["A", 55]], /row 1: a list is not a row/],
  ])("refuses %j", (table, message) => {
    expect(() => stands.enter(table)).toThrow(message);
  });

  it("refuses a misspelt or wrong option", () => {
    expect(() => trees.enter("DBH\n1", { bye: "plot" })).toThrow(/no option "bye". Did you mean "by"/);
    expect(() => trees.enter("Plot | DBH\nA | 1", { by: "plto" })).toThrow(/no column "plto".*Did you mean "Plot"/);
    expect(() => trees.enter("DBH\n1", { decimal: ";" })).toThrow(/decimal is ";"/);
  });

  it("gives back any text that literalCell wrote", () => {
    const text = fc.stringMatching(/^[|,;"NA .:=#'7é-]{1,8}$/).filter((name) => name === name.trim());
    fc.assert(
      fc.property(fc.array(text, { minLength: 1 }), fc.constantFrom("|", ",", "\t"), (names, delimiter) => {
        const lines = names.map((name) => `${literalCell(name, delimiter)} ${delimiter}`);
        const entered = stands.enter([`Stand${delimiter}Age`, ...lines].join("\n"));
        expect(entered.rows.map((row) => row.stand)).toEqual(names);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it("gives rows or one of our errors for any text", () => {
    const words = ["Stand", "Age", "Plot", "DBH", "dbh_cm", "GYST Block", "(ft)", "NA", "1", "2.5", "1,234", "1e999"];
    const marks = ["|", "|", ",", ";", "\t", "\n", "\n", "\r", '"', " ", "---", "\0", "%", "__proto__", "\ud800"];
    const text = fc
      .array(fc.constantFrom(...words, ...marks), { maxLength: 40, size: "max" })
      .map((parts) => parts.join(""));
    fc.assert(
      fc.property(
        text,
        fc.constantFrom(stands, trees),
        fc.constantFrom({}, { by: "plot" }),
        (table, start, options) => {
          try {
            expect(start.enter(table, options).rowCount).toBeLessThanOrEqual(splitLiteral(table).lines.length);
          } catch (error) {
            expect(error).toBeInstanceOf(GystError);
          }
        },
      ),
      { seed: 2, numRuns: 2000 },
    );
  });
});

describe("a list of objects", () => {
  it("takes any spelling of the columns, missing keys, and numbers as text", () => {
    const entered = stands.enter([
      { stand: "NA", SI: "55.5" },
      { stand: 7, Age: 3, SI: undefined },
    ]);
    expect(cells(entered)).toEqual([
      ["NA", 55.5],
      ["7", null, 3],
    ]);
    expect(stands.enter(entered.rows).rows).toEqual(entered.rows);
  });

  it("makes blocks at an empty object, or by a key that the model lacks", () => {
    expect(blockSizes(trees.enter([{ dbh: 1 }, {}, { dbh: 2 }, { dbh: 3 }]))).toEqual([1, 2]);
    const grouped = trees.enter(
      [1, 2, 1].map((unit) => ({ unit, dbh: 5 })),
      { by: "unit" },
    );
    expect([blockSizes(grouped), grouped.warnings]).toEqual([[2, 1], []]);
  });
});

describe("pasted text", () => {
  it.each([
    ["one number with a decimal comma", "1,5", 1, [1], [[1.5]]],
    ["one name with a comma", "Smith, J", 0, [0], [["Smith, J"]]],
    ["a name that is also a header", "Age", 0, [0], [["Age"]]],
    [
      "cells by position",
      "55\t10\r\n\r\n60\t\r\n",
      1,
      [1, 2],
      [
        [55, 10],
        [null, null],
        [60, null],
      ],
    ],
    ["a header on two lines", 'Age\t"Site\nIndex"\n10\t55\n', 0, [2, 1], [[10, 55]]],
    ["one column with its header", "TPA\n600\n", 0, [3], [[600]]],
    ["a name that starts with a quote", '"Big" creek\t55', 0, [0, 1], [['"Big" creek', 55]]],
    ["CSV under a title", "Cruise\nStand,Age\nA,3\nTotal,3", 4, [0, 2], [["A", 3]]],
    ["empty cells", "\t\n", 1, [1, 2], [[null, null]]],
  ])("reads %s", (_, text, first, columns, rows) => {
    expect(pasteAt(stateOf(stands), text, first)).toMatchObject({ columns, rows });
  });

  it.each([
    ["1,234", 3, /ambiguous/],
    ["a\tb", 5, /has 2 columns, and the grid shows 1 from the cursor on/],
    ["Stand\tSI (kg)\nA\t20", 0, /the unit is kg/],
  ])("refuses %j", (text, first, message) => {
    expect(() => pasteAt(stateOf(stands), text, first)).toThrow(message);
  });
});
