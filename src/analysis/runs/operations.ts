// What was done in each leg of some runs, in the terms of the Stand view.
import { GystError } from "../../engine/errors.js";
import { inputOf } from "../../engine/session/inputs.js";
import type { Leg } from "../../engine/session/lineage.js";
import { operationOf, operationsIn, watchOf, type PlacedOperation } from "../../engine/session/operations.js";
import type { SessionState } from "../../engine/session/state.js";
import type { Operation, Step } from "../../engine/session/steps.js";
import { plotCell } from "../../engine/store/piece.js";
import { roundDecimal } from "../../shared/decimal.js";
import { rolesOf } from "../../shared/roles.js";
import type { Cell, Column } from "../../shared/types.js";
import { summariesOf } from "./model-calls.js";
import type { Run } from "./runs.js";
import { pieceOfStage, stagesOf, type Stage } from "./stages.js";
import { callsInTables, findCalls, type Call, type Stretch } from "./unrecorded.js";

/** What an analysis needs to know of a model's runs. */
export interface Reading {
  /** A column of the Stand view. */
  readonly age: Column;
  /** The Stand column that reports what a cut took, by the column that it was taken from. Both are indexes. */
  readonly removals: ReadonlyMap<number, number>;
  /** Whether a removal was cut at the start of the step that reports it, or at its end. */
  readonly cutAt: "start" | "end";
  /** The keys of the treatments that have a cost. */
  readonly treatments: readonly string[];
}

export interface Done extends PlacedOperation {
  /** The cut was made when the call ended. */
  readonly atEnd?: boolean;
}

/** A run's history, with what was done in each of its legs. */
export interface RunHistory {
  readonly run: Run;
  readonly legs: readonly Leg[];
  readonly stages: readonly Stage[];
  readonly done: Map<Leg, readonly Done[]>;
  /** Why a treatment or a cut may be missing, if one may. */
  gap?: "dropped" | "changed" | "lost";
}

export function notATreatment(key: string): GystError {
  return new GystError(
    `The costs name ${key}, which is no treatment: the model does not clear it once applied. Date the cost by its age, like { 0: 300 }.`,
  );
}

/** Whether a step's ledger has all that the reading needs. */
function isCovered({ model }: SessionState, { ledger, view }: Step, reading: Reading): boolean {
  const roles = rolesOf(model, view);
  const { columns } = roles;
  const removals = [...reading.removals.values()].map((column) => model.views.stand![column].key);
  const needed = [...removals, ...reading.treatments.filter((key) => columns.some((column) => column.key === key))];
  if (!ledger) return needed.length === 0;
  const isDated =
    ledger.anchors.length === 0 || [roles.column("age")?.key, roles.column("year")?.key].includes(reading.age.key);
  return isDated && needed.every((key) => ledger.watched.includes(key));
}

/** Calls as operations, with their ages and removals read from their Stand rows. */
function interpret(
  state: SessionState,
  reading: Reading,
  calls: readonly (Call & { action: Step["action"] })[],
): Done[] {
  const { model } = state;
  const stands = summariesOf(
    state,
    calls.flatMap(({ waiting, report }) => [waiting, report]),
  );
  const age = model.views.stand!.indexOf(reading.age);
  const inStand = { treatments: [], removals: [...reading.removals.values()] };
  return calls.map(({ action, anchor, waiting, report }, i) => {
    const [before, after] = [stands[2 * i], stands[2 * i + 1]];
    const watch = { ...watchOf(model, report.view, reading.treatments), removals: [] };
    const { treatments } = operationOf(model, watch, waiting ?? report, report, true);
    const wasCut = watch.treatments.some(
      (at) => Object.hasOwn(treatments, model.views[report.view]![at].key) && rolesOf(model, report.view).cuts(at),
    );
    const isTable = action === "enter" || action === "read";
    const kept = (key: string): boolean => {
      const column = model.views[report.view]!.findIndex((other) => other.key === key);
      return column >= 0 && !!plotCell(waiting!, column) && plotCell(report, column) !== null;
    };
    const stays = isTable || !waiting ? undefined : reading.treatments.find(kept);
    if (stays) throw notATreatment(stays);
    const { removals = {} } = after
      ? operationOf(model, inStand, before ?? after, after, action !== "initialize" || wasCut)
      : {};
    const [start, end] = [before, after].map((stand) => (stand ? plotCell(stand, age) : null));
    // A yield table gives a thinning on the row of its own age, unless the row before shows it waiting.
    const atEnd = isTable ? !wasCut || reading.cutAt === "end" : action === "grow" && reading.cutAt === "end";
    return { anchor, waiting, report, treatments, removals, age: start, endAge: end, atEnd };
  });
}

