import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/tools.js";
import { expectGystLab, newcomer, output, run, startLab } from "./support.js";

const script = (name) => [process.execPath, join(ROOT, "scripts", name)];

test("a set-up with nothing to do does nothing", async () => {
  await output(script("setup.mjs"));
  const again = await run(script("setup.mjs"));
  expect(again).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Ready/) });
  expect(again.stderr).not.toMatch(/Installing|Making|Compiling|Building|Built/);
});

test.skipIf(process.platform === "win32")("npm start opens the first notebook, behind a token", async () => {
  const env = { ...newcomer().env, PATH: process.env.PATH };
  const lab = await startLab(script("start.mjs"), { env });
  await expectGystLab(lab);

  const data = join(env.XDG_DATA_HOME, "jupyter");
  const opener = readdirSync(join(data, "runtime")).find((name) => name.endsWith("-open.html"));
  expect(readFileSync(join(data, "runtime", opener), "utf8")).toContain("notebooks/01-first-projection.ipynb?token=");
  expect(["kernels", "labextensions"].filter((name) => existsSync(join(data, name)))).toEqual([]);
});
