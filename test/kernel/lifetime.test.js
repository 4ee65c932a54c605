import { readFile } from "node:fs/promises";
import { describe, expect, test, vi } from "vitest";
import { fixture } from "../support/fixtures.js";
import { KERNEL_ARGV } from "../support/kernel-client.js";
import { startKernel } from "../support/kernel.js";

const PUPPET = `session(${JSON.stringify(fixture("puppet"))})`;
const WINDOWS = process.platform === "win32";

/** A zombie has ended, whether or not anything has collected it. */
async function hasEnded(pid) {
  if (/\) Z /.test(await readFile(`/proc/${pid}/stat`, "utf8").catch(() => ""))) return true;
  try {
    return !process.kill(pid, 0);
  } catch {
    return true;
  }
}

const ends = (pid) => vi.waitUntil(() => hasEnded(pid), { timeout: 60_000 });

async function start(kernel, code, sign) {
  kernel.send("execute_request", { code });
  await kernel.waitFor(({ content }) => content.text?.includes(sign));
}

/** Leaves a model in an endless loop, and gives the id of its process. */
async function hangModel(kernel) {
  const pid = await kernel.value(`${PUPPET}.enter([{ script: "who" }]).initialize().selected[0].step`);
  await start(kernel, `${PUPPET}.enter([{ script: "hang" }]).initialize()`, "hanging");
  expect(await hasEnded(pid)).toBe(false);
  return pid;
}

describe("shutdown", () => {
  test.each([
    ["control", true],
    ["shell", false],
  ])("on %s echoes restart: %s, and exits cleanly despite a timer", async (channel, restart) => {
    const kernel = await startKernel();
    await kernel.run("void setInterval(() => {}, 1000)");
    await kernel.interrupt();
    expect((await kernel.request("shutdown_request", { restart }, { channel })).reply).toEqual({
      status: "ok",
      restart,
    });
    expect(await kernel.exited).toEqual([0, null]);
    expect(kernel.log).toBe("");
  });

  test("ends a hung model and its cell", async () => {
    const kernel = await startKernel();
    const model = await hangModel(kernel);
    await kernel.stop();
    expect(await kernel.exited).toEqual([0, null]);
    await ends(model);
  });

  test("does not wait for a cell that is stuck outside JavaScript", async () => {
    const kernel = await startKernel();
    const untilOrphaned = "const parent = process.ppid; setInterval(() => process.kill(parent, 0), 50)";
    const code = `import { spawnSync } from "node:child_process"
      console.log("started"); spawnSync(process.execPath, ["-e", "${untilOrphaned}"])`;
    await start(kernel, code, "started");
    await kernel.request("shutdown_request", {}, { channel: "control" });
    await ends(kernel.process.pid);
  });
});

describe("no orphans", () => {
  test("a model in an endless loop ends when its kernel is killed outright", async () => {
    const kernel = await startKernel();
    const model = await hangModel(kernel);
    kernel.process.kill("SIGKILL");
    await ends(model);
  });

  test("a busy kernel and its model end when the server is killed outright", async () => {
    const server = `require("node:child_process").spawn(process.argv[1], process.argv.slice(2), {
      detached: true, stdio: "ignore", env: { ...process.env, JPY_PARENT_PID: process.pid } })`;
    const kernel = await startKernel({ argv: [process.execPath, "-e", server, "--", ...KERNEL_ARGV] });
    const pid = await kernel.value("process.pid");
    const model = await hangModel(kernel);
    kernel.process.kill("SIGKILL");
    await Promise.all([ends(pid), ends(model)]);
  });

  test.skipIf(WINDOWS)("a kernel behind a wrapper watches the server itself", async () => {
    const server = await startKernel();
    const kernel = await startKernel({ env: { JPY_PARENT_PID: String(server.process.pid) } });
    await kernel.run("1");
    await server.stop();
    expect(await kernel.exited).toEqual([0, null]);
  });
});

test("two notebooks share neither variables nor model processes", async () => {
  const kernels = await Promise.all([startKernel(), startKernel()]);
  await kernels[0].run("const mine = 1; globalThis.alsoMine = 2");
  expect(await kernels[1].value("[typeof mine, typeof alsoMine]")).toEqual(["undefined", "undefined"]);
  const who = `${PUPPET}.enter([{ script: "who" }]).initialize().selected[0].step`;
  expect(await kernels[0].value(who)).not.toBe(await kernels[1].value(who));
  await Promise.all(kernels.map((kernel) => kernel.stop()));
});

test("a thousand runs of a cell leave memory flat", async () => {
  const kernel = await startKernel({ argv: KERNEL_ARGV.toSpliced(1, 0, "--expose-gc") });
  // Each run makes a session with new values and 0.8 MB of ballast, so that keeping any would show.
  const code = `
    const ballast = new Array(100_000).fill(++runs)
    function weigh() { return ballast.length }
    const grown = session("loblolly").enter([{ siteIndex: 50 + runs / 100, age: 10, trees: 600 }]).grow({ for: 25 })`;
  async function megabytesAfter(runs) {
    for (let i = 0; i < runs; i++) {
      await kernel.run(code, { metadata: { cellId: "one" } });
      kernel.received.length = 0;
    }
    const { heapUsed, external } = await kernel.value("(gc(), gc(), process.memoryUsage())");
    return (heapUsed + external) / 1e6;
  }
  await kernel.run("let runs = 0");
  const warm = await megabytesAfter(250);
  expect((await megabytesAfter(1000)) - warm).toBeLessThan(2);
}, 300_000);
