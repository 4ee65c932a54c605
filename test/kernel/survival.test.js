// Whatever a cell does, the variables are there for the next one.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { fixture } from "../support/fixtures.js";
import { startKernel } from "../support/kernel.js";
import { scratch } from "../support/tools.js";

const GROW = 'session("loblolly").enter([{ siteIndex: 60, age: 10, trees: 600 }]).grow({ for: 5 })';

let kernel;
beforeAll(async () => {
  kernel = await startKernel();
  await kernel.run(`
    const kept = ${GROW}
    const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms))
    const puppet = session(${JSON.stringify(fixture("puppet"))})
    const scripts = (...list) => puppet.enter(list.map((script) => ({ script })))`);
});

afterEach(async () => {
  expect(await kernel.value("kept.grow({ for: 1 }).selected[0].age")).toBe(16);
  kernel.received.length = 0;
});

const printed = (text) => kernel.waitFor(({ type, content }) => type === "stream" && content.text.includes(text));

async function interrupted(code, sign = "started") {
  const cell = kernel.execute(`console.log("started")\n${code}`);
  await printed(sign);
  expect((await kernel.interrupt()).reply).toEqual({ status: "ok" });
  return cell;
}

describe("an interrupt ends", () => {
  test.each([
    ["a plain loop", "for (;;);"],
    ["a loop that catches everything", "for (;;) try { for (;;); } catch {}"],
    ["a loop after await", "await 0; for (;;);"],
    ["a loop of awaits", "for (;;) await 0"],
    ["a promise that never settles", "await new Promise(() => {})"],
    ["a loop in a timer", "await new Promise(() => setTimeout(() => { for (;;); }))"],
    ["loops in two timers", "await new Promise(() => [1, 2].map(() => setTimeout(() => { for (;;); })))"],
    ["a loop in a display method", 'void display({ [Symbol.for("Jupyter.display")]() { for (;;); } })'],
    [
      "a model written in a cell",
      'session(defineModel({ dsc: "[stand]\\nAge, int", stand_ini() { for (;;); } })).enter([{ age: 1 }]).initialize()',
    ],
  ])("%s", async (_, code) => {
    const { reply, outputs } = await interrupted(code);
    expect([reply.status, reply.ename]).toEqual(["error", "Interrupted"]);
    expect(outputs.at(-1).content.traceback[1]).toContain("This cell, line 2:");
  });

  test("a loop, when it is sent on the shell channel, and skips no cell by itself", async () => {
    const cell = kernel.execute('console.log("started"); for (;;);', { stop_on_error: false });
    const next = kernel.execute("1 + 1");
    await printed("started");
    expect((await kernel.request("interrupt_request")).reply).toEqual({ status: "ok" });
    expect([(await cell).reply.ename, (await next).text]).toEqual(["Interrupted", "2"]);
  });

  test("a write, and leaves the old file and no other", async () => {
    const folder = scratch();
    const path = join(folder, "yields.xlsx");
    writeFileSync(path, "old");
    const cell = kernel.execute(
      `scripts(...Array(3000).fill("1")).grow({ for: 200 }).write(${JSON.stringify(path)}); for (;;);`,
    );
    await vi.waitFor(() => expect(readdirSync(folder)).toHaveLength(2), { timeout: 60_000, interval: 5 });
    await kernel.interrupt();
    expect((await cell).reply.ename).toBe("Interrupted");
    expect([readdirSync(folder), readFileSync(path, "utf8")]).toEqual([["yields.xlsx"], "old"]);
  });

  test("a hung model, and says where it was", async () => {
    const { error } = await interrupted('scripts("1", "hang").initialize()', "hanging");
    expect(error.evalue).toBe("stand_ini of puppet was interrupted at row 2. Variables are kept.");
    expect(await kernel.value('scripts("7").initialize().selected[0].value')).toBe(7);
  });

  test.each([
    "for (;;) { await pause(1); ticks++ }",
    'for await (const _ of (await import("node:timers/promises")).setInterval(1)) ticks++',
  ])("%s for good", async (loop) => {
    await interrupted(`let ticks = 0; ${loop}`);
    expect((await kernel.run("const then = ticks; await pause(50); ticks - then")).text).toBe("0");
  });

  test("the loading of a library, which loads afresh next time", async () => {
    await kernel.run(`
      import { writeFileSync } from "node:fs"
      import { createRequire } from "node:module"
      const require = createRequire(import.meta.url)
      writeFileSync("slow.cjs", 'if (!globalThis.tried) { tried = true; console.log("loading"); for (;;); } exports.whole = true')`);
    await interrupted('require("./slow.cjs")', "loading");
    expect(await kernel.value('require("./slow.cjs")')).toEqual({ whole: true });
  });

  test("the cells queued behind it", async () => {
    const [, queued] = await Promise.all([interrupted("for (;;);"), kernel.execute("1")]);
    expect(queued.reply.ename).toBe("ExecutionAborted");
  });

  test("a loop that a finished cell left behind", async () => {
    await kernel.run('void setTimeout(() => { console.log("spinning"); for (;;); }, 20)');
    await printed("spinning");
    await kernel.interrupt();
  });

  test("nothing when the kernel is idle", async () => {
    await kernel.run("let release; const waiting = (async () => await new Promise((r) => (release = r)))()");
    await Promise.all([kernel.interrupt(), kernel.interrupt()]);
    expect((await kernel.run("release(5); await waiting")).text).toBe("5");
  });

  test.skipIf(process.platform === "win32")("a waiting cell when it comes as SIGINT", async () => {
    const cell = kernel.execute('console.log("started"); await new Promise(() => {})');
    await printed("started");
    kernel.process.kill("SIGINT");
    expect((await cell).error.ename).toBe("Interrupted");
  });
});

