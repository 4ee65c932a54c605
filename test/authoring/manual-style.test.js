// Libraries written as the 2001 manual teaches, with none of our helpers.
import { session } from "gyst-kernel";
import { beforeAll, describe, expect, test } from "vitest";
import { checkModel } from "../../dist/src/authoring/check/index.js";
import { buildModel } from "../../dist/src/authoring/compile.js";
import { lacksFortran } from "../models/support.js";
import { copyLibrary } from "./support.js";

describe("in C", () => {
  const { library, warnings } = buildModel(copyLibrary("tally"));
  const trees = session(library).enter("Species,DBH,TPA\nOak,8,10\nMaple,12,5\n\nAsh,10,20");

  test("builds with its old keywords, and grows blocks", () => {
    expect(warnings).toBe("");
    expect(trees.grow({ for: 4 }).selected.map((row) => row.dbh)).toEqual([9, 13, 11]);
    expect(() => trees.set({ tpa: null }).grow({ for: 1 })).toThrow("Every tree needs a number per acre.");
  });

  test("keeps state in the work string, which belongs to the session", () => {
    const summed = trees.toStand();
    expect(summed.rows).toEqual([
      { summaryNumber: 1, trees: 15, basalArea: 7.42 },
      { summaryNumber: 2, trees: 20, basalArea: 10.91 },
    ]);
    expect(summed.tree.toStand().selected.map((row) => row.summaryNumber)).toEqual([3, 4]);
    expect(trees.toStand().rows).toEqual(summed.rows);
  });

  test("passes gyst check: the work string is not hidden state", () => {
    expect(checkModel(library).findings).toEqual([]);
  });
});

describe.skipIf(lacksFortran())("in Fortran", () => {
  let library, stand;
  beforeAll(() => {
    ({ library } = buildModel(copyLibrary("culmin")));
    stand = session(library).enter([{ id: 7, siteIndex: 60, age: 10 }]);
  });

  test("grows to its peak, and leaves the work string as it was there", () => {
    const peak = stand.grow({ maximize: "mai" });
    expect(peak.selected).toEqual([{ id: 7, siteIndex: 60, age: 30, volume: 2207.3, mai: 73.576, calls: 20 }]);
    expect(peak.grow({ for: 1 }).selected[0].calls).toBe(21);
  });

  test("a short row ends its process, which costs one action and which gyst check finds", () => {
    expect(() => stand.set({ age: null }).grow({ for: 1 })).toThrow(/stand_grow of culmin exited/);
    expect(stand.grow({ for: 1 }).selected[0].age).toBe(11);
    const problems = checkModel(library).findings.filter(({ level }) => level === "problem");
    expect(problems.map(({ text }) => text).join("\n")).toMatch(/On a short row of 1 cell, stand_grow exited/);
  });

  test("and C together", () => {
    const mixed = session(buildModel(copyLibrary("mixed")).library);
    expect(mixed.enter([{ dbh: 12 }]).initialize().selected).toEqual([{ dbh: 12, basalArea: 0.7854 }]);
  });
});
