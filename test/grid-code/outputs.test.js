import { beforeAll, describe, expect, it } from "vitest";
import { KERNEL_ARGV } from "../support/kernel-client.js";
import { openNotebook } from "./notebook.js";

let cell, kernel;
beforeAll(async () => ({ cell, kernel } = await openNotebook({ argv: KERNEL_ARGV.toSpliced(1, 0, "--expose-gc") })));

const stands = (n, age = 1) =>
  `session(toy).enter(Array.from({ length: ${n} }, (_, i) => ({ volume: i, age: ${age} })))`;

async function heldMegabytes() {
  await kernel.run("gc(); await new Promise((done) => setImmediate(done)); gc()");
  const { heapUsed, arrayBuffers } = await kernel.value("(gc(), process.memoryUsage())");
  return (heapUsed + arrayBuffers) / 2 ** 20;
}

describe("a session's output", () => {
  it("is the same in another kernel", async () => {
    const source = 'const s = session("loblolly").enter("SI|Age|Trees\\n60|10|600").initialize().grow({ for: 3 })';
    const other = await openNotebook();
    await other.cell("session(toy)");
    const { result, payload } = await cell(source);
    expect(payload.cell.name).toBe("s");
    expect((await other.cell(source)).result.data).toEqual(result.data);
  });

  it("shows the warnings of every step of its cell, once", async () => {
    const { payload, result } = await cell('session(toy).enter("Age|Colour\\n5|red").grow({ to: { age: 2 } }).set({})');
    expect(payload.warnings).toEqual([expect.stringContaining('"Colour"'), expect.stringMatching(/already/i)]);
    expect(result.stderr).toBe("");
    expect((await cell('session(toy).enter("Age|Colour\\n5|red").rowCount')).result.stderr).toContain('"Colour"');
  });

  it("is not given the warnings of an edit's trial reading", async () => {
    const c = await cell('session(toy).enter("Age|Colour\\n5|red")');
    await c.ask("edit", { edits: [{ kind: "insert", view: "stand", row: 1, count: 1 }] });
    expect((await cell("session(toy)")).payload.warnings).toEqual([]);
  });

  it("pages in the rows that it does not embed, and can be edited there", async () => {
    const c = await cell(stands(50_000));
    expect(await c.ask("page", { view: "stand", from: 49_999, count: 100 })).toEqual({
      from: 49_999,
      rows: [49_998, 49_999].map((volume) => [null, null, 1, volume]),
      computed: [],
      selected: [[49_999, 50_000]],
    });
    await c.remove(2, 40_000);
    expect(c.source).toContain(".remove({ age: 1, volume: { from: 1, to: 39999 }, count: 39999 })");
  });
});

describe("the kernel holds a session", () => {
  it("while its output is visible, even if no variable does", async () => {
    const first = await cell(stands(3));
    for (let age = 0; age < 250; age++) await cell(stands(1, age));
    await heldMegabytes();
    expect((await first.type(1, "age", 2)).source).toContain(".edit(");
  });

  it("and lets it go when its cell runs again or is deleted", async () => {
    const [rerun, deleted] = [await cell(stands(4)), await cell(stands(5))];
    const keys = [rerun.payload.key, deleted.payload.key];
    await rerun.run("1");
    await kernel.run("1", { metadata: { cellId: "another", deletedCells: [deleted.id] } });
    await heldMegabytes();
    for (const key of keys) expect(await kernel.ask({ type: "status", key })).toEqual({ live: false });
    await expect(deleted.type(1, "age", 2)).rejects.toThrow("Run the cell again");
  });

  it("so that a thousand edits of a cell leave memory flat", async () => {
    // Each run makes 0.1 MB of new rows.
    await kernel.run("const sites = Array.from({ length: 4000 }, (_, i) => ({ volume: i }))");
    const c = await cell('session(toy).enter(sites).tree.enter("DBH\\n1")');
    const edit = async (times) => {
      for (let i = 0; i < times; i++) await c.type(1, "dbh", c.rows()[0][1] + 1);
      return heldMegabytes();
    };
    const before = await edit(50);
    expect((await edit(1000)) - before).toBeLessThan(15);
  });
});
