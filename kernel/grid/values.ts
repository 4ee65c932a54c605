import { GystError } from "../../src/engine/errors.js";
import type { Cell, Column } from "../../src/shared/types.js";

/** In code the model has the last word, but a grid refuses what the model's notes put out of range. */
export function requireInRange(cell: Cell, { label, min, max }: Column, place: string): void {
  if (typeof cell !== "number" || (cell >= (min ?? cell) && cell <= (max ?? cell))) return;
  const range = min === undefined ? `at most ${max}` : max === undefined ? `at least ${min}` : `from ${min} to ${max}`;
  throw new GystError(
    `${place}, column "${label}": ${cell} is out of range. Give a value ${range.replace(/^at/, "of at")}.`,
  );
}
