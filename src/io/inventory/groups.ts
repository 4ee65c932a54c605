// An inventory's blocks: which rows share one, how many sample plots each is the mean of, and what each is called.
import { GystError } from "../../engine/errors.js";
import { requireHeap } from "../../engine/limits.js";
import { count } from "../../shared/text.js";
import type { Cell } from "../../shared/types.js";
import type { Settings } from "../table/options.js";
import { RowList } from "../table/source.js";
import { idOf } from "./facts.js";
import type { Stand } from "./kind.js";
import type { Plan } from "./plan.js";
import { keyOfTexts, type ListedStand, type Stands } from "./stands.js";

/** What `keep` made of a sample plot's rows. A plot with some of each shows that `keep` chooses trees, not plots. */
export const [KEPT, REFUSED] = [1, 2];

export interface Group extends Stand {
  /** The value of each key. */
  readonly texts: readonly string[];
  /** How many empty rows have ended a block before it. */
  readonly gaps: number;
  /** The sample plots that its rows name. */
  readonly samples: Map<string, number>;
  /** Its trees' cells, row after row, and the table's number for each row. */
  readonly cells: Cell[];
  readonly numbers: number[];
  /** Its name before any is told apart; null if its rows have several. */
  name: string | null | undefined;
  /** The sample plots that it is the mean of, empty ones included. */
  plots: number;
  /** For a plot that has no row at all, a plot of its stand. */
  like?: Group;
}

/** One stand at one visit. */
interface Site {
  readonly listed?: ListedStand;
  groups: Group[];
}

export class Groups {
  private readonly sites = new Map<string, Site>();
  private readonly byKey = new Map<string, Group>();
  private order: Group[] = [];
  /** Rows of a stand that the table of stands lacks. */
  readonly orphans = new RowList();
  readonly scattered = new RowList();
  readonly doubts = new Set<string>();
  /** `keep` left out some sample plots, so that a stated number of plots no longer holds. */
  lostPlots = false;
  /** `keep` took some rows of a plot and left others. */
  choosesTrees = false;

  constructor(
    private readonly name: string,
    private readonly plan: Plan,
    private readonly settings: Settings,
    private readonly stands?: Stands,
  ) {
    for (const [key, listed] of stands?.byKey ?? []) if (listed) this.sites.set(key, { listed, groups: [] });
  }

  /** The block of a row with these keys. None if its stand is left out. */
  find(texts: readonly string[], gaps: number, row: number): Group | undefined {
    const key = `${keyOfTexts(texts)}\0${gaps}`;
    const known = this.byKey.get(key);
    if (known) this.scattered.add(row);
    if (known) return known;
    const siteKey = keyOfTexts(texts.filter((_, i) => !this.plan.keys[i].divides)) + (this.stands ? "" : `\0${gaps}`);
    if (!this.stands && !this.sites.has(siteKey)) this.sites.set(siteKey, { groups: [] });
    const site = this.sites.get(siteKey);
    if (!site && !this.stands!.byKey.has(siteKey)) this.orphans.add(row);
    if (!site) return undefined;
    const group = this.add(site, [...texts], gaps, row);
    this.byKey.set(key, group);
    return group;
  }

  /** The blocks in order. `isPartial`: `keep` tested columns that a stand with no trees has no value for. */
  finish(isPartial: boolean, hasOpenTests: boolean): Group[] {
    this.choosesTrees = this.order.some(({ samples }) => [...samples.values()].includes(KEPT | REFUSED));
    const { choosesTrees } = this;
    for (const site of this.sites.values()) {
      if (site.groups.length === 0 && !isPartial && (choosesTrees || !hasOpenTests))
        this.add(site, site.listed!.texts, 0, site.listed!.row).samples.set("", KEPT);
      const fates = site.groups.flatMap(({ samples }) => [...samples.values()]);
      this.lostPlots ||= !choosesTrees && fates.includes(KEPT) && fates.includes(REFUSED);
      for (const { samples } of choosesTrees ? [] : site.groups) {
        for (const [id, fate] of samples) if (fate === REFUSED) samples.delete(id);
      }
      site.groups = site.groups.filter(({ samples }) => samples.size > 0);
    }
    this.order = this.order.filter(({ samples }) => samples.size > 0);
    const isPerPlot = this.isPerPlot();
    for (const site of this.sites.values()) if (site.groups.length > 0) this.countPlots(site, isPerPlot);
    const groups = this.stands ? [...this.sites.values()].flatMap((site) => site.groups) : this.order;
    this.tellApart(groups);
    return groups;
  }

