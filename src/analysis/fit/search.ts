// The search for least squares, by Levenberg and Marquardt's method. It knows nothing of forests.
import { dot, LeastSquares, norm } from "../statistics/matrix.js";

export interface Problem {
  /** Observed minus projected, or nothing if the model refuses these values. */
  residuals(values: readonly number[]): Float64Array | undefined;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** The step of each derivative, as a share of the parameter. */
  readonly steps: readonly number[];
}

export const FINE_STEP = 6e-6;
export const COARSE_STEP = 0.01;
const MOST_ITERATIONS = 500;

/** What is left to move, in standard errors: near enough that only noise can hide a gain, and too little to matter. */
const [NEAR, NEGLIGIBLE] = [1e-3, 0.05];

export interface Found {
  readonly values: readonly number[];
  readonly residuals: Float64Array;
  /** How the projections change with each parameter, at `values`. */
  readonly jacobian: readonly Float64Array[];
  readonly iterations: number;
  readonly outcome: "converged" | "stalled" | "unfinished" | "refused";
}

/** By central differences, or one-sided ones at a bound or where the model refuses. */
export function derivative(
  problem: Problem,
  values: readonly number[],
  here: Float64Array,
  index: number,
  share: number,
): Float64Array | undefined {
  const step = share * (Math.abs(values[index]) || 1);
  const [low, high] = [-step, step].map((change) => {
    const value = values[index] + change;
    const moved =
      value >= problem.lower[index] && value <= problem.upper[index] && problem.residuals(values.with(index, value));
    return moved ? { value, residuals: moved } : { value: values[index], residuals: here };
  });
  return high.value === low.value
    ? undefined
    : here.map((_, i) => (low.residuals[i] - high.residuals[i]) / (high.value - low.value));
}

/** The step that would end the search if the model were linear, and its length in standard errors (Bates and Watts 1981). */
function remainder(columns: readonly Float64Array[], residuals: Float64Array): { step: number[]; offset: number } {
  const { x, explained } = new LeastSquares(
    columns,
    columns.map((column) => 1e-9 * norm(column) || 1),
  ).solve(residuals);
  const variance = (dot(residuals, residuals) - explained ** 2) / (residuals.length - columns.length);
  return { step: x, offset: explained === 0 ? 0 : explained / Math.sqrt(columns.length * Math.max(variance, 0)) };
}

/** `start` must be values that the model takes. The search ends when less than `precision` standard errors are left. */
export function search(
  problem: Problem,
  start: readonly number[],
  precision: number,
  report: (done: number) => void = () => {},
): Found {
  const { lower, upper, steps } = problem;
  let [values, residuals] = [start, problem.residuals(start)!];
  let [damping, leastOffset, setbacks] = [1e-3, Infinity, 0];
  const scales = start.map(() => 0);
  for (let iterations = 0; ; iterations++) {
    const jacobian = values.flatMap((_, i) => derivative(problem, values, residuals, i, steps[i]) ?? []);
    const end = (outcome: Found["outcome"]): Found => ({ values, residuals, jacobian, iterations, outcome });
    if (jacobian.length < values.length) return end("refused");
    jacobian.forEach((column, i) => (scales[i] = Math.max(scales[i], norm(column))));
    // A parameter that presses against its bound stays there.
    const free = [...values.keys()].filter(
      (i) => values[i] !== (dot(jacobian[i], residuals) > 0 ? upper[i] : lower[i]),
    );
    const columns = free.map((i) => jacobian[i]);
    const { step, offset } = remainder(columns, residuals);
    const isWithin = (changes: readonly number[], share: (i: number) => number): boolean =>
      free.every((i, k) => Math.abs(changes[k]) <= share(i) * Math.abs(values[i]));
    if (offset < NEAR && offset >= leastOffset / 1.1) setbacks++;
    if (offset < precision || setbacks > 2 || isWithin(step, () => 1e-10)) return end("converged");
    if (iterations === MOST_ITERATIONS) return end("unfinished");
    leastOffset = Math.min(leastOffset, offset);
    report(Math.min(1, Math.max(0, Math.log(leastOffset / 10) / Math.log(precision / 10))));

    const squares = dot(residuals, residuals);
    for (; ; damping *= 10) {
      const { x } = new LeastSquares(
        columns,
        free.map((i) => Math.sqrt(damping) * (scales[i] || 1)),
      ).solve(residuals);
      if (damping > 1e25 || (damping > 1 && isWithin(x, (i) => 1e-5 * steps[i]))) {
        return end(offset < NEGLIGIBLE || isWithin(step, (i) => steps[i] / 5) ? "converged" : "stalled");
      }
      const trial = values.map((value, i) => Math.min(upper[i], Math.max(lower[i], value + (x[free.indexOf(i)] ?? 0))));
      const found = trial.every(Number.isFinite) && problem.residuals(trial);
      // Near the end, the gain from a right step is less than the noise in the sum of squares.
      if (!found || !(dot(found, found) < squares * (offset < NEAR ? 1 + 1e-9 : 1))) continue;
      [values, residuals] = [trial, found];
      break;
    }
    damping = Math.max(damping / 10, 1e-18);
  }
}
