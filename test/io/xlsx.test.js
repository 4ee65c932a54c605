import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { GystError } from "gyst-kernel";
import { beforeAll, describe, expect, it } from "vitest";
import { lacks, ROOT, venv } from "../support/tools.js";
import { cells, file, pathTo, stands, trees } from "./support.js";

const openpyxl = (...args) => execFileSync(venv("python"), [join(ROOT, "test", "io", "workbooks.py"), ...args]);

describe.skipIf(lacks(existsSync(venv("python")), 'Run "npm run setup".'))("beside openpyxl", () => {
  beforeAll(() => void openpyxl("make", pathTo(".")));

  it("finds the table among notes, and reads cells as the sheet shows them", () => {
    const got = trees.read(pathTo("untidy.xlsx"));
    expect(cells(got)).toEqual([
      ["007", null, 0.3, null, 45],
      ["007", null, 6.5],
      ["R&D", null, 12],
    ]);
    expect(got.warnings).toEqual([
      expect.stringMatching(/sheet "Trees", row 5: hidden/),
      expect.stringMatching(/row 7: left out as totals/),
      expect.stringMatching(/row 6: cells to the right of the last header/),
    ]);
  });

  it("asks which of two tables is meant", () => {
    const dbh = (sheet) => trees.read(pathTo("two.xlsx"), { sheet }).rows[0].dbh;
    expect(() => dbh()).toThrow(/several sheets: "2023", "Second visit". Choose one, like { sheet: "2023" }/);
    expect([dbh("2023"), dbh("second visit"), dbh(2)]).toEqual([1, 2, 2]);
    expect(() => dbh("Secnd visit")).toThrow(/Did you mean "Second visit"/);
  });

  it.each([
    ["date", /date.xlsx, row 2, column "DBH": "2024-05-04" is a date/],
    ["dated-name", /column "Plot": "2024-01-02" is a date/],
    ["error", /"#DIV\/0!" is a formula's error/],
    ["formula", /"=2\*3" is a formula with no saved result/],
  ])("refuses a cell: %s", (name, message) => {
    expect(() => trees.read(pathTo(`${name}.xlsx`))).toThrow(message);
  });

  it("writes text as text and numbers as numbers", () => {
    stands
      .enter([
        { stand: "=1+1", siteIndex: -5.5, note: "007" },
        { stand: "<é&>", age: 3 },
      ])
      .write(pathTo("out.xlsx"));
    const [header, first, second] = JSON.parse(openpyxl("print", pathTo("out.xlsx")));
    expect(header.map(([text]) => text).slice(0, 3)).toEqual(["Stand", "Site Index (ft)", "Age (yr)"]);
    expect([first[0], first[1], first[5]]).toEqual([
      ["=1+1", "s", "@"],
      [-5.5, "n", "0.0"],
      ["007", "s", "@"],
    ]);
    expect([second[0][0], second[1][0], second[2]]).toEqual(["<é&>", null, [3, "n", "0"]]);
  });
});

describe("a workbook that is not what it should be", () => {
  const SHEET = "xl/worksheets/sheet1.xml";
  stands.enter("Stand | Age\nA | 10\nB | 20").write(pathTo("good.xlsx"));
  const good = readFileSync(pathTo("good.xlsx"));
  const parts = unzipSync(good);
  const read = (bytes) => stands.read(file(bytes, "odd.xlsx"));

  it("is refused before it inflates hugely, whatever size it claims", () => {
    const bomb = Buffer.from(zipSync({ ...parts, [SHEET]: new Uint8Array(2 ** 25).fill(32) }));
    expect(() => read(bomb)).toThrow(/would inflate to 32 MiB, over the limit of 200 times/);
    // The directory's record of a part has its size 22 bytes before its name.
    bomb.writeUInt32LE(1000, bomb.lastIndexOf(SHEET) - 22);
    expect(() => read(bomb)).toThrow(/damaged/);
  });

  it("is explained when it is cut short, or is another archive", () => {
    expect(() => read(good.subarray(0, -40))).toThrow(/damaged or cut short/);
    expect(() => read(zipSync({ "a.doc": strToU8("Age\n1") }))).toThrow(/not an xlsx workbook/);
  });

  it("is refused where a formula holds only the 0 that XlsxWriter stores", () => {
    const edited = (path, from, to) => strToU8(strFromU8(parts[path]).replace(from, to));
    const sheet = (value) => edited(SHEET, "<v>10</v>", `<f>5*10</f><v>${value}</v>`);
    const book = edited("xl/workbook.xml", "</workbook>", '<calcPr fullCalcOnLoad="1"/></workbook>');
    const age = (changes) => read(zipSync({ ...parts, ...changes })).rows[0].age;
    expect(() => age({ [SHEET]: sheet(0), "xl/workbook.xml": book })).toThrow(/"=5\*10" is a formula with no saved/);
    expect([age({ [SHEET]: sheet(50), "xl/workbook.xml": book }), age({ [SHEET]: sheet(0) })]).toEqual([50, 0]);
  });

  it.each(["\ufeff", ""])("is read when its sheet is UTF-16 in either byte order (mark %j)", (mark) => {
    const little = Buffer.from(mark + strFromU8(parts[SHEET]).replace("UTF-8", "UTF-16"), "utf16le");
    for (const bytes of [little, Buffer.from(little).swap16()]) {
      expect(read(zipSync({ ...parts, [SHEET]: bytes })).rows.map(({ age }) => age)).toEqual([10, 20]);
    }
  });

  it("gives rows or one of our errors for any change to its XML", () => {
    const change = fc.tuple(
      fc.constantFrom(...Object.keys(parts)),
      fc.nat(),
      fc.nat(30),
      fc.constantFrom("", "<", '"', "9e99", "-1", "ZZZZ", ' t="s"'),
    );
    fc.assert(
      fc.property(change, ([name, at, length, text]) => {
        const xml = strFromU8(parts[name]);
        const changed = xml.slice(0, at % xml.length) + text + xml.slice((at % xml.length) + length);
        try {
          expect(read(zipSync({ ...parts, [name]: strToU8(changed) }, { level: 0 })).rowCount).toBeLessThan(4);
        } catch (error) {
          expect(error).toBeInstanceOf(GystError);
        }
      }),
      { seed: 4, numRuns: 600 },
    );
  });
});
