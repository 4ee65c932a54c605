import { count, figure, messageOf } from "../../../src/shared/text.js";
import { VIEW_TITLES } from "../../../src/shared/types.js";
import { el } from "../dom.js";
import { lookOf } from "../grid/look.js";
import { fittedWidth, labelWidth, numberWidth } from "../grid/measure.js";
import type { Pane } from "../grid/pane.js";
import { filledColumns, tableOf } from "../grid/table.js";

const MOST_ROWS = 10_000;
/** A landscape page of A4 or US Letter inside its margins, in the grid's pixels at the size that it is printed. */
const PAGE_WIDTH = 1000;

const STYLE = `
  @page { size: landscape; margin: 12mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif } }
  body { margin: 0; font: 8pt sans-serif; color: black }
  table { border-collapse: collapse }
  table + table { break-before: page }
  caption { text-align: left; font-size: 11pt; font-weight: bold; padding-bottom: 4pt; white-space: nowrap }
  tr { break-inside: avoid }
  th, td { border: 0.5pt solid #999; padding: 1.5pt 4pt; white-space: nowrap; vertical-align: bottom }
  thead th { font-weight: 600 }
  tbody th { font-weight: normal; text-align: right }
  .gyst-mod-left { text-align: left } .gyst-mod-center { text-align: center } .gyst-mod-right { text-align: right }
`;

/** Columns in sets that fit a page, each led by the first column. */
function bandsOf(pane: Pane, [first, ...others]: number[]): number[][] {
  const { sheet } = pane;
  const look = lookOf({ font: { size: 13 } }, pane.preferences.defaults);
  const room = PAGE_WIDTH - numberWidth(sheet, look) - labelWidth(sheet, look) - fittedWidth(sheet, first, look);
  const bands = [[first]];
  let used = 0;
  for (const column of others) {
    const width = fittedWidth(sheet, column, look);
    if (used > 0 && used + width > room) {
      bands.push([first]);
      used = 0;
    }
    bands.at(-1)!.push(column);
    used += width;
  }
  return bands;
}

/** Prints the whole view, or the highlighted rows of one that is too long, with the header on every page. */
export async function printView(pane: Pane): Promise<void> {
  const { session, selection, sheet, view } = pane;
  const { top, bottom } = selection.blocks.at(-1)!;
  const [from, to] =
    sheet.length <= MOST_ROWS || top === bottom ? [1, sheet.length] : [top, Math.min(bottom, sheet.length)];
  if (to - from >= MOST_ROWS) {
    return session.say(
      `A grid prints up to ${count(MOST_ROWS, "row")}. Highlight the rows to print, or use Export view.`,
    );
  }
  try {
    const rows = await session.read(view, [[from, to]]);
    const { model, cell } = session.payload;
    const title = `${cell?.name ? `${cell.name}: ` : ""}${model.name}, ${VIEW_TITLES[view]} view`;
    const bands = bandsOf(pane, filledColumns(pane, rows));
    const caption = (i: number): string =>
      bands.length > 1 ? `${title} (columns, part ${i + 1} of ${figure(bands.length)})` : title;
    document.querySelector(".gyst-PrintFrame")?.remove();
    const frame = el("iframe", {
      class: "gyst-PrintFrame",
      title: "Pages to print",
      "aria-hidden": "true",
      tabindex: -1,
    });
    document.body.append(frame);
    const paper = frame.contentDocument!;
    paper.head.append(el("title", {}, title), el("style", {}, STYLE));
    paper.body.append(...bands.map((columns, i) => tableOf(pane, rows, from, columns, caption(i))));
    frame.contentWindow!.print();
  } catch (error) {
    session.say(messageOf(error));
  }
}
