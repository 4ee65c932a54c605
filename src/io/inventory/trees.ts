// One pass over an inventory's table of trees, which sorts the living ones into blocks and expands them.
import { GystError } from "../../engine/errors.js";
import { requireHeap } from "../../engine/limits.js";
import type { SessionState } from "../../engine/session/state.js";
import { isBlankText } from "../../shared/marks.js";
import { fold, withoutUnit } from "../../shared/names.js";
import { rolesOf, type Roles } from "../../shared/roles.js";
import type { Cell, Column, Role } from "../../shared/types.js";
import { conversionFactor, systemOf, type UnitSystem } from "../../shared/units.js";
import { baseAgeCheck } from "../table/base-age.js";
import { Body } from "../table/body.js";
import { fieldsOf, statedUnit } from "../table/fields.js";
import { nothingKept, type KeptValues } from "../table/keep.js";
import type { Layout } from "../table/layout.js";
import type { Cruise, Settings } from "../table/options.js";
import { isEmpty, placeOf, textOf, type RawRow, type Source } from "../table/source.js";
import { Sums } from "../table/sums.js";
import { ValueReader, type Field } from "../table/values.js";
import { DESIGN_FACTS, Expansion, hasDesign } from "./cruise.js";
import { FactReader, fieldOfKind, idOf, rounded, WORKING_DECIMALS } from "./facts.js";
import { conditionShare, FIA } from "./fia.js";
import { InventoryFilter, passes } from "./filter.js";
import { FVS_DESIGN, FVS_INPUT } from "./fvs.js";
import { Groups, KEPT, REFUSED, type Group } from "./groups.js";
import { RowKeys } from "./keys.js";
import { isKnown, type Fact, type Facts } from "./kind.js";
import type { Plan } from "./plan.js";
import { keyOfTexts, type Stands } from "./stands.js";

const NO_TREE = /^(?:none|notrees?|notally|empty|nt|0)$/;

/** The system of a table's design. A labelled dbh in another system than the model's leaves that in doubt. */
function systemFor(
  roles: Roles,
  source: Source,
  layout: Layout,
  plan: Plan,
  { units, cruise, spell }: Settings,
): UnitSystem {
  const own = systemOf(roles.column("dbh")?.unit ?? "") ?? "us";
  const dbhAt = layout.targets.indexOf(roles.index("dbh"));
  const stated = systemOf(statedUnit(roles.columns, layout, dbhAt, roles.index("dbh")) ?? "") ?? own;
  const isBare = ([fact, at]: [Fact, number]): boolean =>
    fact !== "plots" && fact in DESIGN_FACTS && !systemOf(statedUnit([], layout, at) ?? "");
  if (units || stated === own || !plan.isTally || !(hasDesign(cruise) || [...plan.facts].some(isBare)))
    return units ?? own;
  throw new GystError(
    `${source.name}: the dbh has ${stated === "us" ? "US" : stated} units, but the prism factor or plot area states none. ` +
      `Give ${spell("units", "metric")} or ${spell("units", "us")}.`,
  );
}

export class TreeReader {
  readonly roles: Roles;
  readonly groups: Groups;
  readonly filter: InventoryFilter;
  readonly expansion?: Expansion;
  /** The model's column for each of a stored row's cells. */
  readonly columns: number[];
  readonly keys: RowKeys;
  readonly skipped = { notLiving: 0, unmeasured: 0, notForest: 0 };
  readonly unknownStatus = new Set<string>();
  /** Whether any tree was expanded by its condition's share, or with the design that FVS assumes. */
  readonly used = { share: false, assumedDesign: false };
  private readonly fields: Field[];
  private readonly amounts: Field[];
  private readonly notes: string[];
  private readonly facts: FactReader;
  private readonly values: ValueReader;
  private readonly samples: RowKeys;
  private readonly body: Body;
  private readonly cells: Cell[];
  private readonly at: Record<"dbh" | "trees" | "species" | "height" | "name", number>;
  private readonly checkBaseAge?: (row: RawRow) => void;
  private readonly sums?: Sums;
  private readonly designs = new WeakMap<Facts, Cruise>();
  private readonly statuses = new Map<unknown, boolean>();
  private readonly splitsAtGaps: boolean;
  private readonly assumesDesign: boolean;
  /** One tree per acre, in the model's unit. */
  private readonly perAcre: number;
  private stored = 0;
  private group: Group | undefined;
  private sample = "";
  private gaps = 0;
  private isAfterGap = true;
  private kept = 0;
  private rowNumber = 0;
  private readonly place = (): string => placeOf(this.source, this.rowNumber);

