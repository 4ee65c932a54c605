// Where keys take the cursor.
import type { Pane } from "../grid/pane.js";
import type { Spot } from "../model/selection.js";

/** Ctrl+arrow: to the end of this run of filled cells, or else to the start of the next, or else to the edge. */
function jump(pane: Pane, from: Spot, down: number, across: number): Spot {
  const { sheet } = pane;
  const lastRow = Math.max(sheet.length, from.row);
  const step = ({ row, column }: Spot): Spot | undefined => {
    const next = { row: row + down, column: column + across };
    return next.row >= 1 && next.row <= lastRow && next.column >= 0 && next.column <= pane.lastColumn
      ? next
      : undefined;
  };
  const isFilled = ({ row, column }: Spot): boolean => (sheet.row(row)?.cells[column] ?? null) !== null;
  const isInRun = isFilled(from) && isFilled(step(from) ?? from);
  let at = from;
  for (let next = step(at); next; next = step(at)) {
    // Rows that are still in the kernel are not searched.
    if (!sheet.row(next.row)) return { row: down > 0 ? lastRow : down < 0 ? 1 : at.row, column: at.column };
    if (isFilled(next) !== isInRun) return isInRun ? at : next;
    at = next;
  }
  return at;
}

/** The cell for a navigation key, or undefined for any other key. */
export function destination(pane: Pane, key: string, accel: boolean, from: Spot): Spot | undefined {
  const { row, column } = from;
  const arrow = (down: number, across: number): Spot =>
    accel ? jump(pane, from, down, across) : { row: row + down, column: column + across };
  switch (key) {
    case "ArrowUp":
      return arrow(-1, 0);
    case "ArrowDown":
      return arrow(1, 0);
    case "ArrowLeft":
      return arrow(0, -1);
    case "ArrowRight":
      return arrow(0, 1);
    case "PageUp":
      return { row: row - pane.canvas.pageRows, column };
    case "PageDown":
      return { row: row + pane.canvas.pageRows, column };
    case "Home":
      return { row: accel ? 1 : row, column: 0 };
    case "End":
      return { row: accel ? pane.sheet.length : row, column: pane.lastColumn };
    default:
      return undefined;
  }
}

/** After a new row comes the empty row, even when the new one has moved up above the computed rows. */
const rowBelow = (pane: Pane, row: number): number => (row === pane.newRow ? pane.sheet.emptyRow : row + 1);

export function enter(pane: Pane): void {
  const { row, column } = pane.selection.cursor;
  pane.goTo(
    { row: rowBelow(pane, row), column: pane.tabbedFrom ?? column },
    { keepsTarget: pane.selection.isInTypedRow },
  );
}

/** False at the ends, where Tab leaves the grid as it would any other control. */
export function tab(pane: Pane, backwards: boolean): boolean {
  const { row, column } = pane.selection.cursor;
  const from = pane.tabbedFrom ?? column;
  if (backwards ? column === 0 : column === pane.lastColumn && row === pane.sheet.emptyRow) return false;
  if (!backwards && column === pane.lastColumn) {
    pane.goTo({ row: rowBelow(pane, row), column: 0 }, { keepsTarget: true });
  } else {
    pane.goTo({ row, column: column + (backwards ? -1 : 1) }, { keepsTarget: true });
    pane.tabbedFrom = Math.min(from, pane.selection.cursor.column);
  }
  return true;
}
