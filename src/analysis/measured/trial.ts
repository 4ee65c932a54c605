// A model set against measurements: what validate and fit both start from.
import { createHash } from "node:crypto";
import { textAt } from "../../engine/store/texts.js";
import { GystError } from "../../engine/errors.js";
import type { Model } from "../../engine/model/model.js";
import { checkOptions } from "../../engine/options.js";
import { requireColumn } from "../../engine/session/cells.js";
import { asCode, READ_OPTIONS, settingsOf, type ReadOptions, type Spelling } from "../../io/table/options.js";
import { isName, MEASURE, YES_OR_NO, type Options, type Shape } from "../../shared/description.js";
import { findColumn } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import { count, quote } from "../../shared/text.js";
import { VIEWS, type Cell, type ViewName } from "../../shared/types.js";
import { groupBy, isRecord } from "../../shared/values.js";
import { namesOf } from "../columns.js";
import { listOf } from "../report.js";
import { countYearsFromStart } from "./calendar.js";
import { forgottenTreatments } from "./history.js";
import { addsTrees } from "./new-trees.js";
import { firstOf, pairsOf, STARTS, type Pair, type Skipped, type Start } from "./pairs.js";
import { clockOf, projectPairs, type Projected } from "./project.js";
import type { Quantity } from "./quantity.js";
import { carrySettings } from "./settings.js";
import { standQuantities } from "./stand-quantities.js";
import { readMeasured, type MeasuredTable } from "./table.js";
import { treeQuantities } from "./tree-quantities.js";
import { visitsOf } from "./visits.js";

export interface TrialOptions {
  columns?: string | readonly string[];
  from?: Start;
  plot?: string | readonly string[];
  ingrowth?: boolean;
  view?: ViewName;
  read?: Omit<ReadOptions, "by">;
}

export const HEADERS: Shape = {
  accepts: [
    (value) => [value].flat().length > 0 && [value].flat().every(isName),
    "a header in quotes, or a list of them",
  ],
};

/** `plot` tells plots apart here, and visits are told apart by their time. */
const READING = Object.fromEntries(Object.entries(READ_OPTIONS).filter(([name]) => name !== "by")) as Options;

export const TRIAL_OPTIONS: Options<TrialOptions> = {
  columns: {
    about: "The columns to score. Default: all that were measured and that the model projects.",
    ...MEASURE,
    flag: { name: "score", value: "COL", repeats: true, about: "A column to score, if not all" },
  },
  from: {
    about: 'Where each projection starts: the "previous" visit, the "first", or "all" earlier ones.',
    choices: STARTS,
    default: "previous",
    flag: { value: "VISIT", about: "Start from the previous visit, the first, or all earlier ones" },
  },
  plot: {
    about: "The column, or columns, that name each plot, where their headers do not show it.",
    ...HEADERS,
    flag: { value: "HEAD", repeats: true, about: "The column that names each plot" },
  },
  ingrowth: {
    about: "false leaves ingrowth in the measured totals of stands, although columns like ingrowthTrees give it.",
    ...YES_OR_NO,
  },
  view: {
    about: "What the rows are, where their headers do not show it.",
    choices: VIEWS,
    flag: { value: "VIEW", about: "What the rows are: stand, distribution or tree" },
  },
  read: {
    about: 'How to read the measurements, as for read: { sheet: "Plots", columns: { G: "basalArea" } }.',
    options: READING,
    accepts: [isRecord, 'the options of read, like { sheet: "Plots" }'],
  },
};

/** A quantity, with the items that have both an observed and a projected value. */
export interface Scored extends Quantity {
  readonly predicted: Float64Array;
  readonly items: Int32Array;
}

export interface Trial {
  readonly model: Model;
  readonly table: MeasuredTable;
  readonly time: "age" | "year";
  /** The unit of the pairs' lengths. */
  readonly unit: string;
  /** The pairs that the model was given, and those that it then projected. */
  readonly pairs: readonly Pair[];
  readonly kept: readonly number[];
  readonly skipped: readonly Skipped[];
  readonly projected: Projected;
  readonly scored: readonly Scored[];
  /** Whether the totals of a list of trees are of the starting cohort alone. */
  readonly ofCohort: boolean;
  readonly warnings: readonly string[];
}

export interface TrialRequest extends TrialOptions {
  readonly by?: string | readonly string[];
  /** A good call, for messages. */
  readonly example: string;
  readonly spell?: Spelling;
}

