// The selection as runs: each is one stand, with the line of rows or blocks that led to it.
import { labelOf, parentOf, sourcesOf, stepOf, withAncestors } from "../../engine/session/lineage.js";
import { columnsOf, requireSelection, type SessionState } from "../../engine/session/state.js";
import type { Step } from "../../engine/session/steps.js";
import { eachRange, firstAbove, includes, RangesBuilder, span, union } from "../../engine/store/ranges.js";
import { cellAt, filledPositions, idsOf } from "../../engine/store/view.js";
import type { Cell, Label } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";
import { ageColumn, nameColumn } from "../columns.js";
import { pieceAt, type Piece, type Place } from "./pieces.js";

interface End extends Place {
  /** The position of its first row. */
  readonly position: number;
}

export interface Run {
  readonly state: SessionState;
  readonly name: Cell;
  readonly label: Label;
  /** The selected row or block. A stand that was measured at several ages has one for each, in order of age. */
  readonly ends: readonly End[];
  /** Where it was entered, and then each place from which it was varied or grown. */
  readonly forks: readonly Place[];
  readonly grown: boolean;
  /** Selected conversions of rows and blocks, by the first id of what was converted. */
  readonly conversions: ReadonlyMap<number, Place>;
}

/** A row or block in a run's history. */
export interface Stage {
  readonly action: Step["action"];
  /** Missing when it has been overwritten or removed. */
  piece: Piece | undefined;
  /** The same moment in the active view, if the run has it there. */
  readonly shown?: Piece;
  readonly selected?: boolean;
  /** Steps before it may have been dropped. */
  sparse: boolean;
  /** A dropped step, worked out again. */
  readonly restored?: boolean;
}

/** Each selected row, or the selected part of each block. */
function selectedEnds(state: SessionState): End[] {
  const view = state.active;
  const rows = state.views[view];
  const ends: End[] = [];
  let last = 0;
  eachRange(requireSelection(state), (from, to) => {
    const size = view === "stand" ? 1 : to - from;
    const sameBlock = view !== "stand" && ends.length > 0 && filledPositions(rows, last - 1, to).length === 2;
    for (let position = from; position < to; position += size) {
      const ids = idsOf(rows, span(position, position + size));
      const part = sameBlock ? ends.pop() : undefined;
      ends.push(part ? { ...part, ids: union(part.ids, ids) } : { view, ids, position });
    }
    last = to;
  });
  return ends;
}

/** What a place was converted from: the same stand at the same age. */
function original(state: SessionState, place: Place): Place {
  const parent = stepOf(state, place.ids[0]).action === "convert" && parentOf(state, place.ids[0]);
  return parent ? original(state, parent) : place;
}

function ancestry(state: SessionState, end: Place): Pick<Run, "forks" | "grown"> {
  const forks: Place[] = [];
  let grown = false;
  for (let place = end; ;) {
    const { action, descent, firstId } = stepOf(state, place.ids[0]);
    const unit = descent ? firstAbove(descent.outputEnds, place.ids[0] - firstId) : 0;
    if (!descent || unit === descent.outputEnds.length) return { forks: [place, ...forks], grown };
    place = { view: descent.from, ids: new RangesBuilder().addAll(sourcesOf(descent, unit)).finish() };
    if (action === "vary" || action === "grow") forks.unshift(place);
    grown ||= action === "grow";
  }
}

/** Entered rows of one name and different ages are measurements of one stand, or lines of one yield table. */
function joinMeasurements(state: SessionState, runs: readonly Run[]): Run[] {
  const columns = columnsOf(state);
  const age = ageColumn(columns);
  if (!age) return [...runs];
  const ageOf = ({ position }: End): Cell => cellAt(state.views[state.active], position, columns.indexOf(age));
  const keyOf = (run: Run): unknown => (run.grown || run.name === null ? run : JSON.stringify([run.name, run.label]));
  return [...groupBy(runs, keyOf).values()].flatMap((group) => {
    const ends = group.map((run) => run.ends[0]);
    const ages = new Set(ends.map(ageOf));
    if (ages.size < group.length || ages.has(null)) return group;
    return { ...group[0], ends: ends.sort((a, b) => Number(ageOf(a)) - Number(ageOf(b))) };
  });
}

/** A selected row that led to another selected row is part of that one's run. */
export function runsOf(state: SessionState): Run[] {
  const ends = selectedEnds(state);
  const originals = ends.map((end) => original(state, end));
  const conversions = new Map<number, Place>();
  const parents = new RangesBuilder();
  originals.forEach((place, i) => {
    if (place !== ends[i]) conversions.set(place.ids[0], ends[i]);
    const parent = parentOf(state, place.ids[0]);
    if (parent) parents.addAll(parent.ids);
  });
  const ancestors = withAncestors(state, parents.finish());
  const name = columnsOf(state).findIndex((column) => column === nameColumn(state, state.active));
  // A row and its own conversion may both be selected: the later one stands for both.
  const leaves = new Map(originals.map(({ ids }, i) => [ids[0], ends[i]]));
  const runs = [...leaves]
    .filter(([id]) => !includes(ancestors, id))
    .map(([, end]) => ({
      state,
      name: name < 0 ? null : cellAt(state.views[state.active], end.position, name),
      label: labelOf(state, end.ids[0]) ?? {},
      ends: [end],
      conversions,
      ...ancestry(state, end),
    }));
  return joinMeasurements(state, runs);
}

/** A run's history, oldest first. */
export function stagesOf({ state, ends, conversions }: Run): Stage[] {
  const stages: Stage[] = [];
  for (const end of ends.toReversed()) {
    for (let place: Place | undefined = end; place; place = parentOf(state, place.ids[0])) {
      const { action, sparse = false } = stepOf(state, place.ids[0]);
      const piece = pieceAt(state, place);
      const conversion = conversions.get(place.ids[0]);
      const shown = conversion ? pieceAt(state, conversion) : place.view === state.active ? piece : undefined;
      const selected = conversion !== undefined || includes(state.selection[state.active], place.ids[0]);
      stages.push({ action, piece, shown, selected, sparse });
    }
  }
  return stages.reverse();
}
