// What a grid asks of a live kernel. Each comm message is `{ id, request }`; its answer is `{ id, reply }` or
// `{ id, error }`, where `error` is a sentence for the user. No request runs a cell or changes anything in the kernel:
// the grid puts the code that it gets into the notebook, and runs it from there.
import type { ActionOptions, GrowOptions } from "./action-options.js";
import type { RowPage, RowRange } from "./payload.js";
import type { Arrangement, CatalogueEntry, Cell, Column, EntryPoint, Format, ViewName } from "./types.js";

export const COMM_TARGET = "gyst.grid.v1";

/** One change in a grid. Row numbers count from 1, in the view as the earlier edits of the list left it. */
export type GridEdit =
  /** Rows past the end are added. `column` is a column key. */
  | { kind: "cells"; view: ViewName; cells: { row: number; column: string; value: Cell }[] }
  | { kind: "insert"; view: ViewName; row: number; count: number }
  | { kind: "remove"; view: ViewName; rows: RowRange[] }
  | { kind: "options"; options: ActionOptions }
  | { kind: "format"; format: Format };

/** Options as the plain data that a dialog reads and writes. The kernel checks them. */
export type PlainOptions = Record<string, unknown>;

/** What a dialog asks for, and can read back from the cell that it wrote. */
export type DialogAction =
  | { kind: "scenarios"; options: GrowOptions }
  /** `others` are the variables of the sessions that join the first. */
  | { kind: "compare" | "economics"; others: string[]; options: PlainOptions }
  /** With `history`, every step of the runs is summarized, and not only where they end. */
  | { kind: "summarize"; history: boolean; options: PlainOptions }
  | { kind: "read"; path: string; options?: PlainOptions }
  /** `text` is as it was pasted or, with `isTable`, as it stands in a cell. */
  | { kind: "enter"; text: string; isTable?: boolean; options: PlainOptions };

/** What a dialog must know of the session that it is about. */
export interface SessionFacts {
  /** Its name in code. */
  name: string;
  model: { name: string; entryPoints: EntryPoint[] };
  view: ViewName;
  views: Partial<Record<ViewName, readonly Column[]>>;
  /** The named regimes among the selected rows. */
  regimes: string[];
  isGrown: boolean;
  /** No selected stand has an age, and the model counts years for them. */
  lacksAges: boolean;
}

/** What the reader makes of a file or of pasted text. */
export interface ImportPreview {
  /** "a cruise tally: 52 rows in 3 plots". None if it could not be read. */
  takenFor?: string;
  error?: string;
  warnings: string[];
  /** The view that the rows go to. */
  view: ViewName;
  /** The table's own columns. `handle` names one in the option `columns`, and `target` is the model's key for it. */
  headers: { name: string; handle: string; samples: string[]; target?: string; isUsed: boolean }[];
  /** The first rows, in the model's columns. */
  rows: Cell[][];
  sheets: string[];
}

/** A cell's code for a preview, with what its user should know before running it. */
export interface Previewed {
  code: string;
  notes?: string[];
}

/** Something that becomes a new cell. */
export type GridAction =
  | DialogAction
  | { kind: "initialize"; options?: ActionOptions }
  | { kind: "grow"; options: GrowOptions }
  | { kind: "convert"; to: ViewName; options?: ActionOptions }
  | { kind: "plot"; columns?: string[] }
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

export interface PasteDoubt {
  /** The options with which `enter` reads the text as the paste did. */
  options: PlainOptions;
  /** Why it cannot be pasted as it is, if it cannot. */
  refusal?: string;
}

export interface NewCell extends Previewed {
  next?: string;
  source: string;
  rerun: boolean;
}

export interface GridRequests {
  /** Whether the kernel still holds the session. It does not after a restart. */
  status: { request: { key: string }; reply: { live: boolean } };
  page: { request: { key: string; view: ViewName; from: number; count: number }; reply: RowPage };
  /** Rows from all over a view, for one that is sorted or filtered. */
  pages: { request: { key: string; view: ViewName; rows: RowRange[] }; reply: { pages: RowPage[] } };
  /** The numbers of the rows that an arrangement shows, in its order. */
  arrange: { request: { key: string; view: ViewName; arrangement: Arrangement }; reply: { rows: readonly number[] } };
  /** The cell's new source. A value outside its column's type or range is an error, and nothing is written. */
  edit: {
    request: GridOrigin & { edits: GridEdit[] };
    reply: { source: string; moved: RowMove[]; warnings: string[] };
  };
  /**
   * The code of a new cell, and the old cell's source, which changes when its session needed a name.
   * `taken` holds the names declared anywhere in the notebook. With `rerun`, the old cell must run before the new one.
   * `next` is the code of a second new cell.
   */
  action: {
    request: GridOrigin & { view: ViewName; action: GridAction; taken: string[] } & GridTarget;
    reply: NewCell;
  };
  /** The same for a button over a result: `economics` of the runs that it compares, or `write`. */
  follow: { request: { source: string; action: GridAction; taken: string[] }; reply: NewCell };
  facts: { request: { key: string; view: ViewName }; reply: SessionFacts };
  /** What a dialog would have asked for to write this cell. `key` is that of the cell's grid, if it has one. */
  recipe: { request: { source: string; key?: string }; reply: { action: DialogAction; facts: SessionFacts } };
  /** The cell's source with another action in place of that one. */
  amend: { request: { source: string; key?: string; action: DialogAction }; reply: Previewed };
  /** Those of these variables that hold sessions with selected rows, each with a few words on it. */
  sessions: { request: { names: string[] }; reply: { sessions: { name: string; words: string }[] } };
  import: {
    request: { key: string; view: ViewName; action: Extract<DialogAction, { kind: "read" | "enter" }> };
    reply: ImportPreview;
  };
  /**
   * Clipboard text as cells for the columns that its header names, or else for `columns` in turn, by default those of the
   * model from `column` on. A value that does not suit its column is an error. `doubt` is set for a table that the
   * Import dialog could read better.
   */
  paste: {
    request: { key: string; view: ViewName; column: string; columns?: string[]; text: string };
    reply: { columns: Column["key"][]; rows: Cell[][]; warnings: string[]; doubt?: PasteDoubt };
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
