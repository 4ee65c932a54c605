// What a grid asks of a live kernel. Each comm message is `{ id, request }`; its answer is `{ id, reply }` or
// `{ id, error }`, where `error` is a sentence for the user. No request runs a cell or changes anything in the kernel:
// the grid puts the code that it gets into the notebook, and runs it from there.
import type { ActionOptions, GrowOptions } from "./action-options.js";
import type { RowPage, RowRange } from "./payload.js";
import type { CatalogueEntry, Cell, Column, Format, ViewName } from "./types.js";

export const COMM_TARGET = "gyst.grid.v1";

/** One change in a grid. Row numbers count from 1, in the view as the earlier edits of the list left it. */
export type GridEdit =
  /** Rows past the end are added. `column` is a column key. */
  | { kind: "cells"; view: ViewName; cells: { row: number; column: string; value: Cell }[] }
  | { kind: "insert"; view: ViewName; row: number; count: number }
  | { kind: "remove"; view: ViewName; rows: RowRange[] }
  | { kind: "options"; options: ActionOptions }
  | { kind: "format"; format: Format };

/** Something that becomes a new cell. */
export type GridAction =
  | { kind: "initialize"; options?: ActionOptions }
  | { kind: "grow"; options: GrowOptions }
  | { kind: "convert"; to: ViewName; options?: ActionOptions }
  | { kind: "plot"; columns?: string[] }
  | { kind: "read"; path: string }
  | { kind: "write"; path: string }
  | { kind: "save"; path: string }
  | { kind: "open"; path: string };

/** What an action is for. With neither field, or with blank rows only, it is for the session's selection. */
export interface GridTarget {
  /** The rows that the user highlighted. */
  rows?: RowRange[];
  /** A lone cursor's row, or the rows that were just typed in. In a block view, each means its whole block. */
  cursor?: number | number[];
}

export type ModelCard = CatalogueEntry;

/** The output that a request is about: the payload's `key`, and its cell's source now. */
export interface GridOrigin {
  key: string;
  source: string;
}

/**
 * A row that was typed at `from` and joined a table in the cell, so that it will be row `to` once the cell has run.
 * With `from` past the end, it is a blank line that the grid does not show yet.
 */
export interface RowMove {
  view: ViewName;
  from: number;
  to: number;
}

export interface GridRequests {
  /** Whether the kernel still holds the session. It does not after a restart. */
  status: { request: { key: string }; reply: { live: boolean } };
  page: { request: { key: string; view: ViewName; from: number; count: number }; reply: RowPage };
  /** The cell's new source. A value outside its column's type or range is an error, and nothing is written. */
  edit: {
    request: GridOrigin & { edits: GridEdit[] };
    reply: { source: string; moved: RowMove[]; warnings: string[] };
  };
  /**
   * The code of a new cell, and the old cell's source, which changes when its session needed a name.
   * `taken` holds the names declared anywhere in the notebook. With `rerun`, the old cell must run before the new one.
   */
  action: {
    request: GridOrigin & { view: ViewName; action: GridAction; taken: string[] } & GridTarget;
    reply: { code: string; source: string; rerun: boolean };
  };
  /**
   * Clipboard text as cells for the columns from `column` on, or for the columns that its header names.
   * A value that does not suit its column is an error.
   */
  paste: {
    request: { key: string; view: ViewName; column: string; text: string };
    reply: { columns: Column["key"][]; rows: Cell[][]; warnings: string[] };
  };
  models: { request: object; reply: { models: ModelCard[] } };
  /** The first cell of a new projection. */
  starter: { request: { model: string; sample: boolean; taken: string[] }; reply: { code: string } };
  /** For each cell, the top-level names that it declares and the outside names that it uses. */
  names: {
    request: { sources: string[] };
    reply: { cells: { declares: string[]; uses: string[]; usesRowNumbers?: boolean }[] };
  };
}

export type GridRequest = { [K in keyof GridRequests]: { type: K } & GridRequests[K]["request"] }[keyof GridRequests];
