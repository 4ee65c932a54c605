import { count } from "../../shared/text.js";
import { rowLimit, tooManyRows } from "../limits.js";
import type { Chunk } from "../store/chunk.js";
import { RowsBuilder } from "../store/lines.js";
import { filledPositions, idsOf, isBlank, segmentsOf, slice, viewOf } from "../store/view.js";
import { afterStep, columnsOf, type SessionState } from "./state.js";
import type { Step } from "./steps.js";

export interface Entry {
  action: "enter" | "read";
  /** For `read`, the file's name without its folder. */
  file?: string;
  /** For `enter` with text: the text, and the line of it (from 0) behind each row, or -1. */
  table?: string;
  tableLines?: ArrayLike<number>;
  /** For a table that was written with its history. Its first block counts as having a blank line before it. */
  history?: Pick<Step, "descent" | "ledger">;
  visits?: Step["visits"];
  warnings?: readonly string[];
}

/** Adds rows below those of the active view (as a new block, outside the Stand view), and selects them. */
export function appendRows(state: SessionState, chunks: readonly Chunk[], entry: Entry): SessionState {
  const view = state.active;
  const columns = columnsOf(state);
  const before = state.views[view];
  const separated = view !== "stand" && chunks.length > 0 && !isBlank(before, before.length - 1);
  const separator = separated || (view !== "stand" && entry.history) ? new RowsBuilder(columns).add([]).finish() : [];
  const added = viewOf(segmentsOf([...separator, ...chunks], state.nextId, false));
  if (before.length + added.length > rowLimit(columns.length)) {
    throw tooManyRows("This table", columns.length, "Split it, and project each part in a session of its own.");
  }
  let tableLines: Int32Array | undefined;
  if (entry.tableLines) {
    tableLines = new Int32Array(added.length).fill(-1);
    tableLines.set(entry.tableLines, separator.length);
  }
  const text = `${entry.action} ${count(added.length - added.blankCount, "row")}${entry.file ? ` from ${entry.file}` : ""}`;
  return afterStep(
    state,
    {
      action: entry.action,
      view,
      text,
      count: added.length,
      table: entry.table,
      tableLines,
      ...entry.history,
      ...(entry.visits && { visits: entry.visits }),
    },
    {
      rows: viewOf([...before.segments, ...slice(added, separated ? 0 : separator.length)]),
      selection: idsOf(added, filledPositions(added)),
      warnings: entry.warnings,
    },
  );
}
