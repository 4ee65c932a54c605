import type { ActionOptions } from "../../../src/shared/action-options.js";
import { withoutUnit } from "../../../src/shared/names.js";
import { askPathToRead, askPathToWrite } from "../dialogs/files.js";
import { askFilter } from "../dialogs/filter.js";
import { askFormat } from "../dialogs/format.js";
import { showHelp } from "../dialogs/help.js";
import { showAsTable } from "../dialogs/table.js";
import { copy, pasteFromMenu } from "../input/clipboard.js";
import { changeDecimals, hideColumns, keysToUnhide, sortBy, unhideColumns } from "../input/arrange.js";
import { deleteRows, fitColumns, insertRows } from "../input/edits.js";
import { clearCells, fillDown } from "../input/fill.js";
import { blockOf } from "../model/selection.js";
import { act } from "./actions.js";
import { askAboutPaste, askNewCell } from "./dialog-cells.js";
import { popUp, type MenuItem } from "./popup.js";
import { printView } from "./print.js";
import type { Frame } from "./frame.js";

const formatItem = ({ pane }: Frame): MenuItem => ({
  label: "Format…",
  run: () => askFormat(pane),
});

function arrangingItems({ pane }: Frame): MenuItem[] {
  const name = withoutUnit(pane.sheet.columns[pane.selection.cursor.column].label);
  return [
    { label: `Sort by ${name}, ascending`, run: () => sortBy(pane, "ascending") },
    { label: `Sort by ${name}, descending`, run: () => sortBy(pane, "descending") },
    { label: "Filter…", run: () => askFilter(pane) },
  ];
}

function columnItems(view: Frame): MenuItem[] {
  const { pane } = view;
  const { sheet, selection } = pane;
  const hasNumbers = selection.columns.some((column) => sheet.columns[column].type !== "char");
  return [
    { label: "More decimals", isEnabled: hasNumbers, run: () => changeDecimals(pane, 1) },
    { label: "Fewer decimals", isEnabled: hasNumbers, run: () => changeDecimals(pane, -1) },
    { label: "Hide columns", run: () => hideColumns(pane) },
    { label: "Unhide columns", isEnabled: keysToUnhide(pane).length > 0, run: () => unhideColumns(pane) },
    { label: "Autofit columns", run: () => fitColumns(pane, selection.columns) },
    formatItem(view),
  ];
}

export function openMainMenu(view: Frame, under: HTMLElement): void {
  const { pane, session, services } = view;
  if (!pane.editor.commit()) return;
  const isEnabled = !session.obstacle;
  const { cell, model } = session.payload;
  const file = (label: string, kind: "open" | "read" | "save" | "write"): MenuItem => ({
    label,
    isEnabled,
    async run() {
      const path = await (kind === "open" || kind === "read"
        ? askPathToRead(kind, pane, services)
        : askPathToWrite(kind, session.cell!, cell?.name ?? model.name, services));
      if (path && kind === "read") await askNewCell(pane, kind, { kind, path });
      else if (path) act(pane, { kind, path });
    },
  });
  const option = (label: string, isChecked: boolean, options: ActionOptions): MenuItem => ({
    label,
    isEnabled,
    isChecked,
    run: () => session.submit({ kind: "options", options }),
  });
  const { overwrite, intermediate, onError } = session.options;
  const { left, bottom } = under.getBoundingClientRect();
  const groups = [
    [
      file("Read data file…", "read"),
      file("Open session…", "open"),
      file("Save session…", "save"),
      file("Export view…", "write"),
    ],
    [
      option("Overwrite existing rows", overwrite, { overwrite: !overwrite }),
      option("Show intermediate output", intermediate, { intermediate: !intermediate }),
      option("Skip rows that the model refuses", onError === "skip", {
        onError: onError === "skip" ? "throw" : "skip",
      }),
    ],
    arrangingItems(view),
    [
      formatItem(view),
      { label: "Show as plain table", run: () => showAsTable(pane) },
      { label: "Print view…", keys: "Accel P", run: () => printView(pane) },
      { label: "Help", keys: "F1", run: () => showHelp(pane) },
    ],
  ];
  const focused = document.activeElement as HTMLElement;
  popUp(groups, left, bottom, () => focused.focus({ preventScroll: true }));
}

/** With no point, it opens at the cursor. */
export function openContextMenu(view: Frame, point?: { x: number; y: number }): void {
  const { pane, session } = view;
  const { canvas, selection } = pane;
  const isEnabled = !session.obstacle;
  const corner = canvas.node.getBoundingClientRect();
  const box = canvas.boxOf(blockOf(selection.cursor));
  const { x, y } = point ?? { x: corner.left + box.left, y: corner.top + box.top + box.height };
  const groups = [
    [
      { label: "Cut", keys: "Accel X", isEnabled, run: () => copy(pane, { cut: true }) },
      { label: "Copy", keys: "Accel C", run: () => copy(pane, {}) },
      { label: "Copy with headers", run: () => copy(pane, { withHeaders: true }) },
      { label: "Paste", keys: "Accel V", isEnabled, run: () => pasteFromMenu(pane, askAboutPaste) },
      { label: "Fill down", keys: "Accel D", isEnabled, run: () => fillDown(pane) },
      { label: "Clear", keys: "Delete", isEnabled, run: () => clearCells(pane) },
    ],
    [
      { label: "Insert rows above", isEnabled, run: () => insertRows(pane) },
      { label: "Delete rows", isEnabled, run: () => deleteRows(pane) },
    ],
    [
      { label: "Undo", keys: "Accel Z", isEnabled: session.canTravel("undo"), run: () => session.travel("undo") },
      { label: "Redo", keys: "Accel Y", isEnabled: session.canTravel("redo"), run: () => session.travel("redo") },
    ],
    arrangingItems(view),
    columnItems(view),
  ];
  popUp(groups, x, y, () => pane.focus());
}
