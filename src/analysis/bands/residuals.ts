// The model's own error, from a fit or from a validation.
import { SHOCK_LENGTH } from "../../engine/host/shocks.js";
import type { Fitted } from "../../engine/model/model.js";
import type { Trial } from "../measured/trial.js";
import { jointNormals, streamOf } from "./draws.js";

/** A residual as it falls on the ages of one run. */
export interface Errors {
  /** For errors that the model carries on from step to step: those of some draws, as a batch takes them. */
  shocks?(firstDraw: number, count: number): Float64Array;
  /** The columns whose whole error is left to `add`. It includes what the shocks would do to them. */
  readonly added?: readonly string[];
  /** Adds what the model has not been given to the draws of a column at one of the ages. */
  add(key: string, step: number, values: Float64Array): void;
  readonly warning?: string;
}

/** Of some columns, those that the model grows on from if they are changed at some ages, each with its index. */
export type Carried = (keys: readonly string[], ages: readonly number[]) => ReadonlyMap<string, number>;

export interface Residual {
  readonly text: string;
  /** The columns that have an error of their own. */
  readonly keys: readonly string[];
  /** `carriedOf` is given for a view whose rows can take an error and go on. */
  along(ages: readonly number[], carriedOf?: Carried): Errors;
}

/** The steps at which intervals of the fitted length end, after the step 0. */
function intervalEnds(ages: readonly number[], length: number): number[] {
  const ends = [0];
  for (let step = 1; step < ages.length; step++) {
    const halfStep = ((ages[step + 1] ?? 2 * ages[step] - ages[step - 1]) - ages[step]) / 2;
    if (ages[step] - ages[ends.at(-1)!] + halfStep >= length) ends.push(step);
  }
  return ends;
}

/** One normal error for each interval of the fitted length. Over a shorter or longer time, its variance is in proportion. */
export function fittedResidual(fitted: Fitted, standKeys: readonly string[], draws: number, seed: number): Residual {
  const { columns, scale, residualCovariance, lengths } = fitted;
  const [shortest, usual, longest] = lengths;
  const random = streamOf(seed, "residual");
  const normals: Float64Array[][] = [];
  const drawn = (interval: number, column: number): Float64Array => {
    while (normals.length <= interval) normals.push(jointNormals(random, residualCovariance, draws));
    return normals[interval][column];
  };
  const sizeOver = (time: number): number => Math.sqrt(time / Math.min(longest, Math.max(shortest, time)));
  const keys = columns.filter((key) => standKeys.includes(key));
  return {
    text: "the fit's residual error",
    keys,
    along(ages, carriedOf) {
      const ends = intervalEnds(ages, usual);
      const onTheWay = ends.slice(1).flatMap((step) => (step < ages.length - 1 ? ages[step] : []));
      const carried = carriedOf?.(keys, onTheWay);
      const sizeAt = (interval: number, step: number): number => sizeOver(ages[step] - ages[ends[interval]]);
      const targets = columns.flatMap((key, column) => {
        const at = carried?.get(key) ?? -1;
        return at < 0 ? [] : [{ column, at }];
      });
      const due = ends.slice(1).flatMap((step, interval) =>
        targets.map(({ column, at }) => ({
          age: ages[step],
          at,
          size: sizeAt(interval, step),
          normals: drawn(interval, column),
        })),
      );
      const shocks = (firstDraw: number, count: number): Float64Array => {
        const numbers = new Float64Array(count * (1 + due.length * SHOCK_LENGTH));
        for (let draw = firstDraw, i = 0; i < numbers.length; draw++) {
          numbers[i++] = due.length;
          for (const { age, at, size, normals } of due) {
            numbers[i++] = age;
            numbers[i++] = at;
            numbers[i++] = scale === "log" ? Math.exp(size * normals[draw]) : 1;
            numbers[i++] = scale === "log" ? 0 : size * normals[draw];
          }
        }
        return numbers;
      };
      const add = (key: string, step: number, values: Float64Array): void => {
        const column = columns.indexOf(key);
        for (let interval = 0; column >= 0 && ends[interval] < step; interval++) {
          const isOver = ends[interval + 1] <= step;
          if (isOver && carried?.has(key)) continue;
          const [size, errors] = [sizeAt(interval, isOver ? ends[interval + 1] : step), drawn(interval, column)];
          for (let draw = 0; draw < draws; draw++)
            values[draw] =
              scale === "log" ? values[draw] * Math.exp(size * errors[draw]) : values[draw] + size * errors[draw];
        }
      };
      const warning =
        ends[1] < ages.length - 1
          ? "The projection is longer than the intervals that were fitted. Their errors were drawn apart, but a plot's errors are correlated, so the later bands are too narrow."
          : undefined;
      return { ...(due.length > 0 && { shocks }), added: keys.filter((key) => !carried?.has(key)), add, warning };
    },
  };
}

/** Pairs count as of like length within this share of it, and so do the nearest this many. */
const [LIKE_LENGTH, FEWEST_PAIRS] = [0.25, 20];

/** Each value is multiplied by observed over projected, from a pair of like length. A draw keeps its rank at every age. */
export function resampledResidual({ scored, projected: { lengths } }: Trial, draws: number, seed: number): Residual {
  const random = streamOf(seed, "residual");
  const ranks = Float64Array.from({ length: draws }, () => random.uniform());
  const pools = new Map(
    scored.flatMap(({ column, lines, items, observed, predicted }) => {
      const ratios = [...items].flatMap((i) =>
        predicted[i] > 0 && observed[i] >= 0 ? { length: lengths[i], ratio: observed[i] / predicted[i] } : [],
      );
      return lines || ratios.length === 0 ? [] : [[column.key, ratios.sort((a, b) => a.length - b.length)] as const];
    }),
  );
  const longest = Math.min(...[...pools.values()].map((pool) => pool.at(-1)!.length));
  return {
    text: "the errors of a validation, bias included",
    keys: [...pools.keys()],
    along: (ages) => ({
      add(key, step, values) {
        const pool = pools.get(key);
        if (!pool || step === 0) return;
        const time = ages[step] - ages[0];
        const nearest = Math.min(pool.at(-1)!.length, Math.max(pool[0].length, time));
        const distances = Float64Array.from(pool, ({ length }) => Math.abs(length - nearest)).sort();
        const reach = Math.max(LIKE_LENGTH * nearest, distances[Math.min(FEWEST_PAIRS, pool.length) - 1]);
        const like = pool.filter(({ length }) => Math.abs(length - nearest) <= reach);
        // A pair that is much longer than the time so far has had longer to go wrong.
        const shrunk = ({ length, ratio }: (typeof pool)[number]): number =>
          ratio ** Math.sqrt(Math.min(1, ((1 + LIKE_LENGTH) * time) / length));
        const ratios = Float64Array.from(like, shrunk).sort();
        for (let draw = 0; draw < draws; draw++) values[draw] *= ratios[Math.floor(ranks[draw] * ratios.length)];
      },
      warning:
        ages.at(-1)! - ages[0] > (1 + LIKE_LENGTH) * longest
          ? `The longest pair that was validated has a length of ${longest}. Beyond that, its errors are used as they are, so the bands are too narrow.`
          : undefined,
    }),
  };
}
