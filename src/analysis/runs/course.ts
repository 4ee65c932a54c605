// A run as Stand rows over age: one for each age, and two where it was cut.
import { withProgress } from "../../engine/progress.js";
import type { SessionState } from "../../engine/session/state.js";
import { plotCell, type Piece } from "../../engine/store/piece.js";
import { roundDecimal } from "../../shared/decimal.js";
import { rolesOf } from "../../shared/roles.js";
import type { Column } from "../../shared/types.js";
import { ownValue } from "../../shared/values.js";
import { follow, type Course, type Questions } from "./follow.js";
import { initialized, summariesOf } from "./model-calls.js";
import { historiesOf, type Done, type Reading, type RunHistory } from "./operations.js";
import { valueAt, type Point } from "./points.js";
import type { Run } from "./runs.js";
import type { Stage } from "./stages.js";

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
  if (!sides && reading.cutAt === "start" && cuts.every(({ before }) => before.segment)) return;
  // A model cuts at the start of a step and reports it at the end. Initializing makes the same cut without growing.
  const waiting = cuts.map(({ after, waiting }) => (sides && !after.segment ? waiting : undefined));
  summariesOf(state, initialized(state, waiting)).forEach((stand, i) => {
    const { before, after } = cuts[i];
    const isSameCut =
      stand &&
      removals.every(
        (column) => plotCell(stand, column) === (ownValue(after.cut!.removals, columns[column].key) ?? null),
      );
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
const RUNS_AT_ONCE = 4000;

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
