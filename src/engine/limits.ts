import { totalmem } from "node:os";
import process from "node:process";
import { count, GystError } from "./errors.js";

/** The most rows in one view. */
export const MAX_ROWS = 50_000_000;

/** The most combinations in one `vary`. */
export const MAX_COMBINATIONS = 1_000_000;

/** The most bytes that a model may print in one action before it is stopped. */
export const MAX_PRINTED_BYTES = 64 * 2 ** 20;

/** How much of that is passed on. */
export const SHOWN_PRINTED_BYTES = 2 ** 20;

let memory: number | undefined;

/** The most rows of this many columns: `MAX_ROWS`, or fewer if they would fill half of the machine's memory. */
export function rowLimit(columnCount: number): number {
  memory ??= Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(MAX_ROWS, Math.floor(memory / 2 / (8 * columnCount)));
}

/** `subject` completes "... would make more than N rows". */
export function tooManyRows(subject: string, columnCount: number, remedy: string): GystError {
  const limit = rowLimit(columnCount);
  const reason = limit < MAX_ROWS ? "the most that fit in half of this machine's memory" : "the limit for one view";
  return new GystError(`${subject} would make more than ${count(limit, "row")}, ${reason}. ${remedy}`);
}
