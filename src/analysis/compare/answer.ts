// Which run ends with the most, in words.
import { roundDecimal, shownCell } from "../../shared/decimal.js";
import { count } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { measureWords } from "../columns.js";
import { contestsOf, MOST_NAMED_CONTESTS, sentenceFor, tallyWords, tieWords } from "../runs/contests.js";
import type { Study } from "../runs/series.js";

export interface Findings {
  readonly study: Study;
  readonly column: Column;
  /** What a run ends with. Wood that was thinned is not in it. */
  readonly isStanding: boolean;
  /** NaN for a blank. */
  valueOf(run: number): number;
  /** "at age 35". */
  whenOf(run: number): string;
  /** The run that it is measured against, or -1. */
  baselineOf(run: number): number;
}

export function compareAnswer({ study, column, isStanding, valueOf, whenOf, baselineOf }: Findings): string[] {
  const decimals = column.shownDecimals ?? column.decimals;
  const shown = (run: number): number => (Number.isNaN(valueOf(run)) ? NaN : roundDecimal(valueOf(run), decimals));
  const amount = (value: number): string =>
    [shownCell(value, { ...column, grouped: true }), column.unit].filter(Boolean).join(" ");
  const measure = measureWords(column);
  const contests = contestsOf(study, shown);
  const wasCut =
    isStanding && study.series.some(({ run }) => run.state.steps.some(({ ledger }) => ledger?.anchors.length));
  const caution = wasCut ? ["This is what stands at the end. Economics also counts any wood that was cut before."] : [];
  if (contests.length > MOST_NAMED_CONTESTS) {
    const tally = tallyWords(contests);
    return [
      `Of ${count(contests.length, "stand")}, the run that ends with the highest ${measure} is ${tally}.`,
      ...caution,
    ];
  }
  const sentences = contests.map((contest) => {
    const { runs, winner, nameOf } = contest;
    const found = `${amount(valueOf(winner))} ${whenOf(winner)}`;
    if (runs.length === 1) return sentenceFor(contest, `the ${measure} is ${found}.`);
    const others = runs.filter((run) => run !== winner);
    const rival = others.includes(baselineOf(winner))
      ? baselineOf(winner)
      : others.reduce((a, b) => (valueOf(b) > valueOf(a) ? b : a));
    const against = whenOf(rival) === whenOf(winner) ? "" : ` ${whenOf(rival)}`;
    const margin =
      shown(winner) > shown(rival) ? `, against ${amount(valueOf(rival))}${against} for ${nameOf(rival)}` : "";
    return sentenceFor(
      contest,
      `${nameOf(winner)} ends with the highest ${measure}: ${found}${margin}.${tieWords(contest)}`,
    );
  });
  return sentences.length > 0 ? [...sentences, ...caution] : [];
}
