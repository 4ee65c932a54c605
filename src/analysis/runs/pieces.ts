// Rows and blocks taken out of a session, and calls of the model on them that leave no trace in it.
import { canCall } from "../../engine/actions/plan.js";
import { runPlan } from "../../engine/actions/run.js";
import type { BatchOutput } from "../../engine/host/protocol.js";
import { rowsAt } from "../../engine/session/rows.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { RowsBuilder } from "../../engine/store/lines.js";
import { eachRange, span, type Ranges } from "../../engine/store/ranges.js";
import {
  filledPositions,
  idsOf,
  positionsOf,
  segmentsOf,
  slice,
  viewOf,
  type Segment,
} from "../../engine/store/view.js";
import { planOf, type Action } from "../../engine/verbs/action.js";
import type { Row, ViewName } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";

/** Some rows of a session, by id. They may since have been overwritten. */
export interface Place {
  readonly view: ViewName;
  readonly ids: Ranges;
}

/** One stand at one moment: a row of the Stand view, or a block. */
export interface Piece {
  readonly view: ViewName;
  readonly segments: readonly Segment[];
}

export function pieceAt(state: SessionState, { view, ids }: Place): Piece | undefined {
  const rows = state.views[view];
  const segments: Segment[] = [];
  eachRange(positionsOf(rows, ids), (from, to) =>
    eachRange(filledPositions(rows, from, to), (start, end) => void segments.push(...slice(rows, start, end))),
  );
  return segments.length > 0 ? { view, segments } : undefined;
}

function rowsIn(state: SessionState, view: ViewName, segments: readonly Segment[]): Row[] {
  const rows = viewOf(segments);
  return rowsAt({ ...state, views: { ...state.views, [view]: rows } }, view, span(0, rows.length));
}

export function rowsOf(state: SessionState, { view, segments }: Piece): Row[] {
  return rowsIn(state, view, segments);
}

/** A block says what holds for the whole stand on its first row. */
export function firstRowOf(state: SessionState, { view, segments }: Piece): Row {
  return rowsIn(state, view, [{ ...segments[0], length: 1 }])[0];
}

/** The piece as it was before any `set`. */
export function unset({ view, segments }: Piece): Piece {
  return { view, segments: segments.map((segment) => ({ ...segment, patches: [] })) };
}

/** The piece with some columns, by index, left blank. */
export function cleared({ view, segments }: Piece, columns: readonly number[]): Piece {
  const cells = new Map(columns.map((column) => [column, null]));
  const clear = (segment: Segment): Segment => {
    const ids = span(segment.firstId, segment.firstId + segment.length);
    return { ...segment, patches: [{ ids, cells }, ...segment.patches] };
  };
  return { view, segments: segments.map(clear) };
}

function callInView(state: SessionState, view: ViewName, pieces: readonly Piece[], action: Action): Piece[][] {
  const blankLine = segmentsOf(new RowsBuilder(columnsOf(state, view)).add([]).finish(), state.nextId, false);
  const input = viewOf(pieces.flatMap(({ segments }) => (view === "stand" ? segments : [...blankLine, ...segments])));
  const scratch: SessionState = {
    ...state,
    active: view,
    views: { ...state.views, [view]: input },
    selection: { ...state.selection, [view]: idsOf(input, filledPositions(input)) },
    options: { overwrite: false, intermediate: true, onError: "skip" },
  };
  const plan = planOf(scratch, action);
  const outputs: Piece[][] = [];
  const collect = ({ chunk, outputEnds }: BatchOutput): void => {
    const output = viewOf(segmentsOf([chunk], state.nextId + 1, true));
    outputEnds.forEach((end, unit) => {
      const made: Piece[] = [];
      eachRange(filledPositions(output, unit === 0 ? 0 : outputEnds[unit - 1], end), (from, to) => {
        const size = plan.to === "stand" ? 1 : to - from;
        for (let at = from; at < to; at += size) made.push({ view: plan.to, segments: slice(output, at, at + size) });
      });
      outputs.push(made);
    });
  };
  runPlan(scratch, plan, collect, false);
  return outputs;
}

/** What an action makes of each piece: nothing where the model refuses it, or lacks the entry point. */
export function callModel(state: SessionState, pieces: readonly Piece[], action: Action): Map<Piece, Piece[]> {
  const entry = action.kind === "convert" ? action.to : action.kind === "grow" ? "grow" : "ini";
  const outputs = new Map<Piece, Piece[]>();
  for (const [view, group] of groupBy(new Set(pieces), (piece) => piece.view)) {
    if (!canCall(state, view, entry)) continue;
    callInView(state, view, group, action).forEach((made, i) => outputs.set(group[i], made));
  }
  return outputs;
}

export function initialized(state: SessionState, pieces: readonly (Piece | undefined)[]): (Piece | undefined)[] {
  const present = pieces.filter((piece) => piece !== undefined);
  const outputs = callModel(state, present, { kind: "initialize" });
  return pieces.map((piece) => piece && outputs.get(piece)?.[0]);
}

/** Each piece as a row of the Stand view. Blocks go through the model's own summary. */
export function summariesOf(state: SessionState, pieces: readonly (Piece | undefined)[]): (Row | undefined)[] {
  const blocks = pieces.filter((piece): piece is Piece => piece !== undefined && piece.view !== "stand");
  const summed = callModel(state, blocks, { kind: "convert", to: "stand" });
  const stands = pieces.map((piece) => (piece?.view === "stand" ? piece : piece && summed.get(piece)?.[0]));
  const segments = stands.flatMap((stand) => stand?.segments ?? []);
  const rows = segments.length > 0 ? rowsIn(state, "stand", segments) : [];
  let next = 0;
  return stands.map((stand) => stand && rows[next++]);
}
