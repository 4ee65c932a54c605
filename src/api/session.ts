import { plotFigure, type PlotOptions } from "../analysis/plot/plot.js";
import { summarize, type SummarizeOptions } from "../analysis/summarize/summarize.js";
import { sessionBundle, sessionText } from "../display/session.js";
import { act } from "../engine/actions/act.js";
import { GystError } from "../engine/errors.js";
import type { Match } from "../engine/session/matching.js";
import { provenanceOf, type Provenance } from "../engine/session/provenance.js";
import { frozenRows } from "../engine/session/rows.js";
import type { RowChoice, RowTest } from "../engine/session/selection.js";
import { activate, columnsOf, selectedPositions, type SessionState } from "../engine/session/state.js";
import { filledPositions } from "../engine/store/view.js";
import { planConvert } from "../engine/verbs/convert.js";
import { editRows } from "../engine/verbs/edit.js";
import { withFormat } from "../engine/verbs/format.js";
import { planGrow } from "../engine/verbs/grow.js";
import { selectHistory, type HistoryOptions } from "../engine/verbs/history.js";
import { planInitialize } from "../engine/verbs/initialize.js";
import { insertRows, type InsertPlace } from "../engine/verbs/insert.js";
import { withOptions } from "../engine/verbs/options.js";
import { removeRows, type BlankLines } from "../engine/verbs/remove.js";
import { selectRows } from "../engine/verbs/select.js";
import { setCells } from "../engine/verbs/set.js";
import { vary } from "../engine/verbs/vary.js";
import { selectWhere } from "../engine/verbs/where.js";
import { enterTable } from "../io/enter.js";
import { saveSession } from "../io/gst/session.js";
import { readTable } from "../io/read.js";
import type { EnterOptions, ReadOptions } from "../io/table/options.js";
import { writeView } from "../io/write/table.js";
import type { ActionOptions, GrowOptions } from "../shared/action-options.js";
import type { Cell, Column, Format, Row } from "../shared/types.js";
import { Chart } from "./chart.js";
import { Result } from "./result.js";
import { DISPLAY, INSPECT } from "./show.js";

const states = new WeakMap<object, SessionState>();
const failures = new WeakMap<object, SessionState>();

/** The engine's state behind a session; nothing for any other value. */
export function stateOf(value: Session): SessionState;
export function stateOf(value: unknown): SessionState | undefined;
export function stateOf(value: unknown): SessionState | undefined {
  return states.get(value as object);
}

export function sessionOf(state: SessionState): Session {
  const session = Object.freeze(Object.create(Session.prototype)) as Session;
  states.set(session, state);
  return session;
}

/** The state on which the call that threw this error was made, so that a notebook can show it for fixing. */
export function stateBefore(error: unknown): SessionState | undefined {
  return failures.get(error as object);
}

function attempt<T>(session: Session, work: (state: SessionState) => T): T {
  const state = stateOf(session);
  try {
    return work(state);
  } catch (error) {
    if (error instanceof GystError && !failures.has(error)) failures.set(error, state);
    throw error;
  }
}

function next(session: Session, change: (state: SessionState) => SessionState): Session {
  return sessionOf(attempt(session, change));
}

/**
 * A model with its Stand, Distribution and Tree views. A session never changes: each action gives a new one, so any
 * session can be branched. Actions run on the selection, and select their final output.
 */
export class Session {
  private constructor() {
    throw new GystError('A session is not made with new. Write session("loblolly").');
  }

  /** The same session with the Stand view active. */
  get stand(): Session {
    return next(this, (state) => activate(state, "stand"));
  }

  /** The same session with the Distribution view active. */
  get distribution(): Session {
    return next(this, (state) => activate(state, "distribution"));
  }

  /** The same session with the Tree view active. */
  get tree(): Session {
    return next(this, (state) => activate(state, "tree"));
  }

  /** The active view's rows by column key, without blank lines. The rows are read-only. */
  get rows(): Readonly<Row>[] {
    const state = stateOf(this);
    const view = state.views[state.active];
    return frozenRows(state, view, () => filledPositions(view));
  }

  /** The selected rows of the active view. After an action, these are its final results. */
  get selected(): Readonly<Row>[] {
    const state = stateOf(this);
    return frozenRows(state, state, () => selectedPositions(state));
  }

  /** The active view's columns. */
  get columns(): Column[] {
    return structuredClone(columnsOf(stateOf(this))) as Column[];
  }

  /** The length of `rows`, without making them. */
  get rowCount(): number {
    const { views, active } = stateOf(this);
    return views[active].length - views[active].blankCount;
  }

  /** The last action's warnings. */
  get warnings(): string[] {
    return [...stateOf(this).warnings];
  }

  /** The model's citation and file hashes, and the steps that made this session. */
  get provenance(): Provenance {
    return provenanceOf(stateOf(this));
  }

  /** Adds rows and selects them. Give text with a header line and `|` between cells, or a list of objects. */
  enter(table: string | readonly Readonly<Record<string, Cell | undefined>>[], options?: EnterOptions): Session {
    return next(this, (state) => enterTable(state, table, options));
  }

