import type { Pane } from "../grid/pane.js";
import { dropDown, field } from "./form.js";

/** "Acts on", for any dialog that runs on rows. A choice moves the grid's cursor, so the two always agree. */
export function targetField(pane: Pane): HTMLElement {
  const choices = pane.targetWords.choices(pane.target, (row) => pane.sheet.lineOf(row) !== undefined);
  const list = dropDown(choices.map(([words], i) => [String(i), words]));
  list.addEventListener("input", () => pane.pointAt(choices[list.selectedIndex][1]));
  const node = field("Acts on", list);
  node.classList.add("gyst-Target");
  return node;
}
