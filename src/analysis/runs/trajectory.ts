// A run as stand rows over age: one for each age, and two where it was thinned.
import { canCall } from "../../engine/actions/plan.js";
import { GystError } from "../../engine/errors.js";
import { columnsOf, viewPhrase, type SessionState } from "../../engine/session/state.js";
import { entryPointFor, type Cell, type Column, type Row } from "../../shared/types.js";
import { ageColumn, declaredRemovals } from "../columns.js";
import { reportsCut, sameCells, shifted, sidesOf, withRemovals, type Cut, type Removals } from "./cuts.js";
import { firstRowOf, initialized, summariesOf, type Piece } from "./pieces.js";
import { restoreSteps } from "./replay.js";
import { stagesOf, type Run, type Stage } from "./runs.js";

export interface Point {
  row: Row;
  /** The stand just after a thinning. Only such a row has anything in its removal columns. */
  cut: boolean;
  /** `false` for a step that the session dropped, and that is here because a thinning starts or ends at it. */
  kept: boolean;
}

/** Why a trajectory may lack a thinning. `age` is that of the first row after the gap. */
export interface Gap {
  readonly kind: "overwritten" | "undated" | "dropped";
  readonly age: Cell;
}

export interface Trajectory {
  readonly points: Point[];
  /** The treatments that were asked for and applied. `cleared` is false if the model left the cell as it was. */
  readonly treatments: { key: string; amount: number; age: Cell; cleared: boolean }[];
  readonly gaps: Gap[];
}

/** How to read a model. */
export interface Reading {
  readonly age?: Column;
  readonly removals: Removals;
  /** Whether a step's removal was cut at its start or at its end. */
  readonly cutAt: "start" | "end";
  /** The keys of treatment columns to keep account of. */
  readonly treatments: readonly string[];
}

/** The columns of the Stand view, if the active view's rows can be read as stands. */
export function standColumns(state: SessionState, call: string): readonly Column[] {
  const { active, model } = state;
  if (model.views.stand && (active === "stand" || canCall(state, active, "stand"))) return model.views.stand;
  const reason = model.code.kind === "missing" ? model.code.reason : `It has no ${entryPointFor(active, "stand")}.`;
  throw new GystError(`${call} needs stand totals, and cannot sum the blocks in ${viewPhrase(state)}. ${reason}`);
}

/** A stage with its stand summary. */
type Moment = Stage & { row?: Row };

function momentsOf(state: SessionState, runs: readonly Run[], { removals, treatments }: Reading): Moment[][] {
  const isTreated = (piece: Piece): boolean => treatments.some((key) => firstRowOf(state, piece)[key]);
  const histories = restoreSteps(
    state,
    runs.map(stagesOf),
    (from, to) => (to.sparse && removals.size > 0) || isTreated(from),
  );
  const pieces = histories.flat().map(({ piece, shown }) => (shown?.view === "stand" ? shown : piece));
  const rows = summariesOf(state, pieces);
  let next = 0;
  return histories.map((stages) => stages.map((stage) => ({ ...stage, row: rows[next++] })));
}

/** Copies and conversions repeat the removal cells of their source, and so may `initialize`. */
function isNewCut({ action, row }: Moment, source: Moment | undefined, run: Run, removals: Removals): boolean {
  if (!row || !reportsCut(row, removals)) return false;
  if (action === "initialize") return !source?.row || !sameCells(row, source.row, removals.values());
  return action === "grow" || (!run.grown && (action === "enter" || action === "read"));
}

/** Points whose rows the model has still to be asked for. They are asked for together. */
interface Questions {
  readonly cuts: (Cut & { before: Point; after?: Point })[];
  readonly changed: { piece: Piece; point: Point }[];
}

/** A row that was varied or set still holds the results from before the change. */
function isChanged({ action, piece }: Moment): boolean {
  return action === "vary" || piece!.segments.some(({ patches }) => patches.length > 0);
}

