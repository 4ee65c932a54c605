import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Grid, payloadOf } from "./support/notebook.js";
import { inJupyter, INPUTS, PLANTED, soon, STANDS } from "./support/suite.js";

/** A cell's first line, which holds it up while a file called `hold` exists. */
const GATE = 'while ((await import("node:fs")).existsSync("hold")) await new Promise((go) => setTimeout(go, 10))\n';

inJupyter("the flow of edits", (lab) => {
  const hold = () => lab.jupyter.write({}, "hold");
  const release = () => rmSync(join(lab.jupyter.folder, "hold"));

  test("cursor, scroll, focus, height and an open editor survive a run", async () => {
    const { notebook, grid } = await lab.run(`${GATE}${PLANTED}.grow({ to: { age: 30 } })`);
    await grid.locate(30, "Thin To");
    hold();
    await grid.type("250\n3");
    const state = async () => [
      await grid.root.boundingBox(),
      await grid.cursorBox(),
      await grid.entry.inputValue(),
      await grid.hasFocus(),
    ];
    await notebook.cell(0).locator(".gyst-Parking").waitFor();
    await lab.page.evaluate(async () => {
      for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
    });
    const during = await state();
    expect(during.slice(2)).toEqual(["3", true]);
    release();
    await notebook.idle();
    expect(await state()).toEqual(during);
    await grid.type("00\n");
    expect((await notebook.rows(0, ["thinTo"])).slice(29, 31)).toEqual([[250], [300]]);
  });

  const TYPED = "Flat\t65\t12\t500\nHill\t70\t14\t450\nBog\t45\t20\t300\n";
  const ENTERED = [
    ["Flat", 65, 12, 500],
    ["Hill", 70, 14, 450],
    ["Bog", 45, 20, 300],
  ];
  const paces = {
    "at full speed": (grid) => grid.type(TYPED),
    "all during one run": async (grid, notebook) => {
      hold();
      await grid.type(TYPED.slice(0, 5));
      await notebook.cell(0).locator(".gyst-Parking").waitFor();
      await grid.type(TYPED.slice(5));
      release();
    },
    "waiting for every run": async (grid, notebook) => {
      for (const value of TYPED.match(/\w+\s/g)) await grid.type(value).then(() => notebook.idle());
    },
  };
  test.each(Object.keys(paces))(
    "whole rows typed %s lose no key, though the model refuses each until it is complete",
    async (pace) => {
      const { notebook, grid } = await lab.run(GATE + PLANTED);
      await grid.goTo(5);
      await paces[pace](grid, notebook);
      const rows = await notebook.rows(0, INPUTS);
      expect(rows.slice(2, 5)).toEqual(ENTERED);
      expect(rows.slice(7)).toEqual(ENTERED);
      expect(await notebook.source()).not.toContain(".edit");
      expect(await grid.spoken()).toBe("Stand, row 11: blank, new row");
    },
  );

  test("a model's error leaves the grid, at its height, to fix the row in", async () => {
    const { notebook, grid } = await lab.run(PLANTED);
    const { height } = await grid.viewport.boundingBox();
    await grid.goTo(2, 3);
    await grid.press("Delete");
    expect((await notebook.cells())[0].outputs.at(-1).ename).toBe("ModelError");
    expect(await grid.notices.textContent()).toContain("row 2");
    expect((await grid.viewport.boundingBox()).height).toBe(height);
    await grid.type("600\n");
    expect(await notebook.source()).toBe(PLANTED);
    expect(await grid.notices.textContent()).toBe("");
  });

  test("an edit that makes the cell fail with no table can be undone from the grid", async () => {
    const source = `${STANDS}\nif (stands.rows[0].age > 20) throw new Error("too old")\nstands`;
    const { notebook, grid } = await lab.run(source);
    await grid.goTo(1, 2);
    await grid.type("30\n");
    await grid.button("Undo the change").click();
    expect(await notebook.source()).toBe(source);
    expect(await notebook.rows(0, ["age"])).toEqual([[10], [10]]);
    expect(await notebook.cell(0).locator(".gyst-Session").count()).toBe(1);
    await notebook.command("notebook:clear-all-cell-outputs");
    await soon(() => notebook.cell(0).locator(".gyst-Session").count()).toBe(0);
  });

  test("cells that depend on an edit are stale until one click runs them", async () => {
    const { notebook, grid } = await lab.run(
      PLANTED,
      "const grown = planted.grow({ for: 1 })",
      "1 + 1",
      "grown.selected[0].siteIndex",
    );
    const stale = () =>
      notebook.root
        .locator(".gyst-mod-stale")
        .evaluateAll((cells) => cells.map((cell) => cell.dataset.windowedListIndex));
    await grid.goTo(1, 1);
    await grid.type("66\n");
    await soon(stale).toEqual(["1", "3"]);
    await grid.button("Run stale cells").click();
    await soon(stale).toEqual([]);
    const cells = await notebook.cells();
    expect(cells[3].outputs[0].data["text/plain"]).toBe("66");
    expect(cells[2].execution_count).toBe(3);
  });

  test("notebook shortcuts do not fire in the grid, Esc leaves it, and Tab is no trap", async () => {
    const { notebook, grid } = await lab.run(STANDS, "1");
    await grid.goTo(1);
    await grid.type("abddmxz\n");
    await notebook.idle();
    await grid.press("Shift+Tab", "a", "d", "d", "Shift+Tab", "b", "x");
    expect(await grid.button("Initialize").evaluate((node) => node === document.activeElement)).toBe(true);
    expect(await notebook.sources()).toHaveLength(2);
    expect((await notebook.rows(0, ["stand"]))[0]).toEqual(["abddmxz"]);
    await grid.goTo(3);
    await grid.press("End", "Tab");
    expect(await grid.hasFocus()).toBe(false);
    await grid.goTo(1);
    await grid.press("Escape", "b");
    await soon(async () => (await notebook.sources()).slice(1)).toEqual(["", "1"]);
  });

  test("Ctrl+S and Shift+Enter first keep what is being typed", async () => {
    const { notebook, grid } = await lab.run(STANDS, "1");
    await grid.goTo(1, 1);
    await grid.type("61");
    await grid.press("Ctrl+s");
    await soon(() => payloadOf(lab.saved(notebook.path).cells[0])?.views[0].rows[0][1]).toBe(61);
    await grid.type("62");
    await grid.press("Shift+Enter");
    await soon(() => notebook.panel.evaluate((panel) => panel.content.activeCellIndex)).toBe(1);
    expect(await notebook.source()).toBe(STANDS.replace("55", "62"));
  });

  test("clicking into another cell keeps the value, and leaves the user typing there", async () => {
    const { notebook, grid } = await lab.run(STANDS, "");
    await grid.goTo(1, 1);
    await grid.type("61");
    await notebook.cell(1).locator(".cm-content").click();
    await notebook.idle();
    await grid.type("add");
    expect(await notebook.sources()).toEqual([STANDS.replace("55", "61"), "add"]);
  });

  test("when the source has changed since the run, the grid says so and writes nothing", async () => {
    const { notebook, grid } = await lab.run(STANDS);
    await notebook.setSource(0, `// mine\n${STANDS}`);
    await grid.goTo(1, 1);
    await grid.type("60\n");
    await grid.press("Delete");
    expect(await grid.notices.textContent()).toContain("code has changed");
    expect(await notebook.source()).toBe(`// mine\n${STANDS}`);
    await grid.button("Run this cell").click();
    await notebook.idle();
    await grid.goTo(1, 1);
    await grid.type("60\n");
    expect(await notebook.source()).toBe(`// mine\n${STANDS.replace("55", "60")}`);
  });

  test("a grid still edits after its cell is deleted and brought back, or moved", async () => {
    const { notebook } = await lab.run(STANDS, "1");
    const editAfter = async (commands, index, siteIndex) => {
      for (const command of commands) await notebook.command(`notebook:${command}`);
      const grid = notebook.grid(index);
      await soon(() => grid.button("Grow").isEnabled()).toBe(true);
      await grid.goTo(1, 1);
      await grid.type(`${siteIndex}\n`);
      expect(await notebook.source(index)).toBe(STANDS.replace("55", siteIndex));
    };
    await notebook.grid(0).goTo(1);
    await editAfter(["delete-cell", "undo-cell-action"], 0, "60");
    await editAfter(["move-cell-down"], 1, "70");
  });

  test("trees typed under a computed block join the plot's table", async () => {
    const plot = (rows) => `session("southern").tree.enter(\`
  Plot | Species | DBH | Trees | Site index
  A    | LP      | 8   | 100   | 80${rows}
\`).initialize()`;
    const { notebook, grid } = await lab.run(plot(""));
    await grid.goTo(4);
    await grid.type("A\t\t\tWO\t6\t\t\t50\nA\t\t\tSU\t7\t\t\t40\n");
    expect(await notebook.source()).toBe(plot("\n  A    | WO      | 6   | 50    |\n  A    | SU      | 7   | 40    |"));
  });

  test("a long paste makes the code longer, but does not push the grid off the screen", async () => {
    const { notebook, grid } = await lab.run(STANDS);
    await grid.goTo(3);
    await grid.paste(Array.from({ length: 300 }, (_, i) => `S${i}\t60\t10\t500`).join("\n"));
    expect(await notebook.rows(0, ["stand"])).toHaveLength(302);
    await soon(async () => (await grid.cursorBox()).y).toBeLessThan(850);
    expect((await grid.cursorBox()).y).toBeGreaterThan(90);
    expect(await grid.hasFocus()).toBe(true);
  });

  test("a maximized view fills a panel, and edits its own cell whichever notebook was last in front", async () => {
    const { notebook, grid, page } = await lab.run(STANDS);
    await grid.button("Maximize").click();
    const other = await lab.open([STANDS]);
    await page.locator(".lm-DockPanel-tabBar .lm-TabBar-tab", { hasText: "stands" }).click();
    const apart = new Grid(page.locator(".gyst-Maximized .gyst-Session"));
    await soon(async () => (await apart.viewport.boundingBox()).height).toBeGreaterThan(600);
    await apart.goTo(1, 1);
    await apart.type("61\n71\n");
    expect(await notebook.source()).toBe(STANDS.replace("55", "61").replace("75", "71"));
    expect(await other.source()).toBe(STANDS);
    await page.locator(".lm-TabBar-tab", { hasText: "stands" }).locator(".lm-TabBar-tabCloseIcon").click();
    await soon(() => grid.root.isVisible()).toBe(true);
  });

  test.each(["full", "defer", "contentVisibility"])(
    "grids draw and edit after scrolling away and back, with %s windowing",
    async (mode) => {
      const plugin = "@jupyterlab/notebook-extension:tracker";
      lab.jupyter.writeSettings(plugin, { windowingMode: mode });
      const page = await lab.jupyter.visit(`lab/workspaces/${mode}`);
      lab.jupyter.writeSettings(plugin, {});
      const notebook = await (await lab.open([PLANTED, ...Array(7).fill("planted.grow({ for: 9 })")], page)).runAll();
      expect(await notebook.panel.evaluate((panel) => panel.content.notebookConfig.windowingMode)).toBe(mode);
      for (const index of [0, 7, 0]) {
        await notebook.panel.evaluate(
          (panel, index) => panel.content.scrollToItem(index, "start").then(() => {}),
          index,
        );
        const grid = notebook.grid(index);
        await grid.entry.waitFor();
        await soon(async () => (await grid.viewport.boundingBox())?.height).toBeGreaterThan(100);
        const { x, middle } = await grid.locate(1, 4);
        await soon(() => grid.colorAt(x + 3, middle[1])).toEqual([255, 255, 255]);
      }
      await notebook.grid(0).type("33\n44\n");
      expect((await notebook.rows(0, ["height"])).slice(0, 2)).toEqual([[33], [44]]);
    },
  );
});
