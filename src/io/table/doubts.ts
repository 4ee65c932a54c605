// Values that are each valid, but at odds with one another. The limits here are wide, so that real stands pass them.
import type { Roles } from "../../shared/roles.js";
import { count, figure, quote } from "../../shared/text.js";
import type { Cell, Role, ViewName } from "../../shared/types.js";
import { areaOf, conversionFactor, systemOf } from "../../shared/units.js";
import { handleOf } from "./header.js";
import type { Layout } from "./layout.js";
import type { LoadedRows } from "./loaded-rows.js";
import type { Settings } from "./options.js";
import { RowList } from "./source.js";

/** Height over dbh, in one unit, is 40 to 120 in most trees. Metres and centimetres read as US units make it 8 times less. */
const SLENDERNESS = [18, 260];

/** In square metres per hectare, which is 600 sq ft per acre. */
const GREATEST_BASAL_AREA = 138;

export interface Table {
  readonly name: string;
  readonly roles: Roles;
  readonly rows: LoadedRows;
  /** The model's columns that the table fills. */
  readonly filled: readonly number[];
  readonly layout: Layout;
  readonly settings: Settings;
}

/** The number column that holds a role, if the table fills it; or -1. */
function filledAt({ roles, filled }: Table, role: Role): number {
  return filled.includes(roles.index(role)) && roles.column(role)!.type !== "char" ? roles.index(role) : -1;
}

const factorTo = ({ roles }: Table, role: Role, unit: string): number =>
  conversionFactor(roles.column(role)?.unit ?? "", unit) ?? NaN;

const short = (value: number): string => figure(Number(value.toPrecision(4)));

const withUnit = ({ roles }: Table, role: Role, value: number): string =>
  `${short(value)} ${roles.column(role)!.unit ?? ""}`.trim();

function otherUnits({ roles, settings }: Table): string {
  const isMetric = systemOf(roles.column("dbh")!.unit!) === "metric";
  if (settings.units) return `Check ${settings.spell("units", settings.units)}, and the units in the headers.`;
  return `If the numbers are ${isMetric ? "in US units" : "metric"}, give ${settings.spell("units", isMetric ? "us" : "metric")}.`;
}

function oddShapes(table: Table): string | undefined {
  const { rows } = table;
  const [dbh, height] = [filledAt(table, "dbh"), filledAt(table, "height")];
  const [dbhMetres, heightMetres] = [factorTo(table, "dbh", "m"), factorTo(table, "height", "m")];
  if (dbh < 0 || height < 0) return undefined;
  const odd = new RowList();
  let example = -1;
  for (const [from, to] of rows.blocks) {
    let [measured, outside, first] = [0, 0, -1];
    for (let row = from; row < to; row++) {
      const slenderness = (rows.number(row, height) * heightMetres) / (rows.number(row, dbh) * dbhMetres);
      if (!(slenderness > 0) || rows.number(row, dbh) * dbhMetres < 0.04) continue;
      measured++;
      if ((slenderness < SLENDERNESS[0] || slenderness > SLENDERNESS[1]) && outside++ === 0) first = row;
    }
    // A lone stub among the plots of a large inventory is a broken tree.
    if (outside <= measured * 0.75 || (measured < 3 && rows.blocks.length > 3)) continue;
    if (odd.length === 0) example = first;
    odd.add(rows.numbers[first]);
  }
  if (odd.length === 0) return undefined;
  const tree = `${withUnit(table, "dbh", rows.number(example, dbh))} across and ${withUnit(table, "height", rows.number(example, height))} tall`;
  return `${table.name}, ${odd}: the plot's heights do not suit its diameters, as in a tree ${tree}. ${otherUnits(table)}`;
}

function overcrowding(table: Table): string | undefined {
  const { rows } = table;
  const [dbh, trees] = [filledAt(table, "dbh"), filledAt(table, "trees")];
  if (dbh < 0 || trees < 0) return undefined;
  const factor = (Math.PI / 4) * factorTo(table, "dbh", "m") ** 2 * factorTo(table, "trees", "trees/ha");
  const crowded = new RowList();
  let example = 0;
  for (const [from, to] of rows.blocks) {
    let basalArea = 0;
    for (let row = from; row < to; row++)
      basalArea += factor * rows.number(row, dbh) ** 2 * rows.number(row, trees) || 0;
    if (basalArea <= GREATEST_BASAL_AREA) continue;
    example ||= basalArea;
    crowded.add(rows.numbers[from]);
  }
  if (crowded.length === 0) return undefined;
  const unit = areaOf(table.roles.columns[trees].unit!) === "ac" ? "sq ft/ac" : "sq m/ha";
  return (
    `${table.name}, ${crowded}: the block that starts there has a basal area of ${short(example * conversionFactor("sq m/ha", unit)!)} ` +
    `${unit}, which few forests reach. ${otherUnits(table)} If it holds several plots, name their column, like ${table.settings.spell("by", "plot")}.`
  );
}

