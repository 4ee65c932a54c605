// The columns on which scenarios can be compared, when their models differ.
import { GystError } from "../engine/errors.js";
import type { SessionState } from "../engine/session/state.js";
import { withoutUnit } from "../shared/names.js";
import { rolesOf } from "../shared/roles.js";
import type { Column } from "../shared/types.js";
import { sameUnit } from "../shared/units.js";
import { numberColumn } from "./columns.js";

/** One quantity, and the column that holds it in each session. */
export type Shared = ReadonlyMap<SessionState, Column>;

export const firstOf = (shared: Shared): Column => shared.values().next().value!;

export function share(states: readonly SessionState[], columnOf: (state: SessionState) => Column): Shared {
  return new Map(states.map((state) => [state, columnOf(state)]));
}

/** "Volume is in cu ft/ac in one model but in cu m/ha in another", if the units differ. */
export function unlikeUnits(shared: Shared): string | undefined {
  const [first, ...others] = [...shared].filter(([, { unit }]) => unit !== undefined);
  const other = others.find(([, { unit }]) => !sameUnit(unit!, first[1].unit!));
  if (!other) return undefined;
  const where = ([{ model }, { unit }]: [SessionState, Column]): string => `in ${unit} in ${model.name}`;
  return `${withoutUnit(first[1].label)} is ${where(first)} but ${where(other)}`;
}

function refusal(reasons: readonly string[], remedy: string): GystError {
  return new GystError(
    `These scenarios cannot be compared, because their units differ: ${reasons.join("; ")}. ${remedy}`,
  );
}

export function requireLikeUnits(shared: Shared): Shared {
  const reason = unlikeUnits(shared);
  if (reason) throw refusal([reason], "No unit is converted: choose a column that they measure alike.");
  return shared;
}

export function sharedColumn(states: readonly SessionState[], name: unknown): Shared {
  return requireLikeUnits(share(states, (state) => numberColumn(state, "stand", name)));
}

/** Every measure but `x` that all the models have in the same unit, and why any other that they all have is left out. */
export function commonColumns(states: readonly SessionState[], x: Shared): { common: Shared[]; reasons: string[] } {
  const find = (state: SessionState, key: string): Column | undefined =>
    rolesOf(state.model, "stand").measures.find((column) => column.key === key && column !== x.get(state));
  const all = states[0].model.views
    .stand!.filter(({ key }) => states.every((state) => find(state, key)))
    .map(({ key }) => share(states, (state) => find(state, key)!));
  const common = all.filter((shared) => !unlikeUnits(shared));
  const reasons = all.flatMap((shared) => unlikeUnits(shared) ?? []);
  if (common.length > 0) return { common, reasons };
  if (reasons.length > 0) throw refusal(reasons, "No unit is converted: compare models that use the same units.");
  const names = [...new Set(states.map(({ model }) => model.name))].join(" and ");
  throw new GystError(
    `There is no column of numbers to compare in the Stand views of ${names}, other than "${firstOf(x).label}".`,
  );
}
