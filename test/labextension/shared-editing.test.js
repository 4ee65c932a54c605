import fc from "fast-check";
import { expect, test } from "vitest";
import { followRows } from "../../labextension/src/model/follow.ts";
import { splicesBetween } from "../../labextension/src/notebook/splices.ts";

test("splices turn any text into any other, and never cut a character in two", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", "\n", "🌲", "🌳"), maxLength: 8 });
  const turns = (now, next) => {
    let source = now;
    for (const { start, end, text } of splicesBetween(now, next)) {
      expect([source.slice(0, start), text, source.slice(end)].every((part) => part.isWellFormed())).toBe(true);
      source = source.slice(0, start) + text + source.slice(end);
    }
    expect(source).toBe(next);
  };
  fc.assert(fc.property(text, text, turns), { seed: 1, numRuns: 1000 });
});

test("splices leave the lines between two changes alone", () => {
  expect(splicesBetween("a 1\nb 2\nc 3", "a 7\nb 2\nc 9")).toEqual([
    { start: 10, end: 11, text: "9" },
    { start: 2, end: 3, text: "7" },
  ]);
});

const table = (rows) => ({
  views: [{ name: "stand", from: 1, length: rows.split(" ").length, rows: rows.split(" ").map((row) => [...row]) }],
});

// A row is a name and two values. The last number in each list is for the empty row.
test.each([
  ["a row added above", "A11 B22", "C33 A11 B22", [2, 3, 4]],
  ["a row deleted", "A11 B22 C33", "A11 C33", [1, undefined, 2, 3]],
  ["a name corrected", "A11 B22", "A11 D22", [1, 2, 3]],
  ["values computed again", "A11 B22", "A11 B55", [1, 2, 3]],
  ["a row replaced", "A11 B22", "A11 C33", [1, undefined, 3]],
  ["twins that move", "A11 A11", "B22 A11 A11", [2, 3, 4]],
])("rows are followed through %s", (_, before, after, numbers) => {
  const map = followRows(table(before), table(after)).get("stand");
  expect(numbers.map((_, i) => map(i + 1))).toEqual(numbers);
});
