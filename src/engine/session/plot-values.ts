// A block states its plot's values once, usually on its first row. They must outlast a filter that leaves that row out.
import type { Roles } from "../../shared/roles.js";
import type { Cell } from "../../shared/types.js";
import { plotCell } from "../store/piece.js";
import { eachRange, type Ranges } from "../store/ranges.js";
import { isBlank, slice, type Segment, type View } from "../store/view.js";

/** The positions of the block that holds a position. */
export function blockAround(view: View, position: number): [start: number, end: number] {
  let [start, end] = [position, position + 1];
  while (!isBlank(view, start - 1)) start--;
  while (!isBlank(view, end)) end++;
  return [start, end];
}

/** Whether some rows of one block are all of it. */
export function isWholeBlock(view: View, part: Ranges): boolean {
  return part.length === 2 && isBlank(view, part[0] - 1) && isBlank(view, part[1]);
}

/** The plot's values that some rows of one block lack, and the rest of the block has. */
export function plotValuesOutside(view: View, roles: Roles, part: Ranges): Map<number, Cell> {
  const values = new Map<number, Cell>();
  if (isWholeBlock(view, part)) return values;
  const [start, end] = [part[0], part[part.length - 1]];
  const whole = { segments: slice(view, blockAround(view, start)[0], blockAround(view, end - 1)[1]) };
  const segments: Segment[] = [];
  eachRange(part, (from, to) => void segments.push(...slice(view, from, to)));
  roles.columns.forEach((_, column) => {
    // A removal is the whole plot's total, and not true of a part.
    if (!roles.belongsToPlot(column) || roles.of(column) === "removal" || plotCell({ segments }, column) !== null)
      return;
    const value = plotCell(whole, column);
    if (value !== null) values.set(column, value);
  });
  return values;
}
