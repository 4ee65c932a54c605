// From the launcher to "which thinning pays best, and when do I cut?", as a student would go.
import { compare, economics, session } from "gyst-kernel";
import { inspect } from "node:util";
import { expect } from "vitest";
import { Notebook } from "./notebook.js";
import { soon } from "./suite.js";

export const LAPTOP = { width: 1366, height: 768 };

/** Whether all of an element is in the window. */
export async function isInView(locator) {
  const { y, height } = await locator.boundingBox();
  const frame = await locator.page().locator(".jp-WindowedPanel-outer:visible").boundingBox();
  return y >= frame.y - 1 && y + height <= frame.y + frame.height + 1;
}

/** The answer for the same stands, regimes and terms, typed out in code. */
function typedAnswer() {
  const stands = session("loblolly").enter([
    { stand: "Ridge", siteIndex: 55, age: 10, trees: 600, region: "LCP" },
    { stand: "Creek", siteIndex: 75, age: 10, trees: 600, region: "LCP" },
    { stand: "Old field", siteIndex: 65, age: 12, trees: 540, height: 40.5, basalArea: 98, region: "PUCP" },
  ]);
  const grown = stands.grow({
    to: { age: 35 },
    regimes: { Untreated: [], Thin: [{ age: [13, 16], thinTo: [200, 300] }] },
  });
  const terms = { prices: { pulpwood: 10, chipNSaw: 20, sawtimber: 30 }, costs: { 0: 300 }, rate: 0.05 };
  return [compare(grown), economics(grown, terms)].map((result) => inspect(result).split("\n\n")[0].split("\n"));
}

/** `lab` is as `inJupyter` gives it, and `page` shows the launcher. Every click is counted, even one in a box. */
export async function journey(lab, page) {
  let clicks = 0;
  const click = (locator) => (clicks++, locator.click());
  const type = async (...values) => {
    for (const value of values) await (value === "\t" ? page.keyboard.press("Tab") : page.keyboard.type(value));
  };
  const dialog = page.locator(".jp-Dialog");
  const press = (name) => click(dialog.getByRole("button", { name, exact: true }));
  const [compared, valued] = typedAnswer();

  await click(page.locator(".jp-LauncherCard:visible", { hasText: "New GYST projection" }));
  await press("Start");
  const notebook = await Notebook.in(page);
  await click(notebook.grid(0).button("Scenarios"));
  await soon(() => dialog.getByLabel("At", { exact: true }).evaluate((box) => box === document.activeElement)).toBe(
    true,
  );
  await type("13, 16");
  await click(dialog.getByLabel("Value"));
  await type("200, 300");
  await click(dialog.getByLabel("Grow to", { exact: true }));
  await type("35");
  await soon(() => dialog.textContent()).toContain("15 runs: 3 stands under 5 scenarios.");
  await press("Grow and compare");

  const answers = (index) => notebook.cell(index).locator(".gyst-Answer");
  await soon(() => answers(2).allTextContents()).toEqual(compared);
  await soon(() => isInView(answers(2).first())).toBe(true);
  await click(notebook.cell(2).getByRole("button", { name: "Economics" }));
  await click(dialog.getByLabel("Pulpwood price"));
  await type("10", "\t", "\t", "20", "\t", "\t", "30");
  await click(dialog.getByLabel("Establishment cost"));
  await type("300", ...Array(7).fill("\t"), "5");
  await soon(() => dialog.getByRole("status").textContent()).toContain("rate: 0.05");
  await press("Calculate");

  await soon(() => answers(3).allTextContents()).toEqual(valued);
  expect(valued[1]).toMatch(/^For Creek, "Thin, At Age \d+, Thin To \d+" pays best, cut at age \d+/);
  await soon(() => isInView(answers(3).last())).toBe(true);
  expect(clicks).toBeLessThanOrEqual(10);

  await notebook.idle();
  await notebook.command("docmanager:save");
  await lab.executed(notebook.path);
  const [shown] = lab.saved("headless.ipynb").cells[3].outputs;
  expect([shown.data["text/plain"]].flat().join("").split("\n").slice(0, valued.length)).toEqual(valued);
  return notebook;
}
