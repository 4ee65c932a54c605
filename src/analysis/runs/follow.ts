// From a run's stages and operations to its points.
import type { Model } from "../../engine/model/model.js";
import { needsRefreshing, replacesSource } from "../../engine/session/inputs.js";
import { watchOf } from "../../engine/session/operations.js";
import { withCells, withChanges, type Piece } from "../../engine/store/piece.js";
import { segmentCell, type Patch } from "../../engine/store/view.js";
import { rolesOf, type Roles } from "../../shared/roles.js";
import type { Cell } from "../../shared/types.js";
import type { Done, Reading, RunHistory } from "./operations.js";
import { pointAt, valueAt, type Point } from "./points.js";
import { pieceOfStage, type Stage } from "./stages.js";

export interface Course extends RunHistory {
  readonly points: Point[];
}

/** What is still to be asked of the model. It is asked for a whole batch of runs together. */
export interface Questions {
  /** Points that are to be the summary of a piece: as it is, or once the model has brought it up to date. */
  readonly sums: [Point, Piece][];
  readonly stale: [Point, Piece][];
  readonly cuts: { before: Point; after: Point; waiting?: Piece }[];
}

const clearings = new WeakMap<Roles, Patch[]>();

/** The piece with its treatments blank, among them any of `keys` that the model does not declare. */
function withoutTreatments(model: Model, piece: Piece, keys: readonly string[]): Piece {
  const roles = rolesOf(model, piece.view);
  const cleared = (own: readonly string[]): Piece =>
    withCells(piece, new Map(watchOf(model, piece.view, own).treatments.map((column) => [column, null])));
  if (!roles.declared || piece.segments.some(({ patches }) => patches.length > 0)) return cleared(keys);
  // Neighbouring rows that share their patches go to the model together.
  if (!clearings.has(roles)) clearings.set(roles, [...cleared([]).segments[0].patches]);
  return withChanges(piece, clearings.get(roles)!);
}

/** The treated stand of a written table: the row before the cut, with the cells that the table says it had. */
function writtenInput(model: Model, stage: Stage | undefined, { was, treatments }: Done): Piece | undefined {
  const piece = stage && pieceOfStage(stage);
  if (!piece || !was) return undefined;
  const given = { ...was, ...treatments };
  const cells = model.views[piece.view]!.flatMap(({ key }, column) =>
    Object.hasOwn(given, key) ? [[column, given[key]] as const] : [],
  );
  return withCells(withoutTreatments(model, piece, []), new Map(cells));
}

export function follow(history: RunHistory, reading: Reading, questions: Questions): Course {
  const { run, legs, stages, done } = history;
  const { state } = run;
  const { model } = state;
  const age = model.views.stand!.indexOf(reading.age);
  const points: Point[] = [];
  const isAt = (at: Cell): boolean =>
    points.length > 0 && valueAt(points[points.length - 1], age, points[points.length - 1].length - 1) === at;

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
    } else points.push({ segment, offset, length: stage.length, cells: undefined, kept: true, cut: undefined });
    follows = unchanged = true;
  }
  return { run, legs, stages, done, gap: history.gap, points };
}