  constructor(
    state: SessionState,
    private readonly source: Source,
    private readonly layout: Layout,
    private readonly plan: Plan,
    settings: Settings,
    private readonly stands?: Stands,
  ) {
    const roles = (this.roles = rolesOf(state.model, state.active));
    const trees = roles.index("trees");
    // The number of trees is rounded and checked only once it has been expanded and averaged.
    const working = roles.columns.map((column, at): Column =>
      at === trees
        ? {
            ...column,
            type: "float",
            decimals: WORKING_DECIMALS,
            usual: undefined,
            ...(plan.isTally && { unit: undefined }),
          }
        : column,
    );
    const wide = layout.targets.map((_, at) => (plan.species.includes(at) ? trees : -1));
    const [own, species] = [layout.targets, wide].map((targets) =>
      fieldsOf(state, source, { ...layout, targets }, settings, working),
    );
    this.fields = own.fields
      .filter(({ at }) => !stands || at !== plan.nameAt)
      .map((field) => (isKnown(plan.kind) || field.target === trees ? fieldOfKind(field, plan.kind, roles) : field));
    this.amounts = species.fields.map(rounded);
    this.notes = [...own.notes, ...species.notes];
    const added = [
      plan.species.length > 0 ? roles.index("species") : -1,
      plan.isTally || plan.species.length > 0 ? trees : -1,
    ];
    this.columns = [...new Set([...this.fields.map(({ target }) => target), ...added.filter((column) => column >= 0)])];
    this.cells = this.columns.map(() => null);
    const cellOf = (role: Role): number => this.columns.indexOf(roles.index(role));
    this.at = {
      dbh: cellOf("dbh"),
      trees: cellOf("trees"),
      species: cellOf("species"),
      height: cellOf("height"),
      name: this.fields.findIndex(({ at }) => at === plan.nameAt),
    };

    const system = systemFor(roles, source, layout, plan, settings);
    this.expansion = plan.isTally ? new Expansion(roles, system, settings) : undefined;
    this.facts = new FactReader(source, layout, plan.facts, system);
    this.values = new ValueReader(
      source,
      [...this.fields, ...this.amounts, ...this.facts.fields],
      layout.top,
      settings,
    );
    this.keys = new RowKeys(
      layout.names,
      plan.keys.map(({ at }) => at),
      plan,
      this.values,
    );
    this.samples = new RowKeys(layout.names, plan.samples, { visits: [], nameAt: -1 }, this.values);
    this.groups = new Groups(source.name, plan, settings, stands);
    this.filter = new InventoryFilter(state, source, layout, plan, settings);
    this.body = new Body(source, layout, settings, plan.nameAt);
    this.checkBaseAge = baseAgeCheck(state, source, layout, settings);
    this.sums = source.kind === "file" && !isKnown(plan.kind) ? new Sums(this.fields.length) : undefined;
    const hasOwnSamples = plan.samples.some((at) => !this.keys.columns.includes(at));
    const isUnkeyed = settings.by === undefined && !hasOwnSamples && (source.kind !== "file" || plan.keys.length === 0);
    this.splitsAtGaps = !stands && (settings.by === false || isUnkeyed);
    this.perAcre = conversionFactor("trees/ac", roles.column("trees")?.unit ?? "") ?? 1;
    this.assumesDesign =
      plan.kind === FVS_INPUT && !hasDesign(settings.cruise) && (!!stands || !plan.facts.has("plotArea"));
  }

  /** Reads every row, and gives the blocks. */
  read(): Group[] {
    const { filter, plan } = this;
    this.body.each((row, empty) => (empty ? void (this.isAfterGap = true) : this.add(row)));
    if (this.kept === 0 && filter.all.length > 0) throw nothingKept(this.source.name, filter.all);
    this.groups.lostPlots = filter.ofPlots.some(({ at }) => plan.samples.includes(at));
    return this.groups.finish(filter.ofPlots.length > 0, filter.open.length > 0);
  }

  warnings(): string[] {
    return [
      this.notes,
      this.layout.warnings,
      this.source.warnings?.() ?? [],
      this.body.warnings(),
      this.values.warnings(),
    ].flat();
  }

  private add(row: RawRow): void {
    const { filter, cells, fields } = this;
    this.rowNumber = row.number;
    const group = this.groupOf(row);
    if (!group) return;
    if (this.facts.fields.length > 0) group.facts = this.facts.read(this.values, row, group.facts);
    if ((group.facts.landUse ?? 1) !== 1) return void this.skipped.notForest++;
    const before = group.samples.get(this.sample) ?? 0;
    const isKept = filter.admits(row, group, before === 0);
    const fate = before | (isKept ? KEPT : REFUSED);
    if (fate !== before) group.samples.set(this.sample, fate);
    if (this.at.name >= 0) this.noteName(group, row);
    if (!isKept || !passes(filter.ofTrees, row)) return this.skip(group, row);
    this.kept++;
    if (!this.isAlive(row)) {
      this.skipped.notLiving++;
      return this.skip(group, row);
    }
    this.checkBaseAge?.(row);
    for (let i = 0; i < cells.length; i++) cells[i] = i < fields.length ? this.values.read(row, fields[i]) : null;
    if (this.sums?.isTotal(cells.slice(0, fields.length))) return this.body.noteTotal(row);
    if (this.amounts.length === 0 && !this.isTree()) return this.skip(group, row);
    if (this.amounts.length === 0) return this.store(group);
    const stored = group.numbers.length;
    for (const field of this.amounts) {
      cells[this.at.trees] = this.values.read(row, field);
      cells[this.at.species] = withoutUnit(field.column.label);
      if (cells[this.at.trees]) this.store(group);
    }
    if (group.numbers.length === stored) this.skip(group, row);
  }

