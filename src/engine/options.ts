// Checking the options that people pass, against their descriptions.
import type { Options, Shape } from "../shared/description.js";
import { didYouMean } from "../shared/names.js";
import { quote } from "../shared/text.js";
import { isRecord } from "../shared/values.js";
import { GystError } from "./errors.js";

/** `given` if it is an object. `example` shows a good call: `set({ thinTo: 250 })`. */
export function requireRecord(given: unknown, example: string): Record<string, unknown> {
  if (isRecord(given)) return given;
  const found = given === undefined ? "nothing" : quote(given);
  throw new GystError(`${example.split("(")[0]} was given ${found}. Write it like ${example}.`);
}

export function badOption(name: string, value: unknown, wanted: string): GystError {
  return new GystError(`The option ${name} is ${quote(value)}. Give ${wanted}.`);
}

export function checkValue(name: string, value: unknown, { accepts, choices }: Shape): void {
  if (accepts && !accepts[0](value)) throw badOption(name, value, accepts[1]);
  if (accepts || !choices || choices.includes(value as string)) return;
  throw badOption(
    name,
    value,
    choices
      .map(quote)
      .join(", ")
      .replace(/, (?!.*, )/, " or "),
  );
}

/** The options that were given, if all are known and sound. A misspelt one would otherwise do nothing, silently. */
export function checkOptions<T>(given: unknown, options: Options<T>, example: string): Partial<T> {
  const entries = Object.entries(requireRecord(given ?? {}, example)).filter(([, value]) => value !== undefined);
  const names = Object.keys(options);
  const [unknown] = entries.find(([name]) => !names.includes(name)) ?? [];
  if (unknown !== undefined) {
    const hint = `${didYouMean(unknown, names)} It has: ${names.join(", ")}.`;
    throw new GystError(`${example.split("(")[0]} has no option ${quote(unknown)}.${hint}`);
  }
  for (const [name, value] of entries) checkValue(name, value, options[name as keyof T]);
  return Object.fromEntries(entries) as Partial<T>;
}
