// From the options of `grow` to what the grow loop needs.
import { count, GystError, quote } from "../errors.js";
import type { Goal } from "../host/protocol.js";
import { didYouMean, findColumn } from "../names.js";
import { badOption, isRecord, wholeNumber } from "../options.js";
import { columnsOf, viewPhrase, type SessionState } from "../state.js";
import { entryPointFor, type Column } from "../types.js";

const KINDS = ["for", "to", "downTo", "maximize", "minimize"] as const;
export const GROW_OPTIONS = [...KINDS, "limit", "every"];
const DEFAULT_LIMIT = 200;

/** A goal, and its aim in words: "to age 25". */
export interface Aim {
  goal: Goal;
  text: string;
}

export const ONE_CALL: Aim = { goal: { kind: "for", steps: 1, every: 1, column: 0, value: 0 }, text: "" };

/** A `p` column of the active view or, failing that, one of the Stand view that the model can work out from a block. */
function findTarget(state: SessionState, name: string): Pick<Goal, "column" | "summary"> & { key: string } {
  const { model, active } = state;
  const own = columnsOf(state);
  const entryPoint = entryPointFor(active, "stand");
  const stand = entryPoint && model.entryPoints.includes(entryPoint) ? columnsOf(state, "stand") : [];
  let named: Column | undefined;
  for (const columns of [own, stand]) {
    const column = findColumn(columns, name);
    named ??= columns[column];
    if (!columns[column]?.projectable) continue;
    const { key } = columns[column];
    return columns === own ? { column, key } : { column, key, summary: { entryPoint: entryPoint!, layout: stand } };
  }
  const all = [...own, ...stand];
  const targets = [...new Set(all.filter(({ projectable }) => projectable).map(({ key }) => key))];
  const remedy = targets.length > 0 ? `Grow to one of: ${targets.join(", ")}.` : "None is: use grow({ for: 5 }).";
  if (named) {
    throw new GystError(`"${named.label}" cannot be a grow target, since the .dsc does not mark it p. ${remedy}`);
  }
  const keys = all.map(({ key }) => key);
  throw new GystError(`There is no column ${quote(name)} in ${viewPhrase(state)}.${didYouMean(name, keys)} ${remedy}`);
}

export function aimOf(state: SessionState, options: Record<string, unknown>, intermediate: boolean): Aim {
  const kinds = KINDS.filter((name) => name in options);
  if (kinds.length !== 1) {
    const found = kinds.length === 0 ? "needs to know when to stop" : `was given both ${kinds[0]} and ${kinds[1]}`;
    throw new GystError(`grow ${found}. Give one of ${KINDS.join(", ")}, like grow({ to: { age: 25 } }).`);
  }
  const [kind] = kinds;
  const given = options[kind];
  const interval = wholeNumber("every", options.every ?? 1);
  const steps = wholeNumber("limit", options.limit ?? DEFAULT_LIMIT);
  const base = { kind, steps, every: intermediate ? interval : 0, column: 0, value: 0 };

  if (kind === "for") {
    const calls = wholeNumber("for", given);
    return { goal: { ...base, steps: calls }, text: `for ${count(calls, "step")}` };
  }
  if (kind === "maximize" || kind === "minimize") {
    if (typeof given !== "string") throw badOption(kind, given, `a column's name in quotes, like ${kind}: "mai"`);
    const { key, ...target } = findTarget(state, given);
    return { goal: { ...base, ...target }, text: `to the ${kind === "maximize" ? "highest" : "lowest"} ${key}` };
  }
  if (!isRecord(given) || Object.keys(given).length !== 1) {
    throw badOption(
      kind,
      given,
      `one column and its value, like ${kind}: { ${kind === "to" ? "age: 25" : "trees: 300"} }`,
    );
  }
  const [[name, value]] = Object.entries(given);
  const { key, ...target } = findTarget(state, name);
  if (typeof value !== "number" || !Number.isFinite(value)) throw badOption(`${kind}: { ${name} }`, value, "a number");
  return { goal: { ...base, ...target, value }, text: `${kind === "to" ? "to" : "down to"} ${key} ${value}` };
}
