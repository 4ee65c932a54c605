// Checking the options that people pass.
import { GystError, quote } from "./errors.js";
import { didYouMean } from "./names.js";
import type { SessionState } from "./state.js";
import type { ActionOptions } from "./types.js";

export const ACTION_OPTIONS = ["overwrite", "intermediate", "onError"] as const;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** `given` if it is an object. `example` shows a good call: `set({ thinTo: 250 })`. */
export function requireRecord(given: unknown, example: string): Record<string, unknown> {
  if (isRecord(given)) return given;
  const found = given === undefined ? "nothing" : quote(given);
  throw new GystError(`${example.split("(")[0]} was given ${found}. Write it like ${example}.`);
}

/** The options that were given, if all are known. A misspelt one would otherwise do nothing, silently. */
export function knownOptions(given: unknown, names: readonly string[], example: string): Record<string, unknown> {
  const entries = Object.entries(requireRecord(given ?? {}, example)).filter(([, value]) => value !== undefined);
  for (const [name] of entries) {
    if (names.includes(name)) continue;
    const call = example.split("(")[0];
    throw new GystError(`${call} has no option ${quote(name)}.${didYouMean(name, names)} It has: ${names.join(", ")}.`);
  }
  return Object.fromEntries(entries);
}

export function badOption(name: string, value: unknown, wanted: string): GystError {
  return new GystError(`The option ${name} is ${quote(value)}. Give ${wanted}.`);
}

export function wholeNumber(name: string, value: unknown): number {
  if (Number.isInteger(value) && (value as number) >= 1 && (value as number) < 2 ** 31) return value as number;
  throw badOption(name, value, "a whole number, from 1 to two billion");
}

/** The session's options, overridden by those of one call. */
export function actionOptions(state: SessionState, given: Record<string, unknown>): Required<ActionOptions> {
  const { overwrite, intermediate, onError } = { ...state.options, ...given } as Record<string, unknown>;
  if (typeof overwrite !== "boolean") throw badOption("overwrite", overwrite, "true or false");
  if (typeof intermediate !== "boolean") throw badOption("intermediate", intermediate, "true or false");
  if (onError !== "throw" && onError !== "skip") throw badOption("onError", onError, '"throw" or "skip"');
  return { overwrite, intermediate, onError };
}

export function withOptions(state: SessionState, given: unknown): SessionState {
  const known = knownOptions(given, ACTION_OPTIONS, "options({ overwrite: true })");
  return { ...state, options: actionOptions(state, known) };
}
