import type { ActionOptions } from "../../../src/shared/action-options.js";
import { askPathToRead, askPathToWrite } from "../dialogs/files.js";
import { askFormat } from "../dialogs/format.js";
import { showHelp } from "../dialogs/help.js";
import { showAsTable } from "../dialogs/table.js";
import { copy, pasteFromMenu } from "../input/clipboard.js";
import { clearCells, deleteRows, fitColumns, insertRows } from "../input/edits.js";
import { blockOf } from "../model/selection.js";
import { act } from "./actions.js";
import { popUp, type MenuItem } from "./popup.js";
import { printView } from "./print.js";
import type { Frame } from "./frame.js";

const formatItem = ({ pane }: Frame): MenuItem => ({
  label: "Format…",
  run: () => askFormat(pane),
});

export function openMainMenu(view: Frame, under: HTMLElement): void {
  const { pane, session, services } = view;
  if (!pane.editor.commit()) return;
  const isEnabled = !session.obstacle;
  const file = (label: string, kind: "open" | "read" | "save" | "write"): MenuItem => ({
    label,
    isEnabled,
    async run() {
      const path = await (kind === "open" || kind === "read"
        ? askPathToRead(kind, pane, services)
        : askPathToWrite(kind, pane, services));
      if (path) act(pane, { kind, path });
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
      { label: "Paste", keys: "Accel V", isEnabled, run: () => pasteFromMenu(pane) },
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
    [{ label: "Autofit columns", run: () => fitColumns(pane, selection.columns) }, formatItem(view)],
  ];
  popUp(groups, x, y, () => pane.focus());
}
