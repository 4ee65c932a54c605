// Changes to rows that no table in the cell holds, as `edit`, `insert` and `remove` calls that name rows by meaning.
import { columnsOf, type SessionState } from "../../../src/engine/session/state.js";
import { eachRange, includes, NO_RANGES, span, type Ranges } from "../../../src/engine/store/ranges.js";
import { cellsAt, filledPositions, idAt, isBlank } from "../../../src/engine/store/view.js";
import { findColumn } from "../../../src/shared/names.js";
import { groupsOf, matchesFor, rowsFitting, tooManyToName, type MatchCode } from "../naming.js";
import { setArguments, type Call } from "./calls.js";
import { rangesOf, type Draft, type RowCells } from "./draft.js";

/** Each call nests the chain one level deeper, and the parsers that read a cell have their limits. */
const MOST_CALLS = 500;
const MOST_FOLDED = 20;
/** The keys of a match that are not columns. */
const CHECK = /^(count|rowCount|rowNumber|wholeBlock|original)$/;

function addCall(draft: Draft, name: string, args: unknown[], ids?: number[]): void {
  const call: Call = { name, view: draft.state.active, ids };
  setArguments(call, args);
  if (draft.calls.made.push(call) > MOST_CALLS) throw tooManyToName();
}

/** Folds new cells into the `edit` that already names just this row, if there is one and that changes no other call. */
function foldIntoEdit(draft: Draft, position: number, cells: RowCells): boolean {
  const { state, calls } = draft;
  const columns = columnsOf(state);
  const row = new Map(cellsAt(draft.view, position).map((cell, column) => [columns[column].key, cell]));
  const keyOf = (name: string): string => (row.has(name) ? name : (columns[findColumn(columns, name)]?.key ?? name));
  const isTyped = (name: string): boolean => Object.hasOwn(cells, keyOf(name));
  const setSince = new Set<string>();
  for (const call of calls.tail(state.active).toReversed()) {
    if (call.name !== "edit" || !calls.isPlain(call)) return false;
    const [match, before] = call.args as [MatchCode, RowCells];
    for (const name of Object.keys(before)) setSince.add(keyOf(name));
    // The rows that a match fits now are those that it fitted then, unless its columns have been set since.
    const names = Object.keys(match).filter((name) => !CHECK.test(name) || row.has(name));
    const isKnown = !names.some((name) => setSince.has(keyOf(name)));
    const differs = (name: string): boolean =>
      typeof match[name] === "string" && typeof row.get(name) === "string" && match[name] !== row.get(name);
    const found = !isKnown ? undefined : names.some(differs) ? NO_RANGES : rowsFitting(state, match);
    if (String(found) === String(span(position, position + 1))) {
      const kept = Object.entries(before).filter(([name]) => Object.hasOwn(cells, name) || !isTyped(name));
      setArguments(call, [match, { ...Object.fromEntries(kept), ...cells }]);
      return true;
    }
    // The new cells must not come before a call that finds its rows by them, or that may set them in this row.
    if (names.some(isTyped) || ((!found || includes(found, position)) && Object.keys(before).some(isTyped))) break;
  }
  return false;
}

/** The rows that an `insert` adds, as cells. */
const insertedRows = ({ args, ids }: Call): RowCells[] =>
  Array.isArray(args![1]) ? [...args![1]] : ids!.map(() => ({}));

function setInserted(call: Call, rows: RowCells[]): void {
  const areBlank = rows.every((row) => Object.keys(row).length === 0);
  const content = !areBlank ? [rows] : rows.length > 1 ? [rows.length] : [];
  setArguments(call, rows.length > 0 ? [call.args![0], ...content] : []);
}

const withoutBlanks = (cells: RowCells): RowCells =>
  Object.fromEntries(Object.entries(cells).filter(([, cell]) => cell !== null));

/** The `insert` that added the row at a position, if it is the last call and so can be changed freely. */
function lastInsert({ calls, state }: Draft, position: number): [call: Call, index: number] | undefined {
  const view = state.views[state.active];
  const call = calls.tail(state.active).at(-1);
  const index = position >= 0 && position < view.length ? (call?.ids?.indexOf(idAt(view, position)) ?? -1) : -1;
  return index >= 0 && calls.isPlain(call!) ? [call!, index] : undefined;
}

/** The run of blank lines around `[from, to)`, which may be empty. */
function gapAround({ views, active }: SessionState, from: number, to: number): [top: number, end: number] {
  while (from > 0 && isBlank(views[active], from - 1)) from--;
  while (to < views[active].length && isBlank(views[active], to)) to++;
  return [from, to];
}

