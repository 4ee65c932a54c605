// What a band allows for: inputs, parameters and the model's own error.
import { GystError } from "../../engine/errors.js";
import type { Model } from "../../engine/model/model.js";
import { badOption } from "../../engine/options.js";
import type { SessionState } from "../../engine/session/state.js";
import { rolesOf } from "../../shared/roles.js";
import type { Trial } from "../measured/trial.js";
import { listOf } from "../report.js";
import { inputsOf, parametersOf, type DrawnParameters, type Input } from "./draws.js";
import type { BandsOptions } from "./options.js";
import { fittedResidual, resampledResidual, type Residual } from "./residuals.js";

/** The model behind the result of fit, or the trial behind that of validate. */
export type Evidence = (value: unknown) => { fitted?: Model; validated?: Trial } | undefined;

export interface Sources {
  readonly inputs: readonly Input[];
  readonly parameters?: DrawnParameters;
  readonly residual?: Residual;
  /** Each in a few words. */
  readonly texts: readonly string[];
}

const isAlike = (a: Model, b: Model): boolean => a.name === b.name && a.hashes.dsc === b.hashes.dsc;
const hasSameValues = (a: Model, b: Model): boolean => JSON.stringify(a.chosen) === JSON.stringify(b.chosen);

export function sourcesOf(
  state: SessionState,
  options: Required<Pick<BandsOptions, "draws" | "seed">> & Partial<BandsOptions>,
  evidence: Evidence,
): Sources {
  const { model } = state;
  const { draws, seed } = options;
  const [ofParameters, ofResidual] = [evidence(options.parameters), evidence(options.residual)];
  if (typeof (options.parameters ?? true) !== "boolean" && !ofParameters?.fitted)
    throw badOption("parameters", options.parameters, "true, false, or what fit gave");
  if (typeof options.residual !== "boolean" && !ofResidual)
    throw badOption("residual", options.residual, "true, false, or what fit or validate gave");
  const fit = ofParameters?.fitted ?? (model.fitted && model);
  const requireFit = (option: string, otherwise = ""): Model => {
    if (fit) return fit;
    throw new GystError(
      `${option}: true needs a fitted model, and ${model.name} was not fitted here. Start from session(fit(...).model)${otherwise}.`,
    );
  };
  const drawn = (options.parameters ?? !!fit) ? requireFit("parameters") : undefined;
  const erring =
    ofResidual?.fitted ??
    ofResidual?.validated?.model ??
    (options.residual ? requireFit("residual", ", or give residual: validate(...)") : undefined);
  const stranger = [drawn, erring].find((other) => other && !isAlike(other, model));
  if (stranger)
    throw new GystError(
      `The fit or validation is of ${stranger.name}, and the session is of another model, ${model.name}.`,
    );
  if (erring && !hasSameValues(erring, drawn ?? model)) {
    throw new GystError(
      "The residual errors were found with other parameter values than the session has. Fit or validate the model that the session uses.",
    );
  }

  const keys = rolesOf(model, "stand").measures.map(({ key }) => key);
  const residual = ofResidual?.validated
    ? resampledResidual(ofResidual.validated, draws, seed)
    : erring && fittedResidual(erring.fitted!, keys, draws, seed);
  if (residual?.keys.length === 0) {
    throw new GystError(
      "The residual errors are of single trees, and bands are of stand totals. Fit or validate a column such as basalArea too.",
    );
  }
  const inputs = inputsOf(state, options.inputs ?? {}, draws, seed);
  return {
    inputs,
    parameters: drawn && parametersOf(model, drawn, draws, seed),
    residual,
    texts: [
      ...inputs.map(({ text }) => text),
      ...(drawn ? [`the fitted parameters (${drawn.fitted!.parameters.join(", ")})`] : []),
      ...(residual ? [`${residual.text} (in ${listOf(residual.keys)})`] : []),
    ],
  };
}
