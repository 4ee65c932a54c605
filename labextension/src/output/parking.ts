// Running a cell destroys its outputs. Meanwhile its view waits in the same place on the page, still taking keys,
// so its cursor, scroll, focus, height and open editor are simply never lost.
import { el, moveInto } from "../dom.js";
import type { NotebookCell } from "../notebook/cell.js";
import type { SessionView } from "../view/session-view.js";

const parked = new WeakMap<NotebookCell, { view: SessionView; vacate(): void }>();

/**
 * Keeps the keyboard in a cell whose grid has gone. Someone who is still typing values would otherwise be giving
 * notebook commands, such as M for Markdown and D, D for Delete. Escape or a click gives the keyboard back.
 */
export function catchKeys(cell: NotebookCell): void {
  if (cell.isGone) return;
  const attributes = { class: "gyst-Announcer", tabindex: -1, "data-lm-suppress-shortcuts": true };
  const catcher = el("div", attributes, "The table has gone. Press Escape to go back to the notebook.");
  catcher.addEventListener("keydown", ({ key }) => key === "Escape" && cell.focus());
  catcher.addEventListener("blur", () => queueMicrotask(() => document.activeElement === catcher || catcher.remove()));
  cell.widget.node.append(catcher);
  catcher.focus({ preventScroll: true });
}

export function park(cell: NotebookCell, view: SessionView): void {
  const spot = el("div", { class: "jp-OutputArea-output gyst-Output" });
  const prompt = el("div", { class: "jp-OutputPrompt jp-OutputArea-prompt" });
  const lot = el("div", { class: "jp-OutputArea-child gyst-Parking" }, prompt, spot);
  cell.widget.outputArea.node.append(lot);
  moveInto(spot, view.seat);

  const vacate = (): void => {
    parked.delete(cell);
    cell.changed.disconnect(checkSoon);
    lot.remove();
  };
  const check = (): void => {
    if (parked.get(cell)?.vacate !== vacate) return;
    // An edit that made the cell fail with no table must leave the grid, from which it can be undone.
    const isNeeded = cell.isRunning || (view.session.queue.isUnanswered && !cell.hasNoOutputs);
    if (isNeeded && !cell.isGone) return;
    if (view.hasFocus) catchKeys(cell);
    view.dispose();
    vacate();
  };
  // A cell is cleared first, and marked as running just after.
  const checkSoon = (): void => queueMicrotask(check);
  parked.set(cell, { view, vacate });
  cell.changed.connect(checkSoon);
  checkSoon();
}

/** Moves the view that waits in a cell, if there is one, into its new output. */
export function unpark(cell: NotebookCell, output: HTMLElement): SessionView | undefined {
  const waiting = parked.get(cell);
  if (waiting) moveInto(output, waiting.view.seat);
  waiting?.vacate();
  return waiting?.view;
}
