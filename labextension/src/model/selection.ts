import type { GridTarget } from "../../../src/shared/comm.js";
import type { RowRange } from "../../../src/shared/payload.js";
import { tidyRanges } from "./edits.js";

/** A cell on the screen. `row` counts lines from 1, and `column` the shown columns from 0. */
export interface Spot {
  row: number;
  column: number;
}

export interface Block {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export function blockOf(a: Spot, b: Spot = a): Block {
  return {
    top: Math.min(a.row, b.row),
    left: Math.min(a.column, b.column),
    bottom: Math.max(a.row, b.row),
    right: Math.max(a.column, b.column),
  };
}

/** The cursor and the highlighted cells. They are not the session's selection until an action names their rows. */
export class Selection {
  /** Until the user points somewhere, actions use the session's own selection. */
  isPointed = false;
  private corners: [anchor: Spot, reach: Spot][];
  private at: Spot;
  /** The rows that were typed in since the user last pointed. Enter and Tab move the cursor on, and leave these. */
  private typed: number[] = [];
  /** Someone who is adding rows means the whole table, and not just its newest row. */
  private isAdding = false;

  constructor(start: Spot) {
    this.at = start;
    this.corners = [[start, start]];
  }

  get cursor(): Spot {
    return this.at;
  }

  get anchor(): Spot {
    return this.corners.at(-1)![0];
  }

  /** The corner that Shift moves. */
  get reach(): Spot {
    return this.corners.at(-1)![1];
  }

  get blocks(): Block[] {
    return this.corners.map(([anchor, reach]) => blockOf(anchor, reach));
  }

  get isOneCell(): boolean {
    const [{ top, left, bottom, right }, ...others] = this.blocks;
    return others.length === 0 && top === bottom && left === right;
  }

  get rows(): RowRange[] {
    return tidyRanges(this.blocks.map(({ top, bottom }) => [top, bottom]));
  }

  /** What an action would be for, in lines. */
  get target(): GridTarget {
    if (!this.isPointed || this.isAdding) return {};
    if (this.typed.length > 0) return { cursor: this.typed };
    return this.isOneCell ? { cursor: this.at.row } : { rows: this.rows };
  }

  get typedRows(): readonly number[] {
    return this.isAdding ? [] : this.typed;
  }

  get columns(): number[] {
    return tidyRanges(this.blocks.map(({ left, right }) => [left, right])).flatMap(([from, to]) =>
      Array.from({ length: to - from + 1 }, (_, i) => from + i),
    );
  }

  /** The highlighted columns, if each is highlighted from top to bottom of a view of this length. */
  wholeColumns(length: number): number[] {
    const areWhole = !this.isOneCell && this.blocks.every(({ top, bottom }) => top === 1 && bottom >= length);
    return areWhole ? this.columns : [];
  }

  /** Whether the highlight goes from the first column to the last. It then means the columns out of view as well. */
  isWholeRows(lastColumn: number): boolean {
    return this.blocks.every(({ left, right }) => left === 0 && right === lastColumn);
  }

  holds({ row, column }: Spot): boolean {
    return this.blocks.some(
      ({ top, left, bottom, right }) => top <= row && row <= bottom && left <= column && column <= right,
    );
  }

  /** Makes rows the target, with any others that were typed in since the user last pointed. */
  hold(rows: readonly number[], isNew = false): void {
    this.typed = [...new Set([...this.typed, ...rows])];
    this.isAdding ||= isNew;
  }

  /** Whether a value has been typed in the cursor's row since the user last pointed. */
  get isInTypedRow(): boolean {
    return this.typed.includes(this.at.row);
  }

  /** With `add`, earlier blocks stay. With `keepsTarget`, so do the rows that were typed in. */
  select(anchor: Spot, reach: Spot = anchor, { add = false, cursor = anchor, keepsTarget = false } = {}): void {
    if (!keepsTarget) this.forgetTyping();
    this.corners = [...(add && this.isPointed ? this.corners : []), [anchor, reach]];
    this.at = cursor;
    this.isPointed = true;
  }

  /** Changes the last block, and leaves the cursor. */
  extend(reach: Spot, anchor: Spot = this.anchor): void {
    this.forgetTyping();
    this.corners[this.corners.length - 1] = [anchor, reach];
    this.isPointed = true;
  }

  release(): void {
    this.forgetTyping();
    this.corners = [[this.at, this.at]];
    this.isPointed = false;
  }

  renumber(map: (row: number) => number, columnMap = (column: number): number => column): void {
    const move = ({ row, column }: Spot): Spot => ({ row: map(row), column: columnMap(column) });
    this.at = move(this.at);
    this.corners = this.corners.map(([anchor, reach]) => [move(anchor), move(reach)]);
    this.typed = this.typed.map(map);
  }

  private forgetTyping(): void {
    this.typed = [];
    this.isAdding = false;
  }
}
