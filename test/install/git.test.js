// An install from a git URL, which builds the package on the user's machine.
import { cpSync, existsSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { lacks, ROOT, scratch, venv, which } from "../support/tools.js";
import { gystOf, testInstalled } from "./installed.js";
import { expectGystLab, newcomer, NODE_ONLY, output, startLab } from "./support.js";

/** A repository of the files as they are now, committed or not. */
async function snapshot() {
  const cwd = scratch();
  const listed = await output(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT });
  for (const file of listed.split("\0").filter((file) => file && existsSync(join(ROOT, file)))) {
    cpSync(join(ROOT, file), join(cwd, file));
  }
  const git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], ["commit", "--message", "Snapshot"]])
    await output([...git, ...args], { cwd });
  return `git+${pathToFileURL(cwd)}`;
}

const cannotBuild = () => lacks(which("git") && which("gfortran"), "Install git and gfortran.");

describe.skipIf(process.platform !== "linux" || cannotBuild())("a git URL", { timeout: 900_000 }, () => {
  let user;

  beforeAll(async () => {
    const { home, env } = newcomer(NODE_ONLY);
    user = { cwd: home, env };
    writeFileSync(join(home, "package.json"), "{}");
    const building = { cwd: home, env: { ...env, PATH: process.env.PATH } };
    await output(["npm", "install", "--prefer-offline", "--no-audit", await snapshot()], building);
  }, 1_800_000);

  testInstalled(() => user);

  test("gyst lab uses the JupyterLab on PATH, with this package's kernel", async () => {
    const env = { ...user.env, PATH: dirname(venv("jupyter")) + delimiter + user.env.PATH };
    const spec = await expectGystLab(await startLab([gystOf(user), "lab"], { ...user, env }));
    expect(spec.argv).toContain(join(user.cwd, "node_modules", "gyst-kernel", "dist", "kernel", "main.js"));
    expect(existsSync(join(env.XDG_DATA_HOME, "gyst", "lab"))).toBe(false);
  });
});
