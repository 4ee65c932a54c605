// The parameters in a .gst file: the values that were chosen, and the fit that they came from.
import { GystError } from "../../engine/errors.js";
import type { Fitted, Model } from "../../engine/model/model.js";
import { parameterValues, withParameters } from "../../engine/model/parameters.js";
import { isRecord } from "../../shared/values.js";
import { isCount, type RecordReader } from "./records.js";

const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");
const isNumbers = (value: unknown, length: number): boolean =>
  Array.isArray(value) && value.length === length && value.every(Number.isFinite);
const isSquare = (value: unknown, size: number): boolean =>
  Array.isArray(value) && value.length === size && value.every((row) => isNumbers(row, size));

function isFitted(fit: unknown, values: object): fit is Fitted {
  if (!isRecord(fit) || !isTexts(fit.parameters) || !isTexts(fit.columns)) return false;
  return (
    fit.parameters.every((name) => Object.hasOwn(values, name)) &&
    (fit.scale === "plain" || fit.scale === "log") &&
    typeof fit.dataHash === "string" &&
    isCount(fit.pairs) &&
    isCount(fit.plots) &&
    isSquare(fit.covariance, fit.parameters.length) &&
    isSquare(fit.residualCovariance, fit.columns.length) &&
    isNumbers(fit.lengths, 3)
  );
}

export function savedParameters(
  file: RecordReader,
  { parameters, fit }: Record<string, unknown>,
): Pick<Model, "chosen" | "fitted"> {
  if (parameters === undefined) return {};
  file.require(
    isRecord(parameters) && Object.values(parameters).every(Number.isFinite),
    "its parameters cannot be read",
  );
  file.require(fit === undefined || isFitted(fit, parameters), "its fit cannot be read");
  return { chosen: parameters as Record<string, number>, fitted: fit };
}

/** The model with the file's values, or why it cannot have them. A model that was given values keeps its own. */
export function withSavedParameters(model: Model, { chosen, fitted }: Model): Model | string {
  if (!chosen || model.chosen) return model;
  try {
    return { ...withParameters(model, chosen), fitted };
  } catch (error) {
    if (!(error instanceof GystError)) throw error;
    return `it cannot take the saved parameters (${error.message.replace(/\.$/, "")})`;
  }
}

/** "a0 is 2, and was 1.9", for each value that is not what the file was saved with. */
export function changedParameters(model: Model, saved: Model): string[] {
  const now = parameterValues(model);
  const before = { ...parameterValues({ ...model, chosen: undefined }), ...saved.chosen };
  return Object.entries(before).flatMap(([name, value]) =>
    now[name] === value ? [] : `its parameter ${name} is ${now[name] ?? "not set"}, and was ${value ?? "not set"}`,
  );
}
