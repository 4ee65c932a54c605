// Finding rows by what they hold, for `where`, `edit`, `insert` and `remove`.
import { CELLS, WHOLE_NUMBER, YES_OR_NO, type Options, type Shape } from "../../shared/description.js";
import { didYouMean } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import { capitalized, count, figure, quote } from "../../shared/text.js";
import type { Cell } from "../../shared/types.js";
import { isRecord } from "../../shared/values.js";
import { GystError } from "../errors.js";
import { checkOptions } from "../options.js";
import { pieceWithIds, plotCell } from "../store/piece.js";
import {
  eachRange,
  intersects,
  NO_RANGES,
  RangesBuilder,
  sizeOf,
  span,
  subtract,
  union,
  type Ranges,
} from "../store/ranges.js";
import { eachSegment, filledPositions, idsOf, positionsOf, slice } from "../store/view.js";
import { conditionOf, type Candidate, type Condition, type Wanted } from "./conditions.js";
import { REGIME } from "./labels.js";
import { legOf, outputAt, parentIn, sourcesOf, type Leg } from "./lineage.js";
import { blockAround } from "./plot-values.js";
import { columnsOf, viewPhrase, type SessionState } from "./state.js";

/** What the grid adds to a match where values alone might come to name other rows. */
interface Checks {
  count?: number;
  rowCount?: number;
  rowNumber?: number;
  wholeBlock?: boolean;
  original?: boolean;
}

/** Values by column, varied value or `regime`. */
export type Match = Checks | Readonly<Record<string, Wanted | boolean>>;

const CHECKS: Options<Checks> = {
  count: { about: "Stop unless exactly this many rows fit.", ...WHOLE_NUMBER },
  rowCount: { about: "The same as count, for a model with a column of that name.", ...WHOLE_NUMBER },
  rowNumber: { about: "Look at this row only, and stop unless it fits.", ...WHOLE_NUMBER },
  wholeBlock: { about: "Take the whole block of each row that fits. count then counts blocks.", ...YES_OR_NO },
  original: { about: "Take a row instead of its initialized or varied copy.", ...YES_OR_NO },
};

export const MATCH: Shape = {
  ...CELLS,
  options: { [REGIME]: { about: 'A run\'s name, such as "Thin once" or "Thinned to 250 at 15".' }, ...CHECKS },
};

const MOST_LISTED = 20;

function wantedText(wanted: unknown): string {
  if (isRecord(wanted)) return Object.entries(wanted).flat().join(" ");
  return [wanted]
    .flat()
    .map((value) => (value === null ? "blank" : quote(value)))
    .join(" or ");
}

/** `stand "Creek" and age 15`. */
export function matchText(match: Match): string {
  return Object.entries(match)
    .map(([name, wanted]) => `${name} ${wantedText(wanted)}`)
    .join(" and ");
}

function eachCandidate(state: SessionState, among: Ranges, visit: (row: Candidate, position: number) => void): void {
  const view = state.views[state.active];
  eachRange(among, (from, to) => {
    const block =
      state.active === "stand"
        ? undefined
        : { segments: slice(view, blockAround(view, from)[0], blockAround(view, to - 1)[1]) };
    eachSegment(view, from, to, (segment, start, end, position) => {
      for (let offset = start; offset < end; offset++) visit({ segment, offset, block }, position++);
    });
  });
}

function passing(state: SessionState, among: Ranges, conditions: readonly Condition[]): Ranges {
  const quickFirst = conditions.toSorted((a, b) => Number(a.slow) - Number(b.slow));
  const passed = new RangesBuilder();
  eachCandidate(
    state,
    among,
    (row, position) => void (quickFirst.every(({ fits }) => fits(row)) && passed.add(position)),
  );
  return passed.finish();
}

/** Says which value is the first that no row has, and what the rows have in its place. */
function noMatch(state: SessionState, among: Ranges, conditions: readonly Condition[], rowNumber?: number): GystError {
  const subject = rowNumber
    ? `Row ${rowNumber} of ${viewPhrase(state)} does not have`
    : `No row of ${viewPhrase(state)} has`;
  const textOf = (some: readonly Condition[]): string =>
    matchText(Object.fromEntries(some.map(({ name, wanted }) => [name, wanted as Wanted])));
  const asked = `${subject} ${textOf(conditions) || "anything in it"}.`;
  if (among.length === 0)
    return new GystError(`${asked} ${rowNumber ? "That row is blank or gone" : "The view is empty"}.`);
  const lacking = conditions.findIndex((_, i) => passing(state, among, conditions.slice(0, i + 1)).length === 0);
  const { name, wanted, valueOf } = conditions[lacking];
  const values = new Set<Cell>();
  eachCandidate(
    state,
    passing(state, among, conditions.slice(0, lacking)),
    (row) => void values.add(valueOf(row) ?? null),
  );
  const all = [...values].sort((a, b) => (typeof a === "number" && typeof b === "number" ? a - b : 0));
  const listed = all
    .slice(0, all.length > MOST_LISTED ? MOST_LISTED - 1 : MOST_LISTED)
    .map(wantedText)
    .join(", ");
  const rest =
    all.length > MOST_LISTED
      ? ` and ${figure(all.length - MOST_LISTED + 1)} more, up to ${wantedText(all.at(-1))}`
      : "";
  const hint =
    typeof wanted === "string"
      ? didYouMean(
          wanted,
          all.slice(0, 1000).filter((value) => typeof value === "string"),
        )
      : "";
  const others = lacking > 0 ? `With ${textOf(conditions.slice(0, lacking))}, ` : "";
  return new GystError(`${asked} ${capitalized(`${others}the values of ${name} are`)} ${listed}${rest}.${hint}`);
}