/** The record dates by age wherever a stand has one, so it is shifted for a reading by year. */
function inTermsOf(
  { model }: SessionState,
  reading: Reading,
  operations: readonly PlacedOperation[],
  stages: () => Stage[],
): readonly PlacedOperation[] {
  if (operations.length === 0 || reading.age !== rolesOf(model, "stand").column("year")) return operations;
  return operations.map((operation) => {
    const { age, endAge, inYears, anchor, report } = operation;
    const later = report ?? stages().flatMap((stage) => (stage.at >= anchor && pieceOfStage(stage)) || [])[0];
    if (inYears || !later) return operation;
    const [itsYear, itsAge] = (["year", "age"] as const).map((role) =>
      plotCell(later, rolesOf(model, later.view).index(role)),
    );
    const yearOf = (time: Cell): Cell =>
      time === null || itsAge === null ? time : roundDecimal(Number(time) + Number(itsYear) - Number(itsAge), 6);
    return { ...operation, age: yearOf(age), endAge: yearOf(endAge), inYears: true };
  });
}

export function historiesOf(state: SessionState, runs: readonly Run[], reading: Reading): RunHistory[] {
  const covered = new Map(state.steps.map((step) => [step, isCovered(state, step, reading)]));
  const inStretches = (step: Step): boolean => step.action === "grow" && covered.get(step)!;
  const histories = runs.map((run): RunHistory => {
    const { legs, stages } = stagesOf(run, inStretches);
    return { run, legs, stages, done: new Map(), gap: undefined };
  });
  const owners = new Map<Leg, RunHistory>();
  const stretches: Stretch[] = [];
  const tableRows: [Stage | undefined, Stage][] = [];
  for (const history of histories) {
    const { run, legs, stages, done } = history;
    let earlierRow: Stage | undefined;
    legs.forEach((leg, i) => {
      const { step } = leg;
      const own = (): Stage[] => stages.filter((stage) => stage.leg === leg);
      if (leg.unit < 0) {
        // The thinnings of a stand before it was entered and grown are not known, and earn nothing.
        if (run.grown || reading.removals.size + reading.treatments.length === 0 || !pieceOfStage(own()[0])) return;
        tableRows.push([earlierRow, (earlierRow = own()[0])]);
        owners.set(leg, history);
      } else if (step.action !== "vary" && step.action !== "convert") {
        if (!covered.get(step) && step.action === "read") {
          for (const stage of own())
            if (pieceOfStage(stage)) tableRows.push([stages[stages.indexOf(stage) - 1], stage]);
          return void owners.set(leg, history);
        }
        if (!covered.get(step)) {
          stretches.push({ leg, input: inputOf(state, legs[i - 1], leg), stages: own() });
          return void owners.set(leg, history);
        }
        const operations = inTermsOf(state, reading, operationsIn(state.model, leg), own);
        const atEnd = ({ age, endAge }: Operation): boolean => reading.cutAt === "end" && age !== endAge;
        if (operations.length > 0)
          done.set(
            leg,
            reading.cutAt === "end" ? operations.map((one) => ({ ...one, atEnd: atEnd(one) })) : operations,
          );
        if (operations.some(({ lost }) => lost)) history.gap = "lost";
      }
    });
  }

  const doubt = (leg: Leg): void => void (!leg.step.ledger && (owners.get(leg)!.gap ??= "changed"));
  const found = findCalls(state, stretches, { ...reading, doubt });
  for (const { leg } of stretches) if (!found.has(leg)) owners.get(leg)!.gap = "dropped";
  callsInTables(state, tableRows).forEach((call, i) =>
    found.set(tableRows[i][1].leg, [...(found.get(tableRows[i][1].leg) ?? []), call]),
  );
  const calls = [...found].flatMap(([leg, own]) => own.map((call) => ({ ...call, action: leg.step.action })));
  const interpreted = interpret(state, reading, calls);
  let next = 0;
  for (const [leg, { length }] of found) owners.get(leg)!.done.set(leg, interpreted.slice(next, (next += length)));
  return histories;
}
