import { fitModel } from "../../analysis/fit/fit.js";
import type { FitOptions } from "../../analysis/fit/options.js";
import type { FitReport } from "../../analysis/fit/report.js";
import { GystError } from "../../engine/errors.js";
import { resolveModel } from "../catalogue.js";
import { asDefined, type DefinedModel } from "../define-model.js";
import { rowObjects, type ResultRow } from "../result.js";
import { Reported } from "./report.js";
import type { Measurements } from "./validation.js";

/** A model's parameters as fitted to some plots. Its rows are the parameters. */
export class Fit extends Reported {
  readonly #report: FitReport;
  #model?: DefinedModel;

  /** @internal */
  constructor(report: FitReport) {
    super(report);
    this.#report = report;
  }

  /** If false, there are no estimates, and `verdict` says why. */
  get converged(): boolean {
    return typeof this.#report.model !== "string";
  }

  /** The model with the estimates, for `session`, `validate` and `fit`. */
  get model(): DefinedModel {
    const { model } = this.#report;
    if (typeof model === "string") throw new GystError(`The fit did not converge, so it has no model. ${model}`);
    return (this.#model ??= asDefined(model));
  }

  /** Each fitted column's RMSE at the start, as fitted, and on plots that were left out. */
  get statistics(): ResultRow[] {
    return rowObjects(this.#report.statistics(), undefined, "");
  }
}

/** Least squares through the model's own projection: `fit("eucalyptus", "plots.csv", { parameters: ["a0", "a1"] })`. */
export function fit(model: string | DefinedModel, measured: Measurements, options: FitOptions): Fit {
  return new Fit(fitModel(resolveModel(model), measured, options));
}
