import { session } from "gyst-kernel";
import { beforeAll, describe, expect, test } from "vitest";
import { fixture, printedBy } from "../support/fixtures.js";
import { lacks, which } from "../support/tools.js";

describe.skipIf(lacks(process.env.GYST_FIXTURES || which("gfortran"), "Install gfortran."))("a Fortran library", () => {
  let lengths;
  beforeAll(() => void (lengths = session(fixture("lengths"))));

  test("gets both hidden lengths, and its padded output is read", () => {
    let rows;
    const printed = printedBy(() => (rows = lengths.enter([{ mode: "a" }, { mode: "b" }]).initialize().selected));
    const row = { mode: "lengths", data: 16 * 2 ** 20, work: 1024, small: 0.5, large: 100 };
    expect(rows).toEqual([row, row]);
    expect(printed.stdout).toBe(" from Fortran\n from Fortran\n");
  });

  test("a number too wide for its format names the column", () => {
    expect(() => lengths.enter([{ mode: "stars" }]).initialize()).toThrow(/"\*\*" in column "Data"/);
  });

  test("a failed READ costs one action, and its message is passed on", () => {
    const printed = printedBy(() => {
      expect(() => lengths.enter([{ mode: "read" }]).initialize()).toThrow(/row 1, stand_ini of lengths exited/);
      expect(lengths.enter([{ mode: "a" }]).initialize().rowCount).toBe(2);
    });
    expect(printed.stderr).toMatch(/Bad value during integer read/);
  });
});
