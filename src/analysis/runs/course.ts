// A run as Stand rows over age: one for each age, and two where it was cut.
import type { Model } from "../../engine/model/model.js";
import { withProgress } from "../../engine/progress.js";
import { needsRefreshing, replacesSource } from "../../engine/session/inputs.js";
import { watchOf } from "../../engine/session/operations.js";
import type { SessionState } from "../../engine/session/state.js";
import { plotCell, withCells, type Piece } from "../../engine/store/piece.js";
import { segmentCell, type Segment } from "../../engine/store/view.js";
import { roundDecimal } from "../../shared/decimal.js";
import { rolesOf } from "../../shared/roles.js";
import type { Cell, Column } from "../../shared/types.js";
import { initialized, summariesOf } from "./model-calls.js";
import { historiesOf, type Done, type Reading, type RunHistory } from "./operations.js";
import type { Run } from "./runs.js";
import { pieceOfStage, type Stage } from "./stages.js";

export interface Point {
  /** Its row is `offset` rows into `segment`. */
  segment: Segment | undefined;
  offset: number;
  /** What is known of a stand that has no row, by column. */
  cells: ReadonlyMap<number, Cell> | undefined;
  /** False for a step that the session dropped, and that is here because a cut starts or ends at it. */
  kept: boolean;
  /** For the stand just after a cut, that cut. */
  cut: Done | undefined;
}

export interface Course extends RunHistory {
  readonly points: Point[];
}

/** A point's value in a column of the Stand view; `undefined` where a dropped step leaves it unknown. */
export function valueAt({ segment, offset, cells }: Point, column: number): Cell | undefined {
  return segment ? segmentCell(segment, offset, column) : cells?.get(column);
}

/** A point of which only the age is known so far. */
function pointAt(column: number, age: Cell, cut?: Done): Point {
  return { segment: undefined, offset: 0, cells: new Map([[column, age]]), kept: false, cut };
}

/** What is still to be asked of the model. It is asked for a whole batch of runs together. */
interface Questions {
  /** Points that are to be the summary of a piece: as it is, or once the model has brought it up to date. */
  readonly sums: [Point, Piece][];
  readonly stale: [Point, Piece][];
  readonly cuts: { before: Point; after: Point; waiting?: Piece }[];
}

function withoutTreatments(model: Model, piece: Piece, keys: readonly string[]): Piece {
  return withCells(piece, new Map(watchOf(model, piece.view, keys).treatments.map((column) => [column, null])));
}

/** The treated stand of a written table: the row before the cut, with the cells that the table says it had. */
function writtenInput(model: Model, stage: Stage | undefined, { was, treatments }: Done): Piece | undefined {
  const piece = stage && pieceOfStage(stage);
  if (!piece || !was) return undefined;
  const given = { ...was, ...treatments };
  const cells = model.views[piece.view]!.flatMap(({ key }, column) =>
    key in given ? [[column, given[key]] as const] : [],
  );
  return withCells(withoutTreatments(model, piece, []), new Map(cells));
}

