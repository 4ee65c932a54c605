// The columns by which a written table keeps its runs apart and its history whole. docs/files.md describes them.
import { REGIME } from "../../engine/session/labels.js";
import type { WrittenOperation } from "../../engine/session/steps.js";
import { fold } from "../../shared/names.js";
import type { Label } from "../../shared/types.js";
import type { OutputColumn } from "../write/writer.js";

const column = (key: string, label: string, type: "char" | "int"): OutputColumn & { key: string } => ({
  key,
  label,
  type,
  decimals: 0,
});

export const REGIME_COLUMN = column(REGIME, "Regime", "char");

/** A row's number, and that of the row that it came from. Blocks have `GYST Block` for the first. */
export const ROW_COLUMN = column("gystRow", "GYST Row", "int");
export const FROM_COLUMN = column("gystFrom", "GYST From", "int");

/** As JSON: a `RowRecord`. */
export const RECORD_COLUMN = column("gystRecord", "GYST Record", "char");

/** What is new since the row that this one came from. */
export interface RowRecord {
  label?: Label;
  done?: WrittenOperation[];
}

/** Whether a header is one of ours, which the model has no column for. */
export function isHistoryHeader(name: string, names: readonly string[]): boolean {
  if (!names.some((other) => fold(other) === fold(FROM_COLUMN.key))) return false;
  return (
    /^varied/i.test(name) ||
    [REGIME_COLUMN, ROW_COLUMN, FROM_COLUMN, RECORD_COLUMN].some(({ key }) => fold(key) === fold(name))
  );
}

/** The start of a note about the row before, which stands among the operations to keep its place in their order. */
export const NOTHING_DONE: WrittenOperation = { age: null, endAge: null, treatments: {}, removals: {} };
