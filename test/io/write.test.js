import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { writeTable } from "../../dist/src/io/write/table.js";
import { writeAtomically } from "../../dist/src/io/output.js";
import { blockSizes, file, pathTo, stands, trees } from "./support.js";

function written(session, name) {
  session.write(pathTo(name));
  return readFileSync(pathTo(name), "utf8");
}

describe("text files", () => {
  it("have labels, the model's decimals, guarded formulas and plain negative numbers", () => {
    const rows = [{ stand: "=1+1", siteIndex: -5, note: 'a, "b"' }, {}, { stand: "NA", age: 3, note: "@x" }];
    expect(written(stands.enter(rows), "a.csv").split("\n")).toEqual([
      "Stand,Site Index (ft),Age (yr),Trees (trees/ac),Basal Area (sq ft/ac),Note",
      `"'=1+1",-5.0,,,,"a, ""b"""`,
      `"NA",,3,,,"'@x"`,
      "",
    ]);
  });

  it("number their blocks, and have the mark that Excel needs once there is an accent", () => {
    const two = trees.enter("Plot | DBH\nA | 1\n\nA | 2");
    expect(written(two, "a.TSV")).toMatch(/^Plot\t.*\tGYST Block\nA\t\t1.00\t\t\t1\nA\t\t2.00\t\t\t2\n$/);
    expect(written(two.set({ plot: "Río" }), "a.csv")).toMatch(/^\ufeffPlot,.*\nRío,/);
  });

  it("can hold a table that is no view", () => {
    const columns = [
      { label: "Scenario", type: "char", decimals: 0 },
      { label: "NPV", type: "float", decimals: 2 },
    ];
    const rows = [
      ["a", 1.005],
      ["b", -0.001],
      ["c", 2e21],
    ];
    writeTable(pathTo("t.csv"), { columns, length: 3, cell: (row, column) => rows[row][column] });
    expect(readFileSync(pathTo("t.csv"), "utf8")).toBe("Scenario,NPV\na,1.01\nb,0.00\nc,2000000000000000000000.00\n");
  });
});

it.each(["csv", "tsv", "xlsx"])("what is written as %s reads back the same, with no warning", (extension) => {
  const awkward = [
    "007",
    "NA",
    ".",
    "=1+1",
    "'=1",
    '="007"',
    "-",
    "---",
    "Total",
    "# 1",
    "1.5E+10",
    "_x0041_",
    "Plot",
    "\x01",
  ];
  const text = fc.oneof(fc.constantFrom(...awkward), fc.stringMatching(/^[a-b0-9 ,;|"'=#é<&.-]{1,6}$/));
  const number = (scale) => fc.integer({ min: -2e6, max: 2e6 }).map((n) => n / scale);
  const block = (record) => fc.array(fc.record(record, { requiredKeys: [] }), { maxLength: 5 });
  const standRows = block({ stand: text, trees: number(100), basalArea: number(1000), note: text });
  const treeRows = fc.array(block({ plot: text, species: text, dbh: number(100) }), { maxLength: 4 });
  fc.assert(
    fc.property(standRows, treeRows, (rows, blocks) => {
      const lists = [
        [stands, rows],
        [trees, blocks.flatMap((plot) => [...plot, {}])],
      ];
      for (const [start, table] of lists) {
        const before = start.enter(table);
        if (before.rowCount === 0) continue;
        before.write(pathTo(`trip.${extension}`));
        const after = start.read(pathTo(`trip.${extension}`));
        expect([after.rows, after.warnings]).toEqual([before.rows, []]);
        if (start === trees) expect(blockSizes(after)).toEqual(blockSizes(before));
      }
    }),
    { seed: 5, numRuns: 80 },
  );
});

describe("a write", () => {
  const one = stands.enter("Age\n1");

  it("that fails leaves the old file, and nothing else", () => {
    mkdirSync(pathTo("safe"));
    const path = file("old", "safe/a.csv");
    const fail = (put) => {
      put(Buffer.from("new"));
      expect(readFileSync(path, "utf8")).toBe("old");
      throw new Error("stopped");
    };
    expect(() => writeAtomically(path, fail)).toThrow("stopped");
    expect([readFileSync(path, "utf8"), readdirSync(pathTo("safe"))]).toEqual(["old", ["a.csv"]]);
  });

  it("clears what a dead process left of the same file", () => {
    mkdirSync(pathTo("left"));
    const { pid } = spawnSync(process.execPath, ["--version"]);
    for (const name of [`a.csv.${pid}.partial`, `b.csv.${pid}.partial`]) file("", `left/${name}`);
    one.write(pathTo("left/a.csv"));
    expect(readdirSync(pathTo("left"))).toEqual(["a.csv", `b.csv.${pid}.partial`]);
  });

  it.skipIf(process.platform === "win32")("follows a link, and keeps the file's permissions", () => {
    chmodSync(file("old", "real.csv"), 0o600);
    symlinkSync(pathTo("real.csv"), pathTo("link.csv"));
    one.write(pathTo("link.csv"));
    expect(readFileSync(pathTo("real.csv"), "utf8")).toMatch(/^Stand/);
    expect(statSync(pathTo("real.csv")).mode & 0o777).toBe(0o600);
  });

  it("explains a wrong name, a missing folder, and more rows than a sheet holds", () => {
    expect(() => one.write(pathTo("a.pdf"))).toThrow(/End its name in .csv, .tsv or .xlsx/);
    expect(() => one.write(pathTo("a.gst"))).toThrow(/written by save/);
    expect(() => one.save(pathTo("a.csv"))).toThrow(/use write/);
    expect(() => one.write(pathTo("none/a.csv"))).toThrow(/its folder does not exist/);
    const levels = Array.from({ length: 1024 }, (_, i) => i);
    const many = one.vary({ trees: levels }).vary({ siteIndex: levels });
    expect(() => many.write(pathTo("a.xlsx"))).toThrow(/holds 1,048,575 rows.*Write a .csv/);
  });
});
