// What the reader knows of a family of inventory tables. Headers are written here as their makers spell them.
import { roundDecimal } from "../../shared/decimal.js";
import { findColumn } from "../../shared/names.js";
import type { Roles } from "../../shared/roles.js";
import { quote } from "../../shared/text.js";
import { ROLES, type Cell, type Role } from "../../shared/types.js";
import { conversionFactor } from "../../shared/units.js";
import type { Settings } from "../table/options.js";

/** Values in a table that say how to read the rest, and are no column of any model. */
export interface Facts {
  /** As in FVS, a factor below 0 is minus the number of fixed plots in an acre. */
  baf?: number;
  plotArea?: number;
  smallPlotArea?: number;
  smallPlotsPerArea?: number;
  smallBelow?: number;
  plots?: number;
  variant?: string;
  elevationFeet?: number;
  elevationHundreds?: number;
  habitat?: string;
  growthKind?: number;
  stockable?: number;
  unstockablePlots?: number;
  landUse?: number;
  share?: number;
  subplotShare?: number;
  microplotShare?: number;
  macroplotShare?: number;
  baseAge?: number;
  otherSiteIndex?: number;
  otherBaseAge?: number;
  otherSiteSpecies?: string;
  state?: string;
  county?: string;
  plot?: string;
  year?: string;
  condition?: string;
}

export type Fact = keyof Facts;
export type FactHeaders = Partial<Record<Fact, readonly string[]>>;

export const TEXT_FACTS: readonly Fact[] = [
  "variant",
  "habitat",
  "otherSiteSpecies",
  "state",
  "county",
  "plot",
  "year",
  "condition",
];

/** By a role, or else a column's name: the headers that hold it, the likeliest first. */
export type Meanings = Readonly<Record<string, readonly string[]>>;

const found = new WeakMap<Roles, Map<string, number>>();

/** The model's column for a role or a name, or -1. It is asked for each of a great many stands. */
export function columnFor(roles: Roles, meaning: string): number {
  if (!found.has(roles)) found.set(roles, new Map());
  const known = found.get(roles)!;
  if (!known.has(meaning)) {
    known.set(
      meaning,
      ROLES.includes(meaning as Role) ? roles.index(meaning as Role) : findColumn(roles.columns, meaning),
    );
  }
  return known.get(meaning)!;
}

/** What holds for a whole stand, visit or condition. */
export interface Stand {
  /** By the model's column. */
  readonly values: Map<number, Cell>;
  facts: Facts;
  /** The table and row that describe it. */
  readonly table: string;
  readonly row: number;
  /** The column to which the rows' measured growth belongs, where that is not `dbhGrowth`. -1 drops it. */
  growthColumn?: number;
}

/** What a kind may use while it settles a stand. */
export interface Context {
  readonly roles: Roles;
  readonly settings: Settings;
  /** The stand's values come from a table of their own. */
  readonly isJoined: boolean;
  /** The header that gives the site index, if one does. */
  readonly siteIndexHeader?: string;
  /** Each is said once, however many stands it concerns. */
  readonly doubts: Set<string>;
}

/** A table that describes stands, and how its rows are found from a tree's. */
export interface SideTable {
  readonly key: readonly string[];
  readonly meanings: Meanings;
  readonly facts: FactHeaders;
}

export interface Kind {
  readonly title: string;
  recognizes(has: (...headers: string[]) => boolean): boolean;
  /** The columns that describe one tree. */
  readonly trees: Meanings;
  /** Columns that describe the stand, which a table of trees may repeat on each row. */
  readonly stands: Meanings;
  readonly facts: FactHeaders;
  /** Headers whose rows never share a block, each with what comes before its value in a block's name. */
  readonly keys: Readonly<Record<string, string>>;
  /** Folded headers that are usual in such a table, and that no model is given. */
  readonly unused?: RegExp;
  /** The meanings for which 0 stands for a value that was not recorded. */
  readonly unrecorded?: readonly string[];
  /** Each tree's factor already counts for the whole plot or stand, so sample plots are not averaged. */
  readonly isExpanded?: boolean;
  /** Whether a living record counts. NaN is a blank, and undefined a column that the table lacks. */
  counts?(dbh: number | undefined, trees: number | undefined): boolean;
  /** Completes a stand's values from its facts. */
  settle?(stand: Stand, context: Context): void;
  /** The name of a stand that has a table of its own. */
  nameOf?(facts: Facts): string | undefined;
}

/** Sets a stand's value, if the model has the column. A length is given in feet. */
export function putValue({ values }: Stand, roles: Roles, meaning: string, value: Cell | undefined): void {
  const at = columnFor(roles, meaning);
  if (at < 0 || value === undefined) return;
  const { unit = "ft", decimals } = roles.columns[at];
  values.set(
    at,
    typeof value === "number" ? roundDecimal(value * (conversionFactor("ft", unit) ?? 1), decimals) : value,
  );
}

/** Where a table does not state the base age, but tables of its kind nearly always have base age 50. */
export function doubtBaseAge({ roles, siteIndexHeader, doubts, settings }: Context, maker: string): void {
  const baseAge = roles.column("siteIndex")?.baseAge;
  if (siteIndexHeader === undefined || baseAge === undefined || baseAge === 50) return;
  doubts.add(
    `${quote(siteIndexHeader)} was taken to have the model's base age of ${baseAge}, but in ${maker} it is usually 50. If it ` +
      `is, leave it out with ${settings.spell("columns", { [siteIndexHeader]: null })}.`,
  );
}

/** A table that is none of the known kinds. */
export const TREE_LIST: Kind = {
  title: "a tree list",
  recognizes: () => true,
  trees: {},
  stands: {},
  facts: {},
  keys: {},
};

export const isKnown = (kind: Kind): boolean => kind !== TREE_LIST;
