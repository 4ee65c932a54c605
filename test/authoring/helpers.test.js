// The C header and the Fortran module, through libraries that write back what they read.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { buildModel } from "../../dist/src/authoring/compile.js";
import { fixedText } from "../../dist/src/shared/decimal.js";
import { directCaller, lacksFortran, remarksReader } from "../models/support.js";
import { copyLibrary } from "./support.js";

const DECIMALS = [0, 3, 8];
const lineOf = (cells) => `${cells.join("\t").replace(/\t+$/, "")}\r\n`;

describe.each(["echo-c", "echo-fortran"])("%s", (name) => {
  describe.skipIf(name === "echo-fortran" && lacksFortran())("rows", () => {
    let call, library;
    beforeAll(() => {
      const build = buildModel(copyLibrary(name), { flags: ["-Wextra", "-pedantic"] });
      expect(build.warnings).toBe("");
      call = directCaller((library = build.library));
    });
    const echo = (text) => call("tree_ini", text).output;

    test("come back byte for byte", () => {
      const number = (decimals) =>
        fc.option(
          fc.integer({ min: -1e14, max: 1e14 }).map((n) => fixedText(`${n}e-${decimals}`, decimals)),
          { nil: "", freq: 3 },
        );
      const text = fc.string({ unit: fc.constantFrom(..."ab é木🌲|.1"), maxLength: 40 }).map((s) => s.trimEnd());
      const rows = fc.array(fc.tuple(text, ...DECIMALS.map(number)).map(lineOf), { maxLength: 60, size: "max" });
      fc.assert(
        fc.property(rows, (lines) => echo(lines.join("")) === lines.join("")),
        { seed: 1, numRuns: 300 },
      );
    });

    test("are rounded as GYST rounds", () => {
      // Ten decimals that end in 1: never a tie, where binary and decimal rounding may differ.
      const cell = fc.integer({ min: -1e12, max: 1e12 }).map((n) => fixedText(`${n}1e-10`, 10));
      const property = fc.property(
        cell,
        (x) => echo(`a\t${x}\t${x}\t${x}`) === lineOf(["a", ...DECIMALS.map((d) => fixedText(x, d))]),
      );
      fc.assert(property, { seed: 1, numRuns: 2000 });
    });

    test.each([
      ["a\t2.5\t-0.0004\t0.5", "a\t3\t0.000\t0.50000000\r\n"],
      ["a\t-2.5\t9.9996", "a\t-3\t10.000\r\n"],
      ["a\t 5. \t.5\t1.5D+02\n", "a\t5\t0.500\t150.00000000\r\n"],
      ["a\t+7\t  \t1e-3\tsurplus\r\nb\r\n\t1", "a\t7\t\t0.00100000\r\nb\r\n\t1\r\n"],
      ["a\t0000000000000000000012\t1.00000000000000000000000001", "a\t12\t1.000\r\n"],
    ])("may be written as %j", (input, output) => {
      expect(echo(input)).toBe(output);
    });

    test("keep huge numbers", () => {
      const [, whole, three] = echo("a\t-1.5e300\t123456789012345.5").split("\t").map(Number);
      expect(whole / -1.5e300).toBeCloseTo(1, 12);
      expect(three).toBe(123456789012345.5);
    });

    test.each(["x", "1,5", "1 2", "1.2.3", ".", "-", "1e", "NaN", "1e999"])(
      "with %j for a number give code 901",
      (cell) => {
        expect(call("tree_ini", `a\t1\t${cell}\r\n`).code).toBe(901);
      },
    );

    test("have long text cut between characters", () => {
      expect(echo(`${"é".repeat(200)}\t1`)).toBe(`${"é".repeat(127)}\t1\r\n`);
    });

    test("show a failed equation as NaN, a blank as blank, and text on one line", () => {
      expect(call("stand_to_tree", "a\t1\t-4").output).toBe("one two\t1\tNaN\r\n");
      expect(call("stand_to_tree", "a\t1").output).toBe("one two\t1\r\n");
    });

    test("that would overrun the buffer give code 902", () => {
      expect(call("stand_to_tree", "a\t700000\t4").output).toHaveLength(700_000 * 22);
      expect(call("stand_to_tree", "a\t800000\t4").code).toBe(902);
    });

    test("are read with no function that follows the locale", () => {
      expect(readFileSync(library, "latin1")).not.toMatch(/strtod|atof|sscanf/);
    });
  });
});

describe("remarks, in a model of two C files", () => {
  let call, remarks;
  beforeAll(() => {
    const build = buildModel(copyLibrary("remarks"), { flags: ["-Wextra", "-pedantic"] });
    expect(build.warnings).toBe("");
    [call, remarks] = [directCaller(build.library), remarksReader(build.library)];
  });

  test("warn once of each value, and leave the output alone", () => {
    const rows = "\t1.0\r\nélm\t2.0\r\nash\t3.0\r\nélm\t4.0\r\n";
    expect(call("tree_ini", rows)).toEqual({ code: 0, output: rows });
    expect(remarks()).toEqual([
      [2, 2, "élm"],
      [2, 3, "ash"],
    ]);
  });

  test.each(["100", "0", "-0.25", "10.000001", ""])("name the row of a refused %j", (size) => {
    expect(call("tree_ini", `\t1\r\n\t${size}\r\n`).code).toBe(1);
    expect(remarks()).toEqual([[1, 2, size]]);
  });

  test.each(["tree_ini", "tree_grow"])("are cleared by %s", (entry) => {
    call("tree_ini", "ash\t1");
    expect(remarks()).toHaveLength(1);
    call(entry, "\t1");
    expect(remarks()).toEqual([]);
  });

  test("are bounded, and still end with the refusal", () => {
    const rows = Array.from({ length: 500 }, (_, i) => `${i}${"é".repeat(300)}\t1\r\n`);
    expect(call("tree_ini", `${rows.join("")}\t11`).code).toBe(1);
    expect(remarks()).toHaveLength(100);
    expect(remarks()[0]).toEqual([2, 1, `0${"é".repeat(127)}`]);
    expect(remarks().at(-1)).toEqual([1, 501, "11"]);
  });

  test("need GYST_REMARKS, and the failed build says so", () => {
    const folder = copyLibrary("remarks");
    writeFileSync(join(folder, "remarks.c"), '#include "remarks.h"\n');
    expect(() => buildModel(folder)).toThrow(/write_GYST_REMARKS_in_one_c_file/);
  });

  test("are not exported by a model that makes none", () => {
    expect(readFileSync(buildModel(copyLibrary("echo-c")).library, "latin1")).not.toMatch(/gyst_remark_count/);
  });
});