  /** Adds the rows of a CSV, TSV, text or xlsx file, and selects them. */
  read(path: string, options?: ReadOptions): Session {
    return next(this, (state) => readTable(state, path, options));
  }

  /** Writes all of the active view to a `.csv`, `.tsv` or `.xlsx` file, and gives the same session. */
  write(path: string): Session {
    attempt(this, (state) => writeView(state, path));
    return this;
  }

  /** Saves the whole session in a `.gst` file, for `open`, and gives the same session. */
  save(path: string): Session {
    attempt(this, (state) => saveSession(state, path));
    return this;
  }

  /** Selects by the grid's row numbers, `select(3, 4)` or `select({ from: 3, to: 7 })`, or by a test of each row. */
  select(test: RowTest): Session;
  select(...rows: RowChoice[]): Session;
  select(...rows: (RowChoice | RowTest)[]): Session {
    return next(this, (state) => selectRows(state, rows));
  }

  /** Selects by what the rows hold: `where({ stand: "Creek", age: 15 })`, `where({ dbh: { from: 5 } })`. */
  where(...matches: Match[]): Session {
    return next(this, (state) => selectWhere(state, matches));
  }

  /** Selects every row or block that led to the selected ones, and those. */
  history(options?: HistoryOptions): Session {
    return next(this, (state) => selectHistory(state, options));
  }

  /** Sets cells in the selected rows: `set({ thinTo: 250 })`. `null` clears a cell. */
  set(cells: Record<string, Cell>): Session {
    return next(this, (state) => setCells(state, cells));
  }

  /** Sets cells in the rows that fit a match, or by row number: `edit({ 3: { siteIndex: 70 } })`. */
  edit(match: Match, cells: Record<string, Cell>): Session;
  edit(rows: Record<number, Record<string, Cell>>): Session;
  edit(rows: unknown, cells?: unknown): Session {
    return next(this, (state) => editRows(state, rows, cells));
  }

  /** Puts some blank lines, or a list of new rows, before a row, at `{ after: row }` or at the `"end"`. */
  insert(place: InsertPlace, rows: number | readonly Record<string, Cell>[] = 1): Session {
    return next(this, (state) => insertRows(state, place, rows));
  }

  /** Deletes rows: `remove({ species: "RM" })`, by a test, or by number, as in `remove(3, 4)`. */
  remove(test: RowTest): Session;
  remove(...rows: (RowChoice | Match | BlankLines)[]): Session;
  remove(...rows: (RowChoice | RowTest | Match | BlankLines)[]): Session {
    return next(this, (state) => removeRows(state, rows));
  }

  /** Adds each selected row or block once for every combination of values: `vary({ siteIndex: [55, 65, 75] })`. */
  vary(values: Record<string, readonly Cell[]>): Session {
    return next(this, (state) => vary(state, values));
  }

  /** Has the model fill in what it can predict for the selection. */
  initialize(options?: ActionOptions): Session {
    return next(this, (state) => act(state, planInitialize(state, options)));
  }

  /** Projects the selection: `grow({ for: 10 })`, `grow({ to: { age: 25 } })`, `grow({ maximize: "mai" })`. */
  grow(options: GrowOptions): Session {
    return next(this, (state) => act(state, planGrow(state, options)));
  }

  /** Sums each selected block into a row of the Stand view, which becomes active. */
  toStand(options?: ActionOptions): Session {
    return next(this, (state) => act(state, planConvert(state, "stand", options)));
  }

  /** Converts the selection to blocks in the Distribution view, which becomes active. */
  toDistribution(options?: ActionOptions): Session {
    return next(this, (state) => act(state, planConvert(state, "distribution", options)));
  }

  /** Converts the selection to tree lists in the Tree view, which becomes active. */
  toTree(options?: ActionOptions): Session {
    return next(this, (state) => act(state, planConvert(state, "tree", options)));
  }

  /** A chart of the selection and its history: `plot()`, `plot("basalArea")`, `plot(["trees", "qmd"])`. */
  plot(columns?: string | readonly string[] | PlotOptions, options?: PlotOptions): Chart {
    return new Chart(plotFigure(stateOf(this), columns, options));
  }

  /** Means per unit area over the selected stands or plots: `summarize({ by: ["species"], classes: { dbh: 2 } })`. */
  summarize(options?: SummarizeOptions): Result {
    return new Result(summarize(stateOf(this), options));
  }

  /** Sets defaults for later actions: `options({ overwrite: true })`. */
  options(options: ActionOptions): Session {
    return next(this, (state) => withOptions(state, options));
  }

  /** Sets how the grids look: `format({ widths: { stand: 120 }, font: { size: 14 } })`. */
  format(format: Format): Session {
    return next(this, (state) => withFormat(state, format));
  }

  [DISPLAY](): Record<string, unknown> {
    return sessionBundle(stateOf(this));
  }

  [INSPECT](): string {
    // Node also calls this on the prototype, which is no session.
    return states.has(this) ? sessionText(stateOf(this)) : "Session";
  }
}