describe("the kernel outlives", () => {
  test("a late exception", async () => {
    await kernel.run('void setTimeout(() => { throw new Error("too late") }, 20)');
    expect((await printed("too late")).content).toMatchObject({
      name: "stderr",
      text: expect.stringContaining("line 1"),
    });
  });

  test("a timer that prints without end", async () => {
    await kernel.run('void setTimeout(() => { for (;;) console.log("x".repeat(1e5)) }, 100)');
    await printed("so it was stopped");
  });

  test("an unhandled rejection, which shows under its cell", async () => {
    expect((await kernel.run('void Promise.reject(new Error("unheard"))')).stderr).toContain("unheard");
  });

  test("an error that cannot be described", async () => {
    const make = 'Object.defineProperty(new Error(), "name", { get() { throw 1 } })';
    expect((await kernel.run(`void Promise.reject(${make})`)).stderr).toContain("cannot be shown");
    expect((await kernel.execute(`throw ${make}`)).reply.status).toBe("error");
  });

  test.each(["process.exit(3)", "process.abort()", 'import { exit } from "node:process"; exit()'])(
    "%s",
    async (code) => {
      expect((await kernel.execute(code)).error.evalue).toMatch(/would lose every variable/);
    },
  );

  test.each(["x", "exit 3"])("a model that dies of %j", async (script) => {
    expect((await kernel.execute(`scripts("${script}").initialize()`)).error.ename).toBe("ModelError");
  });

  test.each([
    ["prints", 'for (;;) console.log("more")', /printed more than 200,000 times/],
    ["prints and catches", 'for (;;) try { process.stdout.write("x".repeat(1e5)) } catch {}', /20 million characters/],
    ["displays", "for (;;) display(1)", /20,000 displays/],
    ["has a model print", 'scripts("flood").initialize()', /print/],
  ])("a cell that %s without end", async (_, code, message) => {
    const { error, stdout } = await kernel.execute(code);
    expect(error.evalue).toMatch(message);
    expect(stdout.length).toBeLessThanOrEqual(20_000_000);
  });
});

describe("a cell may shadow", () => {
  test("the globals that Node and the engine use", async () => {
    const other = await startKernel();
    const names = "process Buffer Map Array Object JSON Promise Error Symbol Math performance setTimeout window".split(
      " ",
    );
    await other.run(`const ${names.map((name) => `${name} = "mine"`).join()}`);
    await other.run("let console = 1");
    expect((await other.run("console += 1; [process, console]")).text).toBe("[ 'mine', 2 ]");
    expect((await other.run(`await 0; const URL = ${GROW}`)).text).toContain("loblolly");
    expect((await other.run("URL.plot()")).data["image/svg+xml"]).toContain("<svg");
    expect((await other.execute("nope")).error.ename).toBe("ReferenceError");
    await other.stop();
    expect(await other.exited).toEqual([0, null]);
  });

  test("ours, and still call them, run after run", async () => {
    const other = await startKernel();
    for (let run = 0; run < 2; run++) {
      expect((await other.run('const session = session("loblolly")')).text).toContain("loblolly");
      expect((await other.run("const models = models()")).text).toContain("southern");
    }
    await other.run("const session = session.enter([{ age: 10 }])");
    expect(await other.value('[session.rowCount, session("southern").rowCount]')).toEqual([1, 0]);
    expect((await other.run('const display = () => "mine"; display(1)')).text).toBe("'mine'");
    await other.stop();
  });
});
