// Reading a step's ledger: the treatments and cuts in a leg of a run.
import { rolesOf } from "../../shared/roles.js";
import type { Cell, Column, Row, ViewName } from "../../shared/types.js";
import type { Model } from "../model/model.js";
import { columnTotal, plotCell, type Piece } from "../store/piece.js";
import { firstAbove } from "../store/ranges.js";
import { slice } from "../store/view.js";
import type { Leg } from "./lineage.js";
import type { Ledger, Operation, WrittenOperation } from "./steps.js";

/** An operation with its place in the run. */
export interface PlacedOperation extends WrittenOperation {
  /** The offset of the first kept row or block that shows its effect. */
  readonly anchor: number;
  /** The call's input and output. A written table has neither. */
  readonly waiting?: Piece;
  readonly report?: Piece;
}

/** The columns of a view whose cells are taken for treatments and for removals. */
export interface Watch {
  readonly treatments: readonly number[];
  readonly removals: readonly number[];
}

export function watchOf(model: Model, view: ViewName, keys: readonly string[] = []): Watch {
  const roles = rolesOf(model, view);
  const removals = [...roles.all("removal"), ...roles.possibleRemovals];
  // A column that a regime sets is watched too, for a library that does not say which its treatments are.
  const isTreatment = ({ key }: Column, at: number): boolean =>
    !removals.includes(at) && (roles.of(at) === "treatment" || (roles.of(at) === undefined && keys.includes(key)));
  return { removals, treatments: roles.columns.flatMap((column, at) => (isTreatment(column, at) ? at : [])) };
}

/** A stand's age or, if it has none, its year. A blank year is the start. */
export function timeOf(model: Model, piece: Piece): Cell {
  const roles = rolesOf(model, piece.view);
  return (
    plotCell(piece, roles.index("age")) ?? (roles.column("year") ? (plotCell(piece, roles.index("year")) ?? 0) : null)
  );
}

/** What a call did, from its input and its output. */
export function operationOf(model: Model, watch: Watch, waiting: Piece, report: Piece, grew: boolean): Operation {
  const { columns } = rolesOf(model, waiting.view);
  const treatments: Row = {};
  const removals: Row = {};
  // Initializing may only repeat the removals that its input already had.
  let isNew = grew;
  for (const column of watch.treatments) {
    const given = plotCell(waiting, column);
    if (given === null || given === plotCell(report, column) || plotCell(report, column)) continue;
    treatments[columns[column].key] = given;
    isNew ||= rolesOf(model, waiting.view).cuts(column);
  }
  isNew ||= watch.removals.some((column) => columnTotal(waiting, column) !== columnTotal(report, column));
  for (let i = 0; isNew && i < watch.removals.length; i++) {
    const amount = columnTotal(report, watch.removals[i]);
    if (amount !== null) removals[columns[watch.removals[i]].key] = amount;
  }
  const age = rolesOf(model, waiting.view).index("age");
  // No time passes in initializing, but the model may fill in the age, or move it to the first that it can describe.
  const dated = grew || plotCell(report, age) === null ? waiting : report;
  const inYears = plotCell(dated, age) === null || undefined;
  return { inYears, age: timeOf(model, dated), endAge: timeOf(model, report), treatments, removals };
}

export const isCut = ({ removals }: Operation): boolean => Object.values(removals).some((amount) => Number(amount) > 0);

const NONE: readonly PlacedOperation[] = [];
const watches = new WeakMap<Ledger, Watch>();

/** The operations of a leg, from the offset `from` on. */
export function operationsIn(model: Model, { step, first, last }: Leg, from = first): readonly PlacedOperation[] {
  const { ledger, view } = step;
  if (!ledger) return NONE;
  const { anchors } = ledger;
  const start = firstAbove(anchors, from - 1);
  if (!(anchors[start] <= last)) return NONE;
  if (!watches.has(ledger)) watches.set(ledger, watchOf(model, view, ledger.watched));
  const operations: PlacedOperation[] = [];
  for (let call = start; anchors[call] <= last; call++) {
    const anchor = anchors[call];
    if ("written" in ledger) {
      operations.push({ ...ledger.written[call], anchor });
      continue;
    }
    const { lines, lineEnds } = ledger;
    const waiting = { view, segments: slice(lines, call === 0 ? 0 : lineEnds[2 * call - 1], lineEnds[2 * call]) };
    const report = { view, segments: slice(lines, lineEnds[2 * call], lineEnds[2 * call + 1]) };
    const operation = operationOf(model, watches.get(ledger)!, waiting, report, step.action === "grow");
    const { age, endAge, inYears, treatments, removals } = operation;
    operations.push({ age, endAge, inYears, treatments, removals, anchor, waiting, report });
  }
  return operations;
}