function follow(history: RunHistory, reading: Reading, questions: Questions): Course {
  const { run, legs, stages, done } = history;
  const { state } = run;
  const { model } = state;
  const age = model.views.stand!.indexOf(reading.age);
  const points: Point[] = [];
  const isAt = (at: Cell): boolean => points.length > 0 && valueAt(points[points.length - 1], age) === at;

  const reports = [...reading.removals.values()].map((column) => model.views.stand![column].key);
  const isCut = ({ removals }: Done): boolean => reports.some((key) => Number(removals[key]) > 0);

  const addCut = (cut: Done, i: number, outdated: boolean): void => {
    const waiting = cut.waiting ?? writtenInput(model, stages[i - 1] ?? stages[i], cut);
    const at = cut.atEnd ? cut.endAge : cut.age;
    const last = points[points.length - 1];
    const isThere = !cut.atEnd && isAt(at);
    // The row that was cut may be gone, or may have been changed since, and then the last point is only like it.
    const isOther = isThere && waiting && !last.cut && (!follows || Object.keys(cut.was ?? {}).length > 0);
    if (isOther) points[points.length - 1] = { ...pointAt(age, at), kept: last.kept };
    else if (!isThere) points.push(pointAt(age, at));
    if (waiting && !cut.atEnd && (isOther || !isThere)) questions.sums.push([points[points.length - 1], waiting]);
    if (waiting && outdated && !points[points.length - 1].cut)
      questions.stale.push([points[points.length - 1], withoutTreatments(model, waiting, Object.keys(cut.treatments))]);
    const after = pointAt(age, at, cut);
    if (cut.atEnd && cut.report) questions.sums.push([after, cut.report]);
    questions.cuts.push({ before: points[points.length - 1], after, waiting: cut.atEnd ? undefined : waiting });
    points.push(after);
  };

  let [leg, legIndex] = [legs[0], 0];
  let operations = done.get(leg) ?? [];
  let next = 0;
  /** Whether the last point is the stage just before this one. */
  let follows = false;
  /** Whether it is still at the run's age, because only copies of it have come since. */
  let unchanged = false;
  const dropLast = (): void => {
    if (!points[points.length - 1].cut) points.pop();
    follows = unchanged = false;
  };
  // A row that was varied or set still holds the results from before the change. A model with a memory of its own is
  // not called to bring them up to date, unless a cut needs them.
  const mayRefresh = (forCut: boolean): boolean =>
    follows && (forCut || model.independentRows) && !points[points.length - 1].cut;
  for (let i = 0; i < stages.length; i++) {
    const stage = stages[i];
    const { segment, offset } = stage;
    let outdated = false;
    if (stage.leg !== leg) {
      [leg, next] = [legs[++legIndex], 0];
      operations = done.get(leg) ?? [];
      const isCutFirst = operations.length > 0 && isCut(operations[0]);
      const isCall = leg.step.action === "grow" || (leg.step.action === "initialize" && isCutFirst);
      outdated =
        isCall && (isCutFirst || model.independentRows) && needsRefreshing(state, legs, legIndex - 1, isCutFirst);
      if (outdated && mayRefresh(isCutFirst)) {
        const used = Object.keys(operations[0]?.treatments ?? {});
        questions.stale.push([points[points.length - 1], withoutTreatments(model, pieceOfStage(stages[i - 1])!, used)]);
      }
    }
    for (; next < operations.length && operations[next].anchor <= stage.at; next++) {
      const operation = operations[next];
      if (isCut(operation)) addCut(operation, i, (outdated && next === 0 && !follows) || operation.outdated === true);
      else if (operation.outdated && !operation.was && follows) dropLast();
      else if (operation.was && operation.endAge === null && follows) {
        // A written table says how the row before this one was when the run went through it.
        const seen = writtenInput(model, stages[i - 1], operation)!;
        const last = points[points.length - 1];
        if (seen.view === "stand") Object.assign(last, { segment: seen.segments[0], offset: 0 });
        if (operation.outdated && mayRefresh(operations.some(isCut))) questions.stale.push([last, seen]);
      }
    }
    if (!segment) {
      const isCopy = leg.unit >= 0 && (leg.step.action === "vary" || leg.step.action === "initialize");
      if (isCopy && unchanged && replacesSource(state, legs, legIndex)) dropLast();
      unchanged &&= isCopy;
      follows = false;
      continue;
    }

    const last = points[points.length - 1];
    const { action } = leg.step;
    const isCopy = leg.unit >= 0 && action !== "grow" && action !== "read" && follows;
    const mayRepeat = action !== "grow" || last?.cut?.atEnd;
    if (last && (isCopy || (mayRepeat && isAt(segmentCell(segment, offset, age))))) {
      // This is the same stand at the same age, such as an entered row once it is initialized, so it takes that place.
      Object.assign(last, { segment, offset, kept: true });
      if (last.cut) points[points.length - 2].kept = true;
    } else points.push({ segment, offset, cells: undefined, kept: true, cut: undefined });
    follows = unchanged = true;
  }
  return { ...history, points };
}

