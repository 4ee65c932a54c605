import type { Cell, Column } from "../../shared/types.js";
import { textAt, type Texts } from "./texts.js";

/** A blank among scaled numbers. */
export const SCALED_BLANK = -2147483648;

/** Numbers, with NaN for a blank; text, as codes into `texts`; or numbers times their column's scale. */
export type Values = Float64Array | Uint32Array | Int32Array;

/** Rows stored by column. Never changed once made, so any number of sessions can share one. */
export interface Chunk {
  readonly length: number;
  readonly columns: readonly Values[];
  /** The power of ten that makes each column's numbers whole. Only a model's output is stored scaled. */
  readonly scales?: readonly number[];
  readonly texts: Texts;
  /** The rows in which every cell is blank, in order. */
  readonly blanks: Uint32Array;
}

/** Rows stored one after another. A text cell is a code; a blank is NaN. */
export interface Lines {
  readonly cells: Float64Array;
  readonly texts: Texts;
}

export type ColumnKind = Pick<Column, "type">;

export function chunkCell(chunk: Chunk, row: number, column: number): Cell {
  const values = chunk.columns[column];
  const value = values[row];
  if (values instanceof Int32Array) return value === SCALED_BLANK ? null : value / chunk.scales![column];
  if (values instanceof Float64Array) return Number.isNaN(value) ? null : value;
  return value === 0 ? null : textAt(chunk.texts, value);
}