const underRead: Spelling = (name, value) =>
  name === "by" ? `{ plot: ${JSON.stringify(value)} }` : `{ read: ${asCode(name, value)} }`;

/** One sentence for each cause, with the first few plots. */
function skippedText(skipped: readonly Skipped[], total: number, time: string): string[] {
  return [...groupBy(skipped, ({ cause }) => cause)].map(([cause, some]) => {
    const named = some
      .slice(0, 4)
      .map(({ pair }) => `${firstOf(pair).plot} from ${time} ${+firstOf(pair).time.toFixed(2)}`);
    return `Skipped ${some.length} of ${count(total, "pair")} (plot ${named.join(", ")}${some.length > 4 ? " and more" : ""}). ${cause}`;
  });
}

function named(model: Model, table: MeasuredTable, quantities: readonly Quantity[], name: string): Quantity {
  const columns = quantities.map(({ column }) => column);
  const all = [...(model.views[table.view] ?? []), ...(model.views.stand ?? [])];
  const own = [...new Map([...columns, ...all].map((column) => [column.key, column])).values()];
  const { key } = columns[findColumn(columns, name)] ?? own[requireColumn(own, name, model.name)];
  const found = quantities.find(({ column }) => column.key === key);
  if (found) return found;
  const others = columns.length > 0 ? ` It has ${listOf(columns.map((column) => column.key))}.` : "";
  throw new GystError(`${table.name} has no measurements of ${quote(key)} that can be scored.${others}`);
}

function cautions(
  { model, table, pairs, kept, projected, scored, ofCohort }: Omit<Trial, "warnings">,
  keepsIngrowth: boolean,
): string[] {
  const trees = scored.find(({ column }) => column.key === (rolesOf(model, "stand").column("trees")?.key ?? "trees"));
  const rises = ({ start, observed, predicted, items }: Scored): number =>
    items.filter((i) => observed[i] > start[i] * 1.001 && predicted[i] <= start[i] * 1.001).length;
  const risen = trees && !trees.ingrowth && !keepsIngrowth && !table.trees ? rises(trees) : 0;
  const interpolated = kept.filter((pair) => projected.shares[pair] !== 1).length;
  const subtracted = table.view === "stand" && scored.some(({ ingrowth }) => ingrowth);
  const regrown =
    subtracted && trees ? trees.items.filter((i) => trees.predicted[i] > trees.start[i] * 1.001).length : 0;
  const halved =
    table.cuts.length === 0 && trees
      ? trees.items.filter((i) => trees.observed[i] < 0.6 * trees.predicted[i]).length
      : 0;
  const twins = kept.filter((pair) => firstOf(pairs[pair]).afterCut).length;
  const remedy =
    table.view === "stand"
      ? "Add columns like ingrowthTrees and ingrowthBasalArea"
      : "Add a column that numbers the trees";
  return [
    risen > 0 &&
      `The number of trees rises in ${count(risen, "pair")}, and the model's does not. Ingrowth there counts against the model. ${remedy} to leave it out.`,
    regrown > 0 &&
      `The model's number of trees rises in ${count(regrown, "pair")}, so it has ingrowth of its own, but ingrowth was subtracted from the measurements. Give ingrowth: false to keep it in both.`,
    !!table.trees &&
      !ofCohort &&
      `${model.name} adds trees or classes as it grows, so the starting trees cannot be picked out. The totals are of all the trees, ingrowth included, whether or not the model has any.`,
    interpolated > 0 &&
      `The model's step cannot be set, and it passed the later visit in ${count(interpolated, "pair")}. Their values are interpolated along a straight line.`,
    subtracted &&
      kept.some((pair) => pairs[pair].visits.length > 2) &&
      "Over several intervals, ingrowth was subtracted as it was when first counted. Its later growth and deaths remain in the measurements.",
    halved > 0 &&
      `In ${count(halved, "pair")}, fewer than 60% of the projected trees were found. If they were cut, mark the later visit in a column called cut.`,
    table.view === "stand" &&
      table.cuts.length === 0 &&
      twins > Math.max(1, 0.8 * kept.length) &&
      'Nearly every visit has two rows, which were taken for the stand before and after a cut. If they are two plots, name the columns that tell them apart, like plot: ["site", "plot"].',
  ].filter((warning) => warning !== false);
}

