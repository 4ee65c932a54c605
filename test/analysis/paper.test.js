// The way to a PDF that the manual gives: export the notebook as HTML, and print that from a browser.
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { BROWSER_REMEDY, findBrowser } from "../../scripts/steps/browser.mjs";
import { FOLDER, NOTEBOOKS, python } from "../../scripts/steps/notebooks.mjs";
import { which } from "../../dist/src/engine/host/find-program.js";
import { notebookOf } from "../browser/support/notebook.js";
import { lacks, scratch, venv } from "../support/tools.js";

const WIDE = [
  `const stands = session("loblolly").enter([55, 65, 75].map((siteIndex) => ({ stand: "A_very_long_name_with_no_space_in_it_" + siteIndex, siteIndex, age: 10, trees: 600 }))) // lineEnd`,
  "const grown = stands.grow({ for: 2, regimes: { Left: [], Fed: [{ age: 10, thinTo: [200, 300], nitrogen: 100 }] } })",
  "compare(grown)",
  'grown.plot(["volume", "qmd", "trees"])',
  'session("southern").enter("Plot | SI | Age | Species | DBH | Trees\\nA | 80 | 20 | LP | 8 | 400").set({ thinToBasalArea: 80 }).grow({ for: 1 }).toStand()',
];

const CHARTS_ALONE = [`${WIDE[0].replace(" // lineEnd", "")}.grow({ for: 2 }).plot(["volume", "qmd", "trees"])`];

/** In CSS pixels, inside margins of half an inch. */
const PAGE_WIDTHS = { Letter: 720, A4: 698 };

/** What sticks out of the page, or out of a box that would cut it off. */
function cutOff() {
  const parts = document.querySelectorAll(".jp-OutputArea :is(table, img, pre), .jp-InputArea pre");
  const isCut = (part) => {
    const { right, width } = part.getBoundingClientRect();
    return (
      width > 0 &&
      (right > innerWidth + 1 ||
        right > part.parentElement.getBoundingClientRect().right + 1 ||
        part.scrollWidth > width + 2)
    );
  };
  return [...parts].filter(isCut).map((part) => `${part.tagName} ${part.textContent.slice(0, 80)}`);
}

const isMissing =
  lacks(existsSync(venv("jupyter-nbconvert")), 'Run "npm run setup".') ||
  lacks(findBrowser(), BROWSER_REMEDY) ||
  lacks(which("pdftotext"), "Install Poppler's pdftotext.");

describe.skipIf(isMissing)("an exported notebook on paper", () => {
  const folder = scratch();
  let browser, page;
  const visit = (name) => page.goto(pathToFileURL(join(folder, basename(name).replace(".ipynb", ".html"))).href);
  beforeAll(async () => {
    writeFileSync(join(folder, "wide.ipynb"), JSON.stringify(notebookOf(WIDE)));
    writeFileSync(join(folder, "charts.ipynb"), JSON.stringify(notebookOf(CHARTS_ALONE)));
    python("-m", "nbconvert", "--to", "html", "--execute", join(folder, "wide.ipynb"), join(folder, "charts.ipynb"));
    python("-m", "nbconvert", "--to", "html", "--output-dir", folder, ...NOTEBOOKS.map((name) => join(FOLDER, name)));
    browser = await chromium.launch({ executablePath: findBrowser() });
    page = await browser.newPage();
    await page.route(/^https?:/, (route) => route.abort());
    await page.emulateMedia({ media: "print" });
  });
  afterAll(() => browser?.close());

  test.each(Object.entries(PAGE_WIDTHS))("no table, chart or line of code is wider than %s", async (_, width) => {
    await page.setViewportSize({ width, height: 1000 });
    for (const name of ["wide.ipynb", "charts.ipynb", ...NOTEBOOKS]) {
      await visit(name);
      expect(await page.evaluate(cutOff), name).toEqual([]);
    }
  });

  test.each(Object.keys(PAGE_WIDTHS))("a PDF on %s has the last columns, panel and legend", async (format) => {
    await visit("wide.ipynb");
    const path = join(folder, `${format}.pdf`);
    await page.pdf({ path, format, margin: { top: "0.5in", right: "0.5in", bottom: "0.5in", left: "0.5in" } });
    const text = execFileSync("pdftotext", [path, "-"], { encoding: "utf8" });
    for (const words of ["lineEnd", "Sawtimber", "Removed", "Region", "YLPN"]) expect(text).toContain(words);
    // These are in the charts alone: the second lines of the titles of 2 x 3 and 3 x 3 panels, and a legend's entry.
    expect(text.match(/(?<!_)in_it_[567]5\b/g)).toHaveLength(15);
    expect(text.match(/^Fed, Thin To 300$/gm).length).toBeGreaterThanOrEqual(2);
  });
});
