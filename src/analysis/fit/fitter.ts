// The least squares problem of a model and its measurements. Its pairs are those that the starting values could project.
import type { Model } from "../../engine/model/model.js";
import { ModelError } from "../../engine/errors.js";
import { rolesOf } from "../../shared/roles.js";
import type { Column, ViewName } from "../../shared/types.js";
import { projectPairs } from "../measured/project.js";
import type { Quantity } from "../measured/quantity.js";
import type { Trial } from "../measured/trial.js";
import { norm } from "../statistics/matrix.js";
import { COARSE_STEP, derivative, FINE_STEP, search, type Found, type Problem } from "./search.js";

/** A parameter that is being fitted. */
export interface Free {
  readonly name: string;
  readonly start: number;
  readonly lower: number;
  readonly upper: number;
}

/** The model with its cells all but unrounded. Time keeps its decimals, and so do whole numbers that may be codes. */
export function unrounded(model: Model, scored: readonly Quantity[], view: ViewName): Model {
  const roles = rolesOf(model, view);
  const isLibrary = model.code.kind === "library";
  const widen = (column: Column, at: number): Column => {
    const isMeasure =
      column.type === "float" ||
      (column.type === "int" && (column.projectable || scored.some((one) => one.column.key === column.key)));
    const isTime = ["age", "year", "step"].includes(roles.of(at)!);
    return isMeasure && !isTime
      ? { ...column, type: "float", decimals: Math.max(column.decimals, isLibrary ? 10 : 15) }
      : column;
  };
  return { ...model, views: { ...model.views, [view]: roles.columns.map(widen) }, unrounded: true };
}

const MOST_REWEIGHTINGS = 50;

export interface Solution extends Found {
  /** The residuals that it was fitted to, by their index. */
  readonly used: Int32Array;
}

export class Fitter {
  /** For each residual: the index of its quantity, its item there, and its plot. */
  readonly quantities: Int32Array;
  readonly items: Int32Array;
  readonly plots: Int32Array;
  /** The step of each derivative. It is coarse where the model's results do not change smoothly. */
  steps: number[];
  /** The last projections, since a search and every refit of it start by asking for the same ones. */
  private readonly recent = new Map<string, Float64Array>();

  constructor(
    private readonly trial: Trial,
    private readonly free: readonly Free[],
    private readonly transform: (value: number) => number,
  ) {
    const all = trial.scored.flatMap(({ items, observed, predicted }, quantity) =>
      [...items].flatMap((item) =>
        Number.isFinite(transform(observed[item]) - transform(predicted[item])) ? [[quantity, item]] : [],
      ),
    );
    this.quantities = Int32Array.from(all, ([quantity]) => quantity);
    this.items = Int32Array.from(all, ([, item]) => item);
    this.plots = Int32Array.from(all, ([quantity, item]) => trial.pairs[trial.scored[quantity].pairs[item]].plot);
    this.steps = free.map(() => FINE_STEP);
  }

  /** Each quantity's projections with these values. */
  predictions(values: readonly number[]): Float64Array[] {
    const { model, table, pairs, scored } = this.trial;
    const chosen = { ...model.chosen, ...Object.fromEntries(this.free.map(({ name }, i) => [name, values[i]])) };
    try {
      const projected = projectPairs({ ...model, chosen }, table, pairs);
      return scored.map((quantity) => quantity.predict(projected));
    } catch (error) {
      // A wild trial value may overflow the model's arithmetic, which only means that the step was too long.
      if (!(error instanceof ModelError)) throw error;
      return scored.map(({ observed }) => observed.map(() => NaN));
    }
  }

  /** Every residual on the fit's scale, with NaN where the model refuses. */
  errors(values: readonly number[]): Float64Array {
    const { recent, transform, items, trial } = this;
    const key = values.join();
    let errors = recent.get(key);
    if (!errors) {
      const predicted = this.predictions(values);
      errors = Float64Array.from(
        this.quantities,
        (quantity, i) =>
          transform(trial.scored[quantity].observed[items[i]]) - transform(predicted[quantity][items[i]]),
      );
    }
    recent.delete(key);
    recent.set(key, errors);
    if (recent.size > Math.min(2 ** 24 / errors.length, 20 * (values.length + 1)))
      recent.delete(recent.keys().next().value!);
    return errors;
  }

  /** Each quantity's root mean square, over some of the errors. */
  rootMeanSquares(errors: Float64Array, used: Int32Array): number[] {
    return this.trial.scored.map((_, quantity) => {
      const own = used.filter((i) => this.quantities[i] === quantity);
      return Math.sqrt(own.reduce((sum, i) => sum + errors[i] ** 2, 0) / own.length);
    });
  }

  /** Takes coarse steps for each parameter whose fine derivative is not borne out by one ten times as long. */
  chooseSteps(values: readonly number[]): void {
    const problem = this.problem(
      this.items.map((_, i) => i),
      this.trial.scored.map(() => 1),
    );
    const here = problem.residuals(values)!;
    this.steps = values.map((_, i) => {
      const [fine, longer] = [FINE_STEP, 10 * FINE_STEP].map((step) => derivative(problem, values, here, i, step));
      if (!fine || !longer) return FINE_STEP;
      if (norm(longer) > 0)
        return norm(fine.map((value, k) => value - longer[k])) < 1e-3 * norm(longer) ? FINE_STEP : COARSE_STEP;
      return norm(derivative(problem, values, here, i, COARSE_STEP) ?? []) > 0 ? COARSE_STEP : FINE_STEP;
    });
  }

  /** With several quantities, each one's residuals are divided by their own RMSE, and the fit is repeated until those settle. */
  solve(start: readonly number[], used: Int32Array, precision: number, report?: (done: number) => void): Solution {
    const scalesAt = (values: readonly number[]): number[] => {
      const scales = this.rootMeanSquares(this.errors(values), used);
      // A quantity that is fitted exactly must not get all the weight.
      const least = 1e-9 * Math.max(...scales.filter(Number.isFinite));
      return scales.map((scale) => (scales.length > 1 && Math.max(scale, least)) || 1);
    };
    let [values, scales, iterations] = [start, scalesAt(start), 0];
    for (let round = 1; ; round++) {
      const found = search(this.problem(used, scales), values, precision, report);
      const next = scalesAt(found.values);
      const ratios = next.map((scale, i) => scale / scales[i]);
      const isSettled =
        Math.max(...ratios) / Math.min(...ratios) < 1 + 10 * precision || (round > 1 && found.iterations === 0);
      iterations += found.iterations;
      if (isSettled || found.outcome !== "converged") return { ...found, iterations, used };
      if (round === MOST_REWEIGHTINGS)
        return {
          ...found,
          iterations,
          used,
          outcome: Math.max(...ratios) / Math.min(...ratios) < 1.001 ? "converged" : "unfinished",
        };
      [values, scales] = [found.values, next];
    }
  }

  private problem(used: Int32Array, scales: readonly number[]): Problem {
    return {
      lower: this.free.map(({ lower }) => lower),
      upper: this.free.map(({ upper }) => upper),
      steps: this.steps,
      residuals: (values) => {
        const errors = this.errors(values);
        const residuals = Float64Array.from(used, (i) => errors[i] / scales[this.quantities[i]]);
        return residuals.every(Number.isFinite) ? residuals : undefined;
      },
    };
  }
}
