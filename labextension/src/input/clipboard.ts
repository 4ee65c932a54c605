import type { GridEdit } from "../../../src/shared/comm.js";
import { figure, messageOf } from "../../../src/shared/text.js";
import type { Pane } from "../grid/pane.js";
import type { Task } from "../model/queue.js";
import type { GridRow } from "../model/rows.js";
import { tabSeparated, type Copied } from "../model/tsv.js";
import { usesDecimalComma } from "../model/values.js";
import { clearCells } from "./edits.js";

const MOST_ROWS = 100_000;

let lastCopied: Copied | undefined;

const sameLines = (a: string, b: string): boolean => a.replaceAll("\r", "") === b.replaceAll("\r", "");

/** Several blocks give the cells where their rows and columns cross. */
function textOf(pane: Pane, rows: GridRow[], indexes: number[], withHeaders: boolean): string {
  const columns = indexes.map((index) => pane.sheet.columns[index]);
  const cells = rows.map((row) => indexes.map((index) => row.cells[index] ?? null));
  if (withHeaders) cells.unshift(columns.map(({ label }) => label));
  lastCopied = tabSeparated(cells, columns, usesDecimalComma());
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
  if (ranges.reduce((sum, [from, to]) => sum + to - from + 1, 0) > MOST_ROWS) {
    return session.say(`A grid copies up to ${figure(MOST_ROWS)} rows. For more, use Export view in its menu.`);
  }
  const here = ranges.flatMap(([from, to]) =>
    Array.from({ length: to - from + 1 }, (_, i) => pane.sheet.row(from + i)),
  );
  const highlighted = JSON.stringify(selection.blocks);
  try {
    if (data && here.every((row) => row !== undefined)) {
      data.setData("text/plain", textOf(pane, here, columns, withHeaders));
    } else {
      const rows = await session.read(pane.view, ranges);
      await browserClipboard("C").writeText(textOf(pane, rows, columns, withHeaders));
    }
    // Only what was copied may be cleared.
    if (cut && highlighted === JSON.stringify(selection.blocks)) clearCells(pane);
  } catch (error) {
    session.say(messageOf(error));
  }
}

function browserClipboard(key: string): Clipboard {
  if (navigator.clipboard) return navigator.clipboard;
  throw new Error(`On this connection the browser keeps the clipboard from menus. Press Ctrl+${key} instead.`);
}

/** The kernel reads the text, as it would a file, and the block becomes one edit. */
function paste(pane: Pane, pasted: string): void {
  const { session, view, selection } = pane;
  const { top, left, bottom, right } = selection.blocks.at(-1)!;
  const text = lastCopied && sameLines(lastCopied.text, pasted) ? lastCopied.exact : pasted;
  const at = { view, row: top };
  const run: Task["run"] = async ({ link }): Promise<GridEdit | void> => {
    const keys = pane.sheet.columns.map(({ key }) => key);
    const reply = await link.ask("paste", { key: session.payload.key ?? "", view, column: keys[left], text });
    let { columns, rows } = reply;
    if (reply.warnings.length > 0) session.say(reply.warnings.join(" "), "warning");
    if (rows.length === 0 || columns.length === 0) return;
    // One value fills the whole highlight.
    if (rows.length === 1 && columns.length === 1 && columns[0] === keys[left]) {
      columns = keys.slice(left, right + 1);
      rows = Array(Math.min(bottom - top + 1, MOST_ROWS)).fill(columns.map(() => reply.rows[0][0]));
    }
    const cells = rows.flatMap((values, i) =>
      columns.map((column, j) => ({ row: at.row + i, column, value: values[j] ?? null })),
    );
    return { kind: "cells", view, cells };
  };
  session.submit({ kind: "task", at, run });
}

export async function pasteFromMenu(pane: Pane): Promise<void> {
  try {
    paste(pane, await browserClipboard("V").readText());
  } catch {
    pane.session.say("The browser did not let the menu read the clipboard. Press Ctrl+V instead.");
  }
}

export function listenToClipboard(pane: Pane): void {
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
  listen("paste", (data) => data?.getData("text/plain") && paste(pane, data.getData("text/plain")));
}
