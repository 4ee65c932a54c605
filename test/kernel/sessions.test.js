// What the engine's values, errors, warnings and progress look like in a cell.
import { stripVTControlCharacters } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { progressBundle } from "../../dist/kernel/protocol/progress.js";
import { SESSION_MIME } from "../../dist/src/shared/payload.js";
import { fixture } from "../support/fixtures.js";
import { startKernel } from "../support/kernel.js";

let kernel;
beforeAll(async () => {
  kernel = await startKernel();
  await kernel.run(`
    const planted = session("loblolly").enter([{ siteIndex: 60, age: 10, trees: 600 }]).initialize()
    const sleep = (ms) => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms)
    const sleepy = defineModel({ dsc: "[stand]\\nAge, int", stand_ini: () => sleep(20) })
    const puppet = session(${JSON.stringify(fixture("puppet"))})
    const scripts = (...list) => puppet.enter(list.map((script) => ({ script })))`);
});

describe("a cell shows", () => {
  test.each([
    ["planted.grow({ for: 1 })", undefined],
    ["const grown = planted.grow({ for: 1 });", "grown"],
    ["let n = 1, again = planted", "again"],
    ["again = planted.grow({ for: 2 })", "again"],
    ["planted", "planted"],
  ])("the session of %s", async (code, name) => {
    const { data, outputs } = await kernel.run(code);
    expect(Object.keys(data).sort()).toEqual([SESSION_MIME, "text/html", "text/plain"]);
    expect(data[SESSION_MIME].cell.name).toBe(name);
    expect(outputs).toHaveLength(1);
  });

  test("a displayed session, which can be paged but not edited", async () => {
    const { cell, key } = (await kernel.run("display(planted)")).displays[0][SESSION_MIME];
    expect([cell, await kernel.ask({ type: "status", key })]).toEqual([undefined, { live: true }]);
  });

  test("a declared chart, and both the table and the chart of a declared comparison", async () => {
    expect((await kernel.run("const chart = grown.plot()")).data).toHaveProperty(["image/svg+xml"]);
    const { displays, data } = await kernel.run("const compared = compare({ grown, again })");
    expect([displays.length, "text/html" in displays[0], "image/svg+xml" in data]).toEqual([1, true, true]);
  });

  test("what a model prints", async () => {
    const { stdout, stderr } = await kernel.run('void scripts("print").initialize()');
    expect([stdout.trim(), stderr.trim()]).toEqual(["to stdout", "to stderr"]);
  });

  test("each warning once: in its grid, or else printed", async () => {
    const warned = "planted.grow({ to: { age: 5 } })";
    const shown = await kernel.run(`${warned}.grow({ for: 1 })`);
    const [warning] = shown.data[SESSION_MIME].warnings;
    expect([warning, shown.stderr]).toEqual([expect.stringMatching(/already/i), ""]);
    expect((await kernel.run(`${warned}.rowCount`)).stderr).toBe(`Warning: ${warning}\n`);
    expect((await kernel.run("1")).stderr).toBe("");
  });

  test("an error of ours as its message and the line of the call", async () => {
    const { error, outputs } = await kernel.execute("planted\n  .select(1)\n  .grow({ too: { age: 25 } })");
    expect(error.traceback.map(stripVTControlCharacters)).toEqual([
      `GystError: ${error.evalue}`,
      "    This cell, line 3:  .grow({ too: { age: 25 } })",
    ]);
    expect(outputs).toHaveLength(1);
  });

  test("the rows that a model refused, before the error", async () => {
    const { outputs, displays } = await kernel.execute("planted.set({ siteIndex: 500 }).grow({ for: 1 })");
    expect(outputs.map(({ type }) => type)).toEqual(["display_data", "error"]);
    expect(displays[0][SESSION_MIME].failure.row).toBe(2);
  });
});

describe("the progress bar", () => {
  const SLOW = "session(sleepy).enter(Array(60).fill({ age: 1 })).initialize()";
  const isBar = ({ content }) => content.data?.["text/html"]?.includes("<progress");

  /** What a notebook keeps of these messages. */
  function kept(outputs) {
    const since = outputs.slice(outputs.findLastIndex(({ type }) => type === "clear_output") + 1);
    return since.map(({ type, content }) => [type, content.text ?? content.data?.["text/plain"] ?? content.ename]);
  }

  test("gives the count and the time left", () => {
    const text = (done, total, seconds) => progressBundle({ doing: "Growing", done, total, seconds })["text/plain"];
    expect(text(1000.7, 4000, 10)).toBe("[#####...............] Growing: 1,000 of 4,000, about 30 s left");
    expect(text(1, 100, 10)).toContain("about 17 min left");
    expect(text(1, 1000, 9)).toContain("about 2.5 h left");
    expect(text(0, 1, 3)).toContain("0 of 1, 3 s so far");
  });

  test("goes when the action ends, not when the cell does", async () => {
    const cell = kernel.execute(`${SLOW}; await new Promise(() => {})`);
    await kernel.waitFor(({ type, parent }) => type === "clear_output" && parent.msg_id === cell.id);
    await kernel.interrupt();
    const { outputs } = await cell;
    expect(outputs.filter(isBar).at(-1).content.data["text/plain"]).toMatch(
      /Initializing: \d+ of 60, about \d+ s left/,
    );
  });

  test("leaves the cell's other outputs as they were", async () => {
    const { outputs } = await kernel.run(
      `console.log("before"); ${SLOW}; console.log("after"); display("between"); ${SLOW}; 7`,
    );
    expect(outputs.filter((output) => isBar(output) && output.type === "display_data")).toHaveLength(2);
    expect(kept(outputs)).toEqual([
      ["stream", "before\nafter\n"],
      ["display_data", "'between'"],
      ["execute_result", "7"],
    ]);
  });

  test("shows while the cell is blocked, and goes at an interrupt", async () => {
    const cell = kernel.execute('scripts("hang").initialize()');
    await kernel.waitFor((message) => isBar(message) && message.parent.msg_id === cell.id);
    await kernel.waitFor(({ content }) => content.text?.includes("hanging"));
    await kernel.interrupt();
    expect(kept((await cell).outputs)).toEqual([
      ["stream", expect.stringContaining("hanging")],
      ["error", "Interrupted"],
    ]);
  });
});
