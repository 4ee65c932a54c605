// The part of a view that a reader sees where there is no grid.
import { columnsOf, type SessionState } from "../engine/session/state.js";
import { eachRange, RangesBuilder, sizeOf, span, type Ranges } from "../engine/store/ranges.js";
import { formatCell } from "../shared/decimal.js";
import type { RowPage } from "../shared/payload.js";
import { count } from "../shared/text.js";
import { VIEW_TITLES, type ViewName } from "../shared/types.js";
import { firstSelectedRow, rowPage } from "./page.js";
import type { Table, TableRow } from "./table.js";

const SELECTED_MARK = "*";

/** "Stand view: 34 rows, 2 selected (*)". */
export function viewSummary(state: SessionState, name: ViewName): string {
  const { length, blankCount } = state.views[name];
  const selected = sizeOf(state.selection[name]);
  const selection = selected > 0 ? `, ${selected.toLocaleString("en-US")} selected (${SELECTED_MARK})` : "";
  return `${VIEW_TITLES[name]} view: ${length > blankCount ? count(length - blankCount, "row") : "no rows"}${selection}`;
}

/** At most `limit` positions: the top of the view, its foot, and the start of the selection, which is the result. */
function shownPositions(state: SessionState, name: ViewName, limit: number): Ranges {
  const { length } = state.views[name];
  if (length <= limit) return span(0, length);
  const edge = Math.floor(limit / 5);
  const middle = limit - 2 * edge;
  const selected = (firstSelectedRow(state, name) ?? 1) - 1;
  const start = selected < edge + middle ? edge : Math.min(selected, length - edge - middle);
  return new RangesBuilder()
    .add(0, edge)
    .add(start, start + middle)
    .add(length - edge, length)
    .finish();
}

/** A view as a table, without the columns that are blank or that only carry the model's state. */
export function excerpt(state: SessionState, name: ViewName, limit: number): Table {
  const pages: RowPage[] = [];
  eachRange(shownPositions(state, name, limit), (from, to) => pages.push(rowPage(state, name, from + 1, to - from)));
  const all = columnsOf(state, name).map((column, index) => ({ column, index }));
  const filled = all.filter(
    ({ column, index }) => !column.state && pages.some(({ rows }) => rows.some((row) => (row[index] ?? null) !== null)),
  );
  const shown = filled.length > 0 ? filled : all.filter(({ column }) => !column.state);
  const { length, blankCount } = state.views[name];
  const allSelected = sizeOf(state.selection[name]) === length - blankCount;
  const labelled = pages.some((page) => page.labels);

  const rows: TableRow[] = [];
  let next = 1;
  for (const page of pages) {
    if (page.from > next) rows.push({ remark: `… ${count(page.from - next, "row")} left out …` });
    next = page.from + page.rows.length;
    page.rows.forEach((cells, i) => {
      const row = page.from + i;
      const holdsRow = ([from, to]: readonly [number, number, string?]): boolean => from <= row && row <= to;
      const isSelected = page.selected.some(holdsRow);
      const label = labelled ? [page.labels?.find(holdsRow)?.[2] ?? ""] : [];
      const values = shown.map(({ column, index }) => formatCell(cells[index] ?? null, column));
      rows.push({
        strong: isSelected && !allSelected,
        cells: [`${isSelected ? SELECTED_MARK : ""}${row}`, ...label, ...values],
      });
    });
  }
  const columns = shown.map(({ column }) => ({ lines: column.lines, left: column.type === "char" }));
  return {
    columns: [{ lines: ["Row"] }, ...(labelled ? [{ lines: ["Scenario"], left: true }] : []), ...columns],
    rows,
    scrolls: true,
  };
}