/** Replaces the blank lines `[from, to)` by other rows. A blank line has no name, so the code names its neighbours. */
function replaceBlanks(draft: Draft, from: number, to: number, added: RowCells[]): void {
  const { state } = draft;
  const view = state.views[state.active];
  const [top, end] = gapAround(state, from, to);
  const blanks = (count: number): RowCells[] => Array.from({ length: count }, () => ({}));
  const rows = [...blanks(from - top), ...added, ...blanks(end - to)];
  const filled = rows.map((row) => Object.keys(row).length > 0);
  const [gap, growth] = [end - top, rows.length - (end - top)];
  const isStand = state.active === "stand";
  // A gap's neighbours are named as whole blocks where it lies between blocks.
  const blocks = isStand || (gap === 0 && top > 0 && end < view.length) ? undefined : filledPositions(view);
  const neighbour = (position: number, partner: number): MatchCode | null => {
    if (position < 0 || position >= view.length) return null;
    const other = blocks?.[blocks.indexOf(position + +(partner < 0)) + partner];
    const block =
      other === undefined ? span(position, position + 1) : partner < 0 ? span(other, top) : span(end, other);
    return matchesFor(state, block, other !== undefined)[0];
  };
  const [above, below] = [neighbour(top - 1, -1), neighbour(end, 1)];
  const insert = (place: unknown, at: number, content: RowCells[]): void => {
    const ids = draft.insert(at, content.length);
    draft.set(new Map(content.map((cells, i) => [at + i, cells])));
    addCall(draft, "insert", [place], ids);
    setInserted(draft.calls.made.at(-1)!, content);
  };
  // New trees that touch the plot above are tied to it, and not to whatever comes next.
  const followsAbove = above && !isStand && blocks && (filled[0] || !below || (from === top && gap > 0));
  const canEnd = growth > 0 && !filled.slice(0, gap).includes(true);
  const canStart = growth > 0 && !filled.slice(growth).includes(true);
  if (canStart && above && (followsAbove || !canEnd)) return insert({ after: above }, top, rows.slice(0, growth));
  if (canEnd && !followsAbove) return insert(below ?? "end", end, rows.slice(gap));
  addCall(draft, "remove", [{ between: [above, below] }]);
  draft.remove(span(top, end));
  if (rows.length === 0) return;
  // Without the gap, two blocks are one, so the place is named afresh.
  replaceBlanks(draft, top, top, rows);
}

export function insertByCall(draft: Draft, position: number, count: number): void {
  const rows = Array.from({ length: count }, () => ({}));
  const below = lastInsert(draft, position);
  const [call, index] = below ?? lastInsert(draft, position - 1) ?? [];
  if (!call) return replaceBlanks(draft, position, position, rows);
  const at = below ? index! : index! + 1;
  setInserted(call, insertedRows(call).toSpliced(at, 0, ...rows));
  call.ids = call.ids!.toSpliced(at, 0, ...draft.insert(position, count));
}

/** Sets cells in the rows that the last call inserted, by changing that call. Gives the other changes. */
function setInInsert(draft: Draft, changes: [number, RowCells][]): [number, RowCells][] {
  const own = changes.filter(([position]) => lastInsert(draft, position));
  if (own.length === 0) return changes;
  const [call] = lastInsert(draft, own[0][0])!;
  const rows = insertedRows(call);
  for (const [position, cells] of own) {
    const [, index] = lastInsert(draft, position)!;
    rows[index] = withoutBlanks({ ...rows[index], ...cells });
  }
  setInserted(call, rows);
  draft.set(new Map(own));
  return changes.filter(([position]) => !lastInsert(draft, position));
}

/** `changes` may go on past the end of the view. */
export function setByCalls(draft: Draft, changes: Map<number, RowCells>): void {
  const { length } = draft.view;
  const end = [...changes.keys()].reduce((last, position) => Math.max(last, position + 1), length);
  const cellsFor = (from: number, to: number): RowCells[] =>
    Array.from({ length: to - from }, (_, i) => withoutBlanks(changes.get(from + i) ?? {}));
  const joinsInsert = lastInsert(draft, length - 1) !== undefined;
  if (end > length && joinsInsert) insertByCall(draft, length, end - length);
  else if (end > length) replaceBlanks(draft, length, length, cellsFor(length, end));
  const rest = setInInsert(
    draft,
    [...changes].filter(([position]) => joinsInsert || position < length),
  );
  const filled = rest.filter(([position]) => !isBlank(draft.view, position));
  const blank = rangesOf(rest.map(([position]) => position).filter((position) => isBlank(draft.view, position)));
  eachRange(blank, (from, to) => replaceBlanks(draft, from, to, cellsFor(from, to)));
  // Rows that all get the same cells share one call, if one match can name them.
  for (const group of groupsOf(filled, ([, cells]) => JSON.stringify(cells))) {
    const named = (rows: typeof group): MatchCode[] => matchesFor(draft.state, rangesOf(rows.map(([at]) => at)));
    for (const rows of group.length > 1 && named(group).length === 1 ? [group] : group.map((row) => [row])) {
      const [[position, cells]] = rows;
      // Each search reads the whole view, which is too slow for every row of a paste.
      if (filled.length > MOST_FOLDED || rows.length > 1 || !foldIntoEdit(draft, position, cells))
        addCall(draft, "edit", [named(rows)[0], cells]);
      draft.set(new Map(rows));
    }
  }
}

export function removeByCalls(draft: Draft, ids: Ranges): void {
  const call = draft.calls.tail(draft.state.active).at(-1);
  if (call?.ids && draft.calls.isPlain(call) && call.ids.some((id) => includes(ids, id))) {
    setInserted(
      call,
      insertedRows(call).filter((_, i) => !includes(ids, call.ids![i])),
    );
    draft.drop(draft.positionsOf(rangesOf(call.ids.filter((id) => includes(ids, id)))));
    call.ids = call.ids.filter((id) => !includes(ids, id));
  }
  const filled = draft.filledAmong(draft.positionsOf(ids));
  if (filled.length > 0) {
    addCall(draft, "remove", matchesFor(draft.state, filled, true));
    draft.remove(filled);
  }
  for (let blanks; (blanks = draft.positionsOf(ids)).length > 0;) {
    const [top, end] = gapAround(draft.state, blanks[0], blanks[1]);
    let kept = end - top;
    eachRange(blanks, (from, to) => (kept -= to - from), top, end);
    replaceBlanks(
      draft,
      top,
      end,
      Array.from({ length: kept }, () => ({})),
    );
  }
}
