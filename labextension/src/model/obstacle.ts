import type { SessionPayload } from "../../../src/shared/payload.js";
import type { Notice } from "../notice.js";
import type { NotebookCell } from "../notebook/cell.js";
import { isStale, staleRemedy } from "../notebook/stale.js";
import type { EditQueue } from "./queue.js";

interface SessionStatus {
  readonly cell?: NotebookCell;
  readonly payload: Pick<SessionPayload, "cell" | "failure">;
  readonly queue: Pick<EditQueue, "isUnanswered" | "isBusy">;
  readonly isResult: boolean;
  readonly isTrusted: boolean;
  readonly isLive?: boolean;
  travel?(direction: "undo"): void;
}

export const STALE = "This table is stale: one that it was made from has been edited. Run the stale cells first.";

const readOnly = (text: string, remedy?: Notice["remedy"]): Notice => ({ tone: "info", text, remedy });

/** Why a grid cannot write code now, if it cannot. No remedy runs anything until its button is pressed. */
export function obstacleOf(session: SessionStatus): Notice | undefined {
  const { cell, payload, queue } = session;
  if (!cell) return readOnly("Read-only here. A table can be edited under its cell in a notebook.");
  if (!cell.isSupported) {
    return readOnly(
      "Read-only: editing needs JupyterLab 4.3 or Notebook 7.3, or later. Update Jupyter, or edit the code.",
    );
  }
  // Edits wait for the run to end.
  if (cell.isRunning && session.isResult) return undefined;
  const runAll = { label: "Run this cell and those above", run: () => cell.runWithAbove() };
  if (!session.isTrusted) {
    return readOnly("This output is not trusted. To edit it, read the notebook's code and then run it.", runAll);
  }
  if (queue.isUnanswered && !queue.isBusy) {
    const undo = { label: "Undo the change", run: () => session.travel?.("undo") };
    return { tone: "error", text: "The cell failed after the last change, and gave no table.", remedy: undo };
  }
  if (!payload.cell) {
    return readOnly(
      payload.failure
        ? "Read-only: these rows come from other code. Fix them there."
        : "Read-only: this table is not its cell's result. End a cell with the session to edit it.",
    );
  }
  if (session.isLive === false) {
    const reason = cell.link.isUp ? "The kernel does not hold this table." : "No kernel is connected.";
    return readOnly(`${reason} To edit, run the code that makes it.`, runAll);
  }
  if (isStale(cell)) return { tone: "warning", text: STALE, remedy: staleRemedy(cell) };
  if (cell.isLocked) return readOnly("Read-only: this cell is locked against editing.");
  if (!queue.isUnanswered && cell.hash !== payload.cell.hash) {
    const run = { label: "Run this cell", run: () => cell.run() };
    return readOnly("The code has changed since this table was made. To edit, run the cell.", run);
  }
  return undefined;
}
