// Which of a study's runs compete with one another: those that start alike, and differ in what was done to them.
import { capitalized, count, figure } from "../../shared/text.js";
import { groupBy } from "../../shared/values.js";
import { listOf } from "../report.js";
import { keyOf, nameOf, varying, type Factor, type Study } from "./series.js";

export interface Contest {
  /** What its runs share, such as "Creek". Empty where there is only one contest. */
  readonly name: string;
  /** Runs are given by their index in the study. The first is what the others are measured from. */
  readonly runs: readonly number[];
  readonly winner: number;
  /** The other runs that come out as the winner does. */
  readonly ties: readonly number[];
  nameOf(run: number): string;
}

/** An answer names the winner of each contest up to this many, and beyond that counts them. */
export const MOST_NAMED_CONTESTS = 5;

/** The run with the highest value in each contest. Runs whose value is NaN take no part. */
export function contestsOf(study: Study, valueOf: (run: number) => number): Contest[] {
  const { series } = study;
  const factors = varying(series, study.factors);
  const isStart = (factor: Factor): boolean =>
    factor.kind === "stand" ||
    (factor.kind === "label" && !factor.treats && series.every(({ levels }) => levels.has(factor)));
  const entrants = [...series.keys()].filter((run) => !Number.isNaN(valueOf(run)));
  let shared = factors.filter(isStart);
  let groups = [...groupBy(entrants, (run) => keyOf(series[run], shared)).values()];
  // Where no stand has two runs, it is the stands that are being compared.
  if (groups.length === entrants.length) [shared, groups] = [[], groups.length > 0 ? [entrants] : []];
  const telling = factors.filter((factor) => !shared.includes(factor));
  return groups.map((runs) => {
    const winner = runs.reduce((best, run) => (valueOf(run) > valueOf(best) ? run : best));
    return {
      name: nameOf(series[winner], shared),
      runs,
      winner,
      ties: runs.filter((run) => run !== winner && valueOf(run) === valueOf(winner)),
      nameOf: (run) => `"${nameOf(series[run], telling)}"`,
    };
  });
}

/** "For Creek, " and the like, with the rest of a sentence. */
export function sentenceFor({ name }: Contest, rest: string): string {
  return name ? `For ${name}, ${rest}` : capitalized(rest);
}

/** ` It ties with "B".`, or nothing. */
export function tieWords({ ties, nameOf }: Contest): string {
  if (ties.length === 0) return "";
  return ` It ties with ${ties.length === 1 ? nameOf(ties[0]) : count(ties.length, "other run")}.`;
}

/** `"Thin" in 12 and "Untreated" in 8`: how often the commonest winners win. */
export function tallyWords(contests: readonly Contest[]): string {
  const wins = groupBy(contests, ({ winner, ties, nameOf }) => (ties.length > 0 ? "a tie" : nameOf(winner)));
  const ranked = [...wins].sort(([, a], [, b]) => b.length - a.length);
  const others = ranked.slice(3).reduce((sum, [, won]) => sum + won.length, 0);
  return listOf([
    ...ranked.slice(0, 3).map(([name, won]) => `${name} in ${figure(won.length)}`),
    ...(others > 0 ? [`other runs in ${figure(others)}`] : []),
  ]);
}
