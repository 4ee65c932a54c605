// Putting an action's output into its view.
import type { SessionState } from "../session/state.js";
import type { Descent } from "../session/steps.js";
import { includes, RangesBuilder, type Ranges } from "../store/ranges.js";
import { isBlank, slice, splice, viewOf, type Segment, type View } from "../store/view.js";
import type { StandList } from "../session/stand-list.js";

/** The output below the rows of `view`. Its first blank line is kept only where it has two blocks to separate. */
export function below(view: View, output: View): View {
  const spare = isBlank(output, 0) && isBlank(view, view.length - 1);
  return viewOf([...view.segments, ...slice(output, spare ? 1 : 0)]);
}

/** Each unit's output in the place of its input. `blankLine` makes a blank line with a new id. */
export function inPlace(view: View, output: View, all: StandList, descent: Descent, blankLine: () => Segment[]): View {
  // All the runs that one stand makes under several regimes take its place together.
  const units = all.with({ repeats: 1 });
  const outputEnds = descent.outputEnds.filter((_, unit) => (unit + 1) % all.repeats === 0);
  const { blockStarts } = descent;
  const changes: { from: number; to: number; by: Segment[] }[] = [];
  for (let unit = 0, start = 0, block = 0; unit < units.count; start = outputEnds[unit++]) {
    if (outputEnds[unit] === start) continue;
    const from = units.start(unit);
    if (!blockStarts) {
      // Neighbouring rows are replaced together, so that a million of them stay a few segments.
      const follows = (): boolean =>
        units.start(unit + 1) === units.end(unit) && outputEnds[unit + 1] > outputEnds[unit];
      while (unit + 1 < units.count && follows()) unit++;
      changes.push({ from, to: units.end(unit), by: slice(output, start, outputEnds[unit]) });
      continue;
    }
    const firstBlock = block;
    while (blockStarts[block] < outputEnds[unit]) block++;
    // One block fits where its input was. Several must be separated from any rows that touched the input.
    const several = block - firstBlock > 1;
    const [, to, ...later] = units.rangesOf(unit);
    const by = slice(output, several && !isBlank(view, from - 1) ? start : start + 1, outputEnds[unit]);
    changes.push({ from, to, by: several && !isBlank(view, to) ? [...by, ...blankLine()] : by });
    for (let i = 0; i < later.length; i += 2) changes.push({ from: later[i], to: later[i + 1], by: [] });
  }
  return splice(view, changes);
}

/** The ids of each unit's last output. A unit that had no need to grow is its own; a dropped one has none. */
export function finalIds({ nextId }: SessionState, units: StandList, descent: Descent, dropped: Ranges): Ranges {
  const { outputEnds, blockStarts } = descent;
  const ids = new RangesBuilder();
  for (let unit = 0, start = 0, block = 0; unit < units.count; start = outputEnds[unit++]) {
    const end = outputEnds[unit];
    if (end === start) {
      if (!includes(dropped, unit)) units.eachIds(unit, (first, last) => void ids.add(first, last));
    } else if (blockStarts) {
      while (blockStarts[block] < end) block++;
      ids.add(nextId + blockStarts[block - 1] + 1, nextId + end);
    } else ids.add(nextId + end - 1);
  }
  return ids.finish();
}
