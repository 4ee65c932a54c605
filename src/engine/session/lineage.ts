// Questions about where rows came from. Everything here is in row ids.
import { STOPS, type Stop } from "../host/protocol.js";
import { eachRange, firstAbove, intersects, overlaps, RangesBuilder, union, type Ranges } from "../store/ranges.js";
import type { Patch } from "../store/view.js";
import type { SessionState } from "./state.js";
import type { Descent, Step } from "./steps.js";

function stepIndexOf({ steps }: SessionState, id: number): number {
  let low = 0;
  let high = steps.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (steps[middle].firstId + steps[middle].count > id) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The step that made a row. */
export function stepOf(state: SessionState, id: number): Step {
  return state.steps[stepIndexOf(state, id)];
}

/** The `[start, end)` id pairs of a unit's input, in the order of its rows. */
export function sourcesOf({ sources, sourceEnds }: Descent, unit: number): Uint32Array {
  if (!sourceEnds) return sources.subarray(unit * 2, unit * 2 + 2);
  return sources.subarray(unit === 0 ? 0 : sourceEnds[unit - 1], sourceEnds[unit]);
}

/** The id by which a unit's input is traced further back: its oldest row, since a tree typed in later has no past. */
function oldestSource({ sources, sourceEnds }: Descent, unit: number): number {
  if (!sourceEnds) return sources[unit * 2];
  let oldest = Infinity;
  for (let i = unit === 0 ? 0 : sourceEnds[unit - 1]; i < sourceEnds[unit]; i += 2)
    oldest = Math.min(oldest, sources[i]);
  return oldest === Infinity ? -1 : oldest;
}

function outputStart(descent: Descent, unit: number): number {
  return unit === 0 ? 0 : descent.outputEnds[unit - 1];
}

/** The offset at which the row or block holding `offset` starts, its blank line included. */
function callStart({ blockStarts }: Descent, offset: number): number {
  return blockStarts ? blockStarts[firstAbove(blockStarts, offset) - 1] : offset;
}

/** The part of a row's history that one step made. */
export interface Leg {
  readonly step: Step;
  /** The step's place among the session's steps. */
  readonly index: number;
  /** The unit of the step's descent, or -1 for a row that was entered. */
  readonly unit: number;
  /** The offsets at which its first and its last row or block start. */
  readonly first: number;
  readonly last: number;
  /** The id that it was traced back from, and that of its own source, or -1. */
  readonly id: number;
  readonly source: number;
}

/** The last leg of a row's history. */
export function legOf(state: SessionState, id: number): Leg {
  const index = stepIndexOf(state, id);
  const step = state.steps[index];
  const { descent } = step;
  const offset = id - step.firstId;
  const unit = descent ? firstAbove(descent.outputEnds, offset) : -1;
  // A blank line that a step added after its output has no descent either.
  if (!descent || unit === descent.outputEnds.length) {
    return { step, index, unit: -1, first: offset, last: offset, id, source: -1 };
  }
  return {
    step,
    index,
    unit,
    first: outputStart(descent, unit),
    last: callStart(descent, offset),
    id,
    source: oldestSource(descent, unit),
  };
}

/** A row's history, oldest first. */
export function legsOf(state: SessionState, id: number): Leg[] {
  const legs = [legOf(state, id)];
  for (let source; (source = legs[legs.length - 1].source) >= 0;) legs.push(legOf(state, source));
  return legs.reverse();
}

/** The `[start, end)` ids of the row or block that starts at an offset of a step's output. */
export function outputAt({ descent, firstId }: Step, offset: number): [start: number, end: number] {
  const { blockStarts, outputEnds } = descent!;
  if (!blockStarts) return [firstId + offset, firstId + offset + 1];
  return [firstId + offset + 1, firstId + (blockStarts[firstAbove(blockStarts, offset)] ?? outputEnds.at(-1))];
}

/** An id of the row or block that came just before the leg's last one, or -1. It may since have been overwritten. */
export function parentIn({ step, first, last, source }: Leg): number {
  return last === first ? source : outputAt(step, callStart(step.descent!, last - 1))[0];
}

/** The row that a row was converted from, through any number of conversions; or the row itself. */
export function unconverted(state: SessionState, id: number): number {
  const { step, source } = legOf(state, id);
  return step.action === "convert" && source >= 0 ? unconverted(state, source) : id;
}

/** The rows, and every row that led to them, in any view. It may hold the ids of blank lines between blocks. */
export function withAncestors(state: SessionState, ids: Ranges): Ranges {
  for (const { descent, firstId } of state.steps.toReversed()) {
    if (!descent) continue;
    // The rows of a file may come from other rows of the same file, so a step is followed until it gives nothing new.
    for (let fresh = ids; overlaps(fresh, firstId, firstId + (descent.outputEnds.at(-1) ?? 0));) {
      const earlier = new RangesBuilder();
      const sources = new RangesBuilder();
      const follow = (from: number, to: number): void => {
        const last = to - 1 - firstId;
        for (let offset = from - firstId; offset <= last;) {
          const unit = firstAbove(descent.outputEnds, offset);
          offset = descent.outputEnds[unit];
          earlier.add(firstId + outputStart(descent, unit), firstId + callStart(descent, Math.min(last, offset - 1)));
          sources.addAll(sourcesOf(descent, unit));
        }
      };
      eachRange(fresh, follow, firstId, firstId + (descent.outputEnds.at(-1) ?? 0));
      fresh = sources.finish();
      ids = union(union(ids, earlier.finish()), fresh);
    }
  }
  return ids;
}

/** What was changed in a leg's last row before the leg `next` was grown from it, or until now. Newest first. */
export function changesBefore({ steps }: SessionState, leg: Leg, next?: Leg): Patch[] {
  const patches: Patch[] = [];
  for (let i = (next?.index ?? steps.length) - 1; i > leg.index; i--) {
    const { changes } = steps[i];
    if (!changes) continue;
    const own = (): ArrayLike<number> => (leg.unit < 0 ? [leg.id, leg.id + 1] : outputAt(leg.step, leg.last));
    if (intersects(changes.ids, next ? sourcesOf(next.step.descent!, next.unit) : own())) patches.push(changes);
  }
  return patches;
}

const idleUnits = new WeakMap<Descent, Map<number, number>>();

/** The units that a step left where they were, by the id of their oldest row. */
function idleUnitsOf(descent: Descent): Map<number, number> {
  let units = idleUnits.get(descent);
  if (!units) {
    idleUnits.set(descent, (units = new Map()));
    for (let unit = 0; unit < descent.outputEnds.length; unit++) {
      if (descent.outputEnds[unit] === outputStart(descent, unit)) units.set(oldestSource(descent, unit), unit);
    }
  }
  return units;
}

/** What ended the last projection that led to a row (a block's oldest row), and what that projection aimed at. */
export function stopOf(state: SessionState, id: number): { stop: Stop; goal: string } | undefined {
  for (const { descent, firstId, goal = "" } of state.steps.toReversed()) {
    if (!descent) continue;
    const made = id >= firstId && id < firstId + (descent.outputEnds.at(-1) ?? 0);
    const unit = made ? firstAbove(descent.outputEnds, id - firstId) : descent.stops && idleUnitsOf(descent).get(id);
    if (unit === undefined) continue;
    if (descent.stops) {
      const isLast = !made || callStart(descent, id - firstId) === callStart(descent, descent.outputEnds[unit] - 1);
      return isLast ? { stop: STOPS[descent.stops[unit]], goal } : undefined;
    }
    id = oldestSource(descent, unit);
  }
  return undefined;
}
