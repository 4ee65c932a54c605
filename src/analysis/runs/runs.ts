// The selection as runs: each is one stand, with the line of rows or blocks that led to it.
import { requireHeap } from "../../engine/limits.js";
import { withProgress } from "../../engine/progress.js";
import { labelAlong } from "../../engine/session/labels.js";
import { legOf, legsOf, parentIn, unconverted, withAncestors, type Leg } from "../../engine/session/lineage.js";
import { regimeAlong } from "../../engine/session/run-names.js";
import { completes, standsAt, type StandList } from "../../engine/session/stand-list.js";
import { requireSelection, type SessionState } from "../../engine/session/state.js";
import { includes, NumberList, RangesBuilder } from "../../engine/store/ranges.js";
import { rolesOf } from "../../shared/roles.js";
import { count } from "../../shared/text.js";
import type { Cell, Label } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";

export interface Run {
  readonly state: SessionState;
  /** The selected stands, of which `ends` are units. */
  readonly selected: StandList;
  /** The selected row or block. A stand that was measured at several ages has one for each, in order of age. */
  readonly ends: readonly number[];
  readonly name: Cell;
  readonly label: Label;
  /** Ask `regimeOfRun`, which works it out when it is first wanted. */
  regime?: string | null;
  readonly grown: boolean;
  /** One of several entered rows that may belong to one run, where nothing tells which follows which. */
  readonly tangled?: boolean;
  /** The units that are conversions of other rows and blocks, by the first id of what was converted. */
  readonly conversions: ReadonlyMap<number, number>;
}

/** About what a run takes on the heap, with its place in a study. */
const RUN_BYTES = 1000;

export const lastLegs = ({ state, selected, ends }: Run): Leg[] => legsOf(state, selected.oldestId(ends.at(-1)!));

export function regimeOfRun(run: Run): string | null {
  if (run.regime === undefined) run.regime = regimeAlong(run.state, lastLegs(run), run.label);
  return run.regime;
}

/** "row 12 (Ridge)". */
export function runPhrase({ selected, ends, name }: Run): string {
  return `row ${selected.rowOf(ends.at(-1)!)}${name === null ? "" : ` (${name})`}`;
}

/** Entered rows of one name and different ages are measurements of one stand, or lines of one yield table. */
function joinMeasurements(state: SessionState, runs: Run[]): Run[] {
  const { clock } = rolesOf(state.model, state.active);
  if (clock < 0 || runs.every(({ grown }) => grown)) return runs;
  const { selected } = runs[0];
  const ageOf = (unit: number): Cell => selected.cellOf(unit, clock);
  const keyOf = (run: Run): unknown => (run.grown ? run : JSON.stringify([run.name, run.label]));
  return [...groupBy(runs, keyOf).values()].flatMap((group) => {
    if (group.length === 1) return group;
    const sorted = group.map((run) => run.ends[0]).sort((a, b) => Number(ageOf(a)) - Number(ageOf(b)));
    const repeats = (i: number): boolean => i + 1 < sorted.length && ageOf(sorted[i]) === ageOf(sorted[i + 1]);
    const isTable = group[0].name !== null && ageOf(sorted[0]) !== null && ageOf(sorted[0]) !== ageOf(sorted.at(-1)!);
    if (!isTable || sorted.some((unit, i) => repeats(i) && !(i === 0 && completes(selected, sorted[1], unit)))) {
      return group.map((run) => ({ ...run, tangled: true }));
    }
    return { ...group[0], regime: null, ends: sorted.filter((_, i) => !repeats(i)) };
  });
}

/** A selected row that led to another selected row is part of that one's run. */
export function runsOf(state: SessionState): Run[] {
  const selected = standsAt(state, requireSelection(state));
  const conversions = new Map<number, number>();
  const parents = new RangesBuilder();
  const [ids, originals] = [new Uint32Array(selected.count), new Uint32Array(selected.count)];
  for (let unit = 0; unit < selected.count; unit++) {
    originals[unit] = unconverted(state, (ids[unit] = selected.oldestId(unit)));
    if (originals[unit] !== ids[unit]) conversions.set(originals[unit], unit);
    const parent = parentIn(legOf(state, originals[unit]));
    if (parent >= 0) parents.add(parent);
  }
  const ancestors = withAncestors(state, parents.finish());
  const leaves = new NumberList();
  // A row and its own conversion may both be selected: the later one stands for both.
  originals.forEach(
    (id, unit) => includes(ancestors, id) || (conversions.get(id) ?? unit) !== unit || leaves.push(unit),
  );
  requireHeap(leaves.length * RUN_BYTES, count(leaves.length, "run"), "Select fewer, or split the sweep.");

  const nameColumn = rolesOf(state.model, state.active).index("name");
  const runs = withProgress("Finding runs", leaves.length, (report) =>
    Array.from(leaves.finish(), (unit, done): Run => {
      if (done % 1024 === 0) report(done);
      const legs = legsOf(state, ids[unit]);
      const label = labelAlong(state, legs);
      const grown = legs.some(
        ({ step, first, last, source }) =>
          step.action === "grow" || (step.action === "read" && (last > first || source >= 0)),
      );
      const name = selected.cellOf(unit, nameColumn);
      return {
        state,
        selected,
        ends: [unit],
        name,
        label,
        regime: undefined,
        grown,
        conversions,
      };
    }),
  );
  return joinMeasurements(state, runs);
}
