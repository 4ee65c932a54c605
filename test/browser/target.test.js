// What a click acts on, and that it stays so when the tables above it change.
import { expect, test } from "vitest";
import { loaded } from "./support/jupyter.js";
import { Notebook } from "./support/notebook.js";
import { arrive, growTo, inJupyter, PLANTED, soon, STANDS } from "./support/suite.js";

const THREE = PLANTED.replace("\n`)", "\n  Hill  | 65         | 10  | 600\n`)");
const THIN_TO = "Thin To";

const staleIn = (notebook) =>
  notebook.root.locator(".gyst-mod-stale").evaluateAll((cells) => cells.map((cell) => cell.dataset.windowedListIndex));

/** Puts a whole stand above the first row, through the grid. */
async function addStand(notebook, grid) {
  await grid.goTo(1);
  await grid.press("Shift+Space", "Ctrl++");
  await grid.type("Flat\t60\t8\t500\n");
  await notebook.idle();
}

inJupyter("what a click acts on", (lab) => {
  test("a thinning that is typed and entered is the one that Grow applies", async () => {
    const { notebook, grid } = await lab.run(`${THREE}.grow({ to: { age: 15 } })`);
    expect(await grid.summary()).toBe("Acts on all 3 stands at age 15");
    await grid.goTo(16, THIN_TO);
    await grid.type("250\n");
    await notebook.idle();
    expect(await grid.spoken()).toMatch(/^Thin To.*row 17/);
    expect(await grid.summary()).toMatch(/^Acts on Creek at age 15/);
    await growTo(notebook, grid, 16);
    await arrive(notebook, 1);
    const [[stand, age, trees], ...others] = (await notebook.rows(1, ["stand", "age", "trees"])).slice(21);
    expect([stand, age, others]).toEqual(["Creek", 16, []]);
    expect(trees).toBeLessThanOrEqual(250);
    expect(trees).toBeGreaterThan(240);
  });

  test("the Grow dialog names its rows, and can choose others", async () => {
    const { notebook, grid } = await lab.run(THREE);
    await grid.goTo(4);
    await grid.button("Grow").click();
    const list = notebook.dialog.getByLabel("Acts on");
    expect((await list.locator("option").allTextContents()).slice(0, 4)).toEqual([
      "Ridge at age 10 (row 4)",
      "all 3 stands at age 10",
      "Creek at age 10 (row 5)",
      "Hill at age 10 (row 6)",
    ]);
    await notebook.dialog.getByLabel("Grow for").check();
    await list.selectOption({ label: "Hill at age 10 (row 6)" });
    await soon(() => notebook.dialog.getByRole("status").textContent()).toContain('stand: "Hill", age: 10');
    await notebook.dialog.getByRole("button", { name: "Grow" }).click();
    await arrive(notebook, 1);
    expect((await notebook.rows(1, ["stand"])).slice(6).flat()).toContain("Hill");
    expect((await notebook.rows(1, ["stand"])).slice(6).flat()).not.toContain("Ridge");
  });

  test("a correction to one tree leaves Update Stand the whole plot", async () => {
    const dbhs = Array.from({ length: 20 }, (_, i) => 7 + i / 2);
    const lines = dbhs.map((dbh, i) => `  ${i === 0 ? "A" : ""} | LP | ${dbh} | 10 | ${i === 0 ? "30 | 80" : "|"}`);
    const source = `const trees = session("southern").enter(\`\n  Plot | Species | DBH | Trees | Age | Site index\n${lines.join("\n")}\n\`)`;
    const { notebook, grid } = await lab.run(source.replace(".enter", ".tree.enter"));
    await grid.goTo(11, "DBH");
    await grid.type("13.5\n");
    await notebook.idle();
    expect(await grid.summary()).toBe("Acts on A at age 30");
    await grid.button("Update Stand").click();
    await arrive(notebook, 1);
    const [[trees, basalArea]] = await notebook.rows(1, ["trees", "basalArea"]);
    expect(trees).toBe(200);
    expect(basalArea).toBeCloseTo(
      dbhs.with(10, 13.5).reduce((sum, dbh) => sum + (10 * Math.PI * dbh ** 2) / 576, 0),
      1,
    );
    await grid.goTo(12);
    await grid.press("Shift+Ctrl+End");
    expect(await grid.summary()).toBe("Acts on 9 of the 20 rows of A at age 30");
  });

  test("a grown stand is the same stand after another is added above it", async () => {
    const { notebook, grid } = await lab.run(PLANTED);
    await grid.goTo(4);
    await growTo(notebook, grid, 25);
    await arrive(notebook, 1);
    const result = async () => (await notebook.rows(1, ["stand", "age", "volume"])).at(-1);
    const before = await result();
    expect(before.slice(0, 2)).toEqual(["Creek", 25]);
    await addStand(notebook, grid);
    await grid.button("Run stale cells").click();
    await soon(() => staleIn(notebook)).toEqual([]);
    expect((await notebook.rows(1, ["stand"]))[0]).toEqual(["Flat"]);
    expect(await result()).toEqual(before);
  });

  test.each([
    ["an earlier cell", [STANDS, "const grown = stands.grow({ to: { age: 18 } })"]],
    ["the same cell", [`${STANDS}.grow({ to: { age: 18 } })`]],
  ])("a typed thinning stays at its age when a stand and an age change in %s", async (_, sources) => {
    const { notebook, grid } = await lab.run(...sources);
    const last = sources.length - 1;
    await notebook.grid(last).goTo(15, THIN_TO);
    await grid.type("250\n");
    const thinnings = async () => (await notebook.rows(last, ["stand", "age", "thinTo"])).filter((row) => row[2]);
    expect(await thinnings()).toEqual([["Creek", 15, 250]]);
    await addStand(notebook, grid);
    await grid.goTo(3, 2);
    await grid.type("12\n");
    await notebook.idle();
    if (last > 0) await grid.button("Run stale cells").click();
    await soon(() => staleIn(notebook)).toEqual([]);
    expect((await notebook.rows(last, ["stand", "age"])).slice(0, 3)).toEqual([
      ["Flat", 8],
      ["Ridge", 10],
      ["Creek", 12],
    ]);
    expect(await thinnings()).toEqual([["Creek", 15, 250]]);
  });

  test("stale marks survive a reload, and a stale grid says so instead of acting", async () => {
    const page = await lab.jupyter.visit("lab/workspaces/stale");
    const first = await (
      await lab.jupyter.open(page, [PLANTED, "const grown = planted.select(4).grow({ for: 1 })"])
    ).runAll();
    await first.grid(0).goTo(2, 1);
    await first.grid(0).type("66\n");
    await soon(() => staleIn(first)).toEqual(["1"]);
    await first.command("docmanager:save");
    await page.reload();
    await loaded(page);
    await page.evaluate(
      (path) => window.jupyterapp.commands.execute("docmanager:open", { path }).then(() => {}),
      first.path,
    );
    const notebook = await Notebook.in(page);
    await soon(() => staleIn(notebook)).toEqual(["1"]);
    expect(await notebook.cell(1).locator(".gyst-Stale").textContent()).toContain("names rows by number");
    const grid = notebook.grid(1);
    await soon(() => grid.button("Initialize").getAttribute("title")).toContain("stale");
    await grid.button("Initialize").click({ force: true });
    expect(await grid.notices.textContent()).toContain("This table is stale");
    expect(await notebook.sources()).toHaveLength(2);
    await grid.button("Run stale cells").click();
    await soon(() => staleIn(notebook)).toEqual([]);
    expect((await notebook.rows(1, ["siteIndex"])).at(-1)).toEqual([66]);
    expect((await notebook.cells())[1].metadata).not.toHaveProperty("gyst_stale");
    await notebook.close();
  });

  test("a table that is changed in its code marks the cells below it, unless they run with it", async () => {
    const { notebook, grid } = await lab.run(PLANTED, "planted.grow({ for: 1 })");
    await notebook.setSource(0, PLANTED.replace("55", "60"));
    await grid.button("Run this cell").click();
    await soon(() => staleIn(notebook)).toEqual(["1"]);
    await notebook.setSource(0, PLANTED.replace("55", "61"));
    await notebook.runAll();
    // The kernel answers in order, so any marks from that run are there once a later cell has been added.
    await notebook.grid(1).button("Initialize").click();
    await arrive(notebook, 2);
    expect(await staleIn(notebook)).toEqual([]);
  });

  test("keys do not reach the notebook when the grid goes away under them", async () => {
    const { notebook, grid } = await lab.run(STANDS, "1");
    await grid.goTo(1);
    await notebook.panel.evaluate((panel) => panel.model.cells.get(0).outputs.clear());
    await grid.root.waitFor({ state: "detached" });
    await grid.type("mddb");
    expect((await notebook.cells()).map((cell) => cell.cell_type)).toEqual(["code", "code"]);
    await grid.press("Escape", "b");
    await soon(async () => (await notebook.cells()).length).toBe(3);
  });
});
