// What the reader says of an inventory: one note of what it took the table for and did, and then its doubts.
import { fold } from "../../shared/names.js";
import { count, figure, quote } from "../../shared/text.js";
import { groupBy } from "../../shared/values.js";
import type { Layout } from "../table/layout.js";
import type { Settings } from "../table/options.js";
import type { Source } from "../table/source.js";
import { FIA } from "./fia.js";
import { FVS_INPUT } from "./fvs.js";
import type { Group } from "./groups.js";
import { isKnown } from "./kind.js";
import type { Plan } from "./plan.js";
import type { Stands } from "./stands.js";
import type { TreeReader } from "./trees.js";

export interface Outcome {
  readonly source: Source;
  readonly layout: Layout;
  readonly plan: Plan;
  readonly settings: Settings;
  readonly reader: TreeReader;
  readonly groups: readonly Group[];
  readonly stands?: Stands;
}

const headersOf = ({ layout }: Outcome, columns: readonly number[]): string =>
  columns.map((at) => quote(layout.names[at] || at + 1)).join(", ");

const range = (values: readonly number[]): string => {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  return low === high ? figure(low) : `${figure(low)} to ${figure(high)}`;
};

const were = (n: number, noun: string): string => `${count(n, noun)} ${n === 1 ? "was" : "were"}`;

/** What a table was taken for: "a cruise tally". */
export function titleOfPlan({ species, isTally, kind }: Plan): string {
  return species.length > 0 ? "a stand table" : isTally && !isKnown(kind) ? "a cruise tally" : kind.title;
}

/** None for a plain tree list to which nothing was done. */
export function noteOf(outcome: Outcome, name: string): string[] {
  const { plan, reader, groups, stands, settings } = outcome;
  const { notLiving, unmeasured, notForest } = reader.skipped;
  const empty = groups.filter(({ numbers }) => numbers.length === 0).length;
  const stocked = groups.filter(({ numbers }) => numbers.length > 0);
  const varies = (key: number): boolean => groups.some(({ texts }) => texts[key] !== groups[0].texts[key]);
  const keys = plan.keys.filter(({ at }, i) => varies(i) && ![...plan.facts.values()].includes(at)).map(({ at }) => at);
  const deeds = [
    plan.species.length > 0 && `The columns ${headersOf(outcome, plan.species)} were taken for species.`,
    reader.expansion && stocked.length > 0 && `Counts were expanded for ${reader.expansion}.`,
    stocked.some(({ plots }) => plots > 1) &&
      `${groups.length === 1 ? "The" : "Each"} block is the mean of ${range(stocked.map(({ plots }) => plots))} sample plots.`,
    plan.kind === FVS_INPUT && !plan.isTally && "With no design, its counts were taken as trees per acre.",
    reader.used.share && "Trees were divided by their condition's share of the plot.",
    notLiving > 0 && `${were(notLiving, "row")} skipped as not living.`,
    unmeasured > 0 && `${were(unmeasured, "row")} skipped for having no dbh or no number of trees.`,
    notForest > 0 && `${were(notForest, "row")} skipped as not on forest land.`,
    !!stands?.notForest && `${were(stands.notForest, "condition")} skipped as not forest.`,
    (reader.filter.ofTrees.length > 0 || reader.groups.choosesTrees) &&
      "The option keep chose among trees, so a plot with none of them counts as zero.",
    empty > 0 && `${were(empty, "block")} kept as one row with 0 trees, so that means count empty land.`,
  ].filter((deed) => typeof deed === "string");
  const isRegrouped = !settings.by && keys.some((at) => at !== plan.nameAt);
  if (deeds.length === 0 && !isRegrouped && !isKnown(plan.kind)) return [];
  const records = count(
    stocked.reduce((sum, { numbers }) => sum + numbers.length, 0),
    "tree record",
  );
  const apart = keys.length > 0 ? `, by ${headersOf(outcome, keys)}` : "";
  return [
    [
      `${name} was read as ${titleOfPlan(plan)}: ${records} in ${count(groups.length, "block")}${apart}.`,
      ...deeds,
    ].join(" "),
  ];
}

