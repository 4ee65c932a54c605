// A model's named parameters: declaring them, and choosing their values.
import type { Shape } from "../../shared/description.js";
import { didYouMean } from "../../shared/names.js";
import { quote, rangeText } from "../../shared/text.js";
import { isRecord } from "../../shared/values.js";
import { GystError } from "../errors.js";
import type { Model, ModelDescription, Parameter } from "./model.js";

/** A default by itself, or with notes. A default of `null` leaves the value to the model. */
export type ParameterNotes = number | (Partial<Omit<Parameter, "name">> & Pick<Parameter, "default">);

/** What may be typed where parameters are named, as keys or as text. */
export const PARAMETER_NAMES: Shape & { readonly namesParameters: true } = { namesParameters: true };

export const PARAMETER_VALUES: Shape = {
  ...PARAMETER_NAMES,
  accepts: [isRecord, "names with a number for each, like { a0: 2.1 }"],
};

function declared(name: string, given: unknown, place: string): Parameter {
  if (!/^(?!gyst_)[A-Za-z]\w{0,62}$/.test(name)) {
    throw new GystError(`${place} names ${quote(name)}. Start a name with a letter, and use letters, digits and _.`);
  }
  const notes = isRecord(given) ? given : { default: given };
  const fault = (field: string, wanted: string): GystError =>
    new GystError(
      `${place}.${name}${notes === given ? `.${field}` : ""} is ${quote(notes[field])}. It should be ${wanted}.`,
    );
  if (notes.default !== null && !Number.isFinite(notes.default)) throw fault("default", "a number");
  for (const limit of ["min", "max"])
    if (notes[limit] !== undefined && !Number.isFinite(notes[limit])) throw fault(limit, "a number");
  if (notes.help !== undefined && typeof notes.help !== "string") throw fault("help", "text in quotes");
  const known = ["default", "help", "min", "max"].filter((field) => notes[field] !== undefined);
  const parameter = { name, ...Object.fromEntries(known.map((field) => [field, notes[field]])) } as Parameter;
  if (parameter.default !== null && !allows(parameter, parameter.default))
    throw fault("default", rangeText(parameter)!);
  return parameter;
}

/** The parameters that a JSON file or `defineModel` declares. */
export function declaredParameters(given: unknown, place: string): Parameter[] {
  if (!isRecord(given)) {
    throw new GystError(
      `${place} is ${quote(given)}. It should give names with their defaults, like { "rate": 0.03 }.`,
    );
  }
  return Object.entries(given).map(([name, notes]) => declared(name, notes, place));
}

export function allows({ min = -Infinity, max = Infinity }: Parameter, value: number): boolean {
  return value >= min && value <= max;
}

export function parameterNamed({ name: model, parameters = [] }: ModelDescription, name: unknown): Parameter {
  const found = parameters.find((parameter) => parameter.name === name);
  if (found) return found;
  const names = parameters.map((parameter) => parameter.name);
  const others =
    names.length > 0
      ? `${didYouMean(String(name), names)} Its parameters are ${names.join(", ")}.`
      : " It declares none. A model declares them in its JSON file, or with parameters in defineModel.";
  throw new GystError(`${model} has no parameter ${quote(name)}.${others}`);
}

/** Every parameter's value: the chosen one, or else its default. */
export function parameterValues({ parameters = [], chosen }: Model): Record<string, number | null> {
  return { ...Object.fromEntries(parameters.map((parameter) => [parameter.name, parameter.default])), ...chosen };
}

/** The model with these values. A fit's errors hold only for the values that it had, so a change drops them. */
export function withParameters(model: Model, given: Readonly<Record<string, unknown>> = {}): Model {
  const before = parameterValues(model);
  const values = { ...model.chosen };
  let { fitted } = model;
  for (const [name, value] of Object.entries(given)) {
    const parameter = parameterNamed(model, name);
    if (typeof value !== "number" || !Number.isFinite(value) || !allows(parameter, value)) {
      const range = rangeText(parameter);
      throw new GystError(`The parameter ${name} is ${quote(value)}. Give a number${range ? ` ${range}` : ""}.`);
    }
    values[name] = value;
    if (value !== before[name]) fitted = undefined;
  }
  const names = Object.keys(before).filter((name) => Object.hasOwn(values, name));
  if (names.length === 0) return model;
  return { ...model, chosen: Object.fromEntries(names.map((name) => [name, values[name]])), fitted };
}
