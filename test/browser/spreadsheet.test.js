// What Excel users reach for: decimals, hidden columns, sorting, filtering, filling and totals.
import { expect, test } from "vitest";
import { arrive, growTo, inJupyter, PLANTED, soon } from "./support/suite.js";

const FOUR = `const stands = session("loblolly").enter(\`
  Stand | Site index | Age | Trees
  Ridge | 55.4       | 10  | 600
  Creek | 75         | 12  | 500
  Hill  | 65         | 10  | 700
  Flat  | 60         | 14  | 400
\`)`;

const column = async (notebook, key, index = 0) => (await notebook.rows(index, [key])).flat();

inJupyter("as in a spreadsheet", (lab) => {
  test("a value is shown rounded, and is told, edited and copied in full", async () => {
    const { notebook, grid } = await lab.run(FOUR);
    await grid.goTo(1, "Site Index");
    expect(await grid.spoken()).toContain("row 1: 55, exactly 55.4");
    expect(await grid.status()).toContain("Site Index is 55.4");
    await grid.press("Ctrl+c", "F2");
    expect([await grid.clipboard(), await grid.entry.inputValue()]).toEqual(["55.40\n", "55.4"]);
    await grid.press("Escape", "Shift+F10");
    await grid.choose("More decimals");
    expect(await notebook.source()).toBe(`${FOUR}.format({ decimals: { siteIndex: 1 } })`);
    expect(await grid.spoken()).toContain("row 1: 55.4, entered");
    await grid.choose("Format…");
    await notebook.dialog.getByLabel("Apply to").selectOption("some");
    await notebook.dialog.getByLabel("Decimals").fill("3");
    await notebook.dialog.getByRole("button", { name: "Apply" }).click();
    await soon(() => grid.spoken()).toContain("row 1: 55.400,");
    await grid.press("Shift+ArrowDown", "Shift+ArrowDown");
    expect(await grid.status()).toContain("Count 3 · Sum 195.400 · Mean 65.1333");
  });

  test("state and blank columns are one click away, and a hidden column takes no paste", async () => {
    const { notebook, grid } = await lab.run(PLANTED, 'session("threepg").enter([{ species: "radiata" }])');
    await grid.goTo(3);
    await grid.press("Shift+Space");
    const shown = Number((await grid.spoken()).match(/by (\d+) columns/)[1]);
    await grid.button(`Show ${35 - shown} more columns`).click();
    await grid.goTo(3, "Predicted Height");
    expect(await notebook.source()).toBe(PLANTED);
    await grid.press("Shift+F10");
    await grid.choose("Unhide columns");
    await grid.goTo(1, "Age");
    await grid.press("Shift+F10");
    await grid.choose("Hide columns");
    await notebook.idle();
    await grid.goTo(1, "Site Index");
    await grid.paste("60\t450");
    await soon(async () => (await notebook.rows(0, ["siteIndex", "age", "trees"]))[0]).toEqual([60, 10, 450]);
    expect(await notebook.source()).toContain("hidden: { predictedHeight: false, age: true }");
    expect(Number((await notebook.grid(1).status()).match(/Show (\d+) more/)[1])).toBeGreaterThan(60);
  });

  test("whole rows are copied and cleared with the columns that are out of view", async () => {
    const { notebook } = await lab.run(
      PLANTED,
      'planted.where({ stand: "Creek" }).set({ nitrogen: 200 }).grow({ for: 1 })',
    );
    const grid = notebook.grid(1);
    await grid.goTo(5);
    await grid.press("Shift+Space", "Ctrl+c", "ArrowDown", "Ctrl+v");
    await soon(async () => (await column(notebook, "heightResponse", 1)).length).toBe(6);
    const [grown, copied] = (await column(notebook, "heightResponse", 1)).slice(4);
    expect(grown).toBeGreaterThan(0);
    expect(copied).toBe(grown);
    await grid.goTo(5);
    await grid.press("Shift+Space", "Delete");
    expect((await notebook.rows(1, ["stand", "heightResponse"]))[4]).toEqual([null, null]);
  });

  test("in a sorted view, typing goes down the rows as they are shown, and they stay put until Reapply", async () => {
    const { notebook, grid } = await lab.run(FOUR);
    await grid.goTo(1, "Trees");
    await grid.choose("Sort by Trees, descending");
    expect(await notebook.source()).toBe(`${FOUR}.format({ sort: { trees: "descending" } })`);
    for (const trees of [100, 200, 300]) await grid.type(`${trees}\n`).then(() => notebook.idle());
    expect(await column(notebook, "trees")).toEqual([200, 300, 100, 400]);
    expect(await grid.status()).toContain("Sorted by Trees, descending, before the last edits");
    await grid.button("Reapply").click();
    expect(await grid.spoken()).toContain("row 4: 400");
    await grid.press("Shift+ArrowDown");
    expect(await grid.summary()).toBe("Acts on Creek and Flat at ages 12 and 14");
    await growTo(notebook, grid, 15);
    const grown = await arrive(notebook, 1);
    expect((await column(notebook, "stand", 1)).slice(4)).toEqual(["Creek", "Creek", "Creek", "Flat"]);
    expect(await grown.status()).not.toContain("Sorted");
  });

  test("in a filtered view, a fill, a paste, a delete and a new row leave the other rows alone", async () => {
    const { notebook, grid } = await lab.run(FOUR);
    await grid.goTo(1, "Age");
    await grid.choose("Filter…");
    await notebook.dialog.getByLabel("10", { exact: true }).check();
    await notebook.dialog.getByRole("button", { name: "Filter" }).click();
    await soon(() => grid.status()).toContain("Filtered by Age: 2 rows shown");
    await grid.goTo(1, "Trees");
    await grid.press("Shift+ArrowDown", "Ctrl+d");
    expect(await column(notebook, "trees")).toEqual([600, 500, 600, 400]);
    await grid.goTo(1, "Site Index");
    await grid.paste("51\n52");
    await soon(() => column(notebook, "siteIndex")).toEqual([51, 75, 52, 60]);
    await grid.goTo(3);
    await grid.type("Bog\t45\t20\t300\n");
    await notebook.idle();
    await grid.goTo(1);
    await grid.press("Shift+ArrowDown", "Shift+Space", "Ctrl+-");
    expect(await notebook.rows(0, ["stand", "age"])).toEqual([
      ["Creek", 12],
      ["Flat", 14],
      ["Bog", 20],
    ]);
    await grid.button("Clear").click();
    expect(await notebook.source()).not.toContain("format");
  });

  test("a filter in the Tree view leaves a cursor its whole plot, and refuses a tree with no clear plot", async () => {
    const { notebook, grid } = await lab.run(`const trees = session("southern").enter(\`
  Plot | Age | SI | Species | DBH | Trees
  A    | 30  | 80 | LP      | 8   | 100
  A    |     |    | WO      | 12  | 50

  B    | 30  | 80 | WO      | 9   | 70
\`).format({ filter: { species: "WO" } })`);
    await grid.goTo(4);
    await grid.type("B\n");
    expect(await grid.notices.textContent()).toContain("no clear place");
    await grid.goTo(1, "Trees");
    await grid.press("Shift+ArrowDown", "Shift+ArrowDown", "Ctrl+d");
    expect(await column(notebook, "trees")).toEqual([100, 50, null, 50]);
    await grid.goTo(1);
    await grid.button("Update Stand").click();
    await arrive(notebook, 1);
    expect(await notebook.rows(1, ["plot", "trees"])).toEqual([["A", 150]]);
  });

  test("Ctrl+Enter fills the highlight, and the fill handle goes on with a series", async () => {
    const { notebook, grid, page } = await lab.run(FOUR);
    await grid.goTo(2, "Age");
    await grid.press("Shift+ArrowDown", "Shift+ArrowDown");
    await grid.type("11");
    await grid.press("Ctrl+Enter");
    expect(await column(notebook, "age")).toEqual([10, 11, 11, 11]);
    const last = await grid.locate(4, 2);
    await grid.goTo(1, "Age");
    await grid.press("Shift+ArrowDown");
    const handle = await grid.pane.evaluate((pane) =>
      pane.querySelector(".gyst-FillHandle").getBoundingClientRect().toJSON(),
    );
    await page.mouse.move(handle.x + 3, handle.y + 3);
    await page.mouse.down();
    await page.mouse.move(...last.middle, { steps: 3 });
    await page.mouse.up();
    expect(await column(notebook, "age")).toEqual([10, 11, 12, 13]);
  });

  test("the kernel sorts a view that is too long to be all here, and an edit there finds its row", async () => {
    const rows =
      "Array.from({ length: 6000 }, (_, i) => ({ stand: `S${i + 1}`, siteIndex: 60, age: 10, trees: 100 + ((i * 7) % 6000) / 10 }))";
    const { notebook, grid } = await lab.run(`const many = session("loblolly").enter(${rows})`);
    await grid.goTo(1, "Trees");
    await grid.choose("Sort by Trees, descending");
    await soon(() => grid.status()).toContain("Sorted by Trees");
    await notebook.idle();
    // 7 × 3,428 is four less than a multiple of 6,000, so that stand has the fourth most trees.
    await grid.goTo(4, "Trees");
    await soon(() => grid.spoken()).toContain("row 3429: 700, exactly 699.6");
    expect(await grid.summary()).toBe("Acts on S3429 at age 10");
    await grid.type("150\n");
    await soon(() => notebook.source()).toContain('edit({ stand: "S3429", age: 10, count: 1 }, { trees: 150 })');
    await grid.press("Ctrl+Space");
    const sum = 6000 * 100 + (5999 * 6000) / 2 / 10 - 699.6 + 150;
    await soon(() => grid.status()).toContain(`Count 6,000 · Sum ${Math.round(sum).toLocaleString("en-US")}`);
    await notebook.restart();
    await soon(() => grid.notices.textContent()).toContain("holds 2,000 of these 6,000 rows");
  });
});
