// From row ids back to the row numbers that each call must now have.
import { rowRanges } from "../../../src/display/page.js";
import { NO_RANGES, subtract, union } from "../../../src/engine/store/ranges.js";
import { dropProperties, emptyObject, objectCode, rowsCode, type ObjectCode } from "../source/print.js";
import type { CallCode } from "../source/rewriter.js";
import type { History, Turn } from "./history.js";
import { one, type RowOrder } from "./order.js";

export const objectCall =
  (name: string, object: ObjectCode): CallCode =>
  (indent, room) =>
    `${name}(${objectCode(object, indent, room - name.length - 3)})`;

function editCalls({ edit, adds }: Turn, rows: RowOrder): CallCode[] {
  const numbers = new Map([...edit!.rows].map(([id, property]) => [property, rows.positionOf(id)]));
  const properties = edit!.object.properties.map((property) => ({
    ...property,
    name: String((numbers.get(property) ?? -1) + 1),
  }));
  const object = { properties, below: [...edit!.object.below] };
  dropProperties(object, ({ name, value }) => name === "0" || (value as ObjectCode).properties.length === 0);
  // Rows past the end exist only as far as the last one that is named.
  const lastAdded = rows.positionsOf(adds).at(-1);
  if (lastAdded && !object.properties.some(({ name }) => name === String(lastAdded))) {
    object.properties.push({ name: String(lastAdded), value: emptyObject() });
  }
  object.properties.sort((a, b) => Number(a.name) - Number(b.name));
  return object.properties.length + object.below.length > 0 ? [objectCall("edit", object)] : [];
}

/** `rows` are those that the call sees, with any that it adds. No calls means that it has nothing left to do. */
function callsOf(turn: Turn, rows: RowOrder): CallCode[] {
  if (turn.kind === "edit") return editCalls(turn, rows);
  if (turn.kind === "insert") {
    return rowRanges(rows.positionsOf(turn.adds)).map(
      ([from, to]) =>
        () =>
          `insert(${from}${to > from ? `, ${to - from + 1}` : ""})`,
    );
  }
  const named = rowsCode(rowRanges(rows.positionsOf(turn.names)));
  return named || turn.kind === "select" ? [() => `${turn.kind}(${named || "[]"})`] : [];
}

/** Calls as one text, to tell whether they have changed. */
export const flatCode = (calls: readonly CallCode[]): string => calls.map((call) => call("", Infinity)).join(".");

export interface Renumbered {
  /** The code for each turn that holds row numbers. */
  calls: Map<Turn, CallCode[]>;
  /** The rows of the session that the grid will show. */
  rows: RowOrder;
}

/** `gone` rows are no longer made at all. `isBlank` answers for the rows whose being blank may have changed. */
export function renumber(
  history: History,
  gone = NO_RANGES,
  isBlank?: (id: number) => boolean | undefined,
): Renumbered {
  const calls = new Map<Turn, CallCode[]>();
  let alive = history.base;
  const play = (turn: Turn): void => {
    const adds = subtract(turn.adds, gone);
    if (turn.separator && adds.length > 0) {
      const before = history.all.only(alive);
      const last = before.idAt(before.length - 1);
      const { id, isThere, after } = turn.separator;
      if (last !== undefined && !(isBlank?.(last) ?? (last === after && !isThere))) alive = union(alive, one(id));
    }
    alive = union(alive, adds);
    if (turn.kind !== "append") calls.set(turn, callsOf(turn, history.all.only(alive)));
    if (turn.kind === "remove") alive = subtract(alive, turn.names);
  };
  history.turns.forEach(play);
  const rows = history.all.only(alive);
  history.laterTurns.forEach(play);
  return { calls, rows };
}