/** Of a row and its own initialized or varied copies, leaves only the latest copies, or only the row. */
function withoutDoubles(state: SessionState, positions: Ranges, original: boolean): Ranges {
  const view = state.views[state.active];
  const { clock } = rolesOf(state.model, state.active);
  const ids = idsOf(view, positions);
  const ageOf = (id: number): Cell | undefined => {
    const piece = pieceWithIds(view, state.active, [id, id + 1]);
    return piece && clock >= 0 ? plotCell(piece, clock) : undefined;
  };
  const copied = (leg: Leg): Ranges | undefined => {
    const { step, unit, first, last, id } = leg;
    const parent = unit < 0 ? -1 : parentIn(leg);
    const isCopy =
      step.action === "read"
        ? ageOf(parent) === (ageOf(id) ?? NaN)
        : step.action === "initialize" || step.action === "vary";
    if (parent < 0 || !isCopy) return undefined;
    return first === last ? sourcesOf(step.descent!, unit) : span(...outputAt(step, legOf(state, parent).last));
  };
  const doubles = new RangesBuilder();
  eachRange(ids, (from, to) => {
    for (let id = from; id < to; id++) {
      for (let leg = legOf(state, id), sources; (sources = copied(leg)); leg = legOf(state, parentIn(leg))) {
        if (!original) doubles.addAll(sources);
        else if (intersects(ids, sources)) doubles.add(id);
      }
    }
  });
  return positionsOf(view, subtract(ids, doubles.finish()));
}

/** A count alone would not notice that one stand of a list has gone, if another has gained a twin. */
function requireEveryValue(state: SessionState, positions: Ranges, conditions: readonly Condition[]): void {
  for (const condition of conditions) {
    const { name, wanted, valueOf } = condition;
    if (!Array.isArray(wanted)) continue;
    const held = new Set<unknown>();
    eachCandidate(state, positions, (row) => void held.add(valueOf(row)));
    for (const value of wanted.filter((each) => !held.has(each))) {
      // The value may be written in another unit, or to more decimals, than the row holds it in.
      const single = conditions.map((each) => (each === condition ? conditionOf(state, name, value) : each));
      if (passing(state, positions, single).length > 0) continue;
      throw noMatch(state, filledPositions(state.views[state.active]), single);
    }
  }
}

function positionsFor(state: SessionState, match: Record<string, unknown>): Ranges {
  const view = state.views[state.active];
  // A model's own column outranks a check of the same name.
  const isCheck = ([name]: [string, unknown]): boolean =>
    Object.hasOwn(CHECKS, name) && !columnsOf(state).some(({ key }) => key === name);
  const entries = Object.entries(match);
  const checks = checkOptions(Object.fromEntries(entries.filter(isCheck)), CHECKS, "where()");
  const conditions = entries
    .filter((entry) => !isCheck(entry))
    .map(([name, wanted]) => conditionOf(state, name, wanted));
  const { rowNumber, wholeBlock, original = false } = checks;
  const among = rowNumber ? filledPositions(view, rowNumber - 1, rowNumber) : filledPositions(view);
  let positions = passing(state, among, conditions);
  if (positions.length === 0) throw noMatch(state, among, conditions, rowNumber);
  const expected = checks.count ?? checks.rowCount;
  if (expected !== undefined) requireEveryValue(state, positions, conditions);
  positions = withoutDoubles(state, positions, original);

  const inBlocks = wholeBlock && state.active !== "stand";
  if (inBlocks) {
    const blocks = new RangesBuilder();
    eachRange(positions, (from) => void blocks.add(...blockAround(view, from)));
    positions = blocks.finish();
  }
  const found = inBlocks ? positions.length / 2 : sizeOf(positions);
  if (found === (expected ?? found)) return positions;
  const values = matchText(Object.fromEntries(entries.filter((entry) => !isCheck(entry))) as Match);
  throw new GystError(
    `${capitalized(viewPhrase(state))} has ${count(found, inBlocks ? "block" : "row")}${values && ` with ${values}`}, and this ` +
      `code was written for ${figure(expected!)}. The table has changed since: say which you mean, or take count out to use them all.`,
  );
}

/** The positions in the active view of the rows that fit any of the matches. A match that no row fits is an error. */
export function matchingPositions(state: SessionState, matches: readonly object[]): Ranges {
  return matches.reduce<Ranges>(
    (all, match) => union(all, positionsFor(state, match as Record<string, unknown>)),
    NO_RANGES,
  );
}
