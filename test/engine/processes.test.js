import { ModelError, session } from "gyst-kernel";
import { afterEach, describe, expect, test, vi } from "vitest";
import { column, fixture, printedBy, thrownBy, withHook } from "../support/fixtures.js";

const puppet = session(fixture("puppet"));
const scripts = (list, start = puppet) => start.enter(list.map((script) => ({ script })));

afterEach(() => vi.unstubAllEnvs());

describe("a model that dies costs one action", () => {
  test("a crash names the entry point, the row and the step", () => {
    const start = scripts([...Array(700).fill("1"), "123x", "1"]);
    const error = thrownBy(() => start.grow({ for: 5 }));
    expect(error).toBeInstanceOf(ModelError);
    expect(error).toMatchObject({ entryPoint: "stand_grow", row: 701, code: null });
    expect(error.message).toMatch(/^At row 701, after 2 steps, stand_grow of puppet crashed/);
    expect(start.grow({ for: 2 }).selected.at(-1).work).toBe("1404");
  });

  test("a crash in a block's summary names that entry point", () => {
    const trees = puppet.tree.enter([{ script: "x1" }, { script: "1" }]);
    expect(() => trees.grow({ maximize: "value" })).toThrow(/At rows 1-2, tree_to_stand of puppet crashed/);
  });

  test.each([0, 3])("exit(%i) is reported, with what was printed before it", (status) => {
    const printed = printedBy(() => {
      const dying = scripts(["1", `exit ${status}`]);
      expect(() => dying.initialize({ onError: "skip" })).toThrow(
        `row 2, stand_ini of puppet exited with status ${status}`,
      );
    });
    expect(printed.stdout).toBe("last words\n");
    expect(scripts(["4"]).initialize().selected[0].value).toBe(4);
  });

  test("one that prints without end is stopped, and only the start is shown", () => {
    const printed = printedBy(() =>
      expect(() => scripts(["flood"]).initialize()).toThrow(/printed more than the limit/),
    );
    expect(printed.stdout.length).toBeLessThanOrEqual(2 ** 20);
    expect(printed.stderr).toMatch(/The rest is not shown/);
    expect(printedBy(() => scripts(["print"]).initialize())).toEqual({ stdout: "to stdout\n", stderr: "to stderr\n" });
  });
});

test("a burst of printing that overfills the pipe arrives whole", () => {
  const { stdout } = printedBy(() => scripts(["burst"]).initialize());
  expect([stdout.length, stdout.trim()]).toEqual([900_000, "end"]);
});

test("a long action reports its progress, and then its end", () => {
  const reports = [];
  const slow = () => printedBy(() => scripts(["wait 100"]).grow({ for: 12 }));
  withHook("progress", (report) => reports.push(report), slow);
  expect(reports.some(({ done }) => done > 0 && done < 1)).toBe(true);
  expect(reports.at(-1)).toMatchObject({ doing: "Growing", done: 1, total: 1, finished: true });
});

describe("independentRows", () => {
  const pooled = session(fixture("puppet", { "puppet.json": '{ "independentRows": true }' }));
  // Slow rows make the job worth more processes. The library does keep a work string, so Work is left out.
  const mixed = Array.from({ length: 120 }, (_, i) => (i % 2 ? `wait 8 #${i}` : ["123", "12!", "1!"][i % 3]));
  const run = (workers, list, start = pooled) => {
    vi.stubEnv("GYST_WORKERS", workers);
    let outcome;
    const printed = printedBy(() => {
      try {
        const { rows, warnings } = scripts(list, start).grow({ for: 2, onError: "skip" });
        outcome = { rows: rows.map((row) => ({ ...row, work: null })), warnings };
      } catch (error) {
        outcome = { error: error.message };
      }
    });
    return { ...outcome, printed };
  };

  test("gives the rows, warnings and prints of a serial run", () => {
    const serial = run("1", mixed);
    expect(serial.warnings).toHaveLength(2);
    expect(run("3", mixed)).toEqual(serial);
  });

  test("gives the first error of a serial run", () => {
    const list = [...mixed, "wait 300", "1x", "exit 1", "say a>b", ...mixed];
    const serial = run("1", list);
    expect(serial.error).toMatch(/^At row 122, stand_grow of puppet crashed/);
    expect(run("3", list)).toEqual(serial);
  });

  test("shares a long job between processes, but never a job of another model", () => {
    const processes = (start) => {
      vi.stubEnv("GYST_WORKERS", "2");
      return new Set(column(scripts(Array(150).fill("who"), start).initialize().selected, "step")).size;
    };
    expect(processes(pooled)).toBe(2);
    expect(processes(puppet)).toBe(1);
  });
});
