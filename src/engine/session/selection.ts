// From the rows that a call names to positions in the active view.
import type { Options } from "../../shared/description.js";
import { count, quote } from "../../shared/text.js";
import type { Row } from "../../shared/types.js";
import { isRecord } from "../../shared/values.js";
import { GystError } from "../errors.js";
import { checkOptions } from "../options.js";
import { eachRange, RangesBuilder, type Ranges } from "../store/ranges.js";
import { filledPositions, idsOf } from "../store/view.js";
import { eachRow } from "./rows.js";
import { viewPhrase, type SessionState } from "./state.js";

/** Grid rows, counted from 1: one, a list, or an inclusive range that runs to the view's ends by default. */
export type RowChoice = number | { from?: number; to?: number } | readonly RowChoice[];

export type RowTest = (row: Row, rowNumber: number) => unknown;

export const ROW_RANGE: Options = {
  from: { about: "The first row's number." },
  to: { about: "The last row's number." },
};

/** The position of a grid row. `last` is the highest row number allowed. */
export function positionOfRow(state: SessionState, row: unknown, last = state.views[state.active].length): number {
  if (Number.isInteger(row) && (row as number) >= 1 && (row as number) <= last) return (row as number) - 1;
  const { length } = state.views[state.active];
  const remedy = last === 0 ? "Enter some first." : `Give a whole number from 1 to ${last}.`;
  throw new GystError(
    `There is no row ${quote(row)} in ${viewPhrase(state)}: it has ${count(length, "row")}. ${remedy}`,
  );
}

/** The positions of the chosen rows of the active view, blank lines included. */
export function chosenPositions(state: SessionState, choices: readonly (RowChoice | RowTest)[], call: string): Ranges {
  const positions = new RangesBuilder();
  const [test] = choices;
  if (typeof test === "function" && choices.length === 1) {
    eachRow(state, state.active, filledPositions(state.views[state.active]), (row, position) => {
      if (test(row, position + 1)) positions.add(position);
    });
    return positions.finish();
  }
  for (const choice of (choices as unknown[]).flat(Infinity)) {
    if (!isRecord(choice)) {
      positions.add(positionOfRow(state, choice));
      continue;
    }
    const range = checkOptions(choice, ROW_RANGE, `${call}({ from: 3, to: 7 })`);
    const from = positionOfRow(state, range.from ?? 1);
    const to = positionOfRow(state, range.to ?? state.views[state.active].length);
    if (to < from) throw new GystError(`The rows run from ${from + 1} back to ${to + 1}. Give the lower number first.`);
    positions.add(from, to + 1);
  }
  return positions.finish();
}

/** Selects the rows at these positions of the active view, without its blank lines. */
export function selectPositions(state: SessionState, positions: Ranges): SessionState {
  const view = state.views[state.active];
  const filled = new RangesBuilder();
  eachRange(positions, (from, to) => void filled.addAll(filledPositions(view, from, to)));
  return { ...state, selection: { ...state.selection, [state.active]: idsOf(view, filled.finish()) } };
}
