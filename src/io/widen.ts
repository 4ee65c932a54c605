import { CHUNK_ROWS, type Chunk, type ColumnKind } from "../engine/store/chunk.js";

let blanks: { numbers: Float64Array; texts: Uint32Array } | undefined;

/** A chunk with all of a view's columns. Those that `valuesOf` lacks share one array of blanks, and cost no memory. */
export function widen(
  { length, texts, blanks: blankRows }: Omit<Chunk, "columns">,
  kinds: readonly ColumnKind[],
  valuesOf: (column: number) => Chunk["columns"][number] | undefined,
): Chunk {
  if (!blanks || blanks.texts.length < length) {
    const size = Math.max(length, CHUNK_ROWS);
    blanks = { numbers: new Float64Array(size).fill(NaN), texts: new Uint32Array(size) };
  }
  const [numbers, codes] = [blanks.numbers.subarray(0, length), blanks.texts.subarray(0, length)];
  const columns = kinds.map(({ type }, column) => valuesOf(column) ?? (type === "char" ? codes : numbers));
  return { length, columns, texts, blanks: blankRows };
}
