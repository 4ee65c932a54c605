import { mkdirSync, truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { GystError, session } from "gyst-kernel";
import { describe, expect, it } from "vitest";
import { blockSizes, cells, file, pathTo, stands, trees } from "./support.js";

const CLEAN = "Stand,Site Index,Age,Trees\nCrête 2,55.5,10,1200\n007,60,,450.25\n";
const ROWS = [
  ["Crête 2", 55.5, 10, 1200],
  ["007", 60, null, 450.25],
];
const BODY = CLEAN.slice(CLEAN.indexOf("\n") + 1);
const TABS = CLEAN.replaceAll(",", "\t");

const read = (content, options) => stands.read(file(content), options);

describe("the same rows, with no warning, from", () => {
  it.each([
    ["a clean file", CLEAN],
    ["a byte-order mark", `\ufeff${CLEAN}`],
    ["Excel's Unicode text", Buffer.from(`\ufeff${TABS.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["big-endian UTF-16 with no mark", Buffer.from(CLEAN, "utf16le").swap16()],
    ["UTF-32", Buffer.from(Uint32Array.from(`\ufeff${CLEAN}`, (letter) => letter.charCodeAt(0)).buffer)],
    ["CR line ends", CLEAN.replaceAll("\n", "\r")],
    ["CR CR LF line ends and a Ctrl-Z", `${CLEAN.replaceAll("\n", "\r\r\n")}\x1a`],
    ["no last line end", CLEAN.trimEnd()],
    ["bars", CLEAN.replaceAll(",", " | ")],
    ["a sep= line", `sep=:\n${CLEAN.replaceAll(",", ":")}`],
    ["semicolons, decimal commas and thousands points", "Stand;SI;Age;TPA\nCrête 2;55,5;10;1.200\n007;60;;450,25"],
    ["a thousands mark before any decimal", "TPA;Stand;SI;Age\n1.200;Crête 2;55,5;10\n450,25;007;60;"],
    ["thousands commas", CLEAN.replace("1200", '"1,200"')],
    ["thousands spaces", CLEAN.replace("1200", "1\u202f200")],
    ["exponents and signs", CLEAN.replace("1200", "+1.2E+03")],
    ["quotes after spaces", 'Stand, SI, Age, TPA\n"Crête 2", "55.5", 10, "1,200"\n"007", 60, "NA", 450.25'],
    ["a title, details and empty rows", `Cruise of the north tract\nYear,2024\n,,,\n\n${CLEAN}\n,,,\n  \n`],
    ["a units row", `Stand,SI,Age,TPA\n,(feet),years,trees per acre\n${BODY}`],
    ["units in the headers", `STAND,site_index_ft,Age..yr.,Trees/acre\n${BODY}`],
    ["R's write.csv", '"","Stand","SI","Age","TPA"\n"1","Crête 2",55.5,10,1200\n"2","007",60,NA,450.25'],
    ["R's write.table", '"Stand" "SI" "Age" "TPA"\n"1" "Crête 2" 55.5 10 1200\n"2" "007" 60 NA 450.25'],
    ["R's row names in a TSV", "Stand\tSI\tAge\tTPA\n1\tCrête 2\t55.5\t10\t1200\n2\t007\t60\tNA\t450.25"],
    ["pandas, twice", ",Unnamed: 0,Stand,SI,Age,TPA\n0,0,Crête 2,55.5,10.0,1200.0\n1,1,007,60.0,,450.25"],
    ["SAS's full stop, and an ID kept by a formula", CLEAN.replace(",,", ",.,").replace("007", '="007"')],
    ["a spare delimiter on every row", `Stand,SI,Age,TPA\n${BODY.replaceAll("\n", ",\n")}`],
    ["two files joined", `${CLEAN.replace("007", "\ufeffStand,Site Index,Age,Trees\n007")}`],
    ["single spaces", 'Stand Site Index (ft) Age Trees\n"Crête 2" 55.5 10 1200\n007 60 . 450.25'],
    [
      "aligned columns with a gap",
      "Stand    Site Index  Age    Trees\n-------  ----------  ---  -------\nCrête 2        55.5   10     1200\n007              60        450.25",
    ],
  ])("%s", (_, content) => {
    const got = read(content);
    expect([cells(got), got.warnings]).toEqual([ROWS, []]);
  });
});

describe("the same rows, with one warning, from", () => {
  it.each([
    ["Windows-1252", Buffer.from(CLEAN, "latin1"), /row 2: "Crête 2" was read as Windows-1252.*encoding/],
    ["a totals row", `${CLEAN}Total,,,1650.25`, /row 4: left out as totals/],
    [
      "R's totals row",
      `"","Stand","SI","Age","TPA"\n1,Crête 2,55.5,10,1200\n2,007,60,,450.25\n3,"Total",,,1`,
      /totals/,
    ],
    ["totals with no label", `${CLEAN},115.5,,1650.25`, /row 4: left out as totals/],
    ["notes below", `${CLEAN}\nSource: invented\nChecked,,,`, /rows 5, 6: left out as notes/],
    ["a comment", CLEAN.replace("007", "# second day, rain\n007"), /row 3: left out as notes/],
    ["no header", BODY, /read by position from row 1: stand, siteIndex, age, trees/],
    [
      "unknown columns",
      "Stand,SI,Age,TPA,Crew,Basl area\nCrête 2,55.5,10,1200,x,1\n007,60,,450.25,,",
      /"Crew", "Basl area" \(did you mean "basalArea"\?\)/,
    ],
    ["a short row", "Stand,SI,TPA,Age\nCrête 2,55.5,1200,10\n007,60,450.25", /row 3: not the header's 4 cells/],
    ["more decimals than are kept", CLEAN.replace("55.5", "55.45").replace("450.25", "450.251"), /55.45 became 55.5/],
  ])("%s", (_, content, warning) => {
    const got = read(content);
    expect([cells(got), got.warnings]).toEqual([ROWS, [expect.stringMatching(warning)]]);
  });
});

describe("what is ambiguous is refused, and its option settles it", () => {
  const cyrillic = Buffer.from("Stand,Age\n\xc1\xe5\xf0\xb8\xe7\xe0,10", "latin1");
  it.each([
    [
      "Stand;TPA\nA;1.200",
      /row 2, column "TPA": "1.200" is ambiguous.*decimal/,
      { decimal: "," },
      ["A", null, null, 1200],
    ],
    ["Stand\tTPA\nA\t1.200", /ambiguous/, { decimal: "." }, ["A", null, null, 1.2]],
    ["Stand\tTPA\nA\t1,200", /ambiguous/, { decimal: "." }, ["A", null, null, 1200]],
    [cyrillic, /row 2: .* neither UTF-8 nor Windows-1252.*encoding/, { encoding: "cp1251" }, ["Берёза", null, 10]],
    [
      "Age,Age\n1,2",
      /"Age" \(column 1\) and "Age" \(column 2\).*columns: { "2": null }/,
      { columns: { 2: null } },
      [null, null, 1],
    ],
    ["Trees,TPA\n1,2", /both stand for "Trees.*"TPA": null/, { columns: { TPA: "trees" } }, [null, null, null, 2]],
    [
      "Navn,Alder\nA,3",
      /no column for "Navn", "Alder".*columns/,
      { columns: { Navn: "stand", alder: "age" } },
      ["A", null, 3],
    ],
    ["Stand~Age\nA~3", /no column for "Stand~Age"/, { delimiter: "~" }, ["A", null, 3]],
  ])("%s", (content, message, options, row) => {
    expect(() => read(content)).toThrow(message);
    expect(cells(read(content, options))).toEqual([row]);
  });

  it("takes the header's row, or none, and columns by number", () => {
    expect(cells(read("Stand,SI,Age\nAge,TPA\n1,2", { header: 2 }))).toEqual([[null, null, 1, 2]]);
    const got = read("3,x,A", { header: false, columns: { 1: "age", 2: null, 3: "stand" } });
    expect([cells(got), got.warnings]).toEqual([[["A", null, 3]], []]);
  });
});

describe("faults name the file, row, column and value", () => {
  it.each([
    ["Stand,Age\n\nA,ten", /^data.csv, row 3, column "Age": "ten" is not a number/],
    ['Stand,Crew,Age\nA,"two\nlines",1\nB,,#DIV/0!', /row 4, column "Age": "#DIV\/0!"/],
    ["Stand,Age\nA,3/4/2020", /"3\/4\/2020" is not a number/],
    ["Stand,SI\nA,55%", /"55%" is a percentage/],
    ["Stand;SI\nA;55,5\nB;60.5", /row 3.*"60.5" does not fit the decimal comma of "55,5" in row 2/],
    ["Stand,SI,Age\nA,55,5,10", /row 2, column 4: "10" lies beyond the last header/],
    [
      "Stand,BA (sq m)\nA,20",
      /row 1, column "BA \(sq m\)": the unit is sq m, which cannot be converted to the sq ft\/ac/,
    ],
    ["Stand,Trees per plot\nA,20", /the unit is per plot/],
    ["Stand,Age\n1.23457E+14,20", /long ID that a spreadsheet has cut short/],
    ['Stand,Age\n"A,1\nB,2', /row 2: the double quote in .* is not closed/],
    ['Stand,Age,Crew\nA,1,"\nB,2,"\nC,3,x', /row 2: the double quote/],
    ["Stand Age Trees\nA 10 600\nB 500", /row 3: "B 500" has 2 cells, not 3/],
    [Buffer.concat([Buffer.from("Stand,Age\nRío,1\n"), Buffer.from("Río,2", "latin1")]), /the file mixes them/],
    ["", /data.csv is empty/],
    ["Stand,Age\nA\0,1", /row 2: .* holds a NUL/],
    [gzipSync(CLEAN), /is compressed/],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), /old Excel workbook/],
    ["<html><table>", /web page/],
  ])("%j", (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  it("checks the header that an option chose", () => {
    expect(() => read(CLEAN, { columns: { Agee: "age" } })).toThrow(
      /"Agee", which is not a header here. Did you mean "Age"/,
    );
  });

  it("points to the view that has a header", () => {
    expect(read("Stand,DBH\nA,5").warnings).toEqual([expect.stringContaining('The Tree view has "DBH"')]);
  });

  it("explains a wrong path", () => {
    file(CLEAN, "stands.csv");
    expect(() => stands.read(pathTo("stand.csv"))).toThrow(/no file "stand.csv".*Did you mean "stands.csv"/);
    mkdirSync(pathTo("empty"));
    expect(() => stands.read(pathTo("empty"))).toThrow(/is a folder with no CSV/);
    expect(() => stands.read("C:\new\trees.csv")).toThrow(/backslash must be doubled/);
  });

  it("refuses an endless or very wide row", () => {
    expect(() => read(`Stand,Age\n"${"x".repeat(3e6)}`)).toThrow(/row 2 runs on past the limit/);
    expect(() => read("a,".repeat(1e5))).toThrow(/wider than the limit of 16,384 columns/);
  });

  // Elsewhere the empty stretch would be written out in full.
  it.runIf(process.platform === "linux")("refuses a huge file before reading it", () => {
    truncateSync(file(CLEAN, "huge.csv"), 65 * 2 ** 30);
    expect(() => stands.read(pathTo("huge.csv"))).toThrow(/larger than the limit of 64 GiB/);
  });
});

describe("plots", () => {
  const STRAY = "Plot,DBH\nA,1\n\nA,2\nB,3\n";
  it.each([
    ["the model's by, over a stray empty row", STRAY, {}, [2, 1], /row 3: an empty row was skipped/],
    ["the caller's by", STRAY, { by: "plot" }, [2, 1]],
    ["empty rows, when asked", STRAY, { by: false }, [1, 2]],
    [
      "empty rows, with no plot column",
      "DBH,Height\n1,12\n\n\n3,24\n5,36",
      {},
      [1, 2],
      /row 3: an empty row starts a new block/,
    ],
    ["scattered rows", "Plot,DBH\nA,1\nB,2\nA,3", {}, [2, 1], /row 4: "Plot" comes back/],
    ["a name on first rows only", "Plot,DBH\nA,1\n,2\nB,3", {}, [2, 1], /row 3: "Plot" is blank/],
    ["two columns", "Tract,Plot,DBH\nN,1,1\nS,1,2\nN,1,3", { by: ["tract", "plot"] }, [2, 1]],
    ["names that only look alike", "Plot,DBH\nPeña 1,1\nPen\u0303a\u00a01,2", {}, [2]],
    ["Excel's subtotals", "Plot,DBH\nA,1\nA Total,1\nB,2\nB Total,2\nGrand Total,3", {}, [1, 1], /rows 3, 5, 6/],
    ["two ID columns", "Plot_ID,Stand_ID,DIA\n1,A,1\n2,A,2", {}, [2], /"Stand_ID" was read/],
  ])("%s", (_, content, options, sizes, warning) => {
    const got = trees.read(file(content), options);
    expect([blockSizes(got), got.warnings]).toEqual([sizes, warning ? [expect.stringMatching(warning)] : []]);
  });

  it.each([
    ["FVS", "Stand_ID,Plot_ID,Tree_ID,Tree_Count,Species,DBH,Ht,CrRatio\n007,1,4,6.018,131,8.5,52,40%"],
    ["FIA", "CN,PLT_CN,SUBP,TREE,SPCD,DIA,HT,CR,TPA_UNADJ\n9,007,1,4,131.0,8.5,52,40,6.018"],
  ])("reads an %s tree table into the bundled model", (_, content) => {
    const row = { plot: "007", treeId: "4", species: "131", dbh: 8.5, height: 52, crownRatio: 40, trees: 6.018 };
    expect(session("southern").read(file(content)).rows).toMatchObject([row]);
  });

  it("keeps rows and accents whole across pieces and chunks, and gathers them", () => {
    const lines = Array.from({ length: 70_000 }, (_, i) => `"é${i % 3}",${i}`);
    const got = trees.read(file(`Plot,Height\r\n${lines.join("\r\n")}`), { by: "plot" });
    const expected = [0, 1, 2].flatMap((plot) => lines.flatMap((_, i) => (i % 3 === plot ? [`é${plot} ${i}`] : [])));
    expect(got.rows.map((row) => `${row.plot} ${row.height}`).join()).toBe(expected.join());
    expect(() => trees.read(file(`Plot,Height\r\n${lines.join("\r\n")}\r\nA,x`))).toThrow(/row 70002,/);
  });
});

it("gives rows or one of our errors for any file", () => {
  const parts = ["Stand", "Age", "Plot", "DBH", "Total", "(ft)", "sep=", "NA", "1", "2.5", "1,234", "#", "---", "\xe9"];
  const marks = [",", ",", ";", "\t", " ", "  ", "\n", "\n", "\r", '"', "\xff\xfe", "\x1a", "PK\x03\x04"];
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...parts, ...marks), { maxLength: 40, size: "max" }),
      fc.constantFrom(stands, trees),
      (text, start) => {
        try {
          expect(start.read(file(Buffer.from(text.join(""), "latin1"))).rowCount).toBeLessThan(41);
        } catch (error) {
          expect(error).toBeInstanceOf(GystError);
        }
      },
    ),
    { seed: 3, numRuns: 2000 },
  );
});
