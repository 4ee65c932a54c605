// What the browser tests share. Each file has one server and one JupyterLab page, and each test a notebook in it.
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, afterEach, beforeAll, describe, expect } from "vitest";
import { BROWSER_REMEDY, findBrowser, findFirefox } from "../../../scripts/steps/browser.mjs";
import { lacks, venv } from "../../support/tools.js";
import { Jupyter, PATIENCE, PYTHON } from "./jupyter.js";
import { payloadOf } from "./notebook.js";

export const STANDS = `const stands = session("loblolly").enter(\`
  Stand | Site index | Age | Trees
  Ridge | 55         | 10  | 600
  Creek | 75         | 10  | 600
\`)`;
export const PLANTED = `${STANDS.replace("stands", "planted")}.initialize()`;
export const INPUTS = ["stand", "siteIndex", "age", "trees"];

/** `expect`, for a value that is read again until it matches. */
export const soon = (read, message) => expect.poll(read, { timeout: PATIENCE / 2, message });

export function inJupyter(name, tests, browser = "chromium") {
  const noBrowser =
    browser === "firefox" ? lacks(findFirefox(), "Install Firefox.") : lacks(findBrowser(), BROWSER_REMEDY);
  const isMissing = noBrowser || lacks(existsSync(PYTHON), 'Run "npm run setup".');
  describe.skipIf(isMissing)(name, () => {
    const notebooks = [];
    const lab = {
      /** A notebook with these cells, or with this content, that has not been run. */
      async open(content, page = lab.page) {
        notebooks.push(await lab.jupyter.open(page, content));
        return notebooks.at(-1);
      },
      /** A notebook that has been run, and its first grid. */
      async run(...sources) {
        const notebook = await (await lab.open(sources)).runAll();
        return { notebook, grid: notebook.grid(0), page: lab.page };
      },
      saved: (path) => JSON.parse(readFileSync(join(lab.jupyter.folder, path), "utf8")),
      /** The sessions that a saved notebook gives with no browser. */
      async executed(path) {
        const { folder: cwd, env } = lab.jupyter;
        await promisify(execFile)(venv("jupyter-execute"), ["--output=headless", path], {
          cwd,
          env,
          timeout: 1.5 * PATIENCE,
        });
        return lab.saved("headless.ipynb").cells.map(payloadOf);
      },
    };
    beforeAll(async () => {
      lab.jupyter = new Jupyter();
      await lab.jupyter.start(browser);
      lab.page = await lab.jupyter.visit();
    });
    afterEach(async () => {
      if (await lab.page.locator(".jp-Dialog, .lm-Menu").count()) await lab.page.keyboard.press("Escape");
      for (const notebook of notebooks.splice(0)) await notebook.close().catch(() => undefined);
      for (const context of lab.jupyter.browser.contexts()) if (context !== lab.page.context()) await context.close();
      expect(lab.jupyter.errors.splice(0)).toEqual([]);
    });
    afterAll(() => lab.jupyter?.stop());
    tests(lab);
  });
}

/** Waits for the cell that an action adds, whose grid then has the keyboard. */
export async function arrive(notebook, index) {
  const grid = notebook.grid(index);
  await soon(() => grid.hasFocus()).toBe(true);
  return grid;
}

export async function growTo(notebook, grid, age) {
  await grid.button("Grow").click();
  await notebook.dialog.getByLabel("Grow to value").check();
  await notebook.dialog.getByLabel("Column").selectOption("age");
  await notebook.dialog.getByRole("spinbutton", { name: "Value" }).fill(String(age));
  await notebook.dialog.getByRole("button", { name: "Grow" }).click();
}
