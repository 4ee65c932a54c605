import { expect, test } from "vitest";
import { inJupyter, INPUTS, PLANTED, soon, STANDS } from "./support/suite.js";

const RIDGE = ["Ridge", 55, 10, 600];
const CREEK = ["Creek", 75, 10, 600];
const BLANK = [null, null, null, null];

inJupyter("editing", (lab) => {
  test("keys move and highlight as in a spreadsheet", async () => {
    const { grid } = await lab.run(PLANTED);
    await grid.goTo(1);
    const steps = [
      ["ArrowRight", "Site Index (ft), row 1: 55, entered"],
      ["Enter", "Site Index (ft), row 2: 75,"],
      ["Tab", "Age (yr), row 2: 10"],
      ["Shift+Tab", "Site Index (ft), row 2"],
      ["Ctrl+ArrowRight", "Trees (trees/ac), row 2: 600,"],
      ["Ctrl+ArrowDown", "row 4: 600, computed, selected"],
      ["End", "Region"],
      ["Home", "Stand, row 4: Creek"],
      ["PageDown", "Stand, row 5: blank, new row"],
      ["Ctrl+End", "Region, row 4"],
      ["Ctrl+Home", "Stand, row 1: Ridge"],
      ["Shift+ArrowDown", "2 rows by 1 column highlighted"],
      ["Shift+Space", "2 rows by 19 columns"],
      ["Ctrl+a", "4 rows by 19 columns"],
    ];
    for (const [key, spoken] of steps) {
      await grid.press(key);
      expect(await grid.spoken(), key).toContain(spoken);
    }
  });

  test("typing replaces, F2 amends, Esc cancels, and an unchanged value runs nothing", async () => {
    const { notebook, grid } = await lab.run(STANDS);
    await grid.goTo(1);
    await grid.press("F2", "Enter", "x", "Escape", "Ctrl+c", "F3");
    expect(await grid.entry.inputValue()).toBe("");
    expect(await grid.hasFocus()).toBe(true);
    expect((await notebook.cells())[0].execution_count).toBe(1);
    await grid.press("F2", "Home");
    await grid.type("-Big \t.605e2");
    await grid.press("ArrowUp");
    await grid.type("57,5\t\t1,200\n");
    expect(await notebook.rows(0, INPUTS)).toEqual([
      ["Ridge", 57.5, 10, 1200],
      ["-Big Creek", 60.5, 10, 600],
    ]);
  });

  test("text that looks like code stays text, and accents arrive through an input method", async () => {
    const { notebook, grid, page } = await lab.run(STANDS);
    const text = '`${x}` | "a" \\ <b>';
    await grid.goTo(1);
    await grid.type(`${text}\n`);
    const devTools = await page.context().newCDPSession(page);
    await devTools.send("Input.imeSetComposition", { text: "´", selectionStart: 1, selectionEnd: 1 });
    await devTools.send("Input.insertText", { text: "é" });
    await grid.type("tang\n");
    expect(await notebook.rows(0, ["stand"])).toEqual([[text], ["étang"]]);
  });

  test("a wrong value is refused in place, with the reason", async () => {
    const { notebook, grid } = await lab.run(STANDS);
    const cases = [
      [1, "abc", "is not a number"],
      [1, "120", "from 40 to 105"],
      [2, "10.5", "whole number"],
    ];
    for (const [column, typed, reason] of cases) {
      await grid.goTo(2, column);
      await grid.type(`${typed}\n`);
      expect(await grid.root.getByRole("alert").textContent()).toContain(reason);
      expect(await grid.entry.inputValue()).toBe(typed);
      const [alert, frame] = [await grid.root.getByRole("alert").boundingBox(), await grid.root.boundingBox()];
      expect(alert.y + alert.height).toBeLessThan(frame.y + frame.height);
      await grid.press("Escape");
    }
    expect(await notebook.source()).toBe(STANDS);
  });

  test("edits to computed rows name their stands", async () => {
    const { notebook, grid } = await lab.run(PLANTED);
    await grid.goTo(3, 3);
    await grid.type("500\n");
    await notebook.idle();
    await grid.type("400\n");
    expect((await notebook.source()).replace(/\n\s*\./g, ".")).toBe(
      `${PLANTED}.edit({ stand: "Ridge", age: 10, count: 1 }, { trees: 500 }).edit({ stand: "Creek", age: 10, count: 1 }, { trees: 400 })`,
    );
  });

  test("a range dragged backwards is cleared in one run, and undo and redo go a step at a time", async () => {
    const { notebook, grid, page } = await lab.run(STANDS);
    const [from, to] = [await grid.locate(2, 3), await grid.locate(1, 2)];
    await page.mouse.move(...from.middle);
    await page.mouse.down();
    await page.mouse.move(...to.middle, { steps: 3 });
    await page.mouse.up();
    await grid.press("Delete");
    const cleared = [
      ["Ridge", 55, null, null],
      ["Creek", 75, null, null],
    ];
    expect(await notebook.rows(0, INPUTS)).toEqual(cleared);
    expect((await notebook.cells())[0].execution_count).toBe(2);
    await grid.goTo(1);
    await grid.type("A\nB\n");
    await grid.press("Ctrl+z");
    expect(await notebook.rows(0, ["stand"])).toEqual([["A"], ["Creek"]]);
    expect(await grid.spoken()).toContain("row 2: Creek");
    await grid.press("Ctrl+z", "Ctrl+z");
    expect(await notebook.source()).toBe(STANDS);
    await grid.button("Redo").click();
    expect(await notebook.rows(0, INPUTS)).toEqual(cleared);
  });

  test("the context menu inserts and deletes rows, by mouse and by keyboard", async () => {
    const { notebook, grid, page } = await lab.run(STANDS);
    const [second, first] = [await grid.locate(2, 1), await grid.locate(1, 1)];
    await page.mouse.click(...second.middle, { button: "right" });
    await grid.choose("Insert rows above");
    expect(await notebook.rows(0, INPUTS)).toEqual([RIDGE, BLANK, CREEK]);
    expect(await grid.hasFocus()).toBe(true);
    await page.mouse.click(...(await grid.locate(1, 1)).number);
    await page.keyboard.down("Shift");
    await page.mouse.click(first.number[0], (await grid.cursorBox()).y + 1.5 * first.height);
    await page.keyboard.up("Shift");
    await grid.press("Shift+F10");
    await grid.choose("Delete rows");
    expect(await notebook.rows(0, INPUTS)).toEqual([CREEK]);
    await grid.press("Shift+Space", "Ctrl+Shift++");
    expect(await notebook.rows(0, INPUTS)).toEqual([BLANK, CREEK]);
    await grid.press("Shift+Space", "Ctrl+-");
    expect(await notebook.rows(0, INPUTS)).toEqual([CREEK]);
  });

  test("blocks paste with headers or none, quotes and decimal commas, each as one edit", async () => {
    const { notebook, grid } = await lab.run(STANDS);
    await grid.goTo(2);
    await grid.paste('"Smith, ""old"""\t62,5\t12\t500\r\nHill\t70\t15\t450\r\n');
    const pasted = [RIDGE, ['Smith, "old"', 62.5, 12, 500], ["Hill", 70, 15, 450]];
    expect(await notebook.rows(0, INPUTS)).toEqual(pasted);
    await grid.goTo(4);
    await grid.paste("TPA\tAge\tStand\tSI\n700\t8\tFlat\t80");
    expect(await notebook.rows(0, INPUTS)).toEqual([...pasted, ["Flat", 80, 8, 700]]);
    await grid.goTo(1, 2);
    await grid.press("Shift+ArrowDown");
    await grid.paste("20");
    expect((await notebook.rows(0, ["age"])).flat()).toEqual([20, 20, 15, 8]);
    await grid.paste("10\t600\nten\t600");
    await soon(() => grid.notices.textContent()).toContain('"ten"');
    await grid.press("Ctrl+z", "Ctrl+z", "Ctrl+z");
    expect(await notebook.source()).toBe(STANDS);
  });

  test("copy quotes text and disarms formulas, takes several ranges, and cut pastes back exactly", async () => {
    const { notebook, grid, page } = await lab.run(`${STANDS}.edit({ 1: { stand: '=1+1' }, 2: { stand: '6" pipe' } })`);
    await grid.goTo(1);
    await grid.press("Shift+ArrowDown", "Shift+ArrowRight", "Ctrl+c");
    expect(await grid.clipboard()).toBe(`'=1+1\t55.00\n"6"" pipe"\t75.00\n`);
    await grid.press("Ctrl+x", "ArrowDown", "ArrowDown", "Ctrl+v");
    expect(await notebook.rows(0, ["stand", "siteIndex"])).toEqual([
      [null, null],
      [null, null],
      ["=1+1", 55],
      ['6" pipe', 75],
    ]);
    const [trees, age] = [await grid.locate(1, 3), await grid.locate(1, 2)];
    await page.mouse.click(...age.middle);
    await page.keyboard.down("ControlOrMeta");
    await page.mouse.click(...trees.middle);
    await page.keyboard.up("ControlOrMeta");
    await page.mouse.click(...trees.middle, { button: "right" });
    await grid.choose("Copy with headers");
    await soon(() => grid.clipboard()).toBe("Age (yr)\tTrees (trees/ac)\n10\t600.00\n");
  });

  test("a browser set to German copies and reads decimal commas", async () => {
    const notebook = await lab.open([STANDS], await lab.jupyter.visit("lab/workspaces/german", { locale: "de-DE" }));
    const grid = (await notebook.runAll()).grid(0);
    await grid.goTo(1, 4);
    await grid.type("30,125\n");
    await grid.press("ArrowUp", "Ctrl+c", "ArrowDown", "Ctrl+v");
    expect(await grid.clipboard()).toBe("30,125\n");
    expect(await notebook.rows(0, ["height"])).toEqual([[30.125], [30.125]]);
  });

  test("the editor is over the canvas, and keeps to its cell through a resize and a scroll", async () => {
    const { notebook, grid, page } = await lab.run(`${STANDS}.set({ basalArea: 80 })`);
    const cell = await grid.locate(1, "Basal Area");
    await page.mouse.dblclick(...cell.middle);
    expect(await grid.entry.inputValue()).toBe("80");
    expect(await page.evaluate(([x, y]) => document.elementFromPoint(x, y).className, cell.middle)).toBe("gyst-Entry");
    await page.mouse.move(cell.x + cell.width - 1, cell.header[1]);
    await page.mouse.down();
    await page.mouse.move(cell.x + cell.width + 39, cell.header[1]);
    await page.mouse.up();
    expect(await notebook.source()).toContain(`.format({ widths: { basalArea: ${cell.width + 40} } })`);
    await page.mouse.wheel(30, 0);
    await soon(() => grid.entry.boundingBox()).toMatchObject({ x: cell.x - 30, width: cell.width + 40 });
    expect(await grid.entry.inputValue()).toBe("80");
  });

  test("a header shows its column's help and range on hover", async () => {
    const { grid, page } = await lab.run(STANDS);
    await page.mouse.move(...(await grid.locate(1, 1)).header);
    expect(await page.locator(".gyst-Tooltip").textContent()).toMatch(/Dominant height at age 25.*from 40 to 105/);
  });
});
