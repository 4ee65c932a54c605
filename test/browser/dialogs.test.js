// The dialogs that write cells.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { models } from "gyst-kernel";
import { expect, test } from "vitest";
import { isInView, journey, LAPTOP } from "./support/journey.js";
import { payloadOf } from "./support/notebook.js";
import { arrive, inJupyter, PLANTED, soon } from "./support/suite.js";

const SCENARIOS = `const scenarios = planted.grow({
  to: { age: 30 },
  regimes: { Untreated: [], Thin: [{ age: 15, thinTo: 250 }] },
})`;
const TALLY = "Point\tSpp\tDiameter\tTotal Ht\n1\tLP\t12\t70\n1\tLP\t10\t66\n2\tWO\t20\t80\n";

const press = (notebook, name) => notebook.dialog.getByRole("button", { name, exact: true }).click();
const codeIn = (notebook) => notebook.dialog.getByRole("status").textContent();
const resultButton = (notebook, index, name) => notebook.cell(index).getByRole("button", { name, exact: true });
const answerOf = (notebook, index) => notebook.cell(index).locator(".gyst-Answer").first().textContent();

inJupyter("dialogs", (lab) => {
  test("from the launcher to the best rotation in ten clicks, and the same answer with no browser", async () => {
    const page = await lab.jupyter.visit("lab/workspaces/journey", { viewport: LAPTOP });
    const tile = page.locator(".jp-LauncherCard", { hasText: "New GYST projection" });
    expect(
      await tile.locator("img").evaluate((image) => image.decode().then(() => image.naturalWidth)),
    ).toBeGreaterThan(0);
    const notebook = await journey(lab, page);
    const tops = await notebook
      .grid(1)
      .root.getByRole("toolbar")
      .getByRole("button")
      .evaluateAll((all) => all.map(({ offsetTop }) => offsetTop));
    expect(new Set(tops).size).toBe(1);

    // The terms are remembered for the next appraisal.
    await resultButton(notebook, 2, "Economics").click();
    expect(await notebook.dialog.getByLabel("Sawtimber price").inputValue()).toBe("30");
    expect(await notebook.dialog.getByLabel("Discount rate").inputValue()).toBe("5");
    await page.keyboard.press("Escape");
    await notebook.close();
  }, 300_000);

  test("Scenarios opens its own cell again, runs its comparison, and marks what else depends on it", async () => {
    const appraisal = "economics(scenarios, { prices: { sawtimber: 30 }, rate: 0.05 })";
    const { notebook } = await lab.run(PLANTED, SCENARIOS, "compare(scenarios)", appraisal);
    const { dialog } = notebook;
    await notebook.grid(1).button("Change scenarios…").click();
    expect(await dialog.getByLabel("Value").inputValue()).toBe("250");
    await dialog.getByRole("button", { name: "Add a treatment to this scenario" }).click();
    await dialog.getByLabel("When").last().selectOption("and");
    await dialog.getByLabel("Treatment", { exact: true }).last().selectOption("nitrogen");
    await dialog.getByLabel("Value").last().fill("900");
    await press(notebook, "Update");
    await soon(() => dialog.textContent()).toContain("900 is out of range");
    await dialog.getByLabel("Value").last().fill("200");
    await dialog.getByRole("button", { name: "Add scenario" }).press("Enter");
    await dialog.getByLabel("When").last().selectOption("when:basalArea");
    await dialog.getByLabel("At", { exact: true }).last().fill("130");
    await dialog.getByLabel("Treatment", { exact: true }).last().selectOption("thinToBasalArea");
    await dialog.getByLabel("Value").last().fill("80");
    await dialog.getByLabel("Value").last().press("Enter");
    await soon(() => notebook.source(1)).toBe(`const scenarios = planted.grow({
  to: { age: 30 },
  regimes: {
    Untreated: [],
    Thin: [{ age: 15, thinTo: 250, nitrogen: 200 }],
    "Thin 2": [{ when: { basalArea: 130 }, thinToBasalArea: 80 }],
  },
})`);
    await soon(() => notebook.cell(2).locator("table").first().textContent()).toContain("Thin 2");
    await notebook.cell(3).locator(".gyst-Stale").waitFor();
    expect(await notebook.cell(2).locator(".gyst-Stale").count()).toBe(0);
    await resultButton(notebook, 3, "Change…").click();
    await soon(() => notebook.cell(3).getByRole("status").textContent()).toContain("stale");
  });

  test("Compare takes other sessions, and its cell goes below the last of them", async () => {
    const later = "const thinned = planted.set({ thinTo: 250 }).grow({ for: 10 })";
    const { notebook } = await lab.run(PLANTED, "const left = planted.grow({ for: 10 })", later);
    await notebook.grid(1).button("Compare").click();
    await notebook.dialog.getByLabel("thinned").check();
    await notebook.dialog.getByLabel("QMD").check();
    await notebook.dialog.getByLabel("Baseline").selectOption("thinned");
    await press(notebook, "Compare");
    await soon(() => answerOf(notebook, 3)).toMatch(/^For Ridge, "thinned" ends with the highest QMD/);
    expect(await notebook.source(3)).toBe(
      'const comparison = compare({ left, thinned }, { columns: ["qmd"], baseline: "thinned" })',
    );
    await resultButton(notebook, 3, "Change…").click();
    await notebook.dialog.getByLabel("QMD").uncheck();
    await notebook.dialog.getByLabel("Volume", { exact: true }).check();
    await press(notebook, "Update");
    await soon(() => answerOf(notebook, 3)).toMatch(/^For Ridge, "left" ends with the highest volume/);
  });

  test("a result is changed, copied in full and exported, with no code", async () => {
    const appraisal =
      'economics(scenarios, { prices: { sawtimber: 30 }, costs: { 3: 60 }, rate: 0.05, title: "Mine" })';
    const { notebook, grid } = await lab.run(PLANTED, SCENARIOS, appraisal);
    await resultButton(notebook, 2, "Change…").click();
    await notebook.dialog.getByLabel("Discount rate").fill("0.04");
    await press(notebook, "Update");
    await soon(() => notebook.dialog.textContent()).toContain("For 4%, type that number");
    await notebook.dialog.getByLabel("Discount rate").fill("4,5");
    await notebook.dialog.getByLabel("Establishment cost").fill("1,200");
    await press(notebook, "Update");
    await soon(() => answerOf(notebook, 2)).toContain("at 4.5%");
    expect((await notebook.source(2)).replace(/\s+/g, " ")).toContain(
      'costs: { 0: 1200, 3: 60 }, rate: 0.045, title: "Mine"',
    );

    await resultButton(notebook, 2, "Copy").click();
    await soon(() => notebook.cell(2).getByRole("status").textContent()).toContain("Copied");
    const [header, first] = (await grid.clipboard()).split("\n").map((line) => line.split("\t"));
    expect(first[header.indexOf("LEV (per ac)")]).toMatch(/^-\d{4}\.\d{3,}$/);
    await resultButton(notebook, 2, "Export…").click();
    await notebook.dialog.getByRole("textbox").fill("value.csv");
    await grid.press("Enter");
    await soon(() => notebook.sources()).toContain('value.write("value.csv")');
    // A header, and 21 ages of each of four runs.
    expect(readFileSync(join(lab.jupyter.folder, "value.csv"), "utf8").trim().split("\n")).toHaveLength(1 + 4 * 21);
  });

  test("Import maps a column and expands a tally, and opens its cell again", async () => {
    writeFileSync(join(lab.jupyter.folder, "tally.txt"), TALLY);
    const { notebook, grid } = await lab.run('const trees = session("southern")');
    const { dialog } = notebook;
    await grid.choose("Read data file…");
    await dialog.locator(".jp-DirListing-item", { hasText: "tally.txt" }).click();
    await press(notebook, "Select");
    await dialog.getByLabel("Column for Total Ht").selectOption("height");
    await dialog.getByLabel("Prism factor").fill("10");
    await soon(() => dialog.textContent()).toContain("tally.txt is taken for a cruise tally: 3 rows in 1 plot");
    expect(await dialog.getByRole("region", { name: "First rows" }).getByRole("row").nth(1).textContent()).toBe(
      "LP12.0706.4",
    );
    await press(notebook, "Import");
    const read = await arrive(notebook, 1);
    await read.button("Change import…").click();
    await soon(() => dialog.getByLabel("Column for Total Ht").inputValue()).toBe("height");
    await dialog.getByLabel("Prism factor").fill("20");
    await press(notebook, "Update");
    await soon(() => notebook.source(1)).toContain("baf: 20");
    const [[height, trees]] = await notebook.rows(1, ["height", "trees"]);
    expect(height).toBe(70);
    expect(trees).toBeCloseTo(20 / ((Math.PI * 12 ** 2) / 576) / 2, 4);
  });

  test("a paste that is in doubt opens Import, and three plots under a header need no asking", async () => {
    const { notebook, grid } = await lab.run('const trees = session("southern")');
    await grid.goTo(1);
    await grid.paste("Plot\tSpecies\tDBH\tTPA\nA\tLP\t8\t100\nB\tLP\t9\t110\nC\tWO\t10\t120");
    await soon(() => notebook.rows(0, ["plot"])).toEqual([["A"], [null], ["B"], [null], ["C"]]);
    await grid.goTo(6);
    await grid.paste("Plot\tSpecies\tDBH\tTPA\tTotal Ht\nD\tLP\t8\t100\t55\nE\tLP\t9\t110\t60");
    await notebook.dialog.getByLabel("Column for Total Ht").selectOption("height");
    await soon(() => codeIn(notebook)).toContain('columns: { "Total Ht": "height" }');
    await press(notebook, "Import");
    await arrive(notebook, 1);
    expect((await notebook.rows(1, ["plot", "height"])).slice(6)).toEqual([
      ["D", 55],
      [null, null],
      ["E", 60],
    ]);
    expect(payloadOf((await notebook.cells())[1]).warnings).toEqual([]);
  });

  test("a warning that a scenario's treatment was left out stays in view over the comparison", async () => {
    const page = await lab.jupyter.visit("lab/workspaces/warned", { viewport: LAPTOP });
    const notebook = await (await lab.open([PLANTED.replace("75         | 10", "75         | 20")], page)).runAll();
    await notebook.grid(0).button("Scenarios").click();
    await notebook.dialog.getByLabel("At", { exact: true }).fill("15");
    await notebook.dialog.getByLabel("Value").fill("200 to 400 by 50");
    await notebook.dialog.getByLabel("Grow to", { exact: true }).fill("30");
    await press(notebook, "Grow and compare");
    await notebook.cell(2).locator(".vega-embed canvas").waitFor({ state: "attached" });
    const warning = notebook.grid(1).notices.locator(".gyst-mod-warning", { hasText: "left out" }).first();
    await soon(() => Promise.all([warning, notebook.cell(2).locator(".gyst-Answer").first()].map(isInView))).toEqual([
      true,
      true,
    ]);
  });

  test("a new chart is scrolled into view once it is drawn", async () => {
    const page = await lab.jupyter.visit("lab/workspaces/chart", { viewport: LAPTOP });
    const notebook = await (await lab.open([`${PLANTED}.grow({ for: 20 })`], page)).runAll();
    await notebook.grid(0).button("Plot").click();
    const chart = notebook.cell(1).locator(".vega-embed canvas");
    await soon(() => isInView(chart)).toBe(true);
  });

  test("every model's main columns fit a laptop's window, and its dialogs give results", async () => {
    const page = await lab.jupyter.visit("lab/workspaces/models", { viewport: LAPTOP });
    const notebook = await lab.open([""], page);
    const { dialog } = notebook;
    for (const { name } of models()) {
      await notebook.command("notebook:select-all");
      await notebook.command("notebook:delete-cell");
      await notebook.command("gyst:new-projection");
      await dialog.getByRole("radio", { name }).check();
      await press(notebook, "Start");
      await (await arrive(notebook, 0)).button("Initialize").click();
      const grid = await arrive(notebook, 1);
      const { views, active } = payloadOf((await notebook.cells())[1]);
      const { columns } = views.find((view) => view.name === active);
      const clock = columns.find(({ role }) => role === "age" || role === "year");
      const treatment = columns.find(({ role }) => role === "treatment");
      const start = Math.max(...(await notebook.rows(1, [clock.key])).flat());
      const [before] = (await notebook.rows(1, [treatment?.key.endsWith("To") ? "trees" : "basalArea"])).at(-1);

      await grid.button("Scenarios").click();
      await dialog.getByLabel("At", { exact: true }).fill(String(start));
      const chosen = await dialog.getByLabel("Treatment", { exact: true }).inputValue();
      const { usual, min, max } = columns.find(({ key }) => key === chosen);
      const [low, high] = usual ?? [min, Math.min(max ?? Infinity, before ?? 80)];
      await dialog.getByLabel("Value").fill(String(Math.round((low + high) / 2)));
      await dialog.getByLabel("How far to grow").selectOption("for");
      await dialog.getByLabel("Grow to", { exact: true }).fill("3");
      await press(notebook, "Grow and compare");
      expect(await answerOf(notebook, 3), name).toContain("highest");

      const grown = notebook.grid(2);
      const isMain = ({ role, folded }) => !folded && ["product", "trees", "basalArea", "qmd", "dbh"].includes(role);
      const main = [clock, treatment, ...columns.filter(isMain), columns.find(({ key }) => key === "mai")].filter(
        Boolean,
      );
      const inSight = await grown.labelsInSight();
      expect(
        main.map(({ label }) => label).filter((label) => !inSight.includes(label)),
        name,
      ).toEqual([]);
      await grown.press("Escape");
      if (!views.some((view) => view.columns.some(({ role }) => role === "product"))) continue;

      await grown.button("Economics").click();
      await dialog.getByRole("textbox").first().fill("10");
      await dialog.getByLabel("Discount rate").fill("3");
      await press(notebook, "Calculate");
      await soon(() => answerOf(notebook, 3), name).toContain("pays best");
      await grown.button("Summarize").click();
      await press(notebook, "Summarize");
      await soon(() => answerOf(notebook, 3), name).toMatch(/ranges from|here are/);
    }
  }, 900_000);
});
