// Keeps the calls that follow a table on the same stands when the table is changed.
import { activate, columnsOf, type SessionState } from "../../../src/engine/session/state.js";
import { chosenPositions, type RowChoice } from "../../../src/engine/session/selection.js";
import { GystError } from "../../../src/engine/errors.js";
import { span, type Ranges } from "../../../src/engine/store/ranges.js";
import { isBlank, positionsOf, slice, viewOf } from "../../../src/engine/store/view.js";
import { findColumn } from "../../../src/shared/names.js";
import { rolesOf } from "../../../src/shared/roles.js";
import type { Cell } from "../../../src/shared/types.js";
import { isRecord } from "../../../src/shared/values.js";
import { matchesFor, type MatchCode } from "../naming.js";
import { isNumbered, namesRows, setArguments, type Call, type Calls } from "./calls.js";
import type { CellTable } from "./tables.js";

/**
 * The session as a call saw it, with the columns that have been set since. That can be worked out only while later
 * calls have done nothing but add rows at the foot and set cells.
 */
function sessionBefore(
  shown: SessionState,
  calls: Calls,
  call: Call,
): { state: SessionState; changed: string[] } | undefined {
  const since = calls.made.slice(calls.made.indexOf(call)).filter(({ link }) => link);
  const own = since.filter(({ view, step }) => view === call.view && step);
  const mayOverwrite = shown.options.overwrite || calls.mayOverwrite;
  if (
    !calls.made.includes(call) ||
    mayOverwrite ||
    own.some(({ name, args }) => !args || name === "insert" || name === "remove")
  )
    return undefined;
  const next = since.find(({ step }) => step)?.step;
  const nextId = next?.firstId ?? shown.nextId;
  const view = shown.views[call.view];
  const length = positionsOf(view, span(0, nextId)).at(-1) ?? 0;
  const steps = next ? shown.steps.slice(0, shown.steps.indexOf(next)) : shown.steps;
  const views = { ...shown.views, [call.view]: viewOf(slice(view, 0, length)) };
  const columns = columnsOf(shown, call.view);
  const changed = own
    .filter(({ name }) => name === "edit" || name === "set")
    .flatMap((each) => (isNumbered(each) ? Object.values(each.args![0] as object) : each.args!.slice(-1)))
    .flatMap((cells) => Object.keys(cells as object).map((name) => columns[findColumn(columns, name)].key));
  return { state: activate({ ...shown, views, steps, nextId }, call.view), changed };
}

/** Rewrites `select(3)` or `edit({ 7: … })` to name its rows by meaning. False if that cannot be done safely. */
function nameRows(shown: SessionState, calls: Calls, call: Call): boolean {
  const before = /^(select|edit)$/.test(call.name) && sessionBefore(shown, calls, call);
  if (!before || !call.args || calls.hasComments(call)) return false;
  const { state, changed } = before;
  const name = rolesOf(state.model, state.active).column("name")?.key ?? "";
  const isSafe = (match?: MatchCode): boolean =>
    !!match && Object.hasOwn(match, name) && !["rowNumber", ...changed].some((key) => Object.hasOwn(match, key));
  const named = (rows: unknown[], byBlock?: boolean): MatchCode[] => {
    const positions: Ranges = chosenPositions(state, rows as RowChoice[], call.name);
    return isBlank(state.views[state.active], positions[0]) ? [] : matchesFor(state, positions, byBlock);
  };
  try {
    const parts =
      call.name === "select"
        ? [{ name: "where", args: named(call.args!, true) }]
        : Object.entries(call.args![0] as object).map(([row, cells]) => ({
            name: "edit",
            args: [named([+row])[0], cells],
          }));
    const matches = parts.flatMap(({ name, args }) => (name === "edit" ? [args[0]] : args));
    if (matches.length === 0 || !matches.every(isSafe)) return false;
    calls.split(call, parts);
    return true;
  } catch (error) {
    if (error instanceof GystError) return false;
    throw error;
  }
}

/** A stand that is renamed in its table is renamed in the calls, and the edits of one that is deleted go with it. */
function followNames(shown: SessionState, calls: Calls, { table, step }: CellTable): void {
  const column = rolesOf(shown.model, step.view).index("name");
  // Rows from anywhere else could have the same names.
  const isOnlyTable = shown.steps.every((each) => each === step || (each.action !== "enter" && each.action !== "read"));
  const renamed = column >= 0 && isOnlyTable ? table.renamed(column) : new Map<Cell, Cell>();
  for (const call of renamed.size > 0 ? calls.after(step) : []) {
    const key = rolesOf(shown.model, call.view).column("name")?.key ?? "";
    if (!namesRows(call) || !calls.isPlain(call)) continue;
    const rename = (name: unknown): unknown =>
      Array.isArray(name) ? name.map(rename) : (renamed.get(name as Cell) ?? name);
    const follow = (match: unknown): unknown => {
      if (!isRecord(match)) return Array.isArray(match) ? match.map(follow) : match;
      return Object.fromEntries(
        Object.entries(match).map(([name, value]) => [name, (name === key ? rename : follow)(value)]),
      );
    };
    const isGone = (match: unknown): boolean => isRecord(match) && renamed.get(match[key] as Cell) === null;
    const [first, ...others] = call.args!;
    const args =
      call.name === "remove" || call.name === "where"
        ? call.args!.filter((match) => call.name === "where" || !isGone(match)).map(follow)
        : call.name === "edit" && isGone(first)
          ? []
          : [follow(first), ...others];
    if (JSON.stringify(args) !== JSON.stringify(call.args)) setArguments(call, args);
  }
}

/** Call it for a changed table that feeds the model. Gives warnings of calls that could not be kept on their rows. */
export function keepLaterCalls(shown: SessionState, calls: Calls, source: CellTable): string[] {
  const later = calls.after(source.step);
  // A new value in a row moves no other row, unless the number of rows that the model makes depends on it.
  const first = source.table.isReshaped ? 0 : later.findIndex(({ name }) => /^(grow|to[A-Z].*)$/.test(name));
  const numbered = first < 0 ? [] : later.slice(first).filter(isNumbered);
  const unsafe = numbered.filter((call) => !nameRows(shown, calls, call));
  followNames(shown, calls, source);
  return [...new Set(unsafe.map(({ name }) => name))].map(
    (name) =>
      `This cell's .${name} names rows by number, and this change may move them. Check that it still has the right ones.`,
  );
}
