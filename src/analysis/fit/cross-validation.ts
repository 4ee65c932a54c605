// Errors on plots that the fit did not see.
import { withProgress } from "../../engine/progress.js";
import type { Trial } from "../measured/trial.js";
import type { Fitter, Solution } from "./fitter.js";

/** A refit needs only to be well within its own standard error. */
const PRECISION = 2e-5;

/** Each plot is left out in turn while the plots times the rows that one projection grows stay under this. */
const MOST_WORK = 1e6;

export function usualFolds({ pairs, projected: { start, lengths }, model, table }: Trial, plots: number): number {
  const hasStep = table.roles.index("step") >= 0;
  // A row of a list of trees costs several times what a stand does.
  const cost = model.code.kind === "library" && table.view !== "stand" ? 5 : 1;
  const rows = pairs.reduce((sum, _, i) => sum + (start.ends[i] - start.starts[i]) * (hasStep ? 1 : lengths[i]), 0);
  return plots * rows * cost <= MOST_WORK ? plots : Math.min(plots, 10);
}

export interface CrossValidation {
  /** Each quantity's RMSE. It is NaN unless every refit worked, since the plots that fail are likely the hardest. */
  readonly rmse: readonly number[];
  readonly failures: number;
}

/** Plots are dealt to the folds in their order, so that the result needs no seed. */
export function crossValidate(fitter: Fitter, { values, used }: Solution, folds: number): CrossValidation {
  const foldOf = new Map([...new Set(fitter.plots.toSorted())].map((plot, i) => [plot, i % folds]));
  const errors = new Float64Array(used.length).fill(NaN);
  let failures = 0;
  withProgress("Cross-validating", folds, (report) => {
    for (let fold = 0; fold < folds; fold++) {
      const isOut = (i: number): boolean => foldOf.get(fitter.plots[i]) === fold;
      const refit = fitter.solve(
        values,
        used.filter((i) => !isOut(i)),
        PRECISION,
        (done) => report(fold + done),
      );
      const own = refit.outcome === "converged" ? fitter.errors(refit.values) : undefined;
      for (const i of used.filter(isOut)) errors[i] = own?.[i] ?? NaN;
      if (used.some((i) => isOut(i) && Number.isNaN(errors[i]))) failures++;
      report(fold + 1);
    }
  });
  return { rmse: fitter.rootMeanSquares(errors, used), failures };
}
