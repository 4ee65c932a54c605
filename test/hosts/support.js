// Other Jupyters than the project's own: each is a few packages laid over `.venv`, which gives it all the rest.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { promisify } from "node:util";
import { afterAll, afterEach, beforeAll, describe, expect } from "vitest";
import { BROWSER_REMEDY, findBrowser } from "../../scripts/steps/browser.mjs";
import { Jupyter, PYTHON } from "../browser/support/jupyter.js";
import { lacks, ROOT } from "../support/tools.js";

const run = async (program, ...args) => (await promisify(execFile)(program, args)).stdout.trim();
const packagesOf = (python) => run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))");

/** Installs the packages once, and gives the environment variables that put them in front of `.venv`'s. */
async function overlay(requirements) {
  const home = join(ROOT, ".cache", "hosts", requirements.join("+").replace(/[^\w.+]+/g, "-"));
  const python = join(home, relative(join(ROOT, ".venv"), PYTHON));
  const stamp = join(home, "installed");
  if (!existsSync(stamp)) {
    rmSync(home, { recursive: true, force: true });
    await run(PYTHON, "-m", "venv", "--without-pip", home);
    const packages = await packagesOf(python);
    writeFileSync(join(packages, "project.pth"), await packagesOf(PYTHON));
    await run(python, "-m", "pip", "install", "--quiet", "--no-compile", "--no-warn-conflicts", ...requirements);
    writeFileSync(stamp, packages);
  }
  const lab = join(home, "share", "jupyter", "lab");
  return {
    PYTHONPATH: readFileSync(stamp, "utf8"),
    JUPYTER_PATH: join(home, "share", "jupyter"),
    JUPYTER_CONFIG_PATH: join(home, "etc", "jupyter"),
    ...(existsSync(join(lab, "static")) && { JUPYTERLAB_DIR: lab }),
  };
}

/** A suite with a server of its own, which has these Python packages and this configuration. */
export function inHost(name, { requirements, config = {} }, tests) {
  const isMissing = lacks(findBrowser(), BROWSER_REMEDY) || lacks(existsSync(PYTHON), 'Run "npm run setup".');
  describe.skipIf(isMissing)(name, () => {
    const host = {};
    beforeAll(async () => {
      const { env } = (host.jupyter = new Jupyter());
      Object.assign(env, await overlay(requirements));
      mkdirSync(env.JUPYTER_CONFIG_DIR);
      writeFileSync(join(env.JUPYTER_CONFIG_DIR, "jupyter_server_config.json"), JSON.stringify(config));
      await host.jupyter.start();
    });
    afterEach(async () => {
      for (const context of host.jupyter.browser.contexts()) await context.close();
      expect(host.jupyter.errors.splice(0)).toEqual([]);
    });
    afterAll(() => host.jupyter?.stop());
    tests(host);
  });
}
