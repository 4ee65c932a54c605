// Which run pays best, and when to cut it, in words.
import { shownCell } from "../../shared/decimal.js";
import { count } from "../../shared/text.js";
import { MOST_NAMED_CONTESTS, sentenceFor, tallyWords, tieWords, type Contest } from "../runs/contests.js";

export interface Findings {
  readonly contests: readonly Contest[];
  /** "land expectation value". */
  readonly measure: string;
  /** "per acre at 5%". */
  readonly terms: string;
  /** A run's value at its best age, to the cent. */
  valueOf(run: number): number;
  /** "cut at age 24". */
  whenOf(run: number): string;
}

const money = (amount: number): string => shownCell(amount, { decimals: 2, grouped: true });

export function economicsAnswer({ contests, measure, terms, valueOf, whenOf }: Findings): string[] {
  if (contests.length > MOST_NAMED_CONTESTS) {
    return [
      `Of ${count(contests.length, "stand")}, the best paying run is ${tallyWords(contests)}. Each stand's is in bold.`,
    ];
  }
  return contests.map((contest) => {
    const { runs, winner, nameOf } = contest;
    const worth = `${measure} of ${money(valueOf(winner))} ${terms}`;
    const loss = valueOf(winner) < 0 ? " That is a loss." : "";
    if (runs.length === 1) return sentenceFor(contest, `${whenOf(winner)}, for ${article(worth)}.${loss}`);
    // When the first run wins, its margin is over the best of the others.
    const others = runs.filter((run) => run !== winner);
    const rival = others[0] === runs[0] ? runs[0] : others.reduce((a, b) => (valueOf(b) > valueOf(a) ? b : a));
    const lead = valueOf(winner) - valueOf(rival);
    const margin = lead > 0 ? `, which is ${money(lead)} more than ${nameOf(rival)}` : "";
    const found = `${nameOf(winner)} pays best, ${whenOf(winner)}: ${article(worth)}${margin}.`;
    return sentenceFor(contest, found + tieWords(contest) + loss);
  });
}

const article = (words: string): string => `${/^[aeiou]/.test(words) ? "an" : "a"} ${words}`;
