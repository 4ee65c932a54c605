// `gyst run --regimes`. Runs need their history, so they are grown in a session, a few thousand at a time.
import { act } from "../../engine/actions/act.js";
import { appendRows } from "../../engine/session/append.js";
import { REGIME } from "../../engine/session/labels.js";
import { legsOf } from "../../engine/session/lineage.js";
import { selectPositions } from "../../engine/session/selection.js";
import { standsAt } from "../../engine/session/stand-list.js";
import { selectedPositions, type SessionState } from "../../engine/session/state.js";
import { span, subtract, union } from "../../engine/store/ranges.js";
import { idAt, positionsOf } from "../../engine/store/view.js";
import { planOf, type Action } from "../../engine/verbs/action.js";
import { selectHistory } from "../../engine/verbs/history.js";
import type { Start } from "./project.js";

const RUNS_AT_ONCE = 4000;

/** The keys of the values that some regimes sweep. */
export function sweptKeys(state: SessionState, grow: Action): string[] {
  const { regimes = [] } = planOf(appendRows(state, [], { action: "enter" }), grow);
  return [...new Set(regimes.flatMap(({ label }) => Object.keys(label)))].filter((key) => key !== REGIME);
}

/** Runs the actions in turn, and gives `emit` each session whose selected rows are to be written. */
export function projectRegimes(
  { state, numbers }: Start,
  actions: readonly Action[],
  emit: (state: SessionState) => void,
): void {
  const stands = standsAt(state, selectedPositions(state));
  const runs = planOf(
    state,
    actions.find(({ kind }) => kind === "grow")!,
  ).regimes!.length;
  const size = Math.max(1, Math.floor(RUNS_AT_ONCE / runs));
  let { work } = state;
  for (let first = 0; first < stands.count; first += size) {
    const positions = span(stands.start(first), stands.end(Math.min(first + size, stands.count) - 1));
    let lot = selectPositions({ ...state, work }, positions);
    // Messages cite the row of the file that a run started from.
    const rowNumber = (position: number): number => {
      const [{ id }] = legsOf(lot, idAt(lot.views[lot.active], position));
      return numbers[positionsOf(state.views[state.active], span(id, id + 1))[0]];
    };
    for (const action of actions) {
      if (selectedPositions(lot).length === 0) break;
      const plan = planOf(lot, action);
      const before = lot;
      lot = act(lot, { ...plan, units: plan.units.with({ rowNumber }), partOfMore: true });
      if (action.kind === "grow" && action.options.intermediate !== false) {
        const made = subtract(selectHistory(lot).selection[lot.active], span(0, before.nextId));
        lot = { ...lot, selection: { ...lot.selection, [lot.active]: union(made, before.selection[lot.active]) } };
      }
    }
    ({ work } = lot);
    emit(lot);
  }
}
