// The tables that describe an inventory's stands: FVS_StandInit, or FIA's COND with its PLOT.
import { GystError } from "../../engine/errors.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { findColumn } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import { quote } from "../../shared/text.js";
import { Body } from "../table/body.js";
import { fieldsOf } from "../table/fields.js";
import { checkChoices, findHeader } from "../table/header.js";
import { keepTests, nothingKept, type KeptValues } from "../table/keep.js";
import { headOf, namesOf, type Layout } from "../table/layout.js";
import type { Settings } from "../table/options.js";
import { placeOf, textOf, type Source } from "../table/source.js";
import { ValueReader } from "../table/values.js";
import { FactReader, fieldOfKind, idOf, plainField } from "./facts.js";
import { HeaderUse } from "./header-use.js";
import type { Fact, Kind, SideTable, Stand } from "./kind.js";

/** The tables that a table of trees is joined to. The first lists the stands, and any others their plots. */
export interface Join {
  readonly kind: Kind;
  readonly sides: readonly { source: Source; table: SideTable }[];
}

export interface ListedStand extends Stand {
  readonly texts: readonly string[];
}

export interface Stands {
  /** By their keys, in the table's order. Null for one that `keep` leaves out, or that is not forest. */
  readonly byKey: ReadonlyMap<string, ListedStand | null>;
  /** The options, less what they said of these tables. */
  readonly settings: Settings;
  readonly isFiltered: boolean;
  readonly notForest: number;
  readonly siteIndexHeader?: string;
  readonly warnings: string[];
}

export const keyOfTexts = (texts: readonly string[]): string => texts.map(idOf).join("\0");

const without = <T>(
  record: Record<string, T> | undefined,
  names: ReadonlySet<string>,
): Record<string, T> | undefined => {
  const entries = Object.entries(record ?? {}).filter(([name]) => !names.has(name));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
};

class SideReader {
  readonly chosen = new Set<string>();
  readonly filtered = new Set<string>();
  readonly tests: KeptValues[] = [];
  readonly warnings: string[] = [];
  siteIndexHeader?: string;

  constructor(
    private readonly state: SessionState,
    private readonly kind: Kind,
    private readonly settings: Settings,
  ) {}

  read(whole: Source, table: SideTable): Map<string, ListedStand | null> {
    const { state, settings } = this;
    const roles = rolesOf(state.model, state.active);
    const first = this.layoutOf(whole, table);
    const wanted = first.layout.names.flatMap((_, at) => (first.layout.targets[at] >= 0 ? at : []));
    const needed = [...wanted, ...first.facts.values(), ...first.keys, ...first.tests.map(({ at }) => at)];
    const source = whole.narrow?.(needed, []) ?? whole;
    const { layout, facts, keys, tests } = source === whole ? first : this.layoutOf(source, table);
    const { fields: exact, notes } = fieldsOf(state, source, layout, settings);
    const fields = exact.map((field) => fieldOfKind(field, this.kind, roles));
    const factReader = new FactReader(source, layout, facts, settings.units ?? "us");
    const values = new ValueReader(source, [...fields, ...factReader.fields], layout.top, settings);
    const keyFields = keys.map((at) => plainField(layout.names, at, "char"));
    this.siteIndexHeader ??= fields.find(({ target }) => roles.of(target) === "siteIndex")?.column.label;

    const stands = new Map<string, ListedStand | null>();
    const body = new Body(source, layout, settings, keys[0]);
    body.each((row, empty) => {
      const texts = keyFields.map((field) => textOf(values.read(row, field)));
      if (empty || texts[0] === "") return;
      const key = keyOfTexts(texts);
      if (!tests.every((test) => test.passes(row.cells[test.at])))
        return void (stands.has(key) || stands.set(key, null));
      if (stands.get(key)) {
        throw new GystError(
          `${placeOf(source, row.number)}: ${quote(texts.join(" "))} is also in row ${stands.get(key)!.row}, so its trees ` +
            `could belong to either. Take one row out, or choose between them with keep.`,
        );
      }
      const cells = fields
        .map((field) => [field.target, values.read(row, field)] as const)
        .filter(([, cell]) => cell !== null);
      stands.set(key, {
        texts,
        values: new Map(cells),
        facts: factReader.read(values, row, {}),
        table: source.name,
        row: row.number,
      });
    });
    this.tests.push(...tests);
    this.warnings.push(...notes, ...(source.warnings?.() ?? []), ...body.warnings(), ...values.warnings());
    return stands;
  }

  private layoutOf(
    source: Source,
    table: SideTable,
  ): { layout: Layout; facts: Map<Fact, number>; keys: number[]; tests: KeptValues[] } {
    const { state, settings } = this;
    const head = headOf(source.rows());
    const header = head.find((row) => table.key.every((name) => findHeader(namesOf(row), name) >= 0));
    if (!header)
      throw new GystError(`${source.name} has no header with ${table.key.join(" and ")}, which joins it to the trees.`);
    const names = namesOf(header);
    const isHere = ([name]: [string, unknown]): boolean => !/^\d+$/.test(name) && findHeader(names, name) >= 0;
    const columns = Object.fromEntries(Object.entries(settings.columns ?? {}).filter(isHere));
    checkChoices(state, { place: source.name, names }, { ...settings, columns });
    const data = head.filter(({ number }) => number > header.number);
    const use = new HeaderUse(rolesOf(state.model, state.active), { names, data }, { ...settings, columns }, true);
    use.assign(table.meanings);
    const facts = use.facts(table.facts, false);
    const layout = { header, names, targets: use.targets, top: header.number, warnings: [] };
    const isRead = ([name]: [string, unknown]): boolean =>
      use.targets.some((target) => target >= 0 && target === findColumn(columnsOf(state), name));
    const keep = Object.fromEntries(
      Object.entries(settings.keep ?? {}).filter((entry) => isHere(entry) || isRead(entry)),
    );
    for (const name in columns) this.chosen.add(name);
    for (const name in keep) this.filtered.add(name);
    return {
      layout,
      facts,
      keys: table.key.map((name) => findHeader(names, name)),
      tests: keepTests(state, source, layout, keep),
    };
  }
}

export function readStands(state: SessionState, { kind, sides }: Join, settings: Settings): Stands {
  const reader = new SideReader(state, kind, settings);
  const [byKey, ...plots] = sides.map(({ source, table }) => reader.read(source, table));
  let notForest = 0;
  for (const [key, stand] of byKey) {
    if (!stand) continue;
    const own = plots.map((table) => table.get(idOf(stand.texts[0])));
    const isForest = (stand.facts.landUse ?? 1) === 1;
    if (own.includes(null) || !isForest) byKey.set(key, null);
    if (!own.includes(null) && !isForest) notForest++;
    for (const plot of own) {
      for (const [column, cell] of plot?.values ?? []) if (!stand.values.has(column)) stand.values.set(column, cell);
      if (plot) stand.facts = Object.assign({}, plot.facts, stand.facts);
    }
  }
  const isFiltered = reader.filtered.size > 0;
  if (isFiltered && ![...byKey.values()].some(Boolean)) throw nothingKept(sides[0].source.name, reader.tests);
  const rest = {
    ...settings,
    columns: without(settings.columns, reader.chosen),
    keep: without(settings.keep, reader.filtered),
  };
  return {
    byKey,
    settings: rest,
    isFiltered,
    notForest,
    siteIndexHeader: reader.siteIndexHeader,
    warnings: reader.warnings,
  };
}
