// What a fit says of itself.
import type { Model } from "../../engine/model/model.js";
import { count } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { extentOf, type Trial } from "../measured/trial.js";
import { exhibit, listOf, significant, tableOf, type Report } from "../report.js";
import { range, resultColumn, type ResultTable } from "../result-table.js";
import { quantileOfT } from "../statistics/student.js";
import { errorsFigure } from "../validate/figures.js";
import { crossValidate, type CrossValidation } from "./cross-validation.js";
import type { Errors } from "./errors.js";
import type { Fitter, Free, Solution } from "./fitter.js";
import { COARSE_STEP } from "./search.js";

export interface FitReport extends Report {
  /** The fitted model, or why there is none. */
  readonly model: Model | string;
  /** A row for each column that was fitted. The first call cross-validates. */
  statistics(): ResultTable;
}

interface Findings {
  readonly trial: Trial;
  readonly free: readonly Free[];
  readonly fitter: Fitter;
  readonly solution: Solution;
  readonly scale: "plain" | "log";
  readonly plots: number;
  readonly folds: number;
  readonly outcome: { readonly errors: Errors; readonly model: Model } | string;
}

const FEWEST_PLOTS = 10;
const MOST_CORRELATION = 0.99;

const amount = (key: string, ...lines: string[]): Column => resultColumn(key, lines, 12);

/** Why the search's last values are no answer, if they are not. */
export function failureOf(
  { scored }: Trial,
  free: readonly Free[],
  { outcome, iterations }: Solution,
  errors?: Errors,
): string | undefined {
  const names = (indexes: readonly number[]): string => listOf(indexes.map((i) => free[i].name));
  const columns = listOf(scored.map(({ column }) => column.key));
  const elsewhere = "Try other starting values, bounds, or fewer parameters.";
  if (!errors) return `The model refuses values on both sides of the last ones that were tried. ${elsewhere}`;
  if (errors.idle.length > 0) {
    const remedy =
      iterations > 0 && errors.idle.length === free.length
        ? elsewhere
        : "Fit without it, add a column that it changes, or start from another value.";
    return `Changing ${names(errors.idle)} has no effect on ${columns} at the last values tried. ${remedy}`;
  }
  if (errors.tangled.length > 0) {
    return `The effects of ${names(errors.tangled)} on ${columns} cannot be told apart (the problem is singular). Fit fewer of them, or start from other values.`;
  }
  if (outcome === "unfinished")
    return `The values were still changing after ${count(iterations, "iteration")}. ${elsewhere}`;
  if (outcome !== "stalled") return undefined;
  return `The search stalled short of a minimum. The model refuses some plot at better values, or its results change in jumps. ${elsewhere}`;
}

function cautionsOf({ trial, free, fitter, solution: { values }, plots, outcome }: Findings): string[] {
  const coarse = free.filter((_, i) => fitter.steps[i] === COARSE_STEP).map(({ name }) => name);
  const unlogged = trial.scored.reduce((sum, { items }) => sum + items.length, 0) - fitter.items.length;
  const warnings = [
    unlogged > 0 &&
      `${count(unlogged, "value")} of 0 or less had no logarithm, and ${unlogged === 1 ? "was" : "were"} left out.`,
    coarse.length > 0 &&
      `The model's results do not change smoothly with ${listOf(coarse)}, as happens when it rounds them. Derivatives were taken over steps of 1%, so trust only the first digits.`,
  ].filter((warning) => warning !== false);
  if (typeof outcome === "string") return [`The fit did not converge. ${outcome}`, ...warnings];
  const { byPlot } = outcome.errors;
  free.forEach(({ name, lower, upper }, i) => {
    if (values[i] === lower || values[i] === upper) {
      warnings.push(
        `${name} is on its bound, ${values[i]}. The data would take it further, so its standard error and interval do not hold.`,
      );
    }
    for (let j = 0; j < i; j++) {
      const correlation = byPlot[i][j] / Math.sqrt(byPlot[i][i] * byPlot[j][j]);
      if (Math.abs(correlation) > MOST_CORRELATION) {
        warnings.push(
          `The estimates of ${free[j].name} and ${name} have a correlation of ${correlation.toFixed(4)}. Use them together, and read little into either alone.`,
        );
      }
    }
  });
  return plots < FEWEST_PLOTS
    ? [...warnings, `With only ${count(plots, "plot")}, the standard errors by plot are too small.`]
    : warnings;
}

