import { figure, messageOf } from "../../../src/shared/text.js";
import { VIEW_TITLES } from "../../../src/shared/types.js";
import { button, el } from "../dom.js";
import type { Pane } from "../grid/pane.js";
import { filledColumns, tableOf } from "../grid/table.js";
import { openDialog } from "./form.js";

const PAGE_ROWS = 100;

/** The view as a real table, a page at a time from the cursor's, for a screen reader's own table commands. */
export async function showAsTable(pane: Pane): Promise<void> {
  const { view, sheet } = pane;
  const title = `${VIEW_TITLES[view]} view`;
  const scroller = el("div", { class: "gyst-Scroller", role: "region", "aria-label": title, tabindex: 0 });
  let from = 1;
  const turnTo = async (row: number): Promise<void> => {
    if (row < 1 || row > Math.max(1, sheet.length)) return;
    from = row - ((row - 1) % PAGE_ROWS);
    const to = Math.min(sheet.length, from + PAGE_ROWS - 1);
    const caption = to === 0 ? "No rows" : `Rows ${figure(from)} to ${figure(to)} of ${figure(sheet.length)}`;
    const table = pane.read([[from, to]]).then((rows) => tableOf(pane, rows, from, filledColumns(pane, rows), caption));
    scroller.replaceChildren(await table.catch(messageOf));
  };
  await turnTo(Math.max(1, Math.min(pane.selection.cursor.row, sheet.length)));
  const turns = [
    button(["Previous rows"], () => turnTo(from - PAGE_ROWS)),
    button(["Next rows"], () => turnTo(from + PAGE_ROWS)),
  ];
  await openDialog(title, el("div", {}, ...(sheet.length > PAGE_ROWS ? turns : []), scroller), [], {
    focus: ".gyst-Scroller",
  });
}
