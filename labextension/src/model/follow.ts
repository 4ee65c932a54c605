// Where rows went when someone else changed the table. Their edit is not known here, so rows are found by their values.
import type { SessionPayload, ViewPayload } from "../../../src/shared/payload.js";
import type { Cell, ViewName } from "../../../src/shared/types.js";
import type { RowMap } from "./edits.js";

/** The rows that an output holds, by number. */
function heldRows(view: ViewPayload): Map<number, Cell[]> {
  const pages = view.result ? [view, view.result] : [view];
  return new Map(pages.flatMap(({ from, rows }) => rows.map((cells, i) => [from + i, cells] as const)));
}

/** The numbers of the rows that have each set of values, from the top. */
function byValues(rows: Map<number, Cell[]>): Map<string, number[]> {
  const numbers = new Map<string, number[]>();
  for (const [row, cells] of rows) {
    const values = JSON.stringify(cells);
    if (!numbers.get(values)?.push(row)) numbers.set(values, [row]);
  }
  return numbers;
}

function differences(a: Cell[], b: Cell[]): number {
  return (a.length > b.length ? a : b).filter((_, i) => (a[i] ?? null) !== (b[i] ?? null)).length;
}

function followView(before: ViewPayload, after: ViewPayload): RowMap {
  const [old, now] = [heldRows(before), heldRows(after)];
  const [oldNumbers, newNumbers] = [byValues(old), byValues(now)];
  const isAsLong = before.length === after.length;
  return (row) => {
    if (row > before.length) return row - before.length + after.length;
    const [cells, there] = [old.get(row), now.get(row)];
    if (!cells) return isAsLong ? row : undefined;
    const values = JSON.stringify(cells);
    const [twins, found = []] = [oldNumbers.get(values)!, newNumbers.get(values)];
    if (found.length === twins.length) return found[twins.indexOf(row)];
    if (found.includes(row)) return row;
    if (!there || !isAsLong) return undefined;
    // The row itself was changed: one cell was typed in, or its values were computed again under the same name.
    return differences(cells, there) <= 1 || (cells[0] ?? null) === (there[0] ?? null) ? row : undefined;
  };
}

/** The payloads must have the same views. */
export function followRows(before: SessionPayload, after: SessionPayload): Map<ViewName, RowMap> {
  return new Map(before.views.map((view, i) => [view.name, followView(view, after.views[i])]));
}
