import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { inJupyter, PLANTED, soon, STANDS } from "./support/suite.js";

const AXE = createRequire(import.meta.url).resolve("axe-core/axe.min.js");

async function setTheme(notebook, theme) {
  await notebook.command("apputils:change-theme", { theme: `JupyterLab ${theme}` });
  await notebook.page.locator(`body[data-jp-theme-name="JupyterLab ${theme}"]`).waitFor({ state: "attached" });
  await notebook.page.locator("#jupyterlab-splash").waitFor({ state: "detached" });
}

/** The background of a cell. */
async function shadeOf(grid, row, column) {
  const { x, y } = await grid.locate(row, column);
  return grid.colorAt(x + 3, y + 3);
}

inJupyter("looks", (lab) => {
  test("a grid fits its rows up to a cap, and entered, computed and selected rows differ", async () => {
    const { notebook, grid } = await lab.run(`${PLANTED}.grow({ for: 1 })`, "planted.grow({ for: 20 })");
    const last = await grid.locate(7, 0);
    const box = await grid.viewport.boundingBox();
    expect(box.y + box.height).toBe(last.y + last.height);
    expect((await notebook.grid(1).viewport.boundingBox()).height).toBe(box.height + (15 - 7) * last.height);
    const shades = [await shadeOf(grid, 1, 2), await shadeOf(grid, 3, 2), await shadeOf(grid, 5, 2)];
    expect(new Set(shades.map(String)).size).toBe(3);
  });

  test("the name, the age and the labels from vary stay in sight", async () => {
    const { grid, page } = await lab.run(`${STANDS}.select(1).vary({ trees: [400, 800] })`);
    const first = await grid.locate(4, 0);
    expect(await grid.spoken()).toMatch(/row 4: Ridge.*800/);
    const age = await grid.locate(4, "Age");
    await grid.press("End");
    await page.mouse.click(...age.middle);
    expect(await grid.spoken()).toContain("Age (yr), row 4: 10");
    await grid.press("End");
    await page.mouse.click(...first.middle);
    expect(await grid.spoken()).toContain("Stand, row 4: Ridge");
    await page.mouse.move(first.x - 20, first.middle[1]);
    expect(await page.locator(".gyst-Tooltip").textContent()).toContain("800");
  });

  test("a header has up to seven lines", async () => {
    const dsc = JSON.stringify("[stand]\nA^B^C^D^E^F^G, float, 3\nH, int");
    const c = JSON.stringify("int stand_ini(char *data, char *work) { (void)data; (void)work; return 0; }");
    const { grid } = await lab.run(
      `session(defineModel({ name: "tall", dsc: ${dsc}, c: ${c} })).enter([{ aBCDEFG: 1.5, h: 2 }])`,
    );
    const { y } = await grid.locate(1, 0);
    expect(await grid.spoken()).toContain("A B C D E F G, row 1: 1.500");
    expect(y - (await grid.viewport.boundingBox()).y).toBeGreaterThan(7 * 13);
  });

  test("views are tabs, or tiled, and the toolbar acts on the one in use", async () => {
    const { notebook, grid } = await lab.run(`${PLANTED}.select(3).toDistribution()`);
    expect(await grid.tab("Distribution").getAttribute("aria-selected")).toBe("true");
    await grid.tab("Tree").click();
    expect(await grid.button("Grow").getAttribute("title")).toContain("no rows");
    await grid.button("Tile views").click();
    const boxes = await grid.root
      .locator(".gyst-Pane")
      .evaluateAll((panes) => panes.map((pane) => pane.getBoundingClientRect().toJSON()));
    expect(boxes.map(({ top }) => top)).toEqual(Array(3).fill(boxes[0].top));
    expect(boxes[0].right <= boxes[1].left && boxes[1].right <= boxes[2].left && boxes[2].width > 200).toBe(true);
    await grid.root.getByLabel("Stand grid").focus();
    await grid.goTo(4);
    await grid.button("Update Tree").click();
    await soon(() => notebook.source(1)).toBe(
      'const treeList = planted.stand.where({ stand: "Creek", age: 10, count: 1 }).toTree()',
    );
  });

  test("the wheel scrolls a grid while it can, and then the page", async () => {
    const { notebook, grid, page } = await lab.run(`${PLANTED}.grow({ for: 20 })`, "planted", "planted");
    const scrolled = () => notebook.panel.evaluate((panel) => panel.content.outerNode.scrollTop);
    await page.mouse.move(...(await grid.locate(10, 2)).middle);
    const [before, { y }] = [await scrolled(), await grid.cursorBox()];
    await page.mouse.wheel(0, 48);
    await soon(async () => (await grid.cursorBox()).y).toBe(y - 48);
    expect(await scrolled()).toBe(before);
    await soon(() => page.mouse.wheel(0, 400).then(scrolled)).toBeGreaterThan(before);
  });

  test("a format is written as code, or saved as the default for every grid", async () => {
    const { notebook, grid, page } = await lab.run(STANDS, 'session("loblolly")');
    const { dialog } = notebook;
    await grid.goTo(1, 1);
    await grid.choose("Format…");
    await dialog.getByLabel("Apply to").selectOption("some");
    await dialog.getByLabel("Column width").fill("130");
    await dialog.getByLabel("Alignment").selectOption("center");
    await dialog.getByLabel("Row height").fill("30");
    await dialog.getByLabel("Bold").check();
    await dialog.getByRole("button", { name: "Apply" }).click();
    await soon(async () => (await notebook.source()).replace(/\s+/g, " ")).toMatch(
      /format\(\{ widths: \{ siteIndex: 130 \}, alignments: \{ siteIndex: "center" \}, rowHeight: 30, font: \{ bold: true \},? \}\)/,
    );
    const wide = await grid.locate(1, 1);
    expect(wide).toMatchObject({ width: 130, height: 30 });
    await page.mouse.dblclick(wide.x + wide.width - 1, wide.header[1]);
    await notebook.idle();
    expect((await grid.cursorBox()).width).toBeLessThan(80);

    const other = notebook.grid(1);
    await other.choose("Format…");
    await dialog.getByLabel("Column width").fill("100");
    await dialog.getByLabel("Font size").fill("18");
    await dialog.getByRole("button", { name: "Save as default" }).click();
    await soon(async () => (await other.locate(1, 2)).width).toBe(100);
    const { settings } = await (await lab.jupyter.fetch("lab/api/settings/gyst-labextension:plugin")).json();
    expect(settings).toMatchObject({ autofit: false, columnWidth: 100, fontSize: 18 });
    expect(await notebook.source(1)).toBe('session("loblolly")');
    lab.jupyter.writeSettings("gyst-labextension:plugin", {});
    await lab.page.context().close();
    lab.page = await lab.jupyter.visit();
  });

  test("autofit measures values as well as headers", async () => {
    const { grid } = await lab.run(`${STANDS}.edit({ 1: { region: "A long name for a region" } })`);
    expect((await grid.locate(1, "Region")).width).toBeGreaterThan(130);
  });

  test.each([1.25, 2])("the canvas has at least the screen's pixels at %sx", async (deviceScaleFactor) => {
    const page = await lab.jupyter.visit(`lab/workspaces/dense${deviceScaleFactor * 100}`, { deviceScaleFactor });
    const grid = (await (await lab.open([STANDS], page)).runAll()).grid(0);
    const density = () =>
      grid.viewport
        .locator("canvas")
        .first()
        .evaluate((canvas) => Number((canvas.width / canvas.getBoundingClientRect().width).toFixed(2)));
    await soon(density).toBe(2);
    // As when the window is dragged to another monitor.
    const devTools = await page.context().newCDPSession(page);
    await devTools.send("Emulation.setDeviceMetricsOverride", {
      width: 1200,
      height: 900,
      deviceScaleFactor: 3,
      mobile: false,
    });
    await soon(density).toBe(3);
  });

  test("print gives every row, on pages that each have the header", async () => {
    const { grid, page } = await lab.run(`${STANDS}.vary({ siteIndex: [50, 60, 70] }).grow({ for: 20 })`);
    await grid.choose("Print view…");
    const html = await page
      .locator(".gyst-PrintFrame")
      .evaluate((frame) => frame.contentDocument.documentElement.outerHTML);
    const paper = await page.context().newPage();
    await paper.setViewportSize({ width: 965, height: 700 });
    await paper.setContent(html);
    const tables = await paper.locator("table").all();
    for (const table of tables) {
      expect(await table.locator("tbody tr").count()).toBe(2 + 6 + 6 * 20);
      expect(await table.locator("thead").textContent()).toMatch(/^RowScenarioStand/);
      // US Letter on its side, less the margins.
      expect((await table.boundingBox()).width).toBeLessThanOrEqual(965);
    }
    const pages = (await paper.pdf({ preferCSSPageSize: true })).toString("latin1").match(/\/Type \/Page\b/g);
    expect(pages.length).toBeGreaterThanOrEqual(3 * tables.length);
    await paper.close();
  });

  test("F1 gives help, and a plain table is offered, with no network", async () => {
    const { notebook, grid, page } = await lab.run(STANDS);
    await grid.goTo(1);
    await page.context().setOffline(true);
    try {
      await grid.press("F1");
      expect(await notebook.dialog.textContent()).toMatch(/Ctrl\+Home.*Dominant height at age 25/);
      await grid.press("Escape");
      await soon(() => grid.hasFocus()).toBe(true);
      await grid.choose("Show as plain table");
      await notebook.dialog.getByRole("table").waitFor();
      expect(await notebook.dialog.getByRole("row").last().getByRole("cell").allTextContents()).toEqual([
        "Creek",
        "75",
        "10",
        "600",
      ]);
    } finally {
      await page.context().setOffline(false);
    }
  });

  test("themes switch live, and axe finds nothing serious in either", async () => {
    const { notebook, grid, page } = await lab.run(PLANTED, "planted.grow({ for: 1 })");
    await page.addScriptTag({ path: AXE });
    const faults = async (selector) => {
      await page.locator(selector).first().waitFor();
      const { violations } = await page.evaluate((selector) => window.axe.run(selector), selector);
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
    };
    await grid.goTo(1, 1);
    await grid.type("60\n");
    for (const [theme, isDark] of [
      ["Dark", true],
      ["Light", false],
    ]) {
      await setTheme(notebook, theme);
      await soon(async () => Math.max(...(await shadeOf(grid, 1, 4))) < 60).toBe(isDark);
      const bar = await grid.pane
        .locator(".lm-ScrollBar")
        .first()
        .evaluate((node) => getComputedStyle(node).backgroundColor);
      expect(Number(bar.match(/\d+/)[0]) < 60).toBe(isDark);
      await grid.type("x\n");
      expect(await faults(".gyst-Session, .gyst-Stale")).toEqual([]);
      await grid.press("Escape");
      const dialogs = [
        ...["Grow", "Scenarios", "Compare", "Economics", "Summarize"].map((name) => () => grid.button(name).click()),
        () => grid.goTo(1).then(() => grid.paste("Stand\tAge\tNotes\nA\t10\tx")),
        () => notebook.command("gyst:new-projection"),
        ...["Format…", "Filter…", "Help", "Show as plain table"].map((item) => () => grid.choose(item)),
      ];
      for (const open of dialogs) {
        await open();
        expect(await faults(".gyst-Dialog")).toEqual([]);
        await grid.press("Escape");
        await notebook.dialog.waitFor({ state: "detached" });
      }
    }
  }, 400_000);
});
