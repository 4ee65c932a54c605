// Calls of the model on rows taken out of a session. They leave no trace in it.
import { canCall, ONE_CALL, planSideCalls, type Aim } from "../../engine/actions/plan.js";
import { runPlan } from "../../engine/actions/run.js";
import type { BatchOutput } from "../../engine/host/protocol.js";
import { blankLines } from "../../engine/session/changes.js";
import { StandList } from "../../engine/session/stand-list.js";
import type { SessionState } from "../../engine/session/state.js";
import type { Piece } from "../../engine/store/piece.js";
import { eachRange } from "../../engine/store/ranges.js";
import { filledPositions, segmentsOf, slice, viewOf } from "../../engine/store/view.js";
import { rolesOf } from "../../shared/roles.js";
import type { ViewName } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";

function callInView(
  state: SessionState,
  view: ViewName,
  pieces: readonly Piece[],
  action: "ini" | "grow" | "stand",
  aim: Aim,
): Piece[][] {
  const scratch = { ...state, active: view };
  const blankLine = view === "stand" ? [] : blankLines(scratch, 1);
  const input = viewOf(pieces.flatMap(({ segments }) => (view === "stand" ? segments : [...blankLine, ...segments])));
  const stands = new StandList(input, rolesOf(state.model, view), filledPositions(input));
  const plan = planSideCalls(scratch, action, stands, aim);
  const { to } = plan;
  const outputs: Piece[][] = [];
  const collect = ({ chunk, outputEnds }: BatchOutput): void => {
    const output = viewOf(segmentsOf([chunk], state.nextId + 1, true));
    outputEnds.forEach((end, unit) => {
      const made: Piece[] = [];
      const start = unit === 0 ? 0 : outputEnds[unit - 1];
      if (to === "stand")
        for (let at = start; at < end; at++) made.push({ view: to, segments: slice(output, at, at + 1) });
      else
        eachRange(filledPositions(output, start, end), (from, until) =>
          made.push({ view: to, segments: slice(output, from, until) }),
        );
      outputs.push(made);
    });
  };
  runPlan(scratch, plan, collect, false);
  return outputs;
}

/** What the model makes of each piece, step by step: nothing where it refuses, or lacks the entry point. */
export function callModel(
  state: SessionState,
  pieces: readonly (Piece | undefined)[],
  action: "ini" | "grow" | "stand",
  aim = ONE_CALL,
): Piece[][] {
  const outputs: Piece[][] = pieces.map(() => []);
  const present = pieces.flatMap((piece, i) => (piece ? i : []));
  for (const [view, group] of groupBy(present, (i) => pieces[i]!.view)) {
    if (!canCall(state, view, action)) continue;
    const made = callInView(
      state,
      view,
      group.map((i) => pieces[i]!),
      action,
      aim,
    );
    group.forEach((at, i) => (outputs[at] = made[i]));
  }
  return outputs;
}

export function initialized(state: SessionState, pieces: readonly (Piece | undefined)[]): (Piece | undefined)[] {
  return callModel(state, pieces, "ini").map(([piece]) => piece);
}

/** Each piece as a row of the Stand view. Blocks go through the model's own summary. */
export function summariesOf(state: SessionState, pieces: readonly (Piece | undefined)[]): (Piece | undefined)[] {
  if (pieces.every((piece) => !piece || piece.view === "stand")) return [...pieces];
  return callModel(state, pieces, "stand").map(([summary], i) => (pieces[i]?.view === "stand" ? pieces[i] : summary));
}
