// The keys of a spreadsheet, in place of Lumino's, which take Ctrl+C for typing and never let Tab go.
import type { Pane } from "../grid/pane.js";
import { deleteRows, insertRows } from "./edits.js";
import { clearCells, fillDown, fillHighlight } from "./fill.js";
import { destination, enter, tab } from "./moves.js";

export const IS_MAC = /Mac|iPhone|iPad/.test(navigator.platform);

/** Ctrl, or Command on a Mac. Windows reports AltGr, which types letters, as Ctrl with Alt. */
export const isAccel = (event: KeyboardEvent | MouseEvent): boolean =>
  (IS_MAC ? event.metaKey : event.ctrlKey) && !event.altKey;

/** "Accel+z", "Shift+Tab", "F2". */
export const keystroke = (event: KeyboardEvent): string =>
  (isAccel(event) ? "Accel+" : "") +
  (event.shiftKey ? "Shift+" : "") +
  (event.key.length === 1 ? event.key.toLowerCase() : event.key);

function highlightAll(pane: Pane, { rows = false, columns = false }): void {
  const { anchor, reach, cursor } = pane.selection;
  pane.highlightBlock(
    { row: rows ? 1 : anchor.row, column: columns ? 0 : anchor.column },
    { row: rows ? Math.max(1, pane.sheet.length) : reach.row, column: columns ? pane.lastColumn : reach.column },
    { cursor },
  );
}

/** These keys zoom the page, except when whole rows are highlighted. */
const withWholeRows =
  (run: (pane: Pane) => void) =>
  (pane: Pane): boolean | void =>
    pane.selection.isWholeRows(pane.lastColumn) && run(pane);

/** While no cell is being edited. A handler gives false to leave the key to the browser. */
const COMMANDS: Record<string, (pane: Pane) => boolean | void> = {
  F2: (pane) => pane.editor.open("amending"),
  Delete: clearCells,
  Backspace: (pane) => (pane.selection.isOneCell && !IS_MAC ? pane.editor.open("typing", "") : clearCells(pane)),
  "Accel+d": fillDown,
  "Accel+a": (pane) => highlightAll(pane, { rows: true, columns: true }),
  "Shift+ ": (pane) => highlightAll(pane, { columns: true }),
  "Accel+ ": (pane) => highlightAll(pane, { rows: true }),
  "Accel++": withWholeRows(insertRows),
  "Accel+Shift++": withWholeRows(insertRows),
  "Accel+-": withWholeRows(deleteRows),
};

/** Whether the key was used. Keys that are not used go on to the session's view, and then to the text box. */
function onKey(pane: Pane, event: KeyboardEvent): boolean {
  const { editor, selection } = pane;
  const stroke = keystroke(event);
  if (stroke === "Enter") {
    if (editor.commit()) enter(pane);
    return true;
  }
  if (stroke === "Tab" || stroke === "Shift+Tab") return !editor.commit() || tab(pane, event.shiftKey);
  if (!editor.isOpen && Object.hasOwn(COMMANDS, stroke)) return COMMANDS[stroke](pane) !== false;
  if (editor.isOpen && (stroke === "Escape" || stroke === "Accel+z")) {
    editor.cancel();
    return true;
  }
  if (editor.isOpen && stroke === "Accel+Enter") {
    fillHighlight(pane);
    return true;
  }
  if (editor.isOpen && stroke === "Accel+d") return true;
  if (editor.isOpen && stroke === "F2") {
    editor.mode = editor.mode === "typing" ? "amending" : "typing";
    return true;
  }
  if (editor.mode === "amending" && !/^(ArrowUp|ArrowDown|Page)/.test(event.key)) return false;
  const to = destination(pane, event.key, isAccel(event), event.shiftKey ? selection.reach : selection.cursor);
  if (to && editor.commit()) pane.goTo(to, { extend: event.shiftKey });
  return to !== undefined;
}

export function listenToKeys(pane: Pane): void {
  pane.editor.input.addEventListener("keydown", (event) => {
    if (event.isComposing || event.altKey || !onKey(pane, event)) return;
    event.preventDefault();
    event.stopPropagation();
  });
}
