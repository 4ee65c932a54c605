// A session as its payload. Nothing here takes longer for a larger view.
import { viewNames } from "../engine/model/model.js";
import { hasNamedRuns, runNameOf } from "../engine/session/run-names.js";
import { columnsOf, type SessionState } from "../engine/session/state.js";
import { eachRange, overlaps, RangesBuilder, sizeOf, type Ranges } from "../engine/store/ranges.js";
import { eachSegment, positionsOf, segmentCells } from "../engine/store/view.js";
import {
  EMBEDDED_ROWS,
  type RowPage,
  type RowRange,
  type SessionPayload,
  type ViewPayload,
} from "../shared/payload.js";
import type { Cell, Column, ViewName } from "../shared/types.js";

/** Of the embedded rows, how many go to a selection that starts far down, and how many of those lie above it. */
const RESULT_ROWS = 200;
const LEAD_IN_ROWS = 50;

export function rowRanges(positions: Ranges): RowRange[] {
  const ranges: RowRange[] = [];
  eachRange(positions, (start, end) => void ranges.push([start + 1, end]));
  return ranges;
}

/** Up to `count` rows of a view, from grid row `from`. */
export function rowPage(state: SessionState, name: ViewName, from: number, count: number): RowPage {
  const view = state.views[name];
  const end = Math.min(view.length, from - 1 + count);
  const rows: Cell[][] = [];
  const computed = new RangesBuilder();
  const labels: NonNullable<RowPage["labels"]> = [];
  const named = hasNamedRuns(state);
  eachSegment(view, from - 1, end, (segment, first, last, position) => {
    if (segment.computed) computed.add(position, position + last - first);
    for (let offset = first; offset < last; offset++) {
      const cells = segmentCells(segment, offset);
      while (cells.at(-1) === null) cells.pop();
      const row = from + rows.push(cells) - 1;
      const text = named && cells.length > 0 && runNameOf(state, segment.firstId + offset);
      if (!text) continue;
      const run = labels.at(-1);
      if (run?.[1] === row - 1 && run[2] === text) run[1] = row;
      else labels.push([row, row, text]);
    }
  });
  return {
    from,
    rows,
    computed: rowRanges(computed.finish()),
    selected: rowRanges(positionsOf(view, state.selection[name], from - 1, end)),
    ...(labels.length > 0 && { labels }),
  };
}

/** The grid's number of the first selected row. */
export function firstSelectedRow(state: SessionState, name: ViewName): number | undefined {
  const view = state.views[name];
  const ids = state.selection[name];
  const i = view.segments.findIndex(({ firstId, length }) => overlaps(ids, firstId, firstId + length));
  if (i < 0) return undefined;
  return positionsOf(view, ids, view.ends[i] - view.segments[i].length, view.ends[i])[0] + 1;
}

/** Every output repeats its columns, so it goes without what only reading files and economics need. */
function storedColumn(column: Column): Column {
  return Object.fromEntries(
    Object.entries(column).filter(([name]) => !["aliases", "removal", "partOf"].includes(name)),
  ) as Column;
}

function viewPayload(state: SessionState, name: ViewName): ViewPayload {
  const { length } = state.views[name];
  const firstSelected = firstSelectedRow(state, name);
  const isFar = firstSelected !== undefined && firstSelected > EMBEDDED_ROWS;
  return {
    name,
    columns: columnsOf(state, name).map(storedColumn),
    length,
    selectedCount: sizeOf(state.selection[name]),
    ...(firstSelected && { firstSelected }),
    ...rowPage(state, name, 1, EMBEDDED_ROWS - (isFar ? RESULT_ROWS : 0)),
    ...(isFar && { result: rowPage(state, name, firstSelected - LEAD_IN_ROWS, RESULT_ROWS) }),
  };
}

export function sessionPayload(state: SessionState): SessionPayload {
  return {
    model: { name: state.model.name, entryPoints: [...state.model.entryPoints] },
    active: state.active,
    views: viewNames(state.model).map((name) => viewPayload(state, name)),
    options: state.options,
    format: state.format,
    warnings: [...state.warnings],
  };
}
