import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { describe, expect, test } from "vitest";
import { execute, FOLDER, NOTEBOOKS, python } from "../../scripts/steps/notebooks.mjs";
import { BROWSER_REMEDY, findBrowser } from "../../scripts/steps/browser.mjs";
import { lacks, ROOT, scratch, venv } from "../support/tools.js";
import { example, joined, outputsOf, readNotebook, shown, tableOf, VEGA_LITE } from "./examples.js";

const noJupyter = lacks(existsSync(venv("papermill")), 'Run "npm run setup".');
const pathOf = (name) => join(FOLDER, name);

test("there are nine examples, each run, small, and free of errors and warnings", () => {
  expect(NOTEBOOKS).toHaveLength(9);
  for (const name of NOTEBOOKS) {
    const text = readFileSync(pathOf(name), "utf8");
    expect(text.length, name).toBeLessThan(250_000);
    expect(text, name).not.toMatch(
      /"execution_count": null|"output_type": "error"|"stderr"|Warning:(?!\S* \S+ was read as)|[0-9a-f]{64}/,
    );
  }
});

describe.skipIf(noJupyter)("with no browser", () => {
  test.each(NOTEBOOKS)("%s gives the outputs that it holds", (name) => {
    expect(JSON.parse(execute(name)).cells, 'If the change is meant, run "npm run notebooks"').toEqual(
      readNotebook(pathOf(name)).cells,
    );
  });

  test("papermill runs one at another discount rate", () => {
    const path = join(scratch(), "result.ipynb");
    const others = { note: 'a "b" `${c}` é\\', list: [1, null, { on: true }] };
    python(
      join(ROOT, "examples", "papermill_gyst.py"),
      pathOf(NOTEBOOKS[2]),
      path,
      "-p",
      "rate",
      "0.08",
      "-y",
      JSON.stringify(others),
    );
    const result = readNotebook(path);
    expect(joined(shown(result, "text/plain", "value")[0])).toContain("at 8%");
    const { source } = result.cells.find(({ metadata }) => metadata.tags?.includes("injected-parameters"));
    expect(new Function(`${joined(source)}\nreturn { note, list };`)()).toEqual(others);
    const [usual, dearer] = [example(3), result].map((notebook) => tableOf(notebook, "value")[1]);
    expect(dearer["Rotation Age"]).toBeLessThan(usual["Rotation Age"]);
    expect(outputsOf(result).filter(({ output_type }) => output_type === "error")).toEqual([]);
  });
});

test.skipIf(noJupyter || lacks(findBrowser(), BROWSER_REMEDY))(
  "HTML exports show every table and chart with no network",
  async () => {
    const folder = scratch();
    python("-m", "nbconvert", "--to", "html", "--output-dir", folder, ...NOTEBOOKS.map(pathOf));
    const browser = await chromium.launch({ executablePath: findBrowser() });
    try {
      const page = await browser.newPage();
      await page.route(/^https?:/, (route) => route.abort());
      for (const name of NOTEBOOKS) {
        const notebook = readNotebook(pathOf(name));
        await page.goto(pathToFileURL(join(folder, name.replace(".ipynb", ".html"))).href);
        const seen = await page.evaluate(() => ({
          tables: [...document.querySelectorAll(".gyst-Static")].filter(
            (output) => output.querySelector("td").offsetHeight > 0,
          ).length,
          charts: [...document.querySelectorAll(".jp-OutputArea img")].filter((image) => image.naturalWidth > 200)
            .length,
        }));
        expect(seen, name).toEqual({
          tables: shown(notebook, "text/html").filter((html) => joined(html).includes("<table")).length,
          charts: shown(notebook, VEGA_LITE).length,
        });
        expect(seen.charts).toBeGreaterThan(0);
      }
    } finally {
      await browser.close();
    }
  },
);
