// Where there is no ledger to read: a table that was typed in, a version 1 `.gst` file, or a treatment or removal
// column that the model does not declare and that only the analysis names. There every call is looked at.
import type { Model } from "../../engine/model/model.js";
import { outputAt, type Leg } from "../../engine/session/lineage.js";
import { operationsIn, watchOf } from "../../engine/session/operations.js";
import type { SessionState } from "../../engine/session/state.js";
import { columnTotal, plotCell, withCells, withChanges, type Piece } from "../../engine/store/piece.js";
import { rolesOf } from "../../shared/roles.js";
import type { Column } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";
import { callModel, initialized } from "./model-calls.js";
import { pieceOfStage, type Stage } from "./stages.js";

/** A call of the model, as its input and output show it. */
export interface Call {
  readonly anchor: number;
  readonly waiting?: Piece;
  readonly report: Piece;
}

/** A leg whose calls are wanted, with its input and the stages that are left of it. */
export interface Stretch {
  readonly leg: Leg;
  readonly input: Piece | undefined;
  readonly stages: readonly Stage[];
}

function isWhole({ leg, input, stages }: Stretch): boolean {
  const follows = ({ at }: Stage, i: number): boolean =>
    at === (i === 0 ? leg.first : outputAt(leg.step, stages[i - 1].at)[1] - leg.step.firstId);
  return (
    !leg.step.sparse && input !== undefined && stages.every((stage) => pieceOfStage(stage)) && stages.every(follows)
  );
}

function keptCalls(model: Model, { leg, input, stages }: Stretch): Call[] {
  const recorded = operationsIn(model, leg);
  const pieces = [input, ...stages.map(pieceOfStage)];
  return stages.map(({ at }, i) => ({
    anchor: at,
    waiting: recorded.find(({ anchor }) => anchor === at)?.waiting ?? pieces[i],
    report: pieces[i + 1]!,
  }));
}

function agree({ model }: SessionState, again: Piece, kept: Piece): boolean {
  const totals = (piece: Piece): string =>
    model.views[kept.view]!.map(
      ({ projectable }, column) => projectable && columnTotal(kept, column) !== null && columnTotal(piece, column),
    ).join();
  return totals(again) === totals(kept);
}

/** Grows the stretches again, keeping every step, and returns those that do not come out as they did. */
function growAgain(
  state: SessionState,
  stretches: readonly Stretch[],
  age: Column,
  found: Map<Leg, Call[]>,
): Stretch[] {
  const clockOf = ({ step }: Leg): number => {
    const { columns, clock } = rolesOf(state.model, step.view);
    const own = columns.findIndex(({ key }) => key === age.key);
    return own >= 0 ? own : clock;
  };
  const ends = new Map(stretches.map((stretch) => [stretch, pieceOfStage(stretch.stages.at(-1)!)]));
  const goalOf = (stretch: Stretch): string => {
    const [column, end] = [clockOf(stretch.leg), ends.get(stretch)];
    return column < 0 || !end ? "" : JSON.stringify({ column, value: plotCell(withChanges(end, []), column) });
  };
  for (const [goal, group] of groupBy(stretches, goalOf)) {
    if (goal === "" || goal.includes("null")) continue;
    const aim = { goal: { kind: "to", steps: 10_000, every: 1, ...JSON.parse(goal) }, text: "" };
    callModel(
      state,
      group.map(({ input }) => input),
      "grow",
      aim,
    ).forEach((steps, i) => {
      const { leg, input, stages } = group[i];
      if (steps.length === 0 || !agree(state, steps.at(-1)!, withChanges(ends.get(group[i])!, []))) return;
      const ageOf = (piece?: Piece): number => Number(piece && plotCell(piece, clockOf(leg)));
      const anchorOf = (report: Piece): number =>
        (stages.find((stage) => ageOf(pieceOfStage(stage)) >= ageOf(report)) ?? stages.at(-1)!).at;
      found.set(
        leg,
        steps.map((report, step) => ({ anchor: anchorOf(report), waiting: steps[step - 1] ?? input, report })),
      );
    });
  }
  return stretches.filter(({ leg }) => !found.has(leg));
}

/** The calls of each stretch. One that is missing from the result could not be accounted for. */
export function findCalls(
  state: SessionState,
  stretches: readonly Stretch[],
  { age, treatments, doubt }: { age: Column; treatments: readonly string[]; doubt(leg: Leg): void },
): Map<Leg, Call[]> {
  const found = new Map<Leg, Call[]>();
  // An old file does not say whether a treatment was put in a row before this run was grown from it, or after.
  const isDoubtful = ({ leg: { step } }: Stretch): boolean => !step.ledger && state.model.independentRows;
  const again = stretches.filter(
    (stretch) => stretch.leg.step.action === "grow" && (isDoubtful(stretch) || !isWhole(stretch)),
  );
  const untreated = growAgain(state, again, age, found).map((stretch) => {
    const cleared = watchOf(state.model, stretch.leg.step.view, treatments).treatments.map(
      (column) => [column, null] as const,
    );
    return { ...stretch, input: stretch.input && withCells(stretch.input, new Map(cleared)) };
  });
  for (const { leg } of growAgain(state, untreated, age, found)) doubt(leg);
  for (const stretch of stretches)
    if (!found.has(stretch.leg) && isWhole(stretch)) found.set(stretch.leg, keptCalls(state.model, stretch));
  return found;
}

/** The calls between the rows of a table. Where the report of a waiting cut was not kept, the model makes it again. */
export function callsInTables(state: SessionState, pairs: readonly [before: Stage | undefined, row: Stage][]): Call[] {
  const roles = rolesOf(state.model, state.active);
  const calls = pairs.map(([before, row]) => ({
    anchor: row.at,
    waiting: before && pieceOfStage(before),
    report: pieceOfStage(row)!,
  }));
  const unreported = calls.map(({ waiting, report }) => {
    const wasCut = (column: number): boolean =>
      roles.cuts(column) && !!plotCell(waiting!, column) && !plotCell(report, column);
    const isLost = waiting?.view === roles.view && roles.all("treatment").some(wasCut);
    return isLost && !roles.all("removal").some((column) => columnTotal(report, column)) ? waiting : undefined;
  });
  return initialized(state, unreported).map((report, i) => (report ? { ...calls[i], report } : calls[i]));
}
