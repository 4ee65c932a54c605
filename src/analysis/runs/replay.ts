// A thinning is reported on one step, which `every` may have dropped. Growing the stretch again brings it back.
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { groupBy } from "../../shared/values.js";
import { ageColumn } from "../columns.js";
import { callModel, firstRowOf, rowsOf, unset, type Piece } from "./pieces.js";
import type { Stage } from "./runs.js";

interface Stretch {
  readonly from: Stage;
  readonly to: Stage;
  readonly start: Piece;
  readonly end: Piece;
}

function agree(state: SessionState, replayed: Piece, kept: Piece): boolean {
  const keys = columnsOf(state, kept.view).flatMap(({ key, projectable }) => (projectable ? key : []));
  const [a, b] = [rowsOf(state, replayed), rowsOf(state, unset(kept))];
  return a.length === b.length && a.every((row, i) => keys.every((key) => row[key] === b[i][key]));
}

/** Puts the steps of each stretch that comes out as it did before into `found`, and returns the other stretches. */
function replay(state: SessionState, stretches: readonly Stretch[], found: Map<Stage, Piece[]>): Stretch[] {
  const goalOf = ({ end }: Stretch): string => {
    const age = ageColumn(columnsOf(state, end.view));
    const value = age?.projectable ? firstRowOf(state, end)[age.key] : null;
    return age && value !== null ? JSON.stringify({ [age.key]: value }) : "";
  };
  for (const [goal, group] of groupBy(stretches, goalOf)) {
    if (goal === "") continue;
    const starts = group.map(({ start }) => start);
    const outputs = callModel(state, starts, { kind: "grow", options: { to: JSON.parse(goal), limit: 10_000 } });
    for (const { from, to, start, end } of group) {
      const steps = outputs.get(start) ?? [];
      if (steps.length === 0 || !agree(state, steps.at(-1)!, end)) continue;
      found.set(to, steps.slice(0, -1));
      from.piece = start;
      to.sparse = false;
    }
  }
  return stretches.filter(({ to }) => !found.has(to));
}

/**
 * The histories with their dropped steps put back, in the stretches that `matters` picks. A stage stays `sparse` if
 * the model does not arrive at it again.
 */
export function restoreSteps(
  state: SessionState,
  histories: readonly Stage[][],
  matters: (from: Piece, to: Stage) => boolean,
): Stage[][] {
  const stretches = histories.flatMap((stages) =>
    stages.slice(1).flatMap((to, i) => {
      const [start, end] = [stages[i].piece, to.piece];
      return to.action === "grow" && start && end && matters(start, to) ? { from: stages[i], to, start, end } : [];
    }),
  );
  const found = new Map<Stage, Piece[]>();
  // A treatment may have been set on a row afterwards, for another branch.
  const untreated = replay(state, stretches, found).map((stretch) => ({ ...stretch, start: unset(stretch.start) }));
  replay(state, untreated, found);
  const restored = (piece: Piece): Stage => ({ action: "grow", piece, sparse: false, restored: true });
  return histories.map((stages) => stages.flatMap((stage) => [...(found.get(stage) ?? []).map(restored), stage]));
}
