// The part of a view that a reader sees where there is no grid.
import type { SessionState } from "../engine/session/state.js";
import { eachRange, RangesBuilder, sizeOf, span, type Ranges } from "../engine/store/ranges.js";
import { shownCell } from "../shared/decimal.js";
import { rolesOf, type Roles } from "../shared/roles.js";
import { columnOrder, isFolded } from "../shared/shown-columns.js";
import { arrangementWords, GAP, startsRun } from "../shared/shown-rows.js";
import { count } from "../shared/text.js";
import { VIEW_TITLES, type Cell, type ViewName } from "../shared/types.js";
import { own } from "../shared/values.js";
import { arrangedRows } from "./arranged.js";
import { firstSelectedRow, rowPage } from "./page.js";
import type { Table, TableRow } from "./table.js";

const SELECTED_MARK = "*";

/** "Stand view: 34 rows, 2 selected (*)". */
export function viewSummary(state: SessionState, name: ViewName): string {
  const { length, blankCount } = state.views[name];
  const selected = sizeOf(state.selection[name]);
  const selection = selected > 0 ? `, ${selected.toLocaleString("en-US")} selected (${SELECTED_MARK})` : "";
  const arranged = arrangementWords(state.format.views?.[name] ?? {}, rolesOf(state.model, name));
  const rows = length > blankCount ? count(length - blankCount, "row") : "no rows";
  return `${VIEW_TITLES[name]} view: ${rows}${selection}${arranged && `. ${arranged}`}`;
}

/** At most `limit` of `length` lines: the top, the foot, and those from `wanted` on. */
function shownLines(length: number, limit: number, wanted: number): Ranges {
  if (length <= limit) return span(0, length);
  const edge = Math.floor(limit / 5);
  const middle = limit - 2 * edge;
  const start = wanted < edge + middle ? edge : Math.min(wanted, length - edge - middle);
  return new RangesBuilder()
    .add(0, edge)
    .add(start, start + middle)
    .add(length - edge, length)
    .finish();
}

interface Line {
  number: number;
  cells: readonly Cell[];
  label?: string;
  isSelected: boolean;
}

function lineOf(state: SessionState, name: ViewName, number: number): Line {
  if (number === GAP) return { number, cells: [], isSelected: false };
  const { rows, selected, labels } = rowPage(state, name, number, 1);
  return { number, cells: rows[0], label: labels?.[0][2], isSelected: selected.length > 0 };
}

/** The grid's columns, less those that are blank. Paper has no room for what a model says is seldom wanted. */
function columnsFor(state: SessionState, roles: Roles, lines: readonly Line[]): number[] {
  const { order } = columnOrder(roles);
  const isFilled = (at: number): boolean => lines.some(({ cells }) => (cells[at] ?? null) !== null);
  const isEmpty = !order.some(isFilled);
  const isSpared = (at: number): boolean =>
    (roles.columns[at].folded && roles.of(at) !== "treatment") ||
    isFolded(roles, at, isFilled(at)) ||
    !(isEmpty || isFilled(at));
  return order.filter((at) => !(own(state.format.hidden, roles.columns[at].key) ?? isSpared(at)));
}

/** A view as a table. A long one shows the start of its selection, which is the last action's result. */
export function excerpt(state: SessionState, name: ViewName, limit: number): Table {
  const roles = rolesOf(state.model, name);
  const arrangement = state.format.views?.[name];
  const order = arrangement && arrangedRows(state, name, arrangement);
  const { length, blankCount } = state.views[name];
  const wanted = order ? 0 : (firstSelectedRow(state, name) ?? 1) - 1;
  const stretches: { from: number; lines: Line[] }[] = [];
  eachRange(shownLines(order?.length ?? length, limit, wanted), (from, to) => {
    const lines = Array.from({ length: to - from }, (_, i) => lineOf(state, name, order?.[from + i] ?? from + i + 1));
    stretches.push({ from, lines });
  });
  const all = stretches.flatMap(({ lines }) => lines);
  const shown = columnsFor(state, roles, all);
  const allSelected = sizeOf(state.selection[name]) === length - blankCount;
  const labelled = all.some(({ label }) => label);

  const rows: TableRow[] = [];
  let next = 0;
  for (const { from, lines } of stretches) {
    if (from > next) rows.push({ remark: `… ${count(from - next, "row")} left out …` });
    next = from + lines.length;
    lines.forEach(({ number, cells, label = "", isSelected }, i) => {
      const values = shown.map((at) => {
        const column = roles.columns[at];
        return shownCell(cells[at] ?? null, column, own(state.format.decimals, column.key));
      });
      rows.push({
        strong: isSelected && !allSelected,
        startsRun: startsRun(roles, [lines[i - 2], lines[i - 1], lines[i], lines[i + 1]]),
        cells: [`${isSelected ? SELECTED_MARK : ""}${number || ""}`, ...(labelled ? [label] : []), ...values],
      });
    });
  }
  const { pinned } = columnOrder(roles);
  const leading = [{ lines: ["Row"] }, ...(labelled ? [{ lines: ["Scenario"], left: true, dittos: true }] : [])];
  return {
    columns: [
      ...leading,
      ...shown.map((at) => ({ lines: roles.columns[at].lines, left: roles.columns[at].type === "char" })),
    ],
    rows,
    naming: leading.length + shown.filter((at) => pinned.includes(at)).length,
  };
}
