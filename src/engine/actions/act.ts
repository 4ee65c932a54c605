import { count } from "../../shared/text.js";
import { hooks } from "../hooks.js";
import type { BatchOutput } from "../host/protocol.js";
import { afterStep, columnsOf, type SessionState } from "../session/state.js";
import type { Descent } from "../session/steps.js";
import type { Chunk } from "../store/chunk.js";
import { RowsBuilder } from "../store/lines.js";
import { NumberList } from "../store/ranges.js";
import { EMPTY_VIEW, segmentsOf, viewOf, type Segment } from "../store/view.js";
import { treatmentsLeftWaiting } from "./left-waiting.js";
import { below, finalIds, inPlace } from "./placement.js";
import type { Plan } from "./plan.js";
import { runPlan } from "./run.js";

/** Initializes, grows or converts the selection, and selects the final output. */
export function act(state: SessionState, plan: Plan): SessionState {
  const { action, aim, units, to, overwrite, regimes } = plan;
  const chunks: Chunk[] = [];
  const outputEnds = new NumberList();
  const stops = new Uint8Array(units.count);
  const blockStarts = new NumberList();
  const calls: Chunk[] = [];
  const [anchors, lineEnds] = [new NumberList(), new NumberList()];
  let made = 0;
  const store = (output: BatchOutput, firstUnit: number): void => {
    if (output.ledger) {
      anchors.pushAll(output.ledger.anchors, made);
      lineEnds.pushAll(output.ledger.lineEnds, lineEnds.items[lineEnds.length - 1] ?? 0);
      calls.push(output.ledger.chunk);
    }
    outputEnds.pushAll(output.outputEnds, made);
    blockStarts.pushAll(output.blockStarts, made);
    stops.set(output.stops, firstUnit);
    chunks.push(output.chunk);
    made += output.chunk.length;
  };
  const { work, warnings, dropped } = runPlan(state, plan, store, true);

  const descent: Descent = {
    ...units.sources(),
    outputEnds: outputEnds.finish(),
    ...(to !== "stand" && { blockStarts: blockStarts.finish() }),
    ...(action === "grow" && { stops }),
    ...(regimes && { labels: regimes.map(({ label }) => label) }),
  };
  const { treatments = [], removals = [] } = plan.task.watch ?? {};
  const ledger = {
    watched: [...treatments, ...removals].map((column) => columnsOf(state)[column].key),
    anchors: anchors.finish(),
    lines: viewOf(segmentsOf(calls, 0, true)),
    lineEnds: lineEnds.finish(),
  };
  const output = viewOf(segmentsOf(chunks, state.nextId, true));
  // Blank lines added between blocks take ids after the output's.
  const blankLine = (): Segment[] =>
    segmentsOf(new RowsBuilder(columnsOf(state, to)).add([]).finish(), state.nextId + made++, false);
  const rows =
    overwrite && action !== "convert"
      ? inPlace(state.views[to], output, units, descent, blankLine)
      : below(overwrite ? EMPTY_VIEW : state.views[to], output);

  const text = [
    action,
    count(units.count / units.repeats, units.noun),
    aim.text,
    regimes && `under ${count(regimes.length, "regime")}`,
  ]
    .filter(Boolean)
    .join(" ");
  const growth = { goal: aim.text, ...(plan.task.goal.every !== 1 && { sparse: true as const }) };
  return afterStep(
    { ...state, work },
    {
      action,
      view: to,
      text,
      count: made,
      descent,
      ...(action !== "convert" && { ledger }),
      ...(action === "grow" && growth),
    },
    {
      rows,
      selection: finalIds(state, units, descent, dropped),
      warnings: [...warnings, ...treatmentsLeftWaiting(state, plan)],
    },
  );
}

/**
 * Runs an action and keeps nothing, so that memory stays flat. `sink` gets each batch's output in order. In the
 * Distribution and Tree views a blank line comes before each block.
 */
export function stream(
  state: SessionState,
  plan: Plan,
  sink: (output: BatchOutput, firstUnit: number) => void,
): { warnings: string[]; work: Uint8Array } {
  const { warnings, work } = runPlan(state, plan, sink, false);
  for (const warning of warnings) hooks.warn(warning);
  return { warnings, work };
}
