// JupyterLab draws charts with a Vega-Lite of its own, which is older than ours.
import { existsSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { BROWSER_REMEDY, findBrowser } from "../../scripts/steps/browser.mjs";
import { Jupyter, PYTHON } from "../browser/support/jupyter.js";
import { lacks } from "../support/tools.js";

const SET_UP = `
  const stand = session("loblolly").enter([{ stand: 'a.b["c"]', siteIndex: 65, age: 10, trees: 600 }]).initialize()
  const sweep = stand.vary({ siteIndex: [55, 75], thinTo: [null, 200, 300] }).grow({ to: { age: 30 } })
  undefined`;

const CHARTS = [
  'stand.grow({ for: 5 }).plot(["qmd", "trees"])',
  "sweep.plot()",
  'stand.grow({ for: 5 }).plot("qmd", { kind: "heatmap" })',
  'compare(sweep, { kind: "heatmap" })',
  "economics(sweep, { prices: { greenWeight: 15 }, rate: 0.05 })",
  "stand.toDistribution().grow({ for: 2 }).plot()",
  "stand.toTree().plot()",
];

/** Whether each chart has a light background, and any marks in colour. */
function inks() {
  return [...document.querySelectorAll(".jp-RenderedVegaLite canvas")].map((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let coloured = 0;
    for (let i = 0; i < data.length; i += 4) if (Math.abs(data[i] - data[i + 2]) > 60) coloured++;
    return { light: data[0] > 128, coloured: coloured > 200 };
  });
}

describe.skipIf(lacks(existsSync(PYTHON), 'Run "npm run setup".') || lacks(findBrowser(), BROWSER_REMEDY))(
  "JupyterLab",
  () => {
    const jupyter = new Jupyter();
    beforeAll(() => jupyter.start());
    afterAll(() => jupyter.stop());

    test.each(["Light", "Dark"])(
      "draws every kind of chart, and the tables of results, in the %s theme",
      async (theme) => {
        jupyter.writeSettings("@jupyterlab/apputils-extension:themes", { theme: `JupyterLab ${theme}` });
        const page = await jupyter.visit("lab?reset", { viewport: { width: 1280, height: 5000 } });
        const warnings = [];
        page.on("console", (message) => message.text().startsWith("WARN") && warnings.push(message.text()));
        await (await jupyter.open(page, [SET_UP, ...CHARTS])).runAll();
        const drawn = CHARTS.map(() => ({ light: theme === "Light", coloured: true }));
        await expect.poll(() => page.evaluate(inks), { timeout: 60_000 }).toEqual(drawn);
        expect([await page.locator(".gyst-Static").count(), warnings]).toEqual([2, []]);
        await page.context().close();
      },
    );
  },
);
