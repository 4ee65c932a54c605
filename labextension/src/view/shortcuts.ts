// The application's shortcuts are all off inside a view. These are the few that pass, and the view's own.
import { showHelp } from "../dialogs/help.js";
import { keystroke } from "../input/keys.js";
import { openContextMenu } from "./menus.js";
import { printView } from "./print.js";
import type { Frame } from "./frame.js";

/** A save waits this long for edits to run. After that it saves what there is, and again when they have. */
const PATIENCE_MS = 3000;

async function save({ pane, session, services: { app } }: Frame): Promise<void> {
  const panel = session.cell?.panel;
  const saveNow = (): Promise<unknown> =>
    !panel || app.shell.currentWidget === panel ? app.commands.execute("docmanager:save") : panel.context.save();
  pane.editor.commit();
  const timer = setTimeout(saveNow, PATIENCE_MS);
  await session.queue.idle();
  clearTimeout(timer);
  await saveNow();
}

async function runCell(view: Frame, advance: boolean): Promise<void> {
  const { cell, queue } = view.session;
  if (!cell || !view.pane.editor.commit()) return;
  await queue.idle();
  if (!advance || view.maximizer.isOpen || !view.hasFocus) return void cell.run();
  cell.focus();
  await view.services.app.commands.execute("notebook:run-cell-and-select-next");
}

function leave(view: Frame): void {
  const { pane, session, maximizer } = view;
  pane.editor.cancel();
  pane.selection.release();
  pane.onSelection();
  session.say();
  if (session.cell && !maximizer.isOpen) session.cell.focus();
  else view.node.focus({ preventScroll: true });
}

const SHORTCUTS: Record<string, (view: Frame) => unknown> = {
  Escape: leave,
  F1: (view) => showHelp(view.pane),
  "Shift+F10": (view) => view.pane.editor.commit() && openContextMenu(view),
  "Shift+Enter": (view) => runCell(view, true),
  "Accel+Enter": (view) => runCell(view, false),
  "Accel+s": save,
  "Accel+p": (view) => view.pane.editor.commit() && printView(view.pane),
  "Accel+z": (view) => view.session.travel("undo"),
  "Accel+y": (view) => view.pane.editor.isOpen || view.session.travel("redo"),
  "Accel+Shift+z": (view) => view.pane.editor.isOpen || view.session.travel("redo"),
};

export function listenToShortcuts(view: Frame): void {
  // On a wrapper this does nothing: the notebook's shortcuts match the focused element before Lumino looks above it.
  view.node.addEventListener("focusin", ({ target }) => ((target as HTMLElement).dataset.lmSuppressShortcuts = "true"));
  view.node.addEventListener("keydown", (event) => {
    const stroke = keystroke(event);
    if (event.isComposing || event.altKey || !Object.hasOwn(SHORTCUTS, stroke)) return;
    event.preventDefault();
    event.stopPropagation();
    void SHORTCUTS[stroke](view);
  });
}
