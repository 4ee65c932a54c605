// The sessions behind the outputs that a user can see. An output lasts until its cell runs again or is deleted.
import type { GridOrigin } from "../../src/shared/comm.js";
import { sourceHash } from "../../src/shared/hash.js";
import { GystError } from "../../src/engine/errors.js";
import type { SessionState } from "../../src/engine/session/state.js";
import type { FailedCall } from "./edit-point.js";

/** What the kernel remembers of an output. */
export interface Shown {
  state: SessionState;
  /** Absent when the session is not its cell's value, so that there is no code to change. */
  cell?: { hash: string; name?: string; failed?: FailedCall };
}

/** A loop can display sessions without end; beyond this many in a cell, the oldest are let go. */
const MOST_IN_A_CELL = 200;
const MOST_RETIRED = 200;

/** Outputs by key, by cell. Clients that send no cell ids have no grids, and share one entry. */
const visible = new Map<string, Map<string, Shown>>();
/** Outputs that Undo or Paste may bring back. They work for as long as something else keeps their session. */
const retired = new Map<string, { state: WeakRef<SessionState>; cell: Shown["cell"] }>();
let running = "";

function retire(outputs: Map<string, Shown>, keep = 0): void {
  for (const [key, { state, cell }] of outputs) {
    if (outputs.size <= keep) break;
    outputs.delete(key);
    retired.delete(key);
    retired.set(key, { state: new WeakRef(state), cell });
    if (retired.size > MOST_RETIRED) retired.delete(retired.keys().next().value!);
  }
}

/** Call it with an execute request's metadata before the cell runs, so that its old sessions can be freed. */
export function startCell({ cellId, deletedCells }: { cellId?: unknown; deletedCells?: unknown } = {}): void {
  running = typeof cellId === "string" ? cellId : "";
  for (const id of [running, ...(Array.isArray(deletedCells) ? deletedCells : [])]) {
    retire(visible.get(id) ?? new Map());
    visible.delete(id);
  }
}

export function remember(key: string, shown: Shown): void {
  const outputs = visible.get(running) ?? new Map<string, Shown>();
  // The cell that ran last comes last, and wins where two cells have the same output.
  visible.delete(running);
  visible.set(running, outputs.set(key, shown));
  retire(outputs, MOST_IN_A_CELL);
}

export function findShown(key: string): Shown | undefined {
  const shown = [...visible.values()].findLast((outputs) => outputs.has(key))?.get(key);
  if (shown) return shown;
  const old = retired.get(key);
  const state = old?.state.deref();
  return state && { state, cell: old?.cell };
}

export function requireShown(key: string): Shown {
  const shown = findShown(key);
  if (shown) return shown;
  throw new GystError("The kernel no longer holds this table. Run the cell again, and the cells that it depends on.");
}

/** An output whose cell's code may be changed: it must still be the code that ran. */
export function requireEditable({ key, source }: GridOrigin): Required<Shown> {
  const { state, cell } = requireShown(key);
  if (!cell) throw new GystError("This table is not its cell's result. End a cell with the session to work on it.");
  if (cell.hash !== sourceHash(source)) {
    throw new GystError("The cell's code has changed since this table was made. Run the cell, and then try again.");
  }
  return { state, cell };
}

/** For each result of an analysis, the hash of the cell that last showed it. */
export const resultCells = new WeakMap<object, string>();
