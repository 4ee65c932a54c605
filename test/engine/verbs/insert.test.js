import { session } from "gyst-kernel";
import { describe, expect, test } from "vitest";

const plots = (...names) =>
  session("southern").tree.enter(
    names.flatMap((plot) => [5, 6].map((dbh) => ({ plot, species: "LP", dbh, trees: 10 }))),
    { by: "plot" },
  );
const treesOf = (s) => s.toStand().selected.map(({ trees }) => trees);
const A = { plot: "A", wholeBlock: true };
const B = { plot: "B", wholeBlock: true };
const TREE = { species: "LP", dbh: 7, trees: 1 };

describe("insert with rows", () => {
  test.each([
    [{ after: A }, [21, 20]],
    [B, [20, 21]],
    ["end", [20, 21]],
  ])("at %j adds a tree to that selected plot", (place, expected) => {
    expect(treesOf(plots("A", "B").insert(place, [TREE]))).toEqual(expected);
  });

  test("says what a row should look like", () => {
    expect(() => plots("A").insert("end", [7])).toThrow('insert("end", [{ age: 8 }])');
  });
});

describe("remove with between", () => {
  test("joins two plots, and stops once a third lies between them", () => {
    expect(
      plots("A", "B")
        .remove({ between: [A, B] })
        .where(A).selected,
    ).toHaveLength(4);
    expect(() => plots("A", "C", "B").remove({ between: [A, B] })).toThrow("no longer next to each other");
    expect(() => plots("B", "A").remove({ between: [A, B] })).toThrow("no longer next to each other");
  });
});
