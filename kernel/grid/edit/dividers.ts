// A tree typed in the blank line between two plots joins the plot above, and the line stays. Filling the line would
// make one block of two plots, or of two ages of one plot, with twice the trees.
import { blockAround } from "../../../src/engine/session/plot-values.js";
import { stepOf } from "../../../src/engine/session/lineage.js";
import type { SessionState } from "../../../src/engine/session/state.js";
import { plotCell } from "../../../src/engine/store/piece.js";
import { eachRange } from "../../../src/engine/store/ranges.js";
import { isBlank, slice } from "../../../src/engine/store/view.js";
import type { RowMove } from "../../../src/shared/comm.js";
import { rolesOf } from "../../../src/shared/roles.js";
import type { Cell } from "../../../src/shared/types.js";
import { rangesOf, type Draft, type RowCells } from "./draft.js";

/** The grid does not show a line that was kept until the cell has run, so its row numbers leave those out. */
export class Dividers {
  private readonly kept: number[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly shown: SessionState,
  ) {}

  /** The draft's position for one of the grid's. */
  positionOf(shownAt: number): number {
    return this.positions.reduce((position, line) => (line <= position ? position + 1 : position), shownAt);
  }

  /** Has `insert` put a row above each divider that is being typed in. Gives the changes at their new positions. */
  makeRoom(changes: Map<number, RowCells>, insert: (position: number) => void): Map<number, RowCells> {
    const isTyped = (cells: RowCells): boolean => Object.values(cells).some((cell) => cell !== null);
    const lines = [...changes].filter(([at, cells]) => isTyped(cells) && this.isDivider(at)).map(([at]) => at);
    for (const line of lines.toReversed()) {
      insert(line);
      this.kept.push(this.draft.idAt(line + 1)!);
    }
    return new Map([...changes].map(([at, cells]) => [at + lines.filter((line) => line < at).length, cells]));
  }

  /** Moves in the active view by the grid's row numbers, and each kept line as a row that comes from past the end. */
  moves(moved: readonly RowMove[]): RowMove[] {
    const { positions, draft } = this;
    const end = draft.view.length - positions.length;
    return [
      ...moved.map((move) => ({ ...move, from: move.from - positions.filter((line) => line < move.from).length })),
      ...positions.map((line, i) => ({ view: draft.state.active, from: end + 1 + i, to: line + 1 })),
    ];
  }

  private get positions(): number[] {
    const positions: number[] = [];
    if (this.kept.length === 0) return positions;
    eachRange(this.draft.positionsOf(rangesOf(this.kept)), (from, to) => {
      while (from < to) positions.push(from++);
    });
    return positions;
  }

  /** A line that someone has inserted in the middle of a plot is no divider: it is there to be filled. */
  private isDivider(position: number): boolean {
    const { state, view } = this.draft;
    if (state.active === "stand" || !isBlank(view, position)) return false;
    if (isBlank(view, position - 1) || isBlank(view, position + 1)) return false;
    const id = this.draft.idAt(position)!;
    if (id < this.shown.nextId && stepOf(this.shown, id).descent) return true;
    const roles = rolesOf(state.model, state.active);
    const valueAt = (at: number, column: number): Cell =>
      plotCell({ segments: slice(view, ...blockAround(view, at)) }, column);
    return [roles.index("name"), roles.clock].some((column) => {
      const [above, below] = column < 0 ? [] : [valueAt(position - 1, column), valueAt(position + 1, column)];
      return above !== below && above !== null && below !== null;
    });
  }
}
