// A model thins at the start of a step and reports it at the end. This finds the stand on either side of the cut.
import { roundDecimal } from "../../shared/decimal.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import type { Cell, Row } from "../../shared/types.js";
import { cleared, firstRowOf, initialized, summariesOf, type Piece } from "./pieces.js";

/** The key of the column that reports the removal, by the key of the product. */
export type Removals = ReadonlyMap<string, string>;

export interface Cut {
  /** The stand with the thinning still waiting, and its summary. */
  readonly waiting: Piece;
  readonly standing: Row;
  /** The summary of the step that reported the removal. */
  readonly report: Row;
}

export function reportsCut(row: Row, removals: Removals): boolean {
  for (const key of removals.values()) if (Number(row[key]) > 0) return true;
  return false;
}

export function sameCells(a: Row, b: Row, keys: Iterable<string>): boolean {
  return [...keys].every((key) => a[key] === b[key]);
}

/** The piece without the cells that initializing it used up. */
function untreated(state: SessionState, waiting: Piece, treated: Piece): Piece {
  const [before, after] = [firstRowOf(state, waiting), firstRowOf(state, treated)];
  const used = columnsOf(state, waiting.view).flatMap(({ key, state: isState }, index) =>
    !isState && before[key] !== null && after[key] === null ? index : [],
  );
  return cleared(waiting, used);
}

/** The products of `row`, with what `report` says was cut put back (1) or taken away (-1). Nothing else is known. */
export function shifted(row: Row, report: Row, removals: Removals, sign: 1 | -1): Row {
  const shift = (amount: Cell, cut: Cell): Cell =>
    typeof amount === "number" ? Math.max(0, roundDecimal(amount + sign * Number(cut), 9)) : null;
  return Object.fromEntries([...removals].map(([product, removal]) => [product, shift(row[product], report[removal])]));
}

export function withRemovals(row: Row, report: Row, removals: Removals): Row {
  return { ...row, ...Object.fromEntries([...removals.values()].map((key) => [key, report[key]])) };
}

/**
 * Initializing applies a waiting thinning without growing, which gives the stand after it. The stand before it is
 * initialized too, since a row that `vary` made still holds the results of the row that it copied. For a model
 * that cannot do this, the removal is subtracted.
 */
export function sidesOf(state: SessionState, cuts: readonly Cut[], removals: Removals): { before: Row; after: Row }[] {
  const waiting = cuts.map((cut) => cut.waiting);
  const thinned = initialized(state, waiting);
  const afters = summariesOf(state, thinned).map((after, i) => {
    const { standing, report } = cuts[i];
    const same = after && sameCells(after, report, removals.values());
    return same && !sameCells(after, standing, removals.keys()) ? after : undefined;
  });
  const spared = waiting.map((piece, i) => afters[i] && untreated(state, piece, thinned[i]!));
  return summariesOf(state, initialized(state, spared)).map((before, i) => {
    const { standing, report } = cuts[i];
    return {
      before: before && !reportsCut(before, removals) ? before : standing,
      after: afters[i] ?? withRemovals(shifted(standing, report, removals, -1), report, removals),
    };
  });
}
