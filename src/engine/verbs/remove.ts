import type { Description } from "../../shared/description.js";
import { rolesOf } from "../../shared/roles.js";
import { count } from "../../shared/text.js";
import { isRecord } from "../../shared/values.js";
import { GystError } from "../errors.js";
import { cellsById, changeCells, type Cells } from "../session/changes.js";
import { MATCH, matchingPositions, matchText, type Match } from "../session/matching.js";
import { blockAround, plotValuesOutside } from "../session/plot-values.js";
import { chosenPositions, ROW_RANGE, type RowChoice, type RowTest } from "../session/selection.js";
import { afterStep, viewPhrase, type SessionState } from "../session/state.js";
import { eachRange, RangesBuilder, sizeOf, span, subtract, type Ranges } from "../store/ranges.js";
import { filledPositions, idsOf, isBlank, splice, type Segment } from "../store/view.js";

export const REMOVE: Description = {
  parameters: "(...rows)",
  about: "Deletes rows: those that have some values, as where() finds them, those that pass a test, or by number.",
  example: 'planted.remove({ stand: "Ridge" })\nplanted.remove((row) => row.height === null)\nplanted.remove(1, 2)',
  takes: [
    {
      ...MATCH,
      options: {
        ...ROW_RANGE,
        between: { about: "Two rows, by their values: the blank lines between them go." },
        ...MATCH.options,
      },
    },
  ],
  gives: "session",
  step: "remove",
};

/** Blank lines have no values, so they are named by the rows on each side. `null` stands for an end of the view. */
export interface BlankLines {
  between: readonly [Match | null, Match | null];
}

const isBlankLines = (choice: unknown): choice is BlankLines =>
  isRecord(choice) &&
  Array.isArray(choice.between) &&
  choice.between.length === 2 &&
  choice.between.every((side) => side === null || isRecord(side));

function blankLinesAt(state: SessionState, { between: [above, below] }: BlankLines): Ranges {
  const view = state.views[state.active];
  const from = above ? matchingPositions(state, [above]).at(-1)! : 0;
  const to = below ? matchingPositions(state, [below])[0] : view.length;
  if (from <= to && filledPositions(view, from, to).length === 0) return span(from, to);
  throw new GystError(
    `remove was to take the blank lines between ${above ? matchText(above) : "the top"} and ` +
      `${below ? matchText(below) : "the end"}, but those are no longer next to each other in ${viewPhrase(state)}. ` +
      "Take this call out, and delete the lines again.",
  );
}

const isMatch = (choice: unknown): choice is Match =>
  isRecord(choice) && Object.keys(choice).some((name) => !Object.hasOwn(ROW_RANGE, name));

/** For each block that loses some rows, the values of its plot that would go with them, on the first row that is left. */
function orphanedValues(state: SessionState, positions: Ranges): [position: number, cells: Cells][] {
  const view = state.views[state.active];
  const moved: [number, Cells][] = [];
  let done = 0;
  const keep = (from: number, to: number): void => {
    for (const edge of [from - 1, to]) {
      if (edge < done || isBlank(view, edge) || isBlank(view, edge === to ? to - 1 : from)) continue;
      const block = span(...blockAround(view, edge));
      const gone = new RangesBuilder();
      eachRange(positions, (start, end) => void gone.add(start, end), block[0], (done = block[1]));
      const left = subtract(block, gone.finish());
      const values = plotValuesOutside(view, rolesOf(state.model, state.active), left);
      if (values.size > 0) moved.push([left[0], values]);
    }
  };
  if (state.active !== "stand") eachRange(positions, keep);
  return moved;
}

export function removeRows(
  state: SessionState,
  choices: readonly (RowChoice | RowTest | Match | BlankLines)[],
): SessionState {
  if (choices.length === 0) throw new GystError('remove was given nothing. Write it like remove({ stand: "Creek" }).');
  const view = state.active;
  const before = state.views[view];
  const positions =
    choices.length === 1 && isBlankLines(choices[0])
      ? blankLinesAt(state, choices[0])
      : choices.every(isMatch)
        ? matchingPositions(state, choices as Match[])
        : chosenPositions(state, choices as RowChoice[], "remove");
  const moved = orphanedValues(state, positions);
  const heirs = moved.reduce((ranges, [position]) => ranges.add(position), new RangesBuilder()).finish();
  const { rows, changes } = changeCells(state, before, heirs, cellsById(before, moved));
  const cuts: { from: number; to: number; by: Segment[] }[] = [];
  eachRange(positions, (from, to) => void cuts.push({ from, to, by: [] }));
  const selection = subtract(state.selection[view], idsOf(before, positions));
  const text = `remove ${count(sizeOf(positions), "row")}`;
  return afterStep(state, { action: "remove", view, text, count: 0, changes }, { rows: splice(rows, cuts), selection });
}
