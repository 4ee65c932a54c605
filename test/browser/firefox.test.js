import { expect, test } from "vitest";
import { journey } from "./support/journey.js";
import { inJupyter, INPUTS, PLANTED, soon } from "./support/suite.js";

inJupyter(
  "Firefox",
  (lab) => {
    test("from the launcher to the best rotation in ten clicks", async () => {
      await (await journey(lab, lab.page)).close();
    }, 300_000);

    test("a grid takes typing, a fill and a sort", async () => {
      const { notebook, grid } = await lab.run(PLANTED);
      await grid.goTo(1, "Site Index");
      await grid.type("80\n");
      await grid.goTo(1, "Trees");
      await grid.press("Shift+ArrowDown");
      await grid.type("450");
      await grid.press("Ctrl+Enter");
      expect((await notebook.rows(0, INPUTS)).slice(0, 2)).toEqual([
        ["Ridge", 80, 10, 450],
        ["Creek", 75, 10, 450],
      ]);
      await grid.goTo(1, "Site Index");
      await grid.choose("Sort by Site Index, ascending");
      await soon(() => grid.spoken()).toMatch(/row 2: 75/);
    });
  },
  "firefox",
);