function follow(run: Run, moments: readonly Moment[], reading: Reading, questions: Questions): Trajectory {
  const { age, removals, cutAt } = reading;
  const { points, treatments, gaps }: Trajectory = { points: [], treatments: [], gaps: [] };
  const ageOf = (row: Row): Cell => (age ? row[age.key] : null);
  const ageAlone = (row: Row): Row => (age ? { [age.key]: row[age.key] } : {});
  let lost = false;
  moments.forEach((moment, i) => {
    const { action, piece, row, sparse, restored } = moment;
    const applies = action === "grow" || action === "initialize";
    if (!row || !piece) return void (lost ||= applies || reading.treatments.length > 0);
    if (lost) gaps.push({ kind: "overwritten", age: ageOf(row) });
    if (sparse) gaps.push({ kind: "dropped", age: ageOf(row) });
    lost = false;

    const source = applies && moments[i - 1]?.row ? moments[i - 1] : undefined;
    for (const key of reading.treatments) {
      const amount = source && firstRowOf(run.state, source.piece!)[key];
      if (!source || typeof amount !== "number" || amount === 0) continue;
      treatments.push({ key, amount, age: ageOf(source.row!), cleared: firstRowOf(run.state, piece)[key] === null });
    }

    const last = points[points.length - 1];
    const point = { row, cut: false, kept: !restored };
    const cut = source && { waiting: source.piece!, standing: source.row!, report: row, before: last };
    if (!isNewCut(moment, source, run, removals)) {
      if (action === "grow" && source && isChanged(source))
        questions.changed.push({ piece: source.piece!, point: last });
      if (action === "grow" || !last || ageOf(last.row) !== ageOf(row)) points.push(point);
      // The same moment, better known: an entered row and then its initialized one.
      else last.row = last.cut ? withRemovals(row, last.row, removals) : row;
    } else if (action === "grow" && cutAt === "start") {
      if (cut && !sparse) {
        const after = { row: ageAlone(cut.standing), cut: true, kept: last.kept };
        questions.cuts.push({ ...cut, after });
        points.push(after);
      } else gaps.push({ kind: "undated", age: ageOf(row) });
      points.push(point);
    } else {
      if (cut && action === "initialize") questions.cuts.push(cut);
      else points.push({ ...point, row: { ...shifted(row, row, removals, 1), ...ageAlone(row) } });
      points.push({ ...point, cut: true });
    }
  });
  return { points, treatments, gaps };
}

function answer(state: SessionState, { cuts, changed }: Questions, removals: Removals): void {
  sidesOf(state, cuts, removals).forEach((sides, i) => {
    const { before, after } = cuts[i];
    if (!before.cut) before.row = sides.before;
    if (after) after.row = { ...sides.after, ...after.row };
  });
  // A model with a memory of its own is not called without need.
  if (!state.model.independentRows) return;
  const pieces = changed.map(({ piece }) => piece);
  summariesOf(state, initialized(state, pieces)).forEach((row, i) => {
    const { point } = changed[i];
    if (row && !point.cut && !reportsCut(row, removals)) point.row = row;
  });
}

function trace(state: SessionState, runs: readonly Run[], given: Partial<Reading>): Trajectory[] {
  const columns = columnsOf(state, "stand");
  const usual: Reading = {
    age: ageColumn(columns),
    removals: declaredRemovals(columns),
    cutAt: "start",
    treatments: [],
  };
  const reading = { ...usual, ...given };
  const questions: Questions = { cuts: [], changed: [] };
  const trajectories = momentsOf(state, runs, reading).map((moments, i) =>
    follow(runs[i], moments, reading, questions),
  );
  answer(state, questions, reading.removals);
  return trajectories.map(({ points, ...rest }) => {
    for (const { row, cut } of points) if (!cut) for (const key of reading.removals.values()) row[key] = null;
    return { ...rest, points: points.filter(({ kept, cut }, i) => kept || cut || points[i + 1]?.cut) };
  });
}

/** Enough to make a call of the model worth while, and few enough that their rows take little memory. */
const RUNS_AT_ONCE = 200;

/** Gives each run's trajectory to `use`, and returns what it makes of them. Runs may come from several sessions. */
export function mapTrajectories<T>(
  runs: readonly Run[],
  use: (trajectory: Trajectory, index: number) => T,
  readingOf: (state: SessionState) => Partial<Reading> = () => ({}),
): T[] {
  const results: T[] = [];
  while (results.length < runs.length) {
    const { state } = runs[results.length];
    const batch = runs.slice(results.length, results.length + RUNS_AT_ONCE);
    const others = batch.findIndex((run) => run.state !== state);
    const trajectories = trace(state, others < 0 ? batch : batch.slice(0, others), readingOf(state));
    for (const trajectory of trajectories) results.push(use(trajectory, results.length));
  }
  return results;
}
