// How well the data determine each estimate.
import { dot, LeastSquares, norm, square, type Square } from "../statistics/matrix.js";
import type { Found } from "./search.js";

/** A variance that is this many times what it would be without the other parameters is that of a singular matrix. */
const MOST_INFLATION = 1e9;

export interface Errors {
  /** The parameters that change nothing, and those whose effects cannot be told apart. */
  readonly idle: readonly number[];
  readonly tangled: readonly number[];
  readonly classical: Square;
  readonly byPlot: Square;
}

/** `plots` has each residual's plot. */
export function errorsOf({ jacobian, residuals }: Found, plots: Int32Array): Errors {
  const [p, n] = [jacobian.length, residuals.length];
  const lengths = jacobian.map(norm);
  const scaled = jacobian.map((column, i) => column.map((value) => value / (lengths[i] || 1)));
  const inflation = new LeastSquares(
    scaled,
    lengths.map(() => 1e-10),
  ).inverse();
  const bread = square(p, (i, j) => inflation[i][j] / (lengths[i] * lengths[j]));

  const scores = new Map<number, number[]>();
  plots.forEach((plot, k) => {
    if (!scores.has(plot))
      scores.set(
        plot,
        lengths.map(() => 0),
      );
    const score = scores.get(plot)!;
    for (let i = 0; i < p; i++) score[i] += jacobian[i][k] * residuals[k];
  });
  const shifts = [...scores.values()].map((score) => bread.map((row) => dot(row, score)));
  const factor = ((scores.size / (scores.size - 1)) * (n - 1)) / (n - p);
  const variance = dot(residuals, residuals) / (n - p);
  return {
    idle: [...lengths.keys()].filter((i) => lengths[i] === 0),
    tangled: [...lengths.keys()].filter((i) => lengths[i] > 0 && !(inflation[i][i] < MOST_INFLATION)),
    classical: square(p, (i, j) => variance * bread[i][j]),
    byPlot: square(p, (i, j) => factor * shifts.reduce((sum, shift) => sum + shift[i] * shift[j], 0)),
  };
}
