import fc from "fast-check";
import { session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { column, fixture } from "../support/fixtures.js";

const puppet = session(fixture("puppet"));

/** Rows at step 0 of their curves. See the library's source for what a curve is. */
const curves = (view, ...list) =>
  puppet[view].enter(list.map((script) => ({ script, step: 0, value: /\d/.test(script[0]) ? +script[0] : null })));
const stands = (...list) => curves("stand", ...list);
const steps = (grown) => column(grown.rows, "step");

describe("stopping", () => {
  test("for: one stand's projection follows another's, and the last steps are selected", () => {
    const grown = stands("123", "456").grow({ for: 2 });
    expect(column(grown.rows, "value")).toEqual([1, 4, 2, 3, 5, 6]);
    expect(column(grown.selected, "value")).toEqual([3, 6]);
    expect(grown.warnings).toEqual([]);
  });

  test("to and downTo stop at or past the value", () => {
    expect(steps(stands("13579").grow({ to: { value: 5 } }))).toEqual([0, 1, 2]);
    expect(steps(stands("1.379").grow({ to: { "VALUE (ft)": 4 } }))).toEqual([0, 1, 2, 3]);
    expect(steps(stands("97531").grow({ downTo: { value: 4 } }))).toEqual([0, 1, 2, 3]);
  });

  test("already there: no call, the row stays selected, and a warning says so", () => {
    const grown = stands("5x", "15").grow({ to: { value: 5 } });
    expect(column(grown.selected, "step")).toEqual([0, 1]);
    expect(grown.warnings).toEqual(["Row 1: not grown to value 5, being already at or above that."]);
  });

  test("maximize passes blanks and ties, and ends at the first best step, work string included", () => {
    const grown = stands("..13.355.54x").grow({ maximize: "value" });
    expect(steps(grown)).toEqual([0, 1, 2, 3, 4, 5, 6]);
    expect(grown.initialize().selected[0].work).toBe("7");
    expect(grown.warnings).toEqual([]);
  });

  test("minimize, where the start is already the best", () => {
    const grown = stands("223").grow({ minimize: "value" });
    expect(grown.selected).toEqual(grown.rows);
    expect(grown.warnings[0]).toMatch(/Row 1: not grown to the lowest value/);
    expect(grown.initialize().selected[0].work).toBe("1");
  });

  test("the limit is 200 calls unless it is given, keeps the steps, and warns", () => {
    const grown = stands("1").grow({ to: { value: 2 } });
    expect(grown.selected[0].step).toBe(200);
    expect(grown.warnings[0]).toMatch(/Row 1: stopped at the limit of 200 steps on the way to value 2/);
    expect(steps(stands("123456").grow({ maximize: "value", limit: 3 }))).toEqual([0, 1, 2, 3]);
    expect(stands("1").grow({ for: 300 }).selected[0].step).toBe(300);
  });

  test("a later refusal keeps the steps so far, and warns with row and reason", () => {
    const grown = stands("1", "1234!").grow({ for: 6, every: 2 });
    expect(steps(grown)).toEqual([0, 0, 2, 4, 6, 2, 3]);
    expect(grown.warnings).toEqual([
      "Row 2: stopped after 3 steps, because stand_grow refused (code 7): The script says no. Choose another",
    ]);
  });

  test("a first refusal throws, or with onError skip is a warning and leaves the row out", () => {
    const start = stands("12", "1!", "13");
    expect(() => start.grow({ for: 1 })).toThrow(/refused row 2/);
    for (const grown of [
      start.grow({ for: 1, onError: "skip" }),
      start.options({ onError: "skip" }).grow({ for: 1 }),
    ]) {
      expect(column(grown.selected, "value")).toEqual([2, 3]);
      expect(grown.warnings[0]).toMatch(/^Row 2: skipped, because stand_grow refused/);
    }
  });

  test("many warnings of one cause are grouped", () => {
    const grown = stands(...Array(1200).fill("1!"), "12!").grow({ for: 3, onError: "skip" });
    expect(grown.warnings).toHaveLength(2);
    expect(grown.warnings[0]).toMatch(/^1,200 rows \(rows 1, 2, 3, 4, 5 and 1,195 more\): skipped/);
  });
});

describe("blocks", () => {
  test("take the largest value for to, and the smallest for downTo", () => {
    expect(curves("distribution", "1234", "1599").grow({ to: { value: 5 } }).selected[0].step).toBe(1);
    expect(curves("distribution", "9876", "9921").grow({ downTo: { value: 5 } }).selected[0].step).toBe(2);
  });

  test("may aim at a Stand column, and looking at it leaves the work string alone", () => {
    // Value is p in the Stand view only, and the summary takes the block's first line.
    const grown = curves("tree", "13542", "99999").grow({ maximize: "value" });
    expect(column(grown.selected, "step")).toEqual([2, 2]);
    expect(column(grown.rows, "work")).toEqual([null, null, "1", "1", "2", "2"]);
    expect(grown.stand.rowCount).toBe(0);
  });

  test("may shrink, and one that empties stops with a warning", () => {
    const grown = curves("tree", "1-", "123-").grow({ for: 9 });
    expect(steps(grown)).toEqual([0, 0, 1, 2]);
    expect(grown.warnings).toEqual(["Rows 1-2: stopped after 2 steps, because tree_grow returned no rows."]);
  });
});

test.each([
  [undefined, /needs to know when to stop/],
  [25, /grow was given 25\. Write it like grow\(/],
  [{ for: 2, maximize: "value" }, /both for and maximize/],
  [{ maximise: "value" }, /no option "maximise"\. Did you mean "maximize"\?/],
  [{ for: 1.5 }, /for is 1\.5\. Give a whole number/],
  [{ for: 2, every: 0 }, /every is 0/],
  [{ to: 25 }, /one column and its value/],
  [{ to: { value: "9" } }, /is "9"\. Give a number/],
  [{ to: { valeu: 9 } }, /Did you mean "value"\?/],
  [{ to: { fine: 9 } }, /"Fine" cannot be a grow target.*step, value/],
  [{ for: 1, onError: "ignore" }, /"throw" or "skip"/],
  [{ for: 2e9 }, /would make more than .* rows/],
])("grow(%j) is refused with the remedy", (options, message) => {
  expect(() => stands("1").grow(options)).toThrow(message);
});

/** The rules of growing, written out plainly: the steps that a curve keeps, and the calls that count. */
function expected(curve, kind, target, limit, every) {
  const mark = (step) => curve[Math.min(step, curve.length - 1)];
  const sign = kind === "downTo" || kind === "minimize" ? -1 : 1;
  const value = (step) => (mark(step) === "." ? null : sign * mark(step));
  const toBest = kind.endsWith("imize");
  const reached = (step) => kind !== "for" && !toBest && value(step) !== null && value(step) >= sign * target;
  let last = 0;
  let best = value(0) === null ? null : 0;
  while (last < limit && !reached(last) && mark(last + 1) !== "!") {
    last++;
    if (!toBest || value(last) === null) continue;
    if (best === null || value(last) > value(best)) best = last;
    else if (value(last) < value(best)) break;
  }
  if (toBest && best !== null) last = best;
  return Array.from({ length: last }, (_, i) => i + 1).filter((step) => step === last || step % every === 0);
}

test.each(["stand", "distribution"])("any curves in the %s view keep the steps that the rules give", (view) => {
  const curve = fc.stringMatching(/^[1-4.]{2}[1-6.!]{0,10}$/);
  const kinds = fc.constantFrom("for", "to", "downTo", "maximize", "minimize");
  const small = fc.integer({ min: 1, max: 12 });
  const property = (list, kind, target, limit, every) => {
    const start = list.reduce((s, script) => s.enter(curves(view, script).rows), puppet[view]).select({ from: 1 });
    const goal = { for: limit, to: { value: target }, downTo: { value: target } }[kind] ?? "value";
    const grown = start.grow({ [kind]: goal, limit, ...(every > 4 ? { intermediate: false } : { every }) });
    const kept = list.map((script) => expected(script, kind, target, limit, every > 4 ? Infinity : every));
    expect(steps(grown).slice(list.length)).toEqual(kept.flat());
    const ends = kept.map((own) => own.at(-1) ?? 0);
    expect(column(grown.selected, "step").sort()).toEqual(ends.toSorted());
    expect(grown.history().selected).toEqual(grown.rows);
    const calls = ends.reduce((sum, end) => sum + end, 0);
    expect(grown.select(1).initialize().selected[0].work).toBe(String(calls + 1));
  };
  const lists = fc.array(curve, { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(lists, kinds, fc.integer({ min: 1, max: 6 }), small, fc.integer({ min: 1, max: 6 }), property),
    {
      seed: 2001,
      numRuns: 300,
    },
  );
});
