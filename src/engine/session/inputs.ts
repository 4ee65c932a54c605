// A step's input as it was when the step ran: the rows as they were made, with the changes made to them until then.
import { rolesOf, type Roles } from "../../shared/roles.js";
import { pieceWithIds, withCells, withChanges, type Piece } from "../store/piece.js";
import { RangesBuilder } from "../store/ranges.js";
import { positionsOf } from "../store/view.js";
import { ownLabel } from "./labels.js";
import { changesBefore, sourcesOf, type Leg } from "./lineage.js";
import { plotValuesOutside } from "./plot-values.js";
import { columnsOf, type SessionState } from "./state.js";

/** The input of the leg `next`, as it was then; nothing if some of its rows are gone. */
export function inputOf(state: SessionState, leg: Leg, next: Leg): Piece | undefined {
  const { view } = leg.step;
  const rows = state.views[view];
  const sources = sourcesOf(next.step.descent!, next.unit);
  const stored = pieceWithIds(rows, view, sources);
  if (!stored) return undefined;
  const piece = withChanges(stored, changesBefore(state, leg, next));
  if (view === "stand") return piece;
  const lacking = plotValuesOutside(
    rows,
    rolesOf(state.model, view),
    positionsOf(rows, new RangesBuilder().addAll(sources).finish()),
  );
  return lacking.size > 0 ? withCells(piece, lacking) : piece;
}

/** The columns that were changed in the last row of `legs[index]` since the model last made it, up to the next leg. */
export function changesSinceModel(
  state: SessionState,
  legs: readonly Leg[],
  index: number,
): { keys: string[]; computed: boolean } {
  const keys = new Set<string>();
  for (let i = index; ; i--) {
    const { step, unit } = legs[i];
    const next = legs[i + 1]?.source === legs[i].id ? legs[i + 1] : undefined;
    for (const { cells } of changesBefore(state, legs[i], next)) {
      for (const column of cells.keys()) keys.add(columnsOf(state, step.view)[column].key);
    }
    if (step.action !== "vary" || unit < 0) return { keys: [...keys], computed: unit >= 0 };
    for (const key of Object.keys(ownLabel(legs[i])!)) keys.add(key);
  }
}

/** Whether a change to this column leaves the rest of its row out of date. */
export function outdates(roles: Roles, key: string): boolean {
  const role = roles.of(roles.columns.findIndex((column) => column.key === key));
  return role !== "name" && role !== "treatment" && role !== "step" && role !== "product" && role !== "removal";
}

/** Whether the input of the leg after `legs[index]` lacks results, or holds results from before it was changed. */
export function needsRefreshing(state: SessionState, legs: readonly Leg[], index: number, isCut: boolean): boolean {
  const { keys, computed } = changesSinceModel(state, legs, index);
  return computed
    ? keys.some((key) => outdates(rolesOf(state.model, legs[index].step.view), key))
    : isCut || keys.length > 0;
}

/** Whether a varied or initialized copy differs from its source, so that the source cannot stand in for it once it is gone. */
export function replacesSource(state: SessionState, legs: readonly Leg[], index: number): boolean {
  return needsRefreshing(state, legs, index, false) || needsRefreshing(state, legs, index - 1, false);
}
