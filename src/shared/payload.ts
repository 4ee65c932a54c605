// What a notebook stores for a session or a result. Saved notebooks hold this for ever: add optional fields, never change one.
// It has no times, paths or random ids, so two runs give equal outputs.
import type { ActionOptions } from "./action-options.js";
import type { Cell, Column, EntryPoint, Format, ViewName } from "./types.js";

export const SESSION_MIME = "application/vnd.gyst.session.v1+json";

/** The most rows of a view that an output embeds. A live kernel pages in the rest. */
export const EMBEDDED_ROWS = 2000;

/** Grid rows `from` to `to`, counted from 1, inclusive. */
export type RowRange = [from: number, to: number];

/** Consecutive rows of a view. */
export interface RowPage {
  /** The grid's number of the first row. */
  from: number;
  /** Cells in column order, without trailing blanks. A blank line is `[]`. */
  rows: Cell[][];
  /** Rows of this page that a model computed. The rest were entered or edited. */
  computed: RowRange[];
  /** Rows of this page that are selected. */
  selected: RowRange[];
  /** The names of the runs that rows of this page are in. */
  labels?: [from: number, to: number, label: string][];
}

export interface ViewPayload extends RowPage {
  name: ViewName;
  columns: Column[];
  /** Rows in the whole view, blank lines included. More than `rows.length` when the output is cut short. */
  length: number;
  /** Selected rows in the whole view. */
  selectedCount: number;
  /** The first selected row of the whole view, if it has one. */
  firstSelected?: number;
  /** When the selection starts past the embedded rows, the rows around its start. `rows` is shorter by as many. */
  result?: RowPage;
}

export interface CellOfOutput {
  /** `sourceHash` of the code that ran. */
  hash: string;
  /** The variable that holds the value, if one does. */
  name?: string;
  /** The dialog that can change the cell's code, if one can. */
  dialog?: DialogName;
}

export type DialogName = "scenarios" | "compare" | "economics" | "summarize" | "import";

export interface SessionPayload {
  model: { name: string; entryPoints: EntryPoint[] };
  active: ViewName;
  /** The views that the model describes. */
  views: ViewPayload[];
  options: Required<ActionOptions>;
  format: Format;
  /** Those of every step that the cell ran. */
  warnings: string[];
  /** Set when the cell failed, and this is the last session before the failure, shown so that it can be fixed. */
  failure?: { message: string; view?: ViewName; row?: number };
  /** Set by the kernel when this session is the value of a cell. Without it the grid is read-only. */
  cell?: CellOfOutput;
  /** Names the session to a live kernel. Made from content, so it is the same on every run. */
  key?: string;
}

export const RESULT_MIME = "application/vnd.gyst.result.v1+json";

/** What lies behind the buttons over the result of an analysis. The result itself is the HTML of the same output. */
export interface ResultPayload {
  /** The tables that are shown, with their values in full. `more` rows are not shown. */
  tables: { heading: string; headers: string[]; rows: Cell[][]; more: number }[];
  cell?: CellOfOutput;
}