  private add(site: Site, texts: readonly string[], gaps: number, row: number): Group {
    const { listed } = site;
    const group: Group = {
      texts,
      gaps,
      values: new Map(listed?.values),
      // A field sheet may give its design once for all of a stand's plots.
      facts: listed?.facts ?? site.groups.at(-1)?.facts ?? {},
      growthColumn: listed?.growthColumn,
      table: this.name,
      row,
      samples: new Map(),
      cells: [],
      numbers: [],
      name: listed && (this.plan.kind.nameOf?.(listed.facts) ?? listed.texts[0]),
      plots: 1,
    };
    site.groups.push(group);
    this.order.push(group);
    return group;
  }

  /** Whether each block is one of a stand's sample plots. A column of plots may instead hold the names of stands. */
  private isPerPlot(): boolean {
    const { samples, keys } = this.plan;
    const dividing = keys.filter(({ divides }) => divides).map(({ at }) => at);
    if (!samples.some((at) => dividing.includes(at))) return false;
    if (this.order.some((group) => group.samples.size > 1)) return false;
    const isNumbered =
      (this.order.length > 1 || this.lostPlots) && this.order.every(({ name }) => /\d/.test(name ?? ""));
    return (
      !!this.settings.by ||
      isNumbered ||
      keys.some(({ at, divides }) => !divides && at !== this.plan.nameAt && !this.plan.visits.includes(at))
    );
  }

  private countPlots(site: Site, isPerPlot: boolean): void {
    const { groups } = site;
    const given = this.settings.cruise?.plots;
    const hasOwnSamples = this.plan.samples.some((at) => at !== this.plan.nameAt);
    const isRecounted = this.lostPlots && (isPerPlot || hasOwnSamples);
    const statedFor = (group: Group): number | undefined => given ?? ((!isRecounted && group.facts.plots) || undefined);
    if (isRecounted && given && !isPerPlot) {
      this.doubts.add(
        `The option keep leaves some sample plots out, and the ${given} of cruise were taken to be those that remain.`,
      );
    }
    const all = new Set(groups.flatMap(({ samples }) => [...samples.keys()]));
    const sharePlots = groups.reduce((sum, { samples }) => sum + samples.size, 0) > all.size;
    const isDivided = !!this.settings.by && groups.length > 1 && !sharePlots;
    for (const group of groups) {
      const seen = isPerPlot || sharePlots || isDivided ? all.size : group.samples.size;
      const stated = statedFor(group) ?? seen;
      if (stated < seen) {
        const text = `${this.name}, row ${group.row}: the stand's rows name ${count(seen, "plot")}, but`;
        if (given) throw new GystError(`${text} cruise says ${stated}. Count every plot or point, empty ones too.`);
        if (this.doubts.size === 0)
          this.doubts.add(`${text} the table says ${stated}, which was used. Check the number of plots.`);
      }
      group.plots = isPerPlot || isDivided ? group.samples.size : stated;
      if (isDivided && !isPerPlot && stated > seen) {
        this.doubts.add(
          `${this.name}: plots that have no rows belong to none of the blocks that by makes, and were not counted.`,
        );
      }
    }
    const last = groups.at(-1)!;
    const missing = isPerPlot && !isRecounted ? (statedFor(last) ?? 0) - all.size : 0;
    requireHeap(missing * 1000, `${count(missing, "empty plot")}`, "Check the number of plots.");
    for (let i = 1; i <= missing; i++) {
      const texts = last.texts.map((text, key) => (this.plan.keys[key].divides ? `empty ${i}` : text));
      const empty = this.add(site, texts, last.gaps, last.row);
      empty.name ??= texts[this.plan.keys.findIndex(({ at }) => at === this.plan.nameAt)] ?? last.name;
      empty.like = last;
    }
  }

  /** Adds to the names the fewest keys that make them differ. Every block gets the same ones. */
  private tellApart(groups: readonly Group[]): void {
    const { keys, nameAt } = this.plan;
    const own = keys.findIndex(({ at }) => at === nameAt);
    const isNamed = groups.every(({ name }) => name !== null);
    const shown = keys.map(({ divides }, i) => (isNamed ? i === own : divides));
    const nameOf = ({ name, texts }: Group): string => {
      let whole = isNamed && own < 0 ? (name ?? "") : "";
      keys.forEach(({ joint }, i) => {
        if (shown[i] && texts[i])
          whole += (whole ? joint : joint.replace(/^./, "")) + (i === own ? (name ?? texts[i]) : idOf(texts[i]));
      });
      return whole;
    };
    const distinct = (): number => new Set(groups.map((group) => `${group.gaps}\0${nameOf(group)}`)).size;
    let most = distinct();
    for (const i of keys.keys()) {
      if (most === groups.length || shown[i]) continue;
      shown[i] = true;
      const now = distinct();
      shown[i] = now > most;
      most = Math.max(most, now);
    }
    const names = groups.map(nameOf);
    groups.forEach((group, i) => (group.name = names[i] || null));
  }
}
