import type { GridEdit, GridRequests } from "../../../src/shared/comm.js";
import type { ViewName } from "../../../src/shared/types.js";

/** Where an edit was made. `column` is a key. */
export interface EditedCell {
  view: ViewName;
  row: number;
  column?: string;
}

/** One edit, as the cell's source before and after. */
export interface Change {
  before: string;
  after: string;
  place?: EditedCell;
  affectsResults: boolean;
}

const KEPT_CHANGES = 100;

function editedCellOf(edit: GridEdit): EditedCell | undefined {
  if (edit.kind === "cells") return { view: edit.view, row: edit.cells[0].row, column: edit.cells[0].column };
  if (edit.kind === "insert") return { view: edit.view, row: edit.row };
  return edit.kind === "remove" ? { view: edit.view, row: edit.rows[0][0] } : undefined;
}

/** Undo and redo put earlier source back, so they restore comments and layout too. */
export class UndoStack {
  private done: Change[] = [];
  private undone: Change[] = [];

  static changeOf(edit: GridEdit, before: string, { source, moved }: GridRequests["edit"]["reply"]): Change {
    const place = editedCellOf(edit);
    if (place) place.row = moved.find(({ view, from }) => view === place.view && from === place.row)?.to ?? place.row;
    return { before, after: source, place, affectsResults: edit.kind !== "format" };
  }

  has(direction: "undo" | "redo"): boolean {
    return (direction === "undo" ? this.done : this.undone).length > 0;
  }

  add(changes: readonly Change[]): void {
    this.done = [...this.done, ...changes].slice(-KEPT_CHANGES);
    this.undone = [];
  }

  /** The source to go to from `source`. */
  take(direction: "undo" | "redo", source: string): { source: string; change: Change } | undefined {
    const [from, to] = direction === "undo" ? [this.done, this.undone] : [this.undone, this.done];
    const change = from.at(-1);
    if (!change) return undefined;
    const [now, next] = direction === "undo" ? [change.after, change.before] : [change.before, change.after];
    if (source !== now) {
      throw new Error(`The cell's code has been changed since that edit, so the grid cannot ${direction} it.`);
    }
    to.push(from.pop()!);
    return { source: next, change };
  }
}
