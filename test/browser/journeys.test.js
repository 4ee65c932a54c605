import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Notebook, payloadOf } from "./support/notebook.js";
import { arrive, growTo, inJupyter, INPUTS, PLANTED, soon, STANDS } from "./support/suite.js";

inJupyter("from clicks to a notebook", (lab) => {
  test("a typed site index changes the source, and survives a restart and a headless run", async () => {
    const { notebook, grid } = await lab.run(PLANTED, "const at25 = planted.grow({ to: { age: 25 }, every: 5 })");
    await grid.goTo(1, 1);
    await grid.type("65\n");
    expect(await notebook.source(0)).toBe(PLANTED.replace("55", "65"));
    const edited = payloadOf((await notebook.cells())[0]);
    await notebook.restart();
    await notebook.runAll();
    // Site index is the height at age 25.
    const [, , height] = (await notebook.rows(1, ["stand", "age", "height"])).find(
      ([name, age]) => name === "Ridge" && age === 25,
    );
    expect(height).toBeCloseTo(65, 0);
    await notebook.command("docmanager:save");
    const shown = (await notebook.cells()).map(payloadOf);
    expect(shown[0]).toEqual(edited);
    expect(await lab.executed(notebook.path)).toEqual(shown);
    // The fallback is what exports and other viewers show.
    expect(String(lab.saved(notebook.path).cells[0].outputs[0].data["text/html"])).toContain("<td>65</td>");
  });

  test("from the launcher to a thinned, grown and converted stand with no code typed", async () => {
    const { page } = lab;
    await page.evaluate(() => window.jupyterapp.commands.execute("launcher:create").then(() => {}));
    await page.locator(".jp-LauncherCard:visible", { hasText: "New GYST projection" }).click();
    const library = page.locator(".jp-Dialog");
    await library.getByRole("radio", { name: "lodgepole" }).check();
    expect(await library.getByRole("region").textContent()).toMatch(/lodgepole/i);
    await library.getByRole("radio", { name: "loblolly" }).check();
    await library.getByLabel("Start with sample rows").uncheck();
    await library.getByRole("button", { name: "Start" }).click();
    const notebook = await Notebook.in(page);

    let grid = await arrive(notebook, 0);
    await grid.type("Ridge\t65\t10\t600\n");
    await grid.button("Initialize").click();
    await growTo(notebook, await arrive(notebook, 1), 15);
    grid = await arrive(notebook, 2);
    await grid.goRightTo("Thin To");
    expect(await grid.spoken()).toMatch(/^Thin To.*row 7/);
    await grid.type("250\n");
    await growTo(notebook, grid, 25);
    await (await arrive(notebook, 3)).button("Update Distribution").click();
    await (await arrive(notebook, 4)).button("Update Tree").click();
    await arrive(notebook, 5);

    const sources = await notebook.sources();
    expect(sources[1]).toBe("const initialized = stands.initialize()");
    expect(sources[2].replace(/\n\s*/g, "")).toBe(
      'const grown = initialized.grow({ to: { age: 15 } }).edit({ stand: "Ridge", age: 15, count: 1 }, { thinTo: 250 })',
    );
    const [age, trees] = (await notebook.rows(3, ["age", "trees"])).at(-1);
    expect(age).toBe(25);
    expect(trees).toBeLessThanOrEqual(250);
    const listed = (await notebook.rows(5, ["trees"], "tree")).reduce((sum, [n]) => sum + n, 0);
    expect(listed / trees).toBeCloseTo(1, 2);

    await notebook.command("docmanager:save");
    expect(await lab.executed(notebook.path)).toEqual((await notebook.cells()).map(payloadOf));
    await notebook.close();
  });

  test("the command adds a sample table to the notebook in front, under a name that is free", async () => {
    const { notebook } = await lab.run(STANDS);
    await notebook.root.locator('[data-command="gyst:new-projection"]').click();
    await notebook.dialog.getByRole("button", { name: "Start" }).click();
    await arrive(notebook, 1);
    expect(await notebook.source(1)).toMatch(/^const stands\w+ = session\("loblolly"\).*Old field/s);
  });

  test("the Grow dialog lists only p columns, and previews the code of every kind of goal", async () => {
    const { notebook, grid } = await lab.run(PLANTED);
    await grid.goTo(3);
    await grid.button("Grow").click();
    const { dialog } = notebook;
    const preview = () => dialog.getByRole("status").textContent();
    const box = (name) => dialog.getByRole("spinbutton", { name });
    const { columns } = payloadOf((await notebook.cells())[0]).views[0];
    const offered = await dialog.getByLabel("Column").locator("option").allTextContents();
    expect(offered).toEqual(columns.filter(({ projectable }) => projectable).map(({ label }) => label));
    expect(offered).not.toContain("Site Index (ft)");

    await dialog.getByLabel("Grow for").check();
    expect(await dialog.getByRole("button", { name: "Grow" }).isDisabled()).toBe(false);
    await box("Steps").fill("0");
    expect(await dialog.getByRole("button", { name: "Grow" }).isDisabled()).toBe(true);
    await box("Steps").fill("6");
    await box("Output interval").fill("2");
    await soon(preview).toBe(
      'const grown = planted.where({ stand: "Ridge", age: 10, count: 1 }).grow({ for: 6, every: 2 })',
    );
    await dialog.getByLabel("Down to value").check();
    await dialog.getByLabel("Column").selectOption("trees");
    await box("Value").fill("500");
    await box("Iteration limit").fill("20");
    await soon(preview).toContain("grow({ downTo: { trees: 500 }, every: 2, limit: 20 })");
    await dialog.getByLabel("Minimize").check();
    await dialog.getByLabel("Overwrite existing rows").check();
    await soon(preview).toContain('{ minimize: "trees", every: 2, limit: 20, overwrite: true }');
    await dialog.getByLabel("Maximize").check();
    await dialog.getByLabel("Column").selectOption("mai");
    await dialog.getByLabel("Show intermediate output").uncheck();
    await soon(preview).toContain('{ maximize: "mai", limit: 20, overwrite: true, intermediate: false }');
    const code = await preview();
    expect(await notebook.sources()).toEqual([PLANTED]);
    await dialog.getByRole("button", { name: "Grow" }).click();
    await arrive(notebook, 1);
    expect(await notebook.sources()).toEqual([PLANTED, code]);
  });

  test("an unnamed session gets a name, and Plot writes a cell that draws a chart", async () => {
    const source = `${STANDS.replace("const stands = ", "")}.grow({ for: 5 })`;
    const { notebook, grid } = await lab.run(source);
    await grid.button("Plot").click();
    await notebook.cell(1).locator(".vega-embed canvas, .vega-embed svg.marks").waitFor();
    expect(await notebook.sources()).toEqual([`const grown = ${source}`, "grown.plot()"]);
    await grid.goTo(1, 5);
    await grid.press("Ctrl+Space");
    await grid.button("Plot").click();
    await soon(() => notebook.source(1)).toMatch(/plot\("basalArea"\)$/);
  });

  test("a view that the model lacks is absent, and its buttons are grey with the reason", async () => {
    const { notebook, grid } = await lab.run('session("eucalyptus").enter("Plot, Site index, Age\\nA, 27, 30")');
    expect(await grid.root.getByRole("tab").count()).toBe(1);
    expect(await grid.button("Grow").isEnabled()).toBe(true);
    expect(await grid.button("Update Tree").isEnabled()).toBe(false);
    expect(await grid.button("Update Tree").getAttribute("title")).toContain("no stand_to_tree entry point");
    await grid.button("Update Tree").click({ force: true });
    expect(await grid.notices.textContent()).toContain("no stand_to_tree entry point");
    expect(await notebook.sources()).toHaveLength(1);
  });

  test("options are written as code", async () => {
    const { notebook, grid } = await lab.run(STANDS);
    await grid.choose("Overwrite existing rows");
    await grid.choose("Show intermediate output");
    expect(await notebook.source()).toMatch(/\.options\(\{ overwrite: true, intermediate: false \}\)$/);
    await grid.button("Initialize").click();
    await arrive(notebook, 1);
    expect(await notebook.rows(1, ["stand"])).toEqual([["Ridge"], ["Creek"]]);
  });

  test("the menu reads a data file, exports a view, and saves and opens a session", async () => {
    const file = (name) => join(lab.jupyter.folder, name);
    writeFileSync(file("my plots.csv"), "Stand,SI,Age,TPA\nHill,70,12,450\n");
    const { notebook, grid } = await lab.run(STANDS);
    const pick = async (name) => {
      await notebook.dialog.locator(".jp-DirListing-item", { hasText: name }).click();
      await notebook.dialog.getByRole("button", { name: "Select" }).click();
    };
    const name = async (text) => {
      await notebook.dialog.getByRole("textbox").fill(text);
      await grid.press("Enter");
    };
    await grid.choose("Read data file…");
    await pick("my plots.csv");
    await notebook.dialog.getByRole("button", { name: "Import" }).click();
    const read = await arrive(notebook, 1);
    expect((await notebook.rows(1, INPUTS)).at(-1)).toEqual(["Hill", 70, 12, 450]);
    await read.choose("Export view…");
    await name("all");
    const written = await arrive(notebook, 2);
    expect(readFileSync(file("all.csv"), "utf8")).toContain("Hill");
    await written.choose("Save session…");
    await name("work");
    const saved = await arrive(notebook, 3);
    expect(existsSync(file("work.gst"))).toBe(true);
    await saved.choose("Open session…");
    await pick("work.gst");
    await arrive(notebook, 4);
    expect(await notebook.source(4)).toBe('const restored = open("work.gst")');
    expect(await notebook.rows(4, INPUTS)).toHaveLength(3);
  });

  test("Notebook 7 starts a projection, edits it, and maximizes it", async () => {
    const page = await lab.jupyter.visit(`notebooks/${lab.jupyter.write([""])}`);
    const notebook = await Notebook.in(page);
    await page.locator('[data-command="gyst:new-projection"]:visible').click();
    await notebook.dialog.getByRole("button", { name: "Start" }).click();
    const grid = await arrive(notebook, 0);
    await grid.type("Knoll\t62\n");
    expect((await notebook.rows(0, INPUTS))[0]).toEqual(["Knoll", 62, 10, 600]);
    await grid.button("Maximize").click();
    await soon(async () => (await page.locator(".gyst-Maximized .gyst-Session").boundingBox()).height).toBe(900);
    await page.getByRole("button", { name: "Maximize" }).click();
    await grid.button("Initialize").click();
    await arrive(notebook, 1);
    expect(await notebook.source(1)).toBe(
      'const initialized = stands.where({ stand: "Knoll", age: 10, count: 1 }).initialize()',
    );
  });
});