  private groupOf(row: RawRow): Group | undefined {
    const { keys, samples, filter } = this;
    const startsAnew = this.isAfterGap && (this.splitsAtGaps || this.gaps === 0);
    this.isAfterGap = false;
    if (startsAnew) this.gaps++;
    const changed = keys.read(row) || startsAnew;
    if (changed && !samples.columns.every((at) => keys.columns.includes(at))) samples.forget();
    if (samples.read(row) || changed) {
      this.sample = keyOfTexts(samples.texts);
      const textAt = (at: number): string =>
        keys.texts[keys.columns.indexOf(at)] ?? samples.texts[samples.columns.indexOf(at)];
      // A date's key is only its year, and either may be what keep names.
      const isKept = (test: KeptValues): boolean =>
        test.passes(textAt(test.at)) || test.passes(row.cells[test.at] ?? textAt(test.at));
      if (!filter.ofPlots.every(isKept)) this.group = undefined;
      else if (changed || !this.group) this.group = this.groups.find(keys.texts, this.gaps, row.number);
    }
    return this.group;
  }

  private noteName(group: Group, row: RawRow): void {
    const { nameAt } = this.plan;
    const name =
      this.keys.texts[this.keys.columns.indexOf(nameAt)] ?? textOf(this.values.read(row, this.fields[this.at.name]));
    if (name === "" || name === group.name) return;
    if (group.name === undefined) group.name = name;
    else if (group.name !== null && idOf(name) !== idOf(group.name)) group.name = null;
  }

  private isAlive({ cells }: RawRow): boolean {
    const { status } = this.plan;
    if (!status) return true;
    const cell = cells[status.at];
    let isAlive = this.statuses.get(cell);
    if (isAlive === undefined) {
      const text = textOf(cell);
      isAlive = text === "" || isBlankText(text) || status.read(text);
      if (isAlive === undefined) this.unknownStatus.add(text);
      this.statuses.set(cell, (isAlive ??= true));
    }
    return isAlive;
  }

  /** Whether the row's cells are a tree's. A row with no size, number or species only shows that its plot was visited. */
  private isTree(): boolean {
    const { cells, at } = this;
    const number = (index: number): number | undefined =>
      index < 0 ? undefined : ((cells[index] as number | null) ?? NaN);
    const hasSpecies = (): boolean => !!cells[at.species] && !NO_TREE.test(fold(String(cells[at.species])));
    if (at.dbh >= 0 && !cells[at.dbh] && !cells[at.trees] && !cells[at.height] && !hasSpecies()) return false;
    if (this.plan.kind.counts?.(number(at.dbh), number(at.trees)) ?? true) return true;
    this.skipped.unmeasured++;
    return false;
  }

  /** A row that gives no tree may still be the one that gives the plot's values. */
  private skip(group: Group, row: RawRow): void {
    for (const field of this.stands ? [] : this.fields) {
      const isTreeAge =
        this.plan.kind === FVS_INPUT &&
        this.roles.of(field.target) === "age" &&
        !isEmpty(row.cells[this.fields[this.at.dbh]?.at]);
      if (!this.roles.belongsToPlot(field.target) || group.values.has(field.target) || isTreeAge) continue;
      const cell = this.values.read(row, field);
      if (cell !== null && field.at !== this.plan.nameAt) group.values.set(field.target, cell);
      if (cell !== null && this.roles.of(field.target) === "siteIndex") this.checkBaseAge?.(row);
    }
  }

  private store(group: Group): void {
    const { cells, at, plan, expansion } = this;
    const given = cells[at.trees] as number | null;
    if (expansion) {
      const tallied = given === null || (given === 0 && plan.kind === FVS_INPUT) ? 1 : given;
      cells[at.trees] =
        tallied * expansion.factor(this.designOf(group.facts), (cells[at.dbh] as number | null) ?? NaN, this.place);
    } else if (plan.kind === FIA && given) {
      const share = conditionShare(group.facts, given / this.perAcre);
      this.used.share ||= share !== undefined;
      cells[at.trees] = given / (share ?? 1);
    }
    for (const cell of cells) group.cells.push(cell);
    group.numbers.push(this.rowNumber);
    if (++this.stored % 2 ** 16 === 0)
      requireHeap(2 ** 27, this.source.name, "Read a part of it with the option keep.");
  }

  private designOf(facts: Facts): Cruise {
    let design = this.designs.get(facts);
    if (!design) {
      const isBlank = (fact: keyof typeof FVS_DESIGN): boolean => facts[fact] === undefined;
      // A stand whose trees are all under the limit needs no prism.
      this.used.assumedDesign ||=
        this.assumesDesign &&
        (isBlank("smallBelow") || isBlank("smallPlotsPerArea") || (isBlank("baf") && facts.smallBelow! < 999));
      design = this.expansion!.designOf(this.assumesDesign ? { ...FVS_DESIGN, ...facts } : facts);
      this.designs.set(facts, design);
    }
    return design;
  }
}
