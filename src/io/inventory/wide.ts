// Stand tables that have a row for each diameter class and a column for each species.
import { isBlankNumber } from "../../shared/marks.js";
import { fold, withoutUnit } from "../../shared/names.js";
import { looksNumeric } from "../../shared/numbers.js";
import type { Roles } from "../../shared/roles.js";
import type { Role } from "../../shared/types.js";
import { textOf, type RawRow } from "../table/source.js";

const TOTAL = /^(?:all(?:species|trees)?|(?:grand|sub)?totals?(?:tpa|trees|stems)?|sum)$/;
const MEASURE =
  /\b(?:vol\w*|weight|wt|tons?|biomass|carbon|area|ht|h|height|length|width|crown|age|id|no|num\w*|count|tally|n|freq\w*|tp[ah]|x|y|dist\w*|azimuth|grade|logs?|defect|cull|class|code|year|notes?|subp\w*|tree)\b/i;

/** The columns that hold a species each, and those that hold their totals. None, unless the table is of that kind. */
export function speciesColumns(
  roles: Roles,
  names: readonly string[],
  targets: readonly number[],
  data: readonly RawRow[],
  isFree: (at: number) => boolean,
): { species: number[]; totals: number[] } {
  const none = { species: [], totals: [] };
  const dbh = targets.indexOf(roles.index("dbh"));
  if (roles.index("species") < 0 || roles.index("trees") < 0 || dbh < 0) return none;
  const isCounts = (at: number): boolean =>
    data.every(({ cells }) => looksNumeric(cells[at]) || isBlankNumber(textOf(cells[at])) || !looksNumeric(cells[dbh]));
  const candidates = names.flatMap((name, at) => (name !== "" && at !== dbh && isFree(at) && isCounts(at) ? at : []));
  const isCode = (at: number): boolean => roles.column("species")!.choices?.includes(withoutUnit(names[at])) ?? false;
  const unknown = candidates.filter((at) => targets[at] < 0);
  const totals = unknown.filter((at) => TOTAL.test(fold(names[at])));
  const isMeasure = (at: number): boolean =>
    MEASURE.test(withoutUnit(names[at]).replace(/_|(?<=\p{Ll})(?=\p{Lu})/gu, " "));
  const named = unknown.filter((at) => isCode(at) || !(totals.includes(at) || isMeasure(at)));
  // Among other codes, SP is shortleaf pine and no longer short for "species".
  const clashing = named.some(isCode)
    ? candidates.filter((at) => isCode(at) && targets[at] === roles.index("species"))
    : [];
  const species = [...named, ...clashing].sort((a, b) => a - b);
  const hasOwn = (role: Role): boolean =>
    targets.some((target, at) => target === roles.index(role) && !clashing.includes(at));
  const classes = data.map(({ cells }) => Number(textOf(cells[dbh]).replace(",", "."))).filter((value) => value > 0);
  const isClassed = classes.every((value, i) => Number.isInteger(value * 2) && value !== classes[i - 1]);
  // Only the model knows the names of species, so any sign of a list of measurements rules them out.
  const isSure =
    species.some(isCode) || (species.length > 1 && !unknown.some((at) => isMeasure(at) && !totals.includes(at)));
  const isWide = !hasOwn("species") && !hasOwn("trees") && isClassed && isSure;
  return isWide ? { species, totals } : none;
}
