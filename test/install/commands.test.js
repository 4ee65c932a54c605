import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { mayWrite } from "../../dist/src/cli/jupyter/find.js";
import { ensureEnvironment } from "../../dist/src/cli/jupyter/python.js";
import { isTooOld, suitsGrids } from "../../dist/src/cli/jupyter/version.js";
import { builderEnvironment } from "../../scripts/steps/build.mjs";
import { GYST, scratch, venv } from "../support/tools.js";
import { expectGystLab, newcomer, output, run, startLab } from "./support.js";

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

describe.skipIf(process.platform === "win32")("a JupyterLab that is too old", { timeout: 400_000 }, () => {
  const TOO_OLD = /JupyterLab 4\.2\.5 is too old for the grids, which need 4\.3 or later.*pip install --upgrade/;

  /** Someone with a Jupyter on PATH that answers only what the commands ask of it. */
  function userOf(version) {
    const { home, env } = newcomer();
    const data = join(home, "share", "jupyter");
    const jupyter = `case $1 in --paths) echo '{"data": ["${data}"]}';; --data-dir) echo '${data}';; lab) echo ${version};; esac`;
    for (const [name, script] of Object.entries({ jupyter, "jupyter-lab": `echo ${version}` })) {
      writeFileSync(join(home, "bin", name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    }
    return { cwd: home, env };
  }

  test("is any before 4.3", () => {
    const versions = ["3.6.8", "4.0.13", "4.2.5", "4.3.0", "4.3.0rc1", "4.10.1", "5.0.0", ""];
    expect(versions.filter(isTooOld)).toEqual(["3.6.8", "4.0.13", "4.2.5"]);
    expect(versions.filter(suitsGrids)).toEqual(["4.3.0", "4.3.0rc1", "4.10.1"]);
  });

  test("is named by gyst install, and is then a problem for gyst doctor", async () => {
    const user = userOf("4.2.5");
    // The clone's own JupyterLab is there for "gyst lab".
    expect(await gyst(["doctor"], user)).toMatchObject({ code: 0, stdout: expect.stringMatching(/^note .*too old/m) });
    for (const args of [[], ["--user"], ["--prefix", user.cwd]]) {
      expect(await gyst(["install", ...args], user)).toMatchObject(failure(0, TOO_OLD));
    }
    const { code, stdout } = await gyst(["doctor"], user);
    expect([code, ...stdout.match(/^problem.*/gm)]).toEqual([1, expect.stringMatching(TOO_OLD)]);
  });

  test("is not 4.3.0", async () => {
    const user = userOf("4.3.0");
    expect(await gyst(["install"], user)).toMatchObject({ code: 0, stderr: "" });
    expect(await output([process.execPath, GYST, "doctor"], user)).toMatch(/^ok +JupyterLab +4\.3\.0/m);
  });

  test("is named by gyst lab, which opens a newer one", async () => {
    const lab = await startLab([process.execPath, GYST, "lab"], userOf("4.2.5"));
    expect(lab.log()).toMatch(TOO_OLD);
    await expectGystLab(lab);
  });
});

// Root may write anywhere by the permissions of /proc, and yet can make no folder there. Windows misleads in the same way.
test.runIf(process.platform === "linux")("a folder is writable only if something can be made in it", () => {
  const folder = scratch();
  expect([mayWrite("/proc/share/jupyter"), mayWrite(join(folder, "share", "jupyter"))]).toEqual([false, true]);
  expect(readdirSync(folder)).toEqual([]);
});

test("the extension's builder gets the flag that Node 22.11 needs, and Node 21 is refused", () => {
  const node = (version, features, ...flags) => ({
    versions: { node: version },
    features,
    allowedNodeEnvironmentFlags: new Set(flags),
    env: { NODE_OPTIONS: "--no-warnings" },
  });
  const flag = "--experimental-require-module";
  expect(builderEnvironment(node("22.11.0", { require_module: false }, flag)).NODE_OPTIONS).toBe(
    `--no-warnings ${flag}`,
  );
  expect(builderEnvironment(node("22.12.0", { require_module: true }, flag)).NODE_OPTIONS).toBe("--no-warnings");
  expect(() => builderEnvironment(node("21.7.3", {}))).toThrow(/Node 21\.7\.3 cannot build.*Install Node 22/);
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
