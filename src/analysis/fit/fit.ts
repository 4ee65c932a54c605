// Fits a model's parameters to remeasured plots, through the model's own projection.
import { GystError } from "../../engine/errors.js";
import type { Fitted, Model } from "../../engine/model/model.js";
import { withParameters } from "../../engine/model/parameters.js";
import { checkOptions } from "../../engine/options.js";
import { withProgress } from "../../engine/progress.js";
import { PATH, type Description } from "../../shared/description.js";
import { count } from "../../shared/text.js";
import { dataHashOf, trialOf, type Trial } from "../measured/trial.js";
import { listOf } from "../report.js";
import { square } from "../statistics/matrix.js";
import { quantiles } from "../statistics/quantiles.js";
import { MEASURED_EXAMPLE } from "../validate/validate.js";
import { usualFolds } from "./cross-validation.js";
import { errorsOf } from "./errors.js";
import { Fitter, unrounded, type Free, type Solution } from "./fitter.js";
import { FIT_OPTIONS, freeParameters } from "./options.js";
import { failureOf, reportOf, type FitReport } from "./report.js";
import { COARSE_STEP, FINE_STEP } from "./search.js";

export const FIT: Description = {
  parameters: "(model, measured, options)",
  about:
    "Fits some of a model's parameters to remeasured plots, by least squares through its own projection. Its model " +
    "goes to session(), validate() and bands().",
  example: `${MEASURED_EXAMPLE}\nconst local = fit("eucalyptus", measured, { parameters: ["a0"] })\nsession(local.model)`,
  takes: [{ text: "model" }, PATH, { options: FIT_OPTIONS }],
  gives: "result",
};

const EXAMPLE = 'fit("eucalyptus", "plots.csv", { parameters: ["a0", "a1"] })';

/** In standard errors. */
const PRECISION = 1e-7;

const valuesOf = (free: readonly Free[], values: readonly number[]): Record<string, number> =>
  Object.fromEntries(free.map(({ name }, i) => [name, values[i]]));

/** The trial without the quantities that no parameter changes. They would only blur the errors. */
function withoutIdleColumns(trial: Trial, free: readonly Free[]): Trial {
  const fitter = new Fitter(trial, free, (value) => value);
  const moved = free.map((_, i) =>
    fitter.predictions(
      free.map(({ start, upper }, j) => {
        const change = i === j ? COARSE_STEP * (Math.abs(start) || 1) : 0;
        return start + change <= upper ? start + change : start - change;
      }),
    ),
  );
  const scored = trial.scored.filter(({ items, predicted }, k) =>
    moved.some((own) => items.some((i) => own[k][i] !== predicted[i])),
  );
  return scored.length > 0 ? { ...trial, scored } : trial;
}

/** Each variance is s² = RSS / (n − p), with the parameters shared out by each quantity's part of the residuals. */
function residualCovariance({ scored }: Trial, fitter: Fitter, { values, used }: Solution): number[][] {
  const errors = fitter.errors(values);
  const sds = fitter
    .rootMeanSquares(errors, used)
    .map((rms) => rms * Math.sqrt(used.length / (used.length - values.length)));
  const byItem = scored.map(({ observed }) => observed.map(() => NaN));
  for (const i of used) byItem[fitter.quantities[i]][fitter.items[i]] = errors[i];
  return square(scored.length, (a, b) => {
    let [products, first, second] = [0, 0, 0];
    for (let i = 0; scored[a].pairs === scored[b].pairs && i < byItem[a].length; i++) {
      const [x, y] = [byItem[a][i], byItem[b][i]];
      if (!Number.isNaN(x + y)) [products, first, second] = [products + x * y, first + x * x, second + y * y];
    }
    return (products / Math.sqrt(first * second)) * sds[a] * sds[b] || 0;
  });
}

export function fitModel(given: Model, measured: unknown, chosen: unknown): FitReport {
  const options = checkOptions(chosen, FIT_OPTIONS, EXAMPLE);
  const free = freeParameters(given, options);
  const starts = free.map(({ start }) => start);
  const model = withParameters(given, valuesOf(free, starts));
  const whole = trialOf(model, measured, { ...options, example: EXAMPLE }, (scored, view) =>
    unrounded(model, scored, view),
  );
  const trial = options.columns === undefined && whole.scored.length > 1 ? withoutIdleColumns(whole, free) : whole;
  const { scale = "plain" } = options;
  const fitter = new Fitter(trial, free, scale === "log" ? Math.log : (value) => value);
  const all = fitter.items.map((_, i) => i);
  const plots = new Set(fitter.plots).size;
  const empty = trial.scored.find((_, quantity) => !fitter.quantities.includes(quantity));
  if (empty)
    throw new GystError(
      `${empty.column.key} is never above 0, so it has no logarithm. Leave out scale, or that column.`,
    );
  if (plots <= free.length) {
    throw new GystError(
      `Fitting ${listOf(free.map(({ name }) => name))} takes at least ${count(free.length + 1, "plot")}, and there ${plots === 1 ? "is" : "are"} ` +
        `only ${plots} to use. Measure more plots, or fit fewer parameters.`,
    );
  }

  const solution = withProgress("Fitting", 100, (report) => {
    const solve = (from: readonly number[]): Solution =>
      fitter.solve(from, all, PRECISION, (done) => report(100 * done));
    fitter.chooseSteps(starts);
    let found = solve(starts);
    // Far from the answer, a smooth model can seem rough, and a rough one smooth.
    const { steps } = fitter;
    if (found.outcome === "stalled") fitter.steps = steps.map(() => COARSE_STEP);
    else if (steps.some((step) => step !== FINE_STEP)) fitter.chooseSteps(found.values);
    if (fitter.steps.join() === steps.join()) return found;
    const { iterations } = found;
    found = solve(found.values);
    return { ...found, iterations: iterations + found.iterations };
  });

  const errors = solution.outcome === "refused" ? undefined : errorsOf(solution, fitter.plots);
  const failure = failureOf(trial, free, solution, errors);
  const pairs = new Set(all.map((i) => trial.scored[fitter.quantities[i]].pairs[fitter.items[i]]));
  const fitted: Fitted | undefined = failure
    ? undefined
    : {
        parameters: free.map(({ name }) => name),
        columns: trial.scored.map(({ column }) => column.key),
        scale,
        dataHash: dataHashOf(trial.table),
        pairs: pairs.size,
        plots,
        covariance: errors!.byPlot,
        residualCovariance: residualCovariance(trial, fitter, solution),
        lengths: quantiles(
          Float64Array.from(pairs, (pair) => trial.projected.lengths[pair]),
          [0.1, 0.5, 0.9],
        ),
      };
  return reportOf({
    trial: { ...trial, kept: [...pairs] },
    free,
    fitter,
    solution,
    scale,
    plots,
    folds: Math.min(plots, options.folds === undefined ? usualFolds(trial, plots) : Number(options.folds)),
    outcome: fitted
      ? { errors: errors!, model: { ...withParameters(given, valuesOf(free, solution.values)), fitted } }
      : failure!,
  });
}
