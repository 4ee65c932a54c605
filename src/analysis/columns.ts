// Finding the columns that an analysis was asked for.
import { canCall } from "../engine/actions/plan.js";
import { GystError } from "../engine/errors.js";
import { badOption } from "../engine/options.js";
import { namedColumn } from "../engine/session/cells.js";
import { standsAt } from "../engine/session/stand-list.js";
import { columnsOf, selectedPositions, viewPhrase, type SessionState } from "../engine/session/state.js";
import { withoutUnit } from "../shared/names.js";
import { rolesOf, type Roles } from "../shared/roles.js";
import { quote } from "../shared/text.js";
import { entryPointFor, type Column, type Role, type ViewName } from "../shared/types.js";

/** "Basal Area (sq ft/ac)", even if only the model's JSON file gives the unit. */
export function titleOf({ label, unit }: Column): string {
  return unit === undefined || label.includes(unit) ? label : `${withoutUnit(label)} (${unit})`;
}

/** One name or a list of them, as a list. */
export function namesOf(option: string, given: unknown): string[] | undefined {
  if (given === undefined) return undefined;
  const names: unknown[] = [given].flat();
  if (names.length > 0 && names.every((name) => typeof name === "string")) return names;
  throw badOption(option, given, `a column's name in quotes, or a list like ["basalArea", "volume"]`);
}

/** A column of numbers, and what one of the unit in its name is in the column's own: `"volume (m3/ha)"`. */
export function measureNamed(state: SessionState, view: ViewName, name: unknown): { column: Column; factor: number } {
  const roles = rolesOf(state.model, view);
  const { index, factor } = namedColumn(columnsOf(state, view), name, viewPhrase(state, view));
  const column = roles.columns[index];
  if (column.type !== "char") return { column, factor };
  const others = roles.measures.map(({ key }) => key);
  throw new GystError(`"${column.label}" holds text. Name a column of numbers: ${others.join(", ")}.`);
}

/** A column of numbers to report. Results are in the model's units, so a name that asks for another is refused. */
export function numberColumn(state: SessionState, view: ViewName, name: unknown): Column {
  const { column, factor } = measureNamed(state, view, name);
  if (factor === 1) return column;
  throw new GystError(
    `Results are in the model's own units, and ${quote(name)} asks for another. Name "${titleOf(column)}".`,
  );
}

/** Whether the active view's rows can be read as stands. */
export function hasStandTotals(state: SessionState): boolean {
  return !!state.model.views.stand && (state.active === "stand" || canCall(state, state.active, "stand"));
}

/** The roles of the Stand view, if the active view's rows can be read as stands. */
export function standRoles(state: SessionState, call: string): Roles {
  const { active, model } = state;
  if (hasStandTotals(state)) return rolesOf(model, "stand");
  const reason = model.code.kind === "missing" ? model.code.reason : `It has no ${entryPointFor(active, "stand")}.`;
  throw new GystError(`${call} needs stand totals, and cannot sum the blocks in ${viewPhrase(state)}. ${reason}`);
}

/** Whether no selected stand has an age, in a model that then counts years instead. */
export function lacksAges(state: SessionState): boolean {
  const roles = rolesOf(state.model, state.active);
  if (!roles.column("age") || !roles.column("year") || !roles.declared) return false;
  const stands = standsAt(state, selectedPositions(state));
  for (let unit = 0; unit < stands.count; unit++) if (stands.cellOf(unit, roles.clock) !== null) return false;
  return true;
}

/** What a stand is followed along: its age or year, or else the first column that it can be grown to. */
export function timeColumn(state: SessionState, otherwise?: Column): Column {
  const roles = rolesOf(state.model, "stand");
  const { columns, clock } = roles;
  const column =
    (lacksAges(state) ? roles.column("year") : columns[clock]) ??
    otherwise ??
    columns.find(({ projectable }) => projectable);
  if (column) return column;
  throw new GystError(
    `There is no age column in ${viewPhrase(state, "stand")}. Name the column to go along, like { x: "period" }.`,
  );
}

/** Of some columns, the first with one of the roles, or else one that a model computes. */
export function mainColumn(roles: Roles, among: readonly Column[], ...wanted: Role[]): Column | undefined {
  const holding = (role: Role): Column | undefined =>
    among.find((column) => roles.of(roles.columns.indexOf(column)) === role);
  return wanted.map(holding).find(Boolean) ?? among.find(({ projectable }) => projectable) ?? among.at(-1);
}

/** A column's name in a sentence: "basal area", "QMD". */
export function measureWords({ label }: Column): string {
  return withoutUnit(label).replace(/\p{Lu}\p{Ll}+/gu, (word) => word.toLowerCase());
}
