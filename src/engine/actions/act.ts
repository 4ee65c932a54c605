import { count } from "../errors.js";
import { hooks } from "../hooks.js";
import type { BatchOutput } from "../host/protocol.js";
import { afterStep, columnsOf, type SessionState } from "../state.js";
import type { Descent } from "../steps.js";
import { RowsBuilder, type Chunk } from "../store/chunk.js";
import { NumberList } from "../store/ranges.js";
import { EMPTY_VIEW, segmentsOf, viewOf, type Segment } from "../store/view.js";
import { VIEW_TITLES } from "../types.js";
import { below, finalIds, inPlace } from "./place.js";
import { planOf, runPlan, type Action } from "./run.js";

export type { Action };

/** Initializes, grows or converts the selection, and selects the final output. */
export function act(state: SessionState, action: Action): SessionState {
  const plan = planOf(state, action);
  const { units, to, overwrite } = plan;
  const chunks: Chunk[] = [];
  const outputEnds = new Uint32Array(units.count);
  const stops = new Uint8Array(units.count);
  const blockStarts = new NumberList();
  let made = 0;
  const store = (output: BatchOutput, firstUnit: number): void => {
    for (let i = 0; i < output.outputEnds.length; i++) outputEnds[firstUnit + i] = made + output.outputEnds[i];
    for (const start of output.blockStarts) blockStarts.push(made + start);
    stops.set(output.stops, firstUnit);
    chunks.push(output.chunk);
    made += output.chunk.length;
  };
  const { work, warnings, dropped } = runPlan(state, plan, store, true);

  const descent: Descent = {
    ...units.sources(),
    outputEnds,
    ...(to !== "stand" && { blockStarts: blockStarts.finish() }),
    ...(action.kind === "grow" && { stops }),
  };
  const output = viewOf(segmentsOf(chunks, state.nextId, true));
  // Blank lines added to part blocks take ids after the output's.
  const blankLine = (): Segment[] =>
    segmentsOf(new RowsBuilder(columnsOf(state, to)).add([]).finish(), state.nextId + made++, false);
  const rows =
    overwrite && action.kind !== "convert"
      ? inPlace(state.views[to], output, units, descent, blankLine)
      : below(overwrite ? EMPTY_VIEW : state.views[to], output);

  const aim = action.kind === "convert" ? `to the ${VIEW_TITLES[to]} view` : plan.aim.text;
  const text = [action.kind, count(units.count, units.noun), aim].filter(Boolean).join(" ");
  const growth = { goal: aim, ...(plan.task.goal.every !== 1 && { sparse: true as const }) };
  return afterStep(
    { ...state, work },
    { action: action.kind, view: to, text, count: made, descent, ...(action.kind === "grow" && growth) },
    { rows, selection: finalIds(state, units, descent, dropped), warnings },
  );
}

/**
 * Runs an action and keeps nothing, so that memory stays flat. `sink` gets each batch's output in order. In the
 * Distribution and Tree views a blank line comes before each block.
 */
export function stream(
  state: SessionState,
  action: Action,
  sink: (output: BatchOutput, firstUnit: number) => void,
): { warnings: string[]; work: Uint8Array } {
  const { warnings, work } = runPlan(state, planOf(state, action), sink, false);
  for (const warning of warnings) hooks.warn(warning);
  return { warnings, work };
}
