import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loaded } from "./support/jupyter.js";
import { countPagedRows } from "./support/meters.js";
import { Grid, MIME, Notebook, payloadOf } from "./support/notebook.js";
import { inJupyter, PLANTED, soon, STANDS } from "./support/suite.js";

const stored = (name = "output-v1") =>
  JSON.parse(readFileSync(new URL(`fixtures/${name}.ipynb`, import.meta.url), "utf8"));

const MILLION = `const estate = session("loblolly").enter(Array.from({ length: 1_000_000 }, (_, i) => ({ stand: "S" + (i + 1) })))`;

inJupyter("without a live session", (lab) => {
  test("a version 1 output renders, and being untrusted runs nothing until asked", async () => {
    const content = stored();
    const source = `(await import("node:fs")).writeFileSync("ran", "")\n${content.cells[0].source.join("")}`;
    content.cells[0].source = source;
    const notebook = await lab.open(content);
    const grid = notebook.grid(0);
    await grid.goTo(1, 1);
    expect(await grid.spoken()).toBe("Site Index (ft), row 1: 55.00, entered");
    await grid.type("60\n");
    await grid.press("Delete", "Ctrl+z");
    await grid.paste("61");
    await grid.button("Initialize").click({ force: true });
    expect(await grid.notices.textContent()).toContain("not trusted");
    expect(await notebook.sources()).toEqual([source]);
    expect(existsSync(join(lab.jupyter.folder, "ran"))).toBe(false);
    await grid.button("Run this cell and those above").click();
    await soon(() => grid.notices.textContent()).toBe("");
    await notebook.idle();
    expect(existsSync(join(lab.jupyter.folder, "ran"))).toBe(true);
  });

  test("a damaged payload is refused, and markup in a sound one stays text", async () => {
    const markup = '<img src="data:," onerror="window.broken = true">';
    const damages = {
      "views.0.columns.1.decimals": (payload) => (payload.views[0].columns[1].decimals = 1e9),
      "views.0.rows.0.0": (payload) => (payload.views[0].rows[0][0] = { toString: 1 }),
      "views.0.length": (payload) => (payload.views[0].length = -1),
      format: (payload) => delete payload.format,
    };
    const mark = (payload) => {
      payload.model.name = payload.views[0].rows[0][0] = payload.views[0].columns[0].label = markup;
      Object.assign(payload, { warnings: [markup], addedLater: true });
    };
    const content = stored();
    content.cells = [mark, ...Object.values(damages)].map((change, i) => {
      const cell = { ...stored().cells[0], id: `cell-${i}` };
      change(cell.outputs[0].data[MIME]);
      return cell;
    });
    const notebook = await lab.open(content);
    await notebook.grid(0).goTo(1);
    expect(await notebook.grid(0).notices.textContent()).toContain(markup);
    for (const [i, path] of Object.keys(damages).entries()) {
      await soon(() => notebook.cell(i + 1).textContent()).toContain(`damaged (at ${path})`);
    }
    expect(await notebook.root.locator(".gyst-Output img").count()).toBe(0);
  });

  test("after a page reload the grid still edits", async () => {
    const page = await lab.jupyter.visit(`doc/tree/${lab.jupyter.write([STANDS])}`);
    await (await (await Notebook.in(page)).runAll()).command("docmanager:save");
    await page.reload();
    await loaded(page);
    const notebook = await Notebook.in(page);
    const grid = notebook.grid(0);
    await soon(() => grid.button("Grow").isEnabled()).toBe(true);
    await grid.goTo(1, 1);
    await grid.type("60\n");
    expect(await notebook.source()).toBe(STANDS.replace("55", "60"));
    await notebook.close();
  });

  const ends = {
    restarted: [(notebook) => notebook.restart(), "kernel does not hold this table"],
    "shut down": [(notebook) => notebook.panel.evaluate((panel) => panel.sessionContext.shutdown()), "No kernel"],
  };
  test.each(Object.keys(ends))(
    "with the kernel %s, the grid shows its data and one click makes it editable",
    async (how) => {
      const { notebook } = await lab.run(PLANTED, "const grown = planted.grow({ for: 1 })");
      const [end, reason] = ends[how];
      const grid = notebook.grid(1);
      await end(notebook);
      await soon(() => grid.notices.textContent()).toContain(reason);
      await grid.goTo(5, 2);
      expect(await grid.spoken()).toContain("row 5: 11, computed");
      await grid.button("Run this cell and those above").click();
      await soon(() => grid.notices.textContent()).toBe("");
      await grid.goTo(5, 2);
      await grid.type("12\n");
      expect(await notebook.source(1)).toContain('.edit({ stand: "Ridge", age: 11, count: 1 }, { age: 12 })');
    },
  );

  test("a version 1 result shows and copies; untrusted, it runs no script and writes no code", async () => {
    const content = stored("result-v1");
    content.cells[0].outputs[0].data["text/html"].push('<img src="none.png" onerror="window.ran = true">');
    const notebook = await lab.open(content);
    const press = (name) => notebook.cell(0).getByRole("button", { name }).click();
    await soon(() => notebook.cell(0).textContent()).toContain('"Thinned" pays best, cut at age 29');
    await press("Copy");
    await soon(() => notebook.grid(0).clipboard()).toContain("Tract\tThinned\t29\t2679.2\t350.6\t398.417789426\t");
    await press("Export…");
    expect(await notebook.cell(0).getByRole("status").textContent()).toContain("not trusted");
    expect([await lab.page.evaluate(() => window.ran), (await notebook.cells()).length]).toEqual([undefined, 1]);
  });

  test("a displayed session is read-only and can be updated in place, as is one in a tab of its own", async () => {
    const shown = `${STANDS}\ndisplay(stands, { display_id: "a" })\nundefined`;
    const { notebook, grid, page } = await lab.run(
      shown,
      'display(stands.initialize(), { display_id: "a", update: true })',
      "stands",
    );
    expect(await grid.tab("Stand").textContent()).toBe("Stand4");
    expect(await grid.notices.textContent()).toContain("not its cell's result");
    await notebook.grid(2).goTo(1);
    await notebook.command("notebook:create-output-view");
    const apart = new Grid(page.locator(".jp-LinkedOutputView .gyst-Session"));
    expect(await apart.notices.textContent()).toContain("Read-only here");
  });

  test("a million rows page in, by key and by scroll bar, without being loaded", async () => {
    const { notebook, grid, page } = await lab.run(MILLION);
    expect(payloadOf((await notebook.cells())[0]).views[0].rows).toHaveLength(2000);
    const pagedRows = await countPagedRows(notebook);
    await grid.locate(1, 0);
    const thumb = await grid.pane.locator('[data-orientation="vertical"] .lm-ScrollBar-thumb').boundingBox();
    await page.mouse.move(thumb.x + 6, thumb.y + 6);
    await page.mouse.down();
    await page.mouse.move(thumb.x + 6, thumb.y + 500, { steps: 10 });
    await page.mouse.up();
    const { x, y, height } = await grid.viewport.boundingBox();
    await page.mouse.click(x + 120, y + height - 36);
    await soon(() => grid.spoken()).toContain("row 1000000: S1000000");
    await grid.press("Ctrl+Home", "Ctrl+ArrowDown", ...Array(20).fill("Shift+PageUp"), "Ctrl+c");
    await soon(() => grid.clipboard()).toMatch(/^S999\d\d\d\n(S\d+\n){200,}S1000000\n$/);
    const paged = await pagedRows();
    expect(paged).toBeGreaterThan(0);
    expect(paged).toBeLessThan(10_000);
    await notebook.restart();
    await soon(() => grid.notices.textContent()).toContain("holds 2,000 of these 1,000,000 rows");
  });
});
