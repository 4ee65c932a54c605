import type { GridEdit, PasteDoubt } from "../../../src/shared/comm.js";
import { formatCell } from "../../../src/shared/decimal.js";
import { figure, messageOf } from "../../../src/shared/text.js";
import type { Cell, Column } from "../../../src/shared/types.js";
import type { Pane } from "../grid/pane.js";
import { rowsIn, sizeOf } from "../model/edits.js";
import type { Task } from "../model/queue.js";
import type { GridRow } from "../model/rows.js";
import { tabSeparated, type Copied } from "../model/tsv.js";
import { usesDecimalComma } from "../model/values.js";
import { clearCells } from "./fill.js";

const MOST_ROWS = 100_000;

/** For whole rows, `whole` is the same rows with the columns that were out of view, which a model needs to go on. */
let lastCopied: (Copied & { whole?: { keys: string[]; text: string } }) | undefined;

const sameLines = (a: string, b: string): boolean => a.replaceAll("\r", "") === b.replaceAll("\r", "");

/** Several blocks give the cells where their rows and columns cross. */
function textOf(pane: Pane, rows: GridRow[], indexes: number[], withHeaders: boolean): string {
  const { sheet, selection } = pane;
  const table = (cells: readonly (readonly Cell[])[], columns: readonly Column[]): Copied =>
    tabSeparated(cells, (cell, i) => formatCell(cell, columns[i]), usesDecimalComma());
  const columns = indexes.map((index) => sheet.columns[index]);
  const cells = rows.map((row) => indexes.map((index) => row.cells[index]));
  if (withHeaders) cells.unshift(columns.map(({ label }) => label));
  lastCopied = table(cells, columns);
  if (!withHeaders && selection.isWholeRows(pane.lastColumn)) {
    const all = sheet.whole.columns;
    const whole = rows.map(({ allCells }) => all.map((_, index) => allCells?.[index] ?? null));
    lastCopied.whole = { keys: all.map(({ key }) => key), text: table(whole, all).exact };
  }
  return lastCopied.text;
}

/** Copies into a clipboard event if there is one and the rows are at hand, and otherwise asks the browser. */
export async function copy(
  pane: Pane,
  { cut = false, withHeaders = false },
  data?: DataTransfer | null,
): Promise<void> {
  const { session, selection } = pane;
  const { rows: ranges, columns } = selection;
  if (sizeOf(ranges) > MOST_ROWS) {
    return session.say(`A grid copies up to ${figure(MOST_ROWS)} rows. For more, use Export view in its menu.`);
  }
  const here = rowsIn(ranges).map((line) => pane.sheet.row(line));
  const highlighted = JSON.stringify(selection.blocks);
  try {
    if (data && here.every((row) => row !== undefined)) {
      data.setData("text/plain", textOf(pane, here, columns, withHeaders));
    } else {
      const rows = await pane.read(ranges);
      await browserClipboard("C").writeText(textOf(pane, rows, columns, withHeaders));
    }
    // Only what was copied may be cleared.
    if (cut && highlighted === JSON.stringify(selection.blocks)) clearCells(pane);
  } catch (error) {
    session.say(messageOf(error));
  }
}

export function browserClipboard(key: string): Clipboard {
  if (navigator.clipboard) return navigator.clipboard;
  throw new Error(`On this connection the browser keeps the clipboard from menus. Press Ctrl+${key} instead.`);
}

/** Asks what to do with a table that is in doubt. It calls `pasteAsIs` if the user wants that after all. */
export type DoubtHandler = (pane: Pane, text: string, doubt: PasteDoubt, pasteAsIs: () => void) => void;

/** The kernel reads the text, as it would a file, and the block becomes one edit. */
function paste(pane: Pane, pasted: string, onDoubt: DoubtHandler): void {
  const { session, view, selection, sheet } = pane;
  const { top, left, bottom, right } = selection.blocks.at(-1)!;
  const isOurs = !!lastCopied && sameLines(lastCopied.text, pasted);
  const { whole } = lastCopied ?? {};
  const isWhole = isOurs && left === 0 && String(whole?.keys) === String(sheet.whole.columns.map(({ key }) => key));
  const text = isWhole ? whole!.text : isOurs ? lastCopied!.exact : pasted;
  const keys = isWhole ? whole!.keys : sheet.columns.slice(left).map(({ key }) => key);
  const at = { view, row: sheet.numberOf(top) };
  const task = (mayAsk: boolean): Task => ({
    kind: "task",
    at,
    async run({ link }): Promise<GridEdit | void> {
      const reply = await link.ask("paste", {
        key: session.payload.key ?? "",
        view,
        column: keys[0],
        columns: keys,
        text,
      });
      let { columns, rows } = reply;
      if (reply.doubt && mayAsk) return onDoubt(pane, text, reply.doubt, () => session.submit(task(false)));
      if (reply.doubt?.refusal) throw new Error(reply.doubt.refusal);
      if (reply.warnings.length > 0) session.say(reply.warnings.join(" "), "warning");
      if (rows.length === 0 || columns.length === 0) return;
      const line = at.row ? pane.sheet.lineOf(at.row) : undefined;
      if (line === undefined) throw new Error("Nothing was pasted, because the cursor is not in a row. Click in one.");
      // One value fills the whole highlight, but for the lines between plots.
      if (rows.length === 1 && columns.length === 1 && columns[0] === keys[0]) {
        columns = keys.slice(0, right - left + 1);
        rows = Array.from({ length: Math.min(bottom - top + 1, MOST_ROWS) }, (_, i) =>
          columns.map(() => (top < bottom && pane.sheet.isBetweenPlots(line + i) ? null : reply.rows[0][0])),
        );
      }
      const cells = rows.flatMap((values, i) =>
        columns.map((column, j) => ({ row: line + i, column, value: values[j] ?? null })),
      );
      return pane.sheet.editOf({ kind: "cells", view, cells });
    },
  });
  session.submit(task(!isOurs));
}

export async function pasteFromMenu(pane: Pane, onDoubt: DoubtHandler): Promise<void> {
  try {
    paste(pane, await browserClipboard("V").readText(), onDoubt);
  } catch {
    pane.session.say("The browser did not let the menu read the clipboard. Press Ctrl+V instead.");
  }
}

export function listenToClipboard(pane: Pane, onDoubt: DoubtHandler): void {
  const { editor } = pane;
  const listen = (type: "copy" | "cut" | "paste", handle: (data: DataTransfer | null) => unknown): void =>
    editor.input.addEventListener(type, (event) => {
      event.stopPropagation();
      // An open editor takes plain text, but a block of cells belongs to the grid.
      const isBlock = type === "paste" && /[\t\n]/.test(event.clipboardData?.getData("text/plain").trim() ?? "");
      if (editor.isOpen && !isBlock) return;
      event.preventDefault();
      editor.cancel();
      void handle(event.clipboardData);
    });
  listen("copy", (data) => copy(pane, {}, data));
  listen("cut", (data) => copy(pane, { cut: true }, data));
  listen("paste", (data) => data?.getData("text/plain") && paste(pane, data.getData("text/plain"), onDoubt));
}