export function inventoryDoubts(outcome: Outcome): string[] {
  const { source, layout, plan, settings, reader, groups } = outcome;
  const { spell } = settings;
  const { roles, unknownStatus, keys } = reader;
  const { orphans, scattered } = reader.groups;
  const trees = reader.columns.indexOf(roles.index("trees"));
  const ownSamples = plan.samples.filter((at) => !keys.columns.includes(at));
  const isPlain = !isKnown(plan.kind);
  const isAveraged =
    isPlain && !plan.isTally && !settings.cruise && trees >= 0 && groups.some(({ samples }) => samples.size > 1);
  const variants = [...new Set(groups.flatMap(({ facts }) => facts.variant?.toUpperCase() ?? []))];
  const status = plan.status && layout.names[plan.status.at];
  const unknown = [...unknownStatus].slice(0, 5);
  const condition = plan.keys.findIndex(({ at }) => fold(layout.names[at]) === "condid");
  const isShared = plan.kind === FIA && !reader.used.share && groups.some(({ texts }) => Number(texts[condition]) > 1);
  const unplaced = ownSamples.length > 0 && groups.find(({ samples }) => samples.size > 1 && samples.has(""));
  const spellings = groupBy(groups, ({ name }) => name?.toLowerCase());
  const twin = groups.find(({ name }) => name !== spellings.get(name?.toLowerCase())![0].name);
  const withoutSpecies = roles.index("species") < 0 && isKnown(plan.kind);
  return [
    ...reader.groups.doubts,
    orphans.length > 0 &&
      `${source.name}, ${orphans}: the trees of these stands were skipped, since the table of stands lacks them.`,
    reader.used.assumedDesign &&
      "Where Basal_Area_Factor, Inv_Plot_Size or Brk_DBH is blank, it was taken as in the Southern variant: 40, 300 and 5.",
    variants.length > 1 &&
      `The stands are for several FVS variants: ${variants.join(", ")}. For one alone, give ${spell("keep", { Variant: variants.includes("SN") ? "SN" : variants[0] })}.`,
    unknown.length > 0 &&
      !reader.filter.all.some(({ at }) => at === plan.status?.at) &&
      `${source.name}: ${quote(status)} has ${unknown.map(quote).join(", ")}, and those trees were taken to be alive. If some are ` +
        `not, name the living, like ${spell("keep", { [status!]: unknown[0] })}.`,
    reader.groups.choosesTrees &&
      !reader.filter.keptLaterRow &&
      reader.filter.refusedBlank &&
      "The option keep matched only the first row of each plot, and skipped the rows that are blank in its column. If the " +
        "value is the plot's, fill it in on every row.",
    unplaced &&
      `${source.name}, row ${unplaced.row}: the block's first rows are blank in ${headersOf(outcome, ownSamples)}, and were counted as a sample plot of their own.`,
    twin &&
      `${source.name}, row ${twin.row}: ${quote(twin.name)} differs from another name only in its capitals, and is a block of its own.`,
    isAveraged &&
      ownSamples.length > 0 &&
      `Each row's trees were taken to be for its own sample plot. If they already count for the whole stand, give ` +
        `${spell("columns", Object.fromEntries(ownSamples.map((at) => [layout.names[at], null])))}.`,
    trees < 0 &&
      roles.index("trees") >= 0 &&
      (ownSamples.length > 0 || !isPlain || !!settings.cruise) &&
      `${source.name} gives no number of trees. If each row is a tallied tree, give the design, like ${spell("cruise", { baf: 10 })} ` +
        `or ${spell("cruise", { plotArea: 0.1 })}.`,
    isShared &&
      "Some plots have several conditions, and the table lacks their shares, so each block's trees are spread over the whole " +
        "plot and its density is too low. Read the folder or database that also holds COND.",
    !!plan.kind.isExpanded &&
      plan.keys.some(({ divides }, i) => divides && groups.some(({ texts }) => texts[i] !== groups[0].texts[i])) &&
      "The blocks that by makes each hold a part of a plot's trees. They add up to the plot, and none has its density.",
    withoutSpecies && `The model has no species, so it takes every tree for its own. To read one species, use keep.`,
    isPlain &&
      settings.by === undefined &&
      plan.keys.length === 1 &&
      ownSamples.length === 0 &&
      scattered.length > 0 &&
      `${source.name}, ${scattered}: ${headersOf(outcome, keys.columns)} comes back to an earlier value, and those rows joined the ` +
        `earlier block. If they are another plot, name all that tells plots apart, like ${spell("by", ["stand", "plot"])}.`,
    keys.unnamed.length > 0 &&
      `${source.name}, ${keys.unnamed}: ${headersOf(outcome, [plan.nameAt])} is blank, and was taken to be as in the row above.`,
  ].filter((doubt) => typeof doubt === "string");
}