/** The products of a point with what a cut took put back (1) or taken away (-1). Nothing else is known. */
function shifted(
  from: Point,
  to: Point,
  { removals }: Done,
  sign: 1 | -1,
  { model }: SessionState,
  reading: Reading,
): void {
  const cells = new Map(to.cells);
  for (const [product, removal] of reading.removals) {
    const amount = valueAt(from, product);
    const taken = Number(removals[model.views.stand![removal].key] ?? 0);
    if (amount !== undefined)
      cells.set(product, typeof amount === "number" ? Math.max(0, roundDecimal(amount + sign * taken, 9)) : null);
  }
  to.cells = cells;
}

function answer(state: SessionState, { sums, stale, cuts }: Questions, reading: Reading, sides: boolean): void {
  const columns = state.model.views.stand!;
  const removals = [...reading.removals.values()];
  const show = (point: Point, stand: Piece | undefined): void =>
    void (stand && Object.assign(point, { segment: stand.segments[0], offset: 0 }));
  summariesOf(
    state,
    sums.map(([, piece]) => piece),
  ).forEach((stand, i) => sums[i][0].segment || show(sums[i][0], stand));
  summariesOf(
    state,
    initialized(
      state,
      stale.map(([, piece]) => piece),
    ),
  ).forEach((stand, i) => {
    if (stand && !removals.some((column) => plotCell(stand, column))) show(stale[i][0], stand);
  });
  // A model cuts at the start of a step and reports it at the end. Initializing makes the same cut without growing.
  const waiting = cuts.map(({ after, waiting }) => (sides && !after.segment ? waiting : undefined));
  summariesOf(state, initialized(state, waiting)).forEach((stand, i) => {
    const { before, after } = cuts[i];
    const isSameCut =
      stand &&
      removals.every((column) => plotCell(stand, column) === (after.cut!.removals[columns[column].key] ?? null));
    if (isSameCut && [...reading.removals.keys()].some((column) => plotCell(stand, column) !== valueAt(before, column)))
      show(after, stand);
    if (!before.segment && !before.cut) shifted(after, before, after.cut!, 1, state, reading);
    else if (!after.segment) shifted(before, after, after.cut!, -1, state, reading);
  });
}

/** Gives each block its Stand row: the one that the user converted it to, if that is selected, or else a new one. */
function sumBlocks(state: SessionState, histories: readonly RunHistory[]): void {
  const blocks: Stage[] = [];
  for (const { run, stages } of histories) {
    for (const stage of stages) {
      if (!stage.block) continue;
      const unit = state.active === "stand" ? run.conversions.get(stage.block.segments[0].firstId) : undefined;
      if (unit === undefined) blocks.push(stage);
      else stage.segment = run.selected.pieceOf(unit).segments[0];
    }
  }
  summariesOf(
    state,
    blocks.map(({ block }) => block),
  ).forEach((stand, i) => (blocks[i].segment = stand?.segments[0]));
}

/** Enough to make a call of the model worth while, and few enough that their points take little memory. */
const RUNS_AT_ONCE = 1000;

export function usualReading(state: SessionState, age: Column): Reading {
  return { age, removals: rolesOf(state.model, "stand").removals, cutAt: "start", treatments: [] };
}

export interface CourseOptions {
  readingOf(state: SessionState): Reading;
  /** Whether the whole stand just after each cut is wanted. That takes a call of the model. */
  sides(state: SessionState): boolean;
  /** The words on the progress bar. */
  doing: string;
}

/** Gives each run's course to `use`. Runs may come from several sessions. */
export function eachCourse(
  runs: readonly Run[],
  options: CourseOptions,
  use: (course: Course, index: number) => void,
): void {
  withProgress(options.doing, runs.length, (report) => {
    for (let done = 0; done < runs.length; report(done)) {
      const { state } = runs[done];
      const batch = runs.slice(done, done + RUNS_AT_ONCE);
      const others = batch.findIndex((run) => run.state !== state);
      const reading = options.readingOf(state);
      const histories = historiesOf(state, others < 0 ? batch : batch.slice(0, others), reading);
      sumBlocks(state, histories);
      const questions: Questions = { sums: [], stale: [], cuts: [] };
      const courses = histories.map((history) => follow(history, reading, questions));
      answer(state, questions, reading, options.sides(state));
      for (const course of courses) use(course, done++);
    }
  });
}
