import { blankColumn } from "./blank-column.js";
import type { Chunk, ColumnKind } from "./chunk.js";

/** A chunk with all of a view's columns. Those that `valuesOf` lacks are blank, and cost no memory. */
export function widen(
  { length, texts, blanks }: Omit<Chunk, "columns">,
  kinds: readonly ColumnKind[],
  valuesOf: (column: number) => Chunk["columns"][number] | undefined,
): Chunk {
  const columns = kinds.map(({ type }, column) => valuesOf(column) ?? blankColumn(type === "char", length));
  return { length, columns, texts, blanks };
}
