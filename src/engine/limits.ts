import { totalmem } from "node:os";
import process from "node:process";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { count, figure } from "../shared/text.js";
import { GystError } from "./errors.js";

/** The most rows in one view. */
export const MAX_ROWS = 50_000_000;

/** The most combinations in one `vary`, or in one set of regimes. */
export const MAX_COMBINATIONS = 1_000_000;

/** About what the label of one combination takes on the heap. */
export const LABEL_BYTES = 200;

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

/**
 * Refuses work that would need more of the JavaScript heap than is left. Running out would end the process, and a
 * kernel's variables with it. `subject` completes "... would not fit in memory".
 */
export function requireHeap(bytes: number, subject: string, remedy: string): void {
  const room = (): number => 0.8 * getHeapStatistics().heap_size_limit - getHeapStatistics().used_heap_size;
  if (bytes < 2 ** 20 || bytes <= room()) return;
  // Much of what is in use may be garbage, which only a collection tells apart.
  setFlagsFromString("--expose-gc");
  (runInNewContext("gc") as () => void)();
  if (bytes <= room()) return;
  const megabytes = (size: number): string => `${figure(Math.max(0, Math.round(size / 2 ** 20)))} MB`;
  throw new GystError(
    `${subject} would not fit in memory: about ${megabytes(bytes)}, with ${megabytes(room())} free. ${remedy}`,
  );
}
