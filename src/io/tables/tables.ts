// Files that hold several tables by name, and the inventories among them.
import { GystError } from "../../engine/errors.js";
import { didYouMean, fold } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import { FIA, FIA_CONDITIONS, FIA_PLOTS } from "../inventory/fia.js";
import { FVS_INPUT, FVS_PLOTS, FVS_STANDS } from "../inventory/fvs.js";
import type { SideTable } from "../inventory/kind.js";
import type { Join } from "../inventory/stands.js";
import { listed } from "../table/header.js";
import { headOf } from "../table/layout.js";
import type { Settings } from "../table/options.js";
import { sheetChoice, type Source } from "../table/source.js";

/** A database, a workbook, a folder or a zip archive. */
export interface Tables {
  readonly name: string;
  readonly names: readonly string[];
  open(name: string): Source;
}

export interface Found {
  source: Source;
  join?: Join;
  /** The file's sheets or tables, of which the option `sheet` can choose another. */
  sheets?: readonly string[];
}

const hasRows = (source: Source): boolean => headOf(source.rows()).length > 1;

/** The table that the option `sheet` names. */
function chosenTable({ name, names }: Tables, wanted: string | number): string {
  const simple = (text: string): string => fold(text.replace(/\.\w{2,4}$/, ""));
  const found =
    (typeof wanted === "string" && names.find((other) => simple(other) === simple(wanted))) ||
    names[Number(wanted) - 1];
  if (found) return found;
  throw new GystError(
    `${name} has no table ${quote(wanted)}.${didYouMean(String(wanted), names)} It has ${listed(names.map(quote))}.`,
  );
}

/** `GA_TREE.csv` is the table TREE of the state GA. */
function partsOf(name: string): { state: string; table: string } {
  const [, state = "", table] = /^(?:([a-z]{2}|entire)_)?(.*?)(?:\.(?:csv|tsv|txt))?$/is.exec(
    name.replace(/^.*\//, ""),
  )!;
  return { state: state.toLowerCase(), table: fold(table) };
}

/** The inventory among some tables, if they hold one. `chosen` is the table that the user asked for. */
export function inventoryIn(tables: Tables, chosen: string | undefined, { spell }: Settings): Found | undefined {
  const named = (table: string, state?: string): string[] =>
    tables.names.filter(
      (name) => partsOf(name).table === fold(table) && (state ?? partsOf(name).state) === partsOf(name).state,
    );
  const side = (name: string | undefined, table: SideTable): Join["sides"] => {
    const source = name === undefined ? undefined : tables.open(name);
    return source && hasRows(source) ? [{ source, table }] : [];
  };
  const [trees] = named("FVS_TreeInit");
  const [plots] = named("FVS_PlotInit");
  if (trees && (chosen === undefined || chosen === trees || chosen === plots)) {
    const stands = chosen !== undefined && chosen === plots ? [] : side(named("FVS_StandInit")[0], FVS_STANDS);
    const sides = stands.length > 0 ? stands : side(plots, FVS_PLOTS);
    return { source: tables.open(trees), join: sides.length > 0 ? { kind: FVS_INPUT, sides } : undefined };
  }
  const lists = named("TREE").filter(
    (name) => (chosen ?? name) === name && named("COND", partsOf(name).state).length > 0,
  );
  if (lists.length > 1) {
    throw sheetChoice(
      lists,
      `${tables.name} holds several states: ${listed(lists.map(quote))}. Choose one, like ${spell("sheet", lists[0])}.`,
    );
  }
  if (lists.length === 0) return undefined;
  const own = (table: string): string | undefined => named(table, partsOf(lists[0]).state)[0];
  const conditions = side(own("COND"), FIA_CONDITIONS);
  const sides = [...conditions, ...side(own("PLOT"), FIA_PLOTS), ...side(own("PLOTGEOM"), FIA_PLOTS)];
  return { source: tables.open(lists[0]), join: conditions.length > 0 ? { kind: FIA, sides } : undefined };
}

/** What to read of a database, a folder or an archive: its inventory, or else its one table of trees or its only table. */
export function tableIn(tables: Tables, settings: Settings, takesTrees: boolean): Found {
  const { name, names } = tables;
  if (names.length === 0) throw new GystError(`${name} holds no table.`);
  const chosen = settings.sheet === undefined ? undefined : chosenTable(tables, settings.sheet);
  const inventory = (takesTrees || chosen === undefined) && inventoryIn(tables, chosen, settings);
  if (inventory) return { ...inventory, sheets: names };
  const lists = names.filter((other) => /^(?:fvstreelist(?:east)?|tree)$/.test(partsOf(other).table));
  const only = chosen ?? [lists, names].find(({ length }) => length === 1)?.[0];
  if (only !== undefined) return { source: tables.open(only), sheets: names };
  throw sheetChoice(
    names,
    `${name} holds no FVS or FIA inventory, and has several tables: ${listed(names.map(quote))}. Choose one, like ${settings.spell("sheet", names[0])}.`,
  );
}
