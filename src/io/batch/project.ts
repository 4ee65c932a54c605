// Initialize, grow and convert a file's rows, and pass the results on as they come. This is the work of `gyst run`.
import { stream } from "../../engine/actions/act.js";
import { STOPS } from "../../engine/host/protocol.js";
import { appendRows } from "../../engine/session/append.js";
import { standsAt, type StandList } from "../../engine/session/stand-list.js";
import { activate, columnsOf, newState, selectedPositions, type SessionState } from "../../engine/session/state.js";
import { CHUNK_ROWS } from "../../engine/store/lines.js";
import { span } from "../../engine/store/ranges.js";
import { filledPositions, idsOf, segmentsOf, viewOf } from "../../engine/store/view.js";
import { planOf, type Action } from "../../engine/verbs/action.js";
import type { ViewName } from "../../shared/types.js";
import { treeView } from "../import.js";
import { collector, Spool, type Emit, type Lot } from "./holding.js";

/** A session whose selected rows are to be projected, with the file's number for each position. */
export interface Start {
  state: SessionState;
  numbers: ArrayLike<number>;
}

/** Fails on a missing entry point or a wrong target, before a large file is read for nothing. */
export function checkActions(state: SessionState, actions: readonly Action[]): void {
  const check = (view: ViewName): void => {
    const empty = appendRows(activate(state, view), [], { action: "enter" });
    for (const action of actions) planOf(empty, action);
  };
  try {
    check(state.active);
  } catch (error) {
    // The file may turn out to be an inventory, which goes into the view for trees.
    const other = state.active === "stand" && treeView(state);
    if (!other) throw error;
    try {
      check(other);
    } catch {
      throw error;
    }
  }
}

function unitsOf(state: SessionState, rowNumber?: (position: number) => number): StandList {
  return standsAt(state, selectedPositions(state), { rowNumber });
}

/** Selects the `part`-th of `parts` equal shares of the rows or blocks, counted from 1. */
export function selectPart(state: SessionState, part: number, parts: number): SessionState {
  const units = unitsOf(state);
  const view = state.views[state.active];
  const [first, end] = [part - 1, part].map((share) => Math.ceil((units.count * share) / parts));
  const positions = end > first ? filledPositions(view, units.start(first), units.end(end - 1)) : span(0, 0);
  return { ...state, selection: { ...state.selection, [state.active]: idsOf(view, positions) } };
}

/** Runs one action, and gives the work string that it leaves. A projection starts with the rows that it grew from. */
function runAction({ state, numbers }: Start, action: Action, emit: Emit): Uint8Array {
  const units = unitsOf(state, (position) => numbers[position]);
  if (units.count === 0) return state.work;
  const input = state.views[state.active];
  const withStart = action.kind === "grow" && action.options.intermediate !== false;
  return stream(state, { ...planOf(state, action), units }, ({ chunk, outputEnds, stops }, firstUnit) => {
    const output = viewOf(segmentsOf([chunk], 0, true));
    for (let i = 0, start = 0; i < outputEnds.length; start = outputEnds[i++]) {
      const [from, to, end] = [units.start(firstUnit + i), units.end(firstUnit + i), outputEnds[i]];
      if (end === start && (STOPS[stops[i]] === "refused" || STOPS[stops[i]] === "empty")) continue;
      // A row that was already at its goal is its own result.
      if (withStart || end === start) emit(input, span(from, to), numbers[from], numbers[to - 1]);
      emit(output, filledPositions(output, start, end), numbers[from], numbers[to - 1]);
    }
  }).work;
}

/**
 * Runs the actions in turn, each on all that the one before gave, and emits the last one's output. The model is called
 * in the same order as in a notebook. Initialized rows wait in memory; grown ones, which may be far more, on disk.
 */
export function project(start: Start, actions: readonly Action[], emit: Emit): void {
  const { model, active, options } = start.state;
  if (actions.length === 0) return emit(start.state.views[active], selectedPositions(start.state), 0, 0);
  let { work } = start.state;
  function* startsOf(lots: Iterable<Lot>): Iterable<Start> {
    for (const { chunks, numbers } of lots) {
      yield {
        state: appendRows({ ...activate(newState(model), active), options, work }, chunks, { action: "read" }),
        numbers,
      };
    }
  }
  let starts: Iterable<Start> = [start];
  for (const [i, action] of actions.entries()) {
    const held: Lot[] = [];
    const spool = action.kind === "grow" ? new Spool() : undefined;
    const next = collector(columnsOf(start.state), active !== "stand", spool ? CHUNK_ROWS : Infinity, (lot) =>
      spool ? spool.add(lot) : held.push(lot),
    );
    for (const lot of starts) work = runAction(lot, action, i === actions.length - 1 ? emit : next.emit);
    next.finish();
    starts = startsOf(spool?.lots() ?? held);
  }
}
