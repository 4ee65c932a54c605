import { arrangementWords } from "../../../src/shared/shown-rows.js";
import { count, figure, messageOf } from "../../../src/shared/text.js";
import { VIEW_TITLES } from "../../../src/shared/types.js";
import { el } from "../dom.js";
import { textWidth } from "../grid/measure.js";
import type { Pane } from "../grid/pane.js";
import { filledColumns, tableOf } from "../grid/table.js";
import type { GridRow } from "../model/rows.js";

const MOST_ROWS = 10_000;
/** A landscape page of A4 or US Letter inside its margins, in pixels. */
const PAGE_WIDTH = 950;
/** As in the style below: the widest type of a cell, and its padding and border. */
const FONT = "600 8pt sans-serif";
const CELL_MARGIN = 12;

// A blank frame has no doctype, and there a table does not inherit its type unless told to.
const STYLE = `
  @page { size: landscape; margin: 12mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif } }
  body { margin: 0; font: 8pt sans-serif; color: black }
  table { border-collapse: collapse; font: inherit }
  table + table { break-before: page }
  caption { text-align: left; font-size: 11pt; font-weight: bold; padding-bottom: 4pt; white-space: nowrap }
  tr { break-inside: avoid }
  .gyst-mod-startsRun > * { border-top: 1.5pt solid black }
  th, td { border: 0.5pt solid #999; padding: 1.5pt 4pt; white-space: nowrap; vertical-align: bottom }
  thead th { font-weight: 600 }
  tbody th { font-weight: normal; text-align: right }
  .gyst-mod-left { text-align: left } .gyst-mod-center { text-align: center } .gyst-mod-right { text-align: right }
`;

/** Columns in sets that fit a page, each led by those that name a row. */
function bandsOf(pane: Pane, rows: readonly GridRow[], columns: number[]): number[][] {
  const { sheet } = pane;
  const widest = (texts: string[]): number =>
    texts.reduce((most, text) => Math.max(most, textWidth(text, FONT)), 0) + CELL_MARGIN;
  const widthOf = (column: number): number =>
    widest([...sheet.columns[column].lines, ...rows.map((row) => sheet.text(row, column))]);
  const names = widest(["Row", String(sheet.whole.length)]) + widest(rows.map(({ label = "" }) => label));
  const leading = columns.filter((column) => column === 0 || pane.columns.plan.pinned.includes(sheet.indexes[column]));
  const others = columns.filter((column) => !leading.includes(column));
  const taken = leading.reduce((sum, column) => sum + widthOf(column), names);
  const room = PAGE_WIDTH - taken;
  const bands = [[...leading]];
  let used = 0;
  for (const column of others) {
    const width = widthOf(column);
    if (used > 0 && used + width > room) {
      bands.push([...leading]);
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
    const rows = await pane.read([[from, to]]);
    const { model, cell } = session.payload;
    const arranged = arrangementWords(pane.order.applied ?? {}, sheet.roles);
    const title = `${cell?.name ? `${cell.name}: ` : ""}${model.name}, ${VIEW_TITLES[view]} view${arranged && `. ${arranged}`}`;
    const bands = bandsOf(pane, rows, filledColumns(pane, rows));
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
