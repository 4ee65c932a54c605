// One key of a match: what a row holds under it, and whether that is what was asked for.
import type { Options } from "../../shared/description.js";
import { findColumn, fold } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import type { Cell, Column } from "../../shared/types.js";
import { isRecord } from "../../shared/values.js";
import { GystError } from "../errors.js";
import { checkOptions } from "../options.js";
import { plotCell, type Piece } from "../store/piece.js";
import { segmentCell, type Segment } from "../store/view.js";
import { CellChecker, namedColumn } from "./cells.js";
import { labelColumn, labelOf, prefixedKey, REGIME } from "./labels.js";
import { regimeOf } from "./run-names.js";
import { viewPhrase, type SessionState } from "./state.js";

/** A value, any of a list, or an inclusive range. */
export type Wanted = Cell | readonly Cell[] | { readonly from?: number; readonly to?: number };

/** A row that is being looked at. */
export interface Candidate {
  segment: Segment;
  offset: number;
  /** The rows of its block, for values that only one of them holds. */
  block?: Pick<Piece, "segments">;
}

export interface Condition {
  readonly name: string;
  readonly wanted: unknown;
  /** Whether it reads the row's history, which is slower than reading a cell. */
  readonly slow: boolean;
  valueOf(row: Candidate): Cell | undefined;
  fits(row: Candidate): boolean;
}

const RANGE: Options<{ from?: number; to?: number }> = {
  from: { about: "The lowest value.", accepts: [Number.isFinite, "a number"] },
  to: { about: "The highest value.", accepts: [Number.isFinite, "a number"] },
};

function testFor(
  name: string,
  wanted: unknown,
  column: Column,
  convert = (value: unknown) => value,
): (cell: Cell | undefined) => boolean {
  const checker = new CellChecker();
  if (!isRecord(wanted)) {
    const values = new Set([wanted].flat().map((value) => checker.toCell(convert(value), column, () => "where")));
    return (cell) => values.has(cell as Cell);
  }
  const { from = -Infinity, to = Infinity } = checkOptions(wanted, RANGE, `${name}({ from: 5, to: 10 })`);
  if (column.type === "char")
    throw new GystError(`"${column.label}" holds text, so it has no range. Give a value or a list.`);
  const [low, high] = [from, to].map((edge) => (Number.isFinite(edge) ? (convert(edge) as number) : edge));
  return (cell) => typeof cell === "number" && cell >= low && cell <= high;
}

/** The keys that the session's labels have, or may come to have when one column is varied twice. */
function labelKeys({ steps }: SessionState): string[] {
  const keys = new Set<string>();
  for (const { descent } of steps) for (const label of descent?.labels ?? []) for (const key in label) keys.add(key);
  return [...keys];
}

export function conditionOf(state: SessionState, name: string, wanted: unknown): Condition {
  const roles = rolesOf(state.model, state.active);
  const idOf = ({ segment, offset }: Candidate): number => segment.firstId + offset;
  const byHistory = (column: Column, valueOf: Condition["valueOf"]): Condition => {
    const test = testFor(name, wanted, column);
    return { name, wanted, slow: true, valueOf, fits: (row) => test(valueOf(row)) };
  };
  const keys = labelKeys(state);
  if (findColumn(roles.columns, name) < 0) {
    if (fold(name) === REGIME) return byHistory(labelColumn(state.model, REGIME), (row) => regimeOf(state, idOf(row)));
    const bare = fold(name).replace(/^varied/, "");
    const earlier = keys.flatMap((key) => ["", "2", "3"].map((n) => prefixedKey("earlier", key) + n));
    const key = [...keys, ...earlier].find((other) => fold(other) === bare);
    if (key) return byHistory(labelColumn(state.model, key), (row) => labelOf(state, idOf(row))[key]);
  }

  const { index, convert } = namedColumn(roles.columns, name, viewPhrase(state));
  const { key } = roles.columns[index];
  const test = testFor(name, wanted, roles.columns[index], convert);
  const shared = roles.belongsToPlot(index);
  const cellOf = ({ segment, offset, block }: Candidate): Cell =>
    segmentCell(segment, offset, index) ?? (shared && block ? plotCell(block, index) : null);
  // A stand has one age at a time, whatever age it was varied to.
  if (!keys.includes(key) || index === roles.clock)
    return { name, wanted, slow: false, valueOf: cellOf, fits: (row) => test(cellOf(row)) };
  // The model clears a treatment once it has used it, so a blank cell stands for the value that was varied.
  const valueOf = (row: Candidate): Cell => cellOf(row) ?? labelOf(state, idOf(row))[key] ?? null;
  const fits = (row: Candidate): boolean =>
    test(valueOf(row)) || (!isRecord(wanted) && test(labelOf(state, idOf(row))[key]));
  return { name, wanted, slow: true, valueOf, fits };
}
