import type { Column } from "../../../shared/types.js";

/** What the codec needs to know of a view's columns. */
export type Layout = readonly Pick<Column, "label" | "type" | "decimals">[];

/** Each column's decimals, or -1 for text. */
export function decimalsOf(layout: Layout): Int32Array {
  return Int32Array.from(layout, ({ type, decimals }) => (type === "char" ? -1 : decimals));
}

/** A model's output breaks the contract. The message continues a sentence that starts with the entry point's name. */
export class OutputFault extends Error {}