/** Whatever the site curve, a stand is shorter than its site index before the base age, and taller after it. */
function heightAgainstSite(table: Table, heightRole: Role): string | undefined {
  const { rows, roles } = table;
  const [site, height, age] = (["siteIndex", heightRole, "age"] as const).map((role) => filledAt(table, role));
  const baseAge = roles.column("siteIndex")?.baseAge;
  if (site < 0 || height < 0 || age < 0 || baseAge === undefined) return undefined;
  const odd = new RowList();
  let example = "";
  for (let row = 0; row < rows.length; row++) {
    const share = rows.number(row, age) / baseAge;
    const ratio = rows.number(row, height) / rows.number(row, site);
    const [low, high] = share < 1 ? [share ** 2, share ** 0.25] : [1, share ** 1.3];
    if (!(ratio > 0 && ratio < Infinity && share > 0 && (ratio < low * 0.75 || ratio > high * 1.2))) continue;
    odd.add(rows.numbers[row]);
    example ||= `a height of ${withUnit(table, heightRole, rows.number(row, height))} at age ${rows.number(row, age)} contradicts a site index of ${short(rows.number(row, site))}`;
  }
  if (odd.length === 0) return undefined;
  const header = handleOf(table.layout.names, table.layout.targets.indexOf(site));
  return (
    `${table.name}, ${odd}: ${example} at base age ${baseAge}. Check both, and their units. If ${quote(header)} is no site ` +
    `index, leave it out with ${table.settings.spell("columns", { [header]: null })}.`
  );
}

function sizeAgainstDensity(table: Table): string | undefined {
  const { rows } = table;
  const [trees, basalArea, qmd] = (["trees", "basalArea", "qmd"] as const).map((role) => filledAt(table, role));
  if (trees < 0 || basalArea < 0 || qmd < 0) return undefined;
  const factor =
    ((Math.PI / 4) * factorTo(table, "qmd", "m") ** 2 * factorTo(table, "trees", "trees/ha")) /
    factorTo(table, "basalArea", "sq m/ha");
  const odd = new RowList();
  let example = "";
  for (let row = 0; row < rows.length; row++) {
    const [given, implied] = [
      rows.number(row, basalArea),
      factor * rows.number(row, qmd) ** 2 * rows.number(row, trees),
    ];
    if (!(Math.abs(given - implied) > 1 + 0.3 * Math.max(given, implied))) continue;
    odd.add(rows.numbers[row]);
    example ||= `the basal area is ${withUnit(table, "basalArea", given)}, but the trees and their QMD give ${short(implied)}`;
  }
  return odd.length > 0 ? `${table.name}, ${odd}: ${example}. Check the three, and their units.` : undefined;
}

/** The plot's columns on which the rows of some block disagree, each with an example. */
export function disagreements({ roles, rows }: Table, columns: readonly number[]): Map<number, string> {
  const found = new Map<number, string>();
  for (const column of columns) {
    if (!roles.belongsToPlot(column) || roles.of(column) === "name" || roles.of(column) === "removal") continue;
    let [blocks, example] = [0, ""];
    for (const [from, to] of rows.blocks) {
      let first: Cell = null;
      for (let row = from; row < to; row++) {
        const cell = row > from && rows.repeats(row, column) ? null : rows.cell(row, column);
        first ??= cell;
        if (cell === null || cell === first || String(cell).toLowerCase() === String(first).toLowerCase()) continue;
        if (blocks++ === 0) example = `${quote(first)}, then ${quote(cell)} in row ${rows.numbers[row]}`;
        break;
      }
    }
    if (blocks > 0) found.set(column, example + (blocks > 1 ? `, and in ${count(blocks - 1, "more block")}` : ""));
  }
  return found;
}

/** `disputed` comes from `disagreements`. */
export function doubtsOf(table: Table, view: ViewName, disputed: ReadonlyMap<number, string>): string[] {
  if (view === "stand")
    return [heightAgainstSite(table, "height"), sizeAgainstDensity(table)].filter((doubt) => doubt !== undefined);
  const items = [...disputed].map(([column, example]) => `"${table.roles.columns[column].label}" (${example})`);
  const dispute =
    `${table.name}: the rows of one block disagree on ${items.join("; ")}. A plot has one such value, and a model takes the ` +
    `first. If the rows are different plots or visits, name all that tells them apart, like ${table.settings.spell("by", ["plot", "age"])}.`;
  return [
    items.length > 0 ? dispute : undefined,
    oddShapes(table) ?? overcrowding(table),
    heightAgainstSite(table, "dominantHeight"),
  ].filter((doubt) => doubt !== undefined);
}
