// What a model's columns mean, as far as their names and notes tell.
import { findColumn, withoutUnit } from "../shared/names.js";
import type { SessionState } from "../engine/session/state.js";
import type { Column, ViewName } from "../shared/types.js";

export const isNumeric = (column: Column): boolean => column.type !== "char";

/** The first of some usual names that a number column answers to. */
export function usualColumn(columns: readonly Column[], ...names: string[]): Column | undefined {
  return names.map((name) => columns[findColumn(columns, name)]).find((column) => column && isNumeric(column));
}

export function ageColumn(columns: readonly Column[]): Column | undefined {
  return usualColumn(columns, "age", "standAge", "totalAge", "years", "year", "months");
}

/** The column that names a stand or plot. */
export function nameColumn({ model }: SessionState, view: ViewName): Column | undefined {
  const columns = model.views[view] ?? [];
  const named = [model.by ?? "stand", "stand", "plot"].map((name) => columns[findColumn(columns, name)]).find(Boolean);
  return named ?? (view === "stand" && columns[0]?.type === "char" ? columns[0] : undefined);
}

export function declaredRemovals(columns: readonly Column[]): Map<string, string> {
  return new Map(columns.flatMap(({ key, removal }) => (removal === undefined ? [] : [[key, removal]])));
}

/** The number columns that describe a stand, as opposed to its last thinning or the model's own bookkeeping. */
export function measures(columns: readonly Column[]): Column[] {
  const removals = new Set(declaredRemovals(columns).values());
  return columns.filter((column) => isNumeric(column) && !column.state && !removals.has(column.key));
}

/** "Basal Area (sq ft/ac)", even if only the model's JSON file gives the unit. */
export function titleOf({ label, unit }: Column): string {
  return unit === undefined || label.includes(unit) ? label : `${withoutUnit(label)} (${unit})`;
}

const SPELLINGS: [RegExp, string][] = [
  [/\bper\b/g, "/"],
  [/\b(?:sq|square)\.? *([a-z]+)/g, "$1^2"],
  [/\b(?:cu|cubic)\.? *([a-z]+)/g, "$1^3"],
  [/\bf(?:ee|oo)t/g, "ft"],
  [/\binch(?:es)?/g, "in"],
  [/\bmet(?:er|re)s?/g, "m"],
  [/\bacres?/g, "ac"],
  [/\bhectares?/g, "ha"],
  [/\b(?:years?|yrs|y)\b/g, "yr"],
  [/\b(?:months?|mos?)\b/g, "months"],
  [/\b(ton|lb)s\b/g, "$1"],
  [/\b(?:trees|stems)\b/g, ""],
  [/[\s.^]/g, ""],
];

/** A unit in one spelling, for comparing: `sq ft/acre` and `ft²/ac` are the same. */
export function plainUnit(unit: string): string {
  return SPELLINGS.reduce(
    (text, [pattern, plain]) => text.replace(pattern, plain),
    unit.normalize("NFKC").toLowerCase(),
  );
}

/** A column of a result. */
export function resultColumn(key: string, lines: readonly string[], decimals?: number): Column {
  const type = decimals === undefined ? "char" : "float";
  return { key, label: lines.join(" "), lines, type, decimals: decimals ?? 0, projectable: false };
}