function estimatesTable({ free, solution: { values }, plots, outcome }: Findings): ResultTable {
  const errors = typeof outcome === "string" ? undefined : outcome.errors;
  const t = quantileOfT(0.975, plots - 1);
  const errorOf = (i: number): number => Math.sqrt(errors?.byPlot[i][i] ?? NaN);
  return tableOf(range(0, free.length), [
    [resultColumn("parameter", ["Parameter"]), (i) => free[i].name],
    [amount("start", "Start"), (i) => free[i].start],
    [amount("estimate", "Estimate"), (i) => errors && values[i]],
    [amount("standardError", "SE by", "Plot"), errorOf],
    [amount("low", "2.5%"), (i) => values[i] - t * errorOf(i)],
    [amount("high", "97.5%"), (i) => values[i] + t * errorOf(i)],
    [amount("classicalError", "Classical", "SE"), (i) => Math.sqrt(errors?.classical[i][i] ?? NaN)],
    ...(errors ? [] : [[amount("lastTried", "Last", "Tried"), (i: number) => values[i]] as const]),
  ]);
}

export function reportOf(findings: Findings): FitReport {
  const { trial, free, fitter, solution, scale, plots, folds, outcome } = findings;
  const { scored, model } = trial;
  const hasFailed = typeof outcome === "string";
  const [before, after] = [free.map(({ start }) => start), solution.values].map((values) =>
    fitter.rootMeanSquares(fitter.errors(values), solution.used),
  );
  const predictions = fitter.predictions(solution.values);
  const table = estimatesTable(findings);

  let known: CrossValidation | undefined;
  const crossed = (): CrossValidation | undefined =>
    hasFailed || folds < 2 ? undefined : (known ??= crossValidate(fitter, solution, folds));
  const countOf = (quantity: number): number => fitter.quantities.filter((own) => own === quantity).length;
  const statistics = (): ResultTable => {
    const unseen = crossed()?.rmse;
    return tableOf(range(0, scored.length), [
      [resultColumn("column", ["Column"]), (i) => scored[i].column.key],
      [resultColumn("unit", ["Unit"]), (i) => (scale === "log" ? "log" : scored[i].column.unit)],
      [resultColumn("n", ["n"], 0), countOf],
      [amount("startRmse", "RMSE at", "the Start"), (i) => before[i]],
      [amount("rss", "RSS"), (i) => (hasFailed ? null : after[i] ** 2 * countOf(i))],
      [amount("rmse", "RMSE", "Fitted"), (i) => (hasFailed ? null : after[i])],
      [amount("crossValidatedRmse", "RMSE Cross-", "Validated"), (i) => unseen?.[i]],
    ]);
  };
  const crossingNote = (): string | undefined => {
    const { rmse, failures } = crossed() ?? {};
    if (!rmse) return undefined;
    if (failures) return `No cross-validated RMSE is given, because ${failures} of ${count(folds, "refit")} failed`;
    const worse = scored.filter((_, i) => rmse[i] >= before[i]).map(({ column }) => column.key);
    const how = folds === plots ? "Each plot was left out in turn" : `The plots were left out in ${folds} groups`;
    return worse.length > 0
      ? `${how}. On those left out, the fit is no better than the starting values for ${listOf(worse)}`
      : how;
  };
  const changes = scored.map(
    ({ column }, i) => `${column.key} from ${significant(before[i])} to ${significant(after[i])}`,
  );
  const subject = `The fit of ${model.name} to ${extentOf(trial)}`;
  return {
    table,
    statistics,
    model: hasFailed ? outcome : outcome.model,
    verdict: hasFailed
      ? [`${subject} did not converge, so there are no estimates.`, outcome]
      : [
          `${subject} converged.`,
          `It took the RMSE of ${scale === "log" ? "the logarithm of " : ""}${listOf(changes)}.`,
        ],
    exhibits: () =>
      hasFailed
        ? [exhibit(table, ["parameter", "start", "lastTried"], "Search", 5)]
        : [
            exhibit(
              table,
              table.columns.map(({ key }) => key),
              "Estimates",
              5,
            ),
            exhibit(
              statistics(),
              ["column", "unit", "n", "startRmse", "rmse", "crossValidatedRmse"],
              "Errors",
              4,
              crossingNote(),
            ),
          ],
    notes: hasFailed
      ? []
      : ["Intervals use the SE by plot. The classical SE takes every pair for independent, and is usually too small."],
    warnings: [...trial.warnings, ...cautionsOf(findings)],
    figure: () =>
      errorsFigure(
        {
          ...trial,
          scored: scored.map((quantity, i) => ({
            ...quantity,
            predicted: predictions[i],
            items: quantity.items.filter((item) => !Number.isNaN(predictions[i][item])),
          })),
        },
        hasFailed ? `${model.name} at the last values tried, which are no fit` : `${model.name} as fitted`,
      ),
  };
}
