// The oldest JupyterLab whose grids can be edited, and what older ones show.
import { expect, test } from "vitest";
import { Grid } from "../browser/support/notebook.js";
import { arrive, INPUTS, soon, STANDS } from "../browser/support/suite.js";
import { inHost } from "./support.js";

/** Runs a notebook in a new page, once it is sure which JupyterLab that is. */
async function runIn({ jupyter }, version, sources) {
  const page = await jupyter.visit();
  expect(await page.evaluate(() => window.jupyterapp.version)).toBe(version);
  return (await jupyter.open(page, sources)).runAll();
}

inHost("JupyterLab 4.3.0", { requirements: ["jupyterlab==4.3.0"] }, (host) => {
  test("a grid keeps the keyboard through edits, and its buttons add cells", async () => {
    const notebook = await runIn(host, "4.3.0", [STANDS]);
    const grid = notebook.grid(0);
    await grid.goTo(1);
    await grid.type("Bench\n");
    await soon(() => notebook.source()).toContain("Bench");
    expect(await grid.hasFocus()).toBe(true);
    // As notebook commands, these letters would make the cell Markdown, add another and delete it.
    await grid.type("madd\nHollow\t60\t12\t500\n");
    await soon(() => notebook.rows(0, INPUTS)).toEqual([
      ["Bench", 55, 10, 600],
      ["madd", 75, 10, 600],
      ["Hollow", 60, 12, 500],
    ]);
    expect((await notebook.cells()).map((cell) => cell.cell_type)).toEqual(["code"]);

    await grid.button("Initialize").click();
    await arrive(notebook, 1);
    expect(await notebook.source(1)).toContain(".initialize()");
  });
});

for (const version of ["4.2.5", "4.0.13"]) {
  inHost(`JupyterLab ${version}`, { requirements: [`jupyterlab==${version}`] }, (host) => {
    test("a grid is read-only, says why, and keeps typing from the notebook", async () => {
      const notebook = await runIn(host, version, [STANDS]);
      const root = notebook.root.locator(".gyst-Session");
      await soon(() => root.textContent()).toContain("editing needs JupyterLab 4.3");
      const grid = new Grid(root);
      await grid.goTo(2);
      expect(await grid.spoken()).toContain("Creek");
      await grid.type("madd\n");
      expect(await grid.hasFocus()).toBe(true);
      expect(await notebook.cells()).toMatchObject([{ cell_type: "code", source: STANDS }]);
    });
  });
}
