// A session with the grid's edits applied, as the user sees it before the cell runs again.
import type { SessionState } from "../../../src/engine/session/state.js";
import { eachRange, RangesBuilder, type Ranges } from "../../../src/engine/store/ranges.js";
import {
  filledPositions,
  idAt,
  positionsOf,
  slice,
  splice,
  type Segment,
  type View,
} from "../../../src/engine/store/view.js";
import { rowRanges } from "../../../src/display/page.js";
import { editRows } from "../../../src/engine/verbs/edit.js";
import { insertRows } from "../../../src/engine/verbs/insert.js";
import { removeRows } from "../../../src/engine/verbs/remove.js";
import type { Cell } from "../../../src/shared/types.js";
import type { Calls } from "./calls.js";

/** Cells by column key. */
export type RowCells = Record<string, Cell>;

export const rangesOf = (values: Iterable<number>): Ranges =>
  [...values].reduce((ranges, value) => ranges.add(value), new RangesBuilder()).finish();

/** Its methods work on the active view, by position. They change no code. */
export class Draft {
  constructor(
    public state: SessionState,
    readonly calls: Calls,
  ) {}

  get view(): View {
    return this.state.views[this.state.active];
  }

  set view(view: View) {
    this.state = { ...this.state, views: { ...this.state.views, [this.state.active]: view } };
  }

  idAt(position: number): number | undefined {
    return position >= 0 && position < this.view.length ? idAt(this.view, position) : undefined;
  }

  positionsOf(ids: Ranges): Ranges {
    return positionsOf(this.view, ids);
  }

  filledAmong(positions: Ranges): Ranges {
    const filled = new RangesBuilder();
    eachRange(positions, (from, to) => void filled.addAll(filledPositions(this.view, from, to)));
    return filled.finish();
  }

  set(changes: ReadonlyMap<number, RowCells>): void {
    const rows = Object.fromEntries([...changes].map(([position, cells]) => [position + 1, cells]));
    if (changes.size === 0) return;
    const before = this.view;
    this.state = editRows(this.state, rows);
    // The engine gives an emptied row a new id, but it is still the same line of its table or of its `insert`.
    const emptied = [...changes.keys()].filter((at) => idAt(this.view, at) !== idAt(before, at)).sort((a, b) => a - b);
    const lineAt = (at: number): Segment[] => [{ ...slice(this.view, at, at + 1)[0], firstId: idAt(before, at) }];
    this.view = splice(
      this.view,
      emptied.map((at) => ({ from: at, to: at + 1, by: lineAt(at) })),
    );
  }

  /** Adds blank rows, and gives their ids. */
  insert(position: number, count: number): number[] {
    const { nextId } = this.state;
    this.state = insertRows(this.state, position + 1, count);
    return Array.from({ length: count }, (_, i) => nextId + i);
  }

  /** Takes out rows that the code will no longer make. */
  drop(positions: Ranges): void {
    this.view = splice(
      this.view,
      rowRanges(positions).map(([from, to]) => ({ from: from - 1, to, by: [] })),
    );
  }

  /** As `remove` does it: a plot's values move down from a first row that goes. */
  remove(positions: Ranges): void {
    const rows = rowRanges(positions).map(([from, to]) => ({ from, to }));
    if (rows.length > 0) this.state = removeRows(this.state, rows);
  }
}