/** Reads the measurements, pairs them and projects them. `adapt` gives the model to project with, once the columns are known. */
export function trialOf(
  given: Model,
  measured: unknown,
  request: TrialRequest,
  adapt?: (scored: readonly Quantity[], view: ViewName) => Model,
): Trial {
  if (given.code.kind === "missing") throw new GystError(given.code.reason);
  const reading = checkOptions(request.read, READING, 'read({ sheet: "Plots" })');
  const settings = settingsOf(reading, READ_OPTIONS, "read", request.spell ?? underRead);
  const [plot, by] = [namesOf("plot", request.plot), namesOf("by", request.by)];
  const table = readMeasured(given, measured, { settings, view: request.view, plot, by }, request.example);
  const { years, unit } = clockOf(given, table);
  const visits = visitsOf(table, years);
  countYearsFromStart(given, table, visits);
  const blanks = carrySettings(table, visits);
  const { pairs, skipped } = pairsOf(table, visits, request.from ?? "previous");
  const total = pairs.length + skipped.length;
  const names = namesOf("columns", request.columns);
  const quantitiesOf = (ofCohort: boolean): Quantity[] => {
    const all =
      table.view === "stand"
        ? standQuantities(given, table, pairs, request.ingrowth !== false)
        : treeQuantities(given, table, pairs, ofCohort);
    const usual = all.some((quantity) => quantity.usual) ? all.filter((quantity) => quantity.usual) : all;
    return names ? [...new Set(names.map((name) => named(given, table, all, name)))] : usual;
  };
  let wanted = quantitiesOf(!!table.trees);

  const model = adapt?.(wanted, table.view) ?? given;
  const projected = projectPairs(model, table, pairs);
  for (const [pair, cause] of projected.causes) skipped.push({ pair: pairs[pair], cause });
  const kept = [...pairs.keys()].filter((pair) => !projected.causes.has(pair));
  const left = skippedText(skipped, total, visits.time);
  if (kept.length === 0)
    throw new GystError(`No pair of ${table.name.replace(/^The /, "the ")} could be projected. ${left.join(" ")}`);

  // Only the projection shows whether the model has ingrowth, which the measurements must then keep too.
  const ofCohort = !!table.trees && !addsTrees(rolesOf(model, table.view), pairs, projected);
  if (table.trees && !ofCohort) wanted = quantitiesOf(false);
  const scored = wanted.flatMap((quantity): Scored[] => {
    const predicted = quantity.predict(projected);
    const items = quantity.pairs.map((_, i) => i).filter((i) => Number.isFinite(quantity.observed[i] + predicted[i]));
    if (items.length > 0 || !names) return items.length > 0 ? [{ ...quantity, predicted, items }] : [];
    const reason = quantity.observed.some(Number.isFinite)
      ? `${model.name} leaves it blank when it grows`
      : "no later visit has it";
    throw new GystError(`${quote(quantity.column.key)} cannot be scored, because ${reason}.`);
  });
  if (scored.length === 0) {
    const keys = model.views[table.view]!.filter(({ projectable }) => projectable).map(({ key }) => key);
    throw new GystError(
      `${table.name} has no later measurement of anything that ${model.name} projects: ${keys.join(", ")}.`,
    );
  }
  const trial = { model, table, time: visits.time, unit, pairs, kept, skipped, projected, scored, ofCohort };
  return {
    ...trial,
    warnings: [
      ...table.warnings,
      ...blanks,
      ...left,
      ...projected.warnings,
      ...forgottenTreatments(model.name, table, visits, pairs, kept),
      ...cautions(trial, request.ingrowth === false),
    ],
  };
}

/** "104 pairs of visits to 35 plots". */
export function extentOf({ pairs, kept }: Pick<Trial, "pairs" | "kept">): string {
  return `${count(kept.length, "pair")} of visits to ${count(new Set(kept.map((pair) => pairs[pair].plot)).size, "plot")}`;
}

/** SHA-256 of the measurements as they were read, so that it does not depend on the kind of file that held them. */
export function dataHashOf({ lines, filled, plots, years, trees, roles }: MeasuredTable): string {
  const hash = createHash("sha256");
  const columns = filled.toSorted((a, b) => a - b);
  const cellAt = (line: number, column: number): Cell => {
    const value = lines.cells[line * lines.width + column];
    return roles.columns[column].type === "char" && value > 0 ? textAt(lines.texts, value) : value;
  };
  hash.update(columns.map((column) => roles.columns[column].key).join());
  for (let line = 0; line < lines.length; line++) {
    hash.update(
      JSON.stringify([plots[line], years[line], trees?.[line], ...columns.map((column) => cellAt(line, column))]),
    );
  }
  return hash.digest("hex");
}
