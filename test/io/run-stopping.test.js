// How `gyst run` ends when its model hangs, its user gives up, or its temporary folder is of no use.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { fixture } from "../support/fixtures.js";
import { GYST, scratch } from "../support/tools.js";
import { file, gystRun } from "./support.js";

const PUPPET = fixture("puppet");
const WINDOWS = process.platform === "win32";
const HANGS = file("Script\n1\n2\nhang\n4", "hangs.csv");
const SOUND = file("Script\n1", "sound.csv");

const inTemporary = (folder) => ({ env: { ...process.env, TMPDIR: folder, TEMP: folder } });

/** A run in a process group of its own, as a shell starts one. */
function start(args, options) {
  const child = spawn(process.execPath, [GYST, "run", PUPPET, ...args], { detached: true, ...options });
  const run = { child, stderr: "", closed: once(child, "close") };
  child.stderr.on("data", (text) => (run.stderr += text));
  return run;
}

const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 5 });

describe("--time-limit", () => {
  it("stops a model that hangs, names the row, and writes nothing", () => {
    const folder = scratch();
    const { status, stderr } = gystRun([PUPPET, HANGS, "--for", "2", "--time-limit", "1", "-o", join(folder, "a.csv")]);
    expect(stderr).toContain(
      "hangs.csv: At row 4, stand_grow of puppet did not return within the time limit of 1 second.",
    );
    expect([status, readdirSync(folder)]).toEqual([1, []]);
  });

  it("is for one call, so a long run of short calls goes on", () => {
    const { status, stdout } = gystRun([PUPPET, file("Script\nwait 50"), "--for", "70", "--time-limit", "3"]);
    expect([status, stdout.trim().split("\n").length]).toEqual([0, 72]);
  });

  it.each(["0", "soon", ""])("refuses %j", (value) => {
    const { status, stderr } = gystRun([PUPPET, SOUND, "--time-limit", value]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("a number of seconds, 1 or more")]);
  });
});

describe.skipIf(WINDOWS)("Ctrl+C", () => {
  it.each([
    ["the command alone", 1],
    ["the command and its model, as a terminal sends it", -1],
  ])("to %s names the row, and leaves the old file", async (_, sign) => {
    const folder = scratch();
    const output = join(folder, "a.csv");
    gystRun([PUPPET, SOUND, "-o", output]);
    const before = readFileSync(output, "utf8");
    const run = start([HANGS, "--initialize", "-o", output]);
    await until(() => expect(run.stderr).toContain("hanging\n"));
    process.kill(sign * run.child.pid, "SIGINT");
    expect(await run.closed).toEqual([130, null]);
    expect(run.stderr).toBe("hanging\ngyst run: hangs.csv: stand_ini of puppet was interrupted at row 4.\n");
    expect([readdirSync(folder), readFileSync(output, "utf8")]).toEqual([["a.csv"], before]);
  });

  it("ends a run that is waiting for its input", async () => {
    const folder = scratch();
    const run = start(["-", "-o", join(folder, "a.csv")]);
    // The write ends only once the command has read most of it.
    await new Promise((resolve) => run.child.stdin.write("1\n".repeat(2 ** 19), resolve));
    await new Promise((resolve) => setTimeout(resolve, 300));
    run.child.kill("SIGINT");
    expect(await run.closed).toEqual([130, null]);
    expect([run.stderr, readdirSync(folder)]).toEqual(["gyst run: Standard input: The run was interrupted.\n", []]);
  });
});

describe("the temporary folder", () => {
  it("is blamed when it is missing", () => {
    const folder = join(scratch(), "none");
    const { status, stderr } = gystRun([PUPPET, SOUND, "--initialize"], inTemporary(folder));
    expect(stderr).toContain(`The model puppet cannot start, because the temporary folder ${folder} does not exist.`);
    expect(status).toBe(1);
  });

  it.skipIf(WINDOWS)("is blamed, and left empty, when the library does not fit", () => {
    const folder = scratch();
    const command = [
      "-c",
      'ulimit -f 2; exec "$@"',
      "sh",
      process.execPath,
      GYST,
      "run",
      PUPPET,
      SOUND,
      "--initialize",
    ];
    const { status, stderr } = spawnSync("sh", command, { encoding: "utf8", ...inTemporary(folder) });
    expect(stderr).toMatch(/cannot start, because the temporary folder .* does not allow a file as large.*TMPDIR/);
    expect([status, readdirSync(folder)]).toEqual([1, []]);
  });

  it.runIf(process.platform === "linux")("is left empty by a kill while the library is loading", async () => {
    const folder = scratch();
    const run = start([SOUND, "--initialize"], { env: { ...inTemporary(folder).env, PUPPET_HANGS_AT_LOAD: "1" } });
    await until(() => expect(run.stderr).toContain("loading"));
    run.child.kill("SIGKILL");
    await run.closed;
    expect(readdirSync(folder)).toEqual([]);
  });

  it("is cleared of what ended processes left, and of nothing else", () => {
    const folder = scratch();
    const { pid } = spawnSync(process.execPath, ["--version"]);
    const kept = [`gyst-model-${process.pid}-abcdef`, `other-${pid}-abcdef`];
    for (const name of [`gyst-model-${pid}-abcdef`, ...kept]) mkdirSync(join(folder, name));
    expect(gystRun([PUPPET, SOUND, "--initialize"], inTemporary(folder)).status).toBe(0);
    expect(readdirSync(folder)).toEqual(expect.arrayContaining(kept));
    expect(readdirSync(folder)).not.toContain(`gyst-model-${pid}-abcdef`);
  });
});
