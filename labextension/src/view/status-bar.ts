// The line under a grid: what the highlight adds up to, how the rows are arranged, and the columns out of view.
import { shownCell } from "../../../src/shared/decimal.js";
import { withoutUnit } from "../../../src/shared/names.js";
import { arrangementWords, GAP } from "../../../src/shared/shown-rows.js";
import { count, figure } from "../../../src/shared/text.js";
import { button, el, setText } from "../dom.js";
import type { Pane } from "../grid/pane.js";
import { arrangementOf, clearArrangement, reapply } from "../input/arrange.js";
import { rowsIn, sizeOf } from "../model/edits.js";
import type { GridRow } from "../model/rows.js";
import type { Frame } from "./frame.js";

const MOST_ROWS_ADDED = 100_000;
/** Rows that are still in the kernel are sent for once the highlight has been still for this long. */
const STILL_MS = 300;

/** "Count 3 · Sum 1,250 · Mean 416.67", of the values in full. `rows` are those of the highlight's lines, in order. */
function totalsOf({ sheet, selection }: Pane, rows: readonly GridRow[]): string {
  const { blocks, columns } = selection;
  let [filled, numbers, sum, decimals] = [0, 0, 0, 0];
  rowsIn(selection.rows).forEach((line, i) => {
    for (const column of columns) {
      const cell = rows[i].cells[column];
      const holds = blocks.some(
        (each) => each.top <= line && line <= each.bottom && each.left <= column && column <= each.right,
      );
      if (cell === null || !holds) continue;
      filled++;
      if (typeof cell === "number")
        [numbers, sum, decimals] = [numbers + 1, sum + cell, Math.max(decimals, sheet.decimalsOf(column))];
    }
  });
  const shown = (value: number, places: number): string => shownCell(value, { decimals: places, grouped: true });
  const amounts = numbers > 0 ? [`Sum ${shown(sum, decimals)}`, `Mean ${shown(sum / numbers, decimals + 1)}`] : [];
  return [`Count ${figure(filled)}`, ...amounts].join(" · ");
}

function arrangedWords(pane: Pane): string {
  const { sheet, order, session } = pane;
  if (!order.applied)
    return session.isLive && Object.keys(arrangementOf(pane)).length > 0 ? "Sorting and filtering…" : "";
  const rows = sheet.order!.reduce((sum, row) => sum + Number(row !== GAP), 0);
  const shown = order.applied.filter ? `: ${count(rows, "row")} shown` : "";
  return `${arrangementWords(order.applied, sheet.roles)}${shown}${order.isOutdated ? ", before the last edits" : ""}`;
}

export class StatusBar {
  readonly node: HTMLElement;
  private readonly totals = el("span", { class: "gyst-Totals" });
  private readonly arranged = el("span", { class: "gyst-Arranged" });
  private readonly reapply: HTMLElement;
  private readonly clear: HTMLElement;
  private readonly unfold: HTMLElement;
  private timer?: number;

  constructor(private readonly view: Frame) {
    const tool = (label: string, run: (pane: Pane) => void, title: string): HTMLElement =>
      button([label], () => view.pane.editor.commit() && (run(view.pane), view.pane.focus()), { title });
    this.reapply = tool("Reapply", reapply, "Sort and filter the rows as they are now");
    this.clear = tool("Clear", clearArrangement, "Show every row, in its own order");
    const toggle = (pane: Pane): void => {
      pane.columns.isUnfolded = !pane.columns.isUnfolded;
      view.update();
    };
    this.unfold = tool("", toggle, "The model's own bookkeeping, blank optional columns, and any that you hid");
    this.node = el(
      "div",
      { class: "gyst-StatusBar" },
      this.arranged,
      this.reapply,
      this.clear,
      this.totals,
      this.unfold,
    );
  }

  update(): void {
    const { pane, session } = this.view;
    const away = pane.columns.countAway(session.format);
    setText(this.arranged, arrangedWords(pane));
    this.reapply.hidden = !pane.order.isOutdated;
    this.clear.hidden = Object.keys(arrangementOf(pane)).length === 0;
    this.unfold.hidden = away === 0;
    setText(
      this.unfold,
      pane.columns.isUnfolded ? `Fold away ${count(away, "column")}` : `Show ${count(away, "more column")}`,
    );
    clearTimeout(this.timer);
    setText(this.totals, this.aboutHighlight(pane));
  }

  private aboutHighlight(pane: Pane): string {
    const { sheet, selection } = pane;
    if (!selection.isPointed) return "";
    if (selection.isOneCell) {
      const { row, column } = selection.cursor;
      const full = sheet.unrounded(sheet.row(row), column);
      return full ? `${withoutUnit(sheet.columns[column].label)} is ${full}` : "";
    }
    if (sizeOf(selection.rows) > MOST_ROWS_ADDED) return `Totals are given for up to ${count(MOST_ROWS_ADDED, "row")}`;
    const rows = rowsIn(selection.rows).map((line) => sheet.row(line));
    if (rows.every((row) => row !== undefined)) return totalsOf(pane, rows);
    const timer = (this.timer = window.setTimeout(async () => {
      const highlighted = JSON.stringify(selection.blocks);
      const read = await pane.read(selection.rows).catch(() => undefined);
      if (timer !== this.timer || highlighted !== JSON.stringify(selection.blocks)) return;
      setText(this.totals, read ? totalsOf(pane, read) : "Run the cell to add up these rows");
    }, STILL_MS));
    return "Adding up…";
  }
}
