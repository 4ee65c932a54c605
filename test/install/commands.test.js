import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { ensureEnvironment } from "../../dist/src/cli/jupyter/python.js";
import { GYST, scratch, venv } from "../support/tools.js";
import { newcomer, output, run } from "./support.js";

const gyst = (args, options) => run([process.execPath, GYST, ...args], options);
const failure = (code, message) => ({ code, stderr: expect.stringMatching(message) });

/** Someone whose Jupyter is the project's, but whose own folders are new. */
function jupyterUser() {
  const { home, env } = newcomer();
  const data = join(home, "jupyter");
  const own = { PATH: dirname(venv("jupyter")), JUPYTER_DATA_DIR: data };
  return { data, env: { ...env, ...own } };
}

describe("gyst install", () => {
  test("--prefix replaces an older install, and --remove leaves all else", async () => {
    const prefix = scratch("gyst préfixe-");
    const data = join(prefix, "share", "jupyter");
    const stale = join(data, "labextensions", "gyst-labextension", "old.js");
    for (const file of [stale, join(data, "kernels", "other", "kernel.json")]) {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, "{}");
    }
    expect((await gyst(["install", "--prefix", prefix])).code).toBe(0);
    expect(existsSync(stale)).toBe(false);
    const env = { ...process.env, JUPYTER_PATH: data };
    const { kernelspecs } = JSON.parse(await output([venv("jupyter"), "kernelspec", "list", "--json"], { env }));
    expect(kernelspecs.gyst.resource_dir).toBe(join(data, "kernels", "gyst"));
    expect(kernelspecs.gyst.spec).toMatchObject({ display_name: "GYST", interrupt_mode: "message" });

    await gyst(["install", "--prefix", prefix, "--remove"]);
    expect([readdirSync(join(data, "kernels")), readdirSync(join(data, "labextensions"))]).toEqual([["other"], []]);
    expect((await gyst(["install", "--prefix", prefix, "--remove"])).stdout).toMatch(/^Nothing to remove/);
  });

  test("--user goes to the user's own Jupyter folder", async () => {
    const { data, env } = jupyterUser();
    await gyst(["install", "--user"], { env });
    expect(readdirSync(data).sort()).toEqual(["kernels", "labextensions"]);
  });

  test.skipIf(process.platform === "win32")(
    "for a shared server, it warns if others cannot run the kernel",
    async () => {
      const [prefix, closed] = [scratch(), scratch()];
      chmodSync(prefix, 0o755);
      const node = join(closed, "node");
      writeFileSync(node, readFileSync(process.execPath), { mode: 0o755 });
      const install = await run([node, GYST, "install", "--prefix", prefix]);
      expect(install).toMatchObject({ code: 0, stderr: expect.stringContaining(`they may not open ${closed}.`) });
    },
  );

  test("with no Jupyter, a file for a prefix, or clashing options, it says what to do", async () => {
    expect(await gyst(["install"], newcomer())).toMatchObject(failure(1, /no jupyter on PATH.*--prefix DIR/));
    expect(await gyst(["install", "--prefix", GYST])).toMatchObject(failure(1, /^gyst install: .*main\.js.*\n$/));
    expect(await gyst(["install", "--prefix", "a", "--user"])).toMatchObject(failure(2, /not both/));
  });
});

describe("gyst doctor", () => {
  test("finds no problem in a clone that is set up", async () => {
    expect(await gyst(["doctor"], newcomer())).toMatchObject({ code: 0, stdout: expect.stringMatching(/No problems/) });
  });

  test("names each fault of an install that has gone stale", async () => {
    const { data, env } = jupyterUser();
    const problems = async () => {
      const { code, stdout } = await gyst(["doctor"], { env: { ...env, JUPYTER_PATH: data } });
      return `${code} ${stdout.match(/^problem.*/gm)}`;
    };
    await gyst(["install", "--user"], { env });
    rmSync(join(data, "labextensions"), { recursive: true });
    expect(await problems()).toMatch(/^1 problem +Jupyter .* lacks this version of the grids\. Run "gyst install"/);
    const spec = join(data, "kernels", "gyst", "kernel.json");
    writeFileSync(spec, JSON.stringify({ argv: [join(data, "old node")] }));
    expect(await problems()).toMatch(/starts .*old node, which is no longer there/);
    writeFileSync(spec, "{");
    expect(await problems()).toMatch(/damaged kernel\.json/);
  });

  test("names a missing folder of models, and a listed model that is not there", async () => {
    const { home, env } = newcomer();
    mkdirSync(join(home, "models"));
    writeFileSync(join(home, "models", "models.toc"), "ghost\n");
    const { code, stdout } = await gyst(["doctor"], { cwd: home, env: { ...env, GYST_MODELS: "nowhere" } });
    expect(code).toBe(1);
    expect(stdout).toMatch(/^problem +ghost .*line 1[^]*^problem +GYST_MODELS +There is no folder nowhere/m);
  });
});

test("gyst models lists the catalogue and where it looked", async () => {
  const { home, env } = newcomer();
  const { stdout } = await gyst(["models"], { cwd: home, env });
  expect(stdout).toMatch(/^loblolly \(default\)[^]*stand_grow/m);
  expect(stdout).toContain(join(home, "models"));
});

test("a folder that is not a Python environment is never emptied to make one", () => {
  const folder = scratch();
  writeFileSync(join(folder, "thesis.txt"), "");
  expect(() => ensureEnvironment(folder, [])).toThrow(/is in the way/);
  expect(readdirSync(folder)).toEqual(["thesis.txt"]);
});
