// Model processes, watched from outside the script that starts them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { expect, test, vi } from "vitest";
import { fixture } from "../support/fixtures.js";
import { scratch } from "../support/tools.js";

const puppet = fixture("puppet");
const built = (file) => JSON.stringify(new URL(`../../dist/src/${file}`, import.meta.url).href);
const PATIENCE = { timeout: 60_000 };

function start(body, env = {}) {
  const source = `
    import { session } from ${built("index.js")};
    const scripts = (...list) => session(${JSON.stringify(puppet)}).enter(list.map((script) => ({ script })));
    const who = () => console.log("pid", scripts("who").initialize().selected[0].step);
    ${body}`;
  const flags = ["--no-force-async-hooks-checks", "--input-type=module", "-e", source];
  const child = spawn(process.execPath, flags, { env: { ...process.env, ...env } });
  const run = { child, output: "", closed: once(child, "close") };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (run.output += text));
  run.says = (pattern) => vi.waitFor(() => (expect(run.output).toMatch(pattern), pattern.exec(run.output)), PATIENCE);
  return run;
}

/** A zombie has ended, whether or not anything has collected it. */
async function ends(pid) {
  await vi.waitFor(async () => {
    const zombie = /\) Z /.test(await readFile(`/proc/${pid}/stat`, "utf8").catch(() => ""));
    if (!zombie) expect(() => process.kill(Number(pid), 0)).toThrow();
  }, PATIENCE);
}

test("a script ends by itself, and leaves no process behind", async () => {
  const folder = scratch();
  const run = start("who()", { TMPDIR: folder });
  expect(await run.closed).toEqual([0, null]);
  await ends((await run.says(/pid (\d+)/))[1]);
  expect(readdirSync(folder)).toEqual([]);
});

test("a model in an endless loop ends when its script is killed outright", async () => {
  const run = start(`who(); scripts("hang").initialize()`);
  const [, pid] = await run.says(/pid (\d+)\s+hanging/);
  run.child.kill("SIGKILL");
  await ends(pid);
});

test.skipIf(process.platform === "win32")("so does the watcher that macOS relies on", async () => {
  const watcher = `import(${built("engine/host/child/system.js")}).then(({ watchParent }) => {
    watchParent(process.ppid);
    console.log("pid " + process.pid);
    for (;;);
  })`;
  const run = start(`
    import { spawn } from "node:child_process";
    spawn(process.execPath, ["-e", ${JSON.stringify(watcher)}], { stdio: "inherit" });`);
  const [, pid] = await run.says(/pid (\d+)/);
  run.child.kill("SIGKILL");
  await ends(pid);
});

test("an idle process goes away, and the next action starts another", async () => {
  const run = start(`who(); process.stdin.once("data", () => (who(), process.exit()))`, { GYST_IDLE_SECONDS: "0.2" });
  await ends((await run.says(/pid (\d+)/))[1]);
  run.child.stdin.write("go");
  await run.says(/pid \d+\s+pid \d+/);
});

test("a hung model costs one action when the script is interrupted, and says where it was", async () => {
  const run = start(`
    import { Worker } from "node:worker_threads";
    import { hooks } from ${built("engine/hooks.js")};
    import { interruptModels } from ${built("engine/host/client.js")};
    const stopper = new Worker(\`
      const inspector = new (require("node:inspector").Session)();
      const { parentPort } = require("node:worker_threads");
      inspector.connectToMainThread();
      parentPort.once("message", () => inspector.post("Runtime.terminateExecution", () => parentPort.postMessage(0)));
      setInterval(() => {}, 1000);
    \`, { eval: true, execArgv: [] });
    hooks.print = () => stopper.postMessage(0);
    stopper.on("message", () => {
      console.log(interruptModels());
      who();
    });
    who();
    setTimeout(() => scripts("1", "hang").initialize());`);
  try {
    const [, hung] = await run.says(/pid (\d+)\s+stand_ini of puppet was interrupted at row 2\.\s+pid \d+/);
    await ends(hung);
  } finally {
    run.child.kill("SIGKILL");
  }
});
