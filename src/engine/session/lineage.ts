// Questions about where rows came from. Everything here is in row ids.
import type { Label, ViewName } from "../../shared/types.js";
import { STOPS, type Stop } from "../host/protocol.js";
import { eachRange, firstAbove, RangesBuilder, span, union, type Ranges } from "../store/ranges.js";
import type { SessionState } from "./state.js";
import type { Descent, Step } from "./steps.js";

/** The step that made a row. */
export function stepOf({ steps }: SessionState, id: number): Step {
  let low = 0;
  let high = steps.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (steps[middle].firstId + steps[middle].count > id) high = middle;
    else low = middle + 1;
  }
  return steps[low];
}

/** The descent of the step that made a row. A blank line that the step added after its output has none. */
function descentOf({ descent, firstId }: Step, id: number): Descent | undefined {
  return descent && id - firstId < (descent.outputEnds.at(-1) ?? 0) ? descent : undefined;
}

/** The `[start, end)` id pairs of a unit's input, in the order of its rows. */
export function sourcesOf({ sources, sourceEnds }: Descent, unit: number): Uint32Array {
  if (!sourceEnds) return sources.subarray(unit * 2, unit * 2 + 2);
  return sources.subarray(unit === 0 ? 0 : sourceEnds[unit - 1], sourceEnds[unit]);
}

function outputStart(descent: Descent, unit: number): number {
  return unit === 0 ? 0 : descent.outputEnds[unit - 1];
}

/** The offset at which the row or block holding `offset` starts, its blank line included. */
function callStart({ blockStarts }: Descent, offset: number): number {
  return blockStarts ? blockStarts[firstAbove(blockStarts, offset) - 1] : offset;
}

/** The row or block that a row came from; nothing for one that was entered. It may since have been overwritten. */
export function parentOf(state: SessionState, id: number): { view: ViewName; ids: Ranges } | undefined {
  const step = stepOf(state, id);
  const { firstId, view } = step;
  const descent = descentOf(step, id);
  if (!descent) return undefined;
  const unit = firstAbove(descent.outputEnds, id - firstId);
  const start = callStart(descent, id - firstId);
  if (start === outputStart(descent, unit)) {
    return { view: descent.from, ids: new RangesBuilder().addAll(sourcesOf(descent, unit)).finish() };
  }
  const previous = callStart(descent, start - 1) + (descent.blockStarts ? 1 : 0);
  return { view, ids: span(firstId + previous, firstId + start) };
}

/** The rows, and every row that led to them, in any view. It may hold the ids of blank lines between blocks. */
export function withAncestors(state: SessionState, ids: Ranges): Ranges {
  for (const { descent, firstId } of state.steps.toReversed()) {
    if (!descent) continue;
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
    eachRange(ids, follow, firstId, firstId + (descent.outputEnds.at(-1) ?? 0));
    ids = union(union(ids, earlier.finish()), sources.finish());
  }
  return ids;
}

/** What `vary` gave this row or its ancestors, if anything. */
export function labelOf(state: SessionState, id: number): Label | undefined {
  let label: Label | undefined;
  for (;;) {
    const step = stepOf(state, id);
    const descent = descentOf(step, id);
    if (!descent) return label;
    const unit = firstAbove(descent.outputEnds, id - step.firstId);
    const own = descent.labels?.[unit % descent.labels.length];
    if (own) label = label ? { ...own, ...label } : own;
    id = sourcesOf(descent, unit)[0];
  }
}

const idleUnits = new WeakMap<Descent, Map<number, number>>();

/** The units that a step left where they were, by the id of their first row. */
function idleUnitsOf(descent: Descent): Map<number, number> {
  let units = idleUnits.get(descent);
  if (!units) {
    idleUnits.set(descent, (units = new Map()));
    for (let unit = 0; unit < descent.outputEnds.length; unit++) {
      if (descent.outputEnds[unit] === outputStart(descent, unit)) units.set(sourcesOf(descent, unit)[0], unit);
    }
  }
  return units;
}

/** What ended the last projection that led to a row (a block's first row), and what that projection aimed at. */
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
    id = sourcesOf(descent, unit)[0];
  }
  return undefined;
}
