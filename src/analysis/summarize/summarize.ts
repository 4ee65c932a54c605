// Stand and stock tables, yield tables and tract means.
import { GystError } from "../../engine/errors.js";
import { checkOptions } from "../../engine/options.js";
import { requireColumn } from "../../engine/session/cells.js";
import { REGIME } from "../../engine/session/labels.js";
import { standsAt, type StandList } from "../../engine/session/stand-list.js";
import { columnIndex, requireSelection, viewPhrase, type SessionState } from "../../engine/session/state.js";
import { overlaps } from "../../engine/store/ranges.js";
import { filledPositions } from "../../engine/store/view.js";
import { MEASURE, TEXT, type Description, type Options } from "../../shared/description.js";
import { findColumn, fold } from "../../shared/names.js";
import { count, figure, quote } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { areaOf } from "../../shared/units.js";
import { isRecord } from "../../shared/values.js";
import { CHART_OPTIONS, chartOptions, type ChartOptions } from "../charts/options.js";
import { measureNamed, namesOf } from "../columns.js";
import { range, resultColumn, type Analysis, type ResultTable, type Section } from "../result-table.js";
import { Cautions } from "../runs/cautions.js";
import { regimeOfRun } from "../runs/runs.js";
import { modelsOf, studyOf, type Study } from "../runs/series.js";
import { summaryAnswer } from "./answer.js";
import { summaryFigure } from "./chart.js";
import { tableOf } from "./estimates.js";
import { factorKey, samplePlotOf, samplesOf, weightOf, type PlotKey, type Visit } from "./samples.js";
import { classOf, columnFor, tallyOf, type Group, type RowKey } from "./tally.js";

export interface SummarizeOptions extends Omit<ChartOptions, "kind"> {
  by?: string | readonly string[];
  classes?: Record<string, number>;
  area?: number;
  plot?: string;
}

const isPositive = (value: unknown): boolean => Number.isFinite(value) && (value as number) > 0;
const { title, width, height } = CHART_OPTIONS;

const SUMMARIZE_OPTIONS: Options<SummarizeOptions> = {
  by: { about: 'The columns to group by, such as ["species"] or ["age"].', column: "any" },
  classes: {
    about: "Columns to group into classes, with the width of a class: { dbh: 2 }.",
    byColumn: "measure",
    accepts: [
      (value) => isRecord(value) && Object.values(value).every(isPositive),
      "a width above 0 for each column, like { dbh: 2 }",
    ],
  },
  area: {
    about: "The tract's area, in the model's own unit, to add totals.",
    accepts: [isPositive, "acres or hectares, above 0"],
  },
  plot: { about: "The column to chart.", ...MEASURE, ...TEXT },
  title,
  width,
  height,
};

export const SUMMARIZE: Description = {
  parameters: "(options?)",
  about:
    "Trees, basal area and products per unit area, as the mean over the selected stands or plots, with standard " +
    "errors: a stand and stock table, or a yield table.",
  example:
    'planted.toTree().summarize({ classes: { dbh: 2 } })\nplanted.grow({ for: 10 }).history().summarize({ by: ["age"] })',
  takes: [{ options: SUMMARIZE_OPTIONS }],
  gives: "result",
};

function keysOf(
  state: SessionState,
  study: Study,
  { by, classes = {} }: SummarizeOptions,
): { plot: PlotKey[]; row: RowKey[] } {
  const { selected } = study.series[0].run;
  const { roles } = selected;
  const [plot, row] = [[] as PlotKey[], [] as RowKey[]];
  const widths = new Map<number, number>();
  for (const [name, size] of Object.entries(classes)) {
    const { column, factor } = measureNamed(state, state.active, name);
    widths.set(roles.columns.indexOf(column), size * factor);
  }
  const indexes = new Set<number>();
  for (const name of (Array.isArray(by) && by.length === 0 ? [] : namesOf("by", by)) ?? []) {
    const factor = study.listed.find(({ column, kind }) => kind !== "stand" && fold(column.key) === fold(name));
    const index = findColumn(roles.columns, name);
    if (factor && (index < 0 || roles.of(index) === "treatment")) plot.push(factorKey(factor));
    else if (fold(name) === REGIME)
      plot.push({ column: resultColumn(REGIME, ["Regime"]), valueOf: ({ series }) => regimeOfRun(series.run) });
    else indexes.add(columnIndex(state, name));
  }
  for (const index of new Set([...indexes, ...widths.keys()])) {
    if (selected.noun === "block" && !roles.belongsToPlot(index)) row.push({ index, width: widths.get(index) });
    else
      plot.push({
        column: roles.columns[index],
        valueOf: ({ unit }) => classOf(selected.cellOf(unit, index), widths.get(index)),
      });
  }
  return { plot, row };
}

/** A filter leaves out the plots that have none of what it asks for, and the mean of the rest is then too high. */
function filterWarnings(state: SessionState, selected: StandList): string[] {
  const { view, positions } = selected;
  if (!range(0, selected.count).some((unit) => selected.isPart(unit))) return [];
  const all = standsAt(state, filledPositions(view));
  const name = selected.roles.index("name");
  const named = new Set(range(0, selected.count).map((unit) => selected.cellOf(unit, name)));
  const left = range(0, all.count)
    .filter((unit) => !overlaps(positions, all.start(unit), all.end(unit)))
    .map((unit) => all.cellOf(unit, name));
  const others = new Set(left.filter((other) => !named.has(other))).size;
  if (others === 0) return [];
  return [
    `Only some trees are selected, and ${count(others, "plot")} with none of them is not in the means. To count it as zero, select whole plots and group them with by.`,
  ];
}

/** A table of several ages has all its rows selected once it is read, and all of them may have been grown by mistake. */
function startWarnings(visits: readonly Visit[]): string[] {
  const joined = visits.find(({ isJoined }) => isJoined);
  if (!joined) return [];
  return [
    `Several rows of ${quote(joined.series.run.name)}, at different ages, were grown. They are taken for one stand, and are not ` +
      "averaged. Grow only each stand's last row or, if they are different plots, give each a name of its own.",
  ];
}

function shareWarnings(visits: readonly Visit[]): string[] {
  const lacking = new Set(visits.filter(({ recorded }) => recorded?.[3] === undefined).map(({ plot }) => plot)).size;
  if (lacking === 0) return [];
  return [`The share of the plot is not known for ${count(lacking, "block")}, so each has the weight of a whole plot.`];
}

export function summarize(state: SessionState, given: unknown): Analysis {
  const options = checkOptions(given, SUMMARIZE_OPTIONS, 'summarize({ by: ["species"], classes: { dbh: 2 } })');
  if (requireSelection(state).length === 0)
    throw new GystError(`There is nothing to summarize: ${viewPhrase(state)} has no rows yet.`);
  const study = studyOf([{ state }]);
  const { selected } = study.series[0].run;
  const { roles } = selected;
  const asked = keysOf(state, study, options);
  const { keys, samples } = samplesOf(state, study, asked.plot);
  const tally = tallyOf(state, selected, asked.row);
  if (!tally.groups.some((groups) => groups.some(({ amounts }) => amounts.some(Number.isFinite)))) {
    throw new GystError(
      `There is nothing to summarize: no selected row of ${viewPhrase(state)} has trees, basal area or a product. Initialize the rows first.`,
    );
  }
  const plotKeys = keys.map(({ column }) => column);
  const rowKeys = asked.row.map(({ index }) => roles.columns[index]);
  const table = tableOf(state, [...plotKeys, ...rowKeys], samples, tally, options.area);

  const plotsIn = (visits: readonly Visit[]): number => new Set(visits.map(samplePlotOf)).size;
  const visits = samples.flatMap((sample) => sample.visits);
  const plots = plotsIn(visits);
  const weighted = samples.some((sample) => new Set(sample.visits.map(weightOf)).size > 1);
  const noun = selected.noun === "row" ? "stand" : "plot";
  const area = areaOf(tally.columns[0].unit ?? "");
  const per = area ? `Per ${area === "ac" ? "acre" : "hectare"}` : "Per unit area";
  const mean =
    plots === 1
      ? per
      : `${per}, as the mean of ${samples.every((sample) => plotsIn(sample.visits) === plots) ? count(plots, noun) : `the ${noun}s in each row`}`;
  const heading = weighted ? `${mean}, with each condition weighted by its share of its plot` : mean;
  const whole = (groups: readonly Group[]): Group[] => [
    { levels: [], amounts: tally.columns.map((_, at) => groups.reduce((sum, { amounts }) => sum + amounts[at], 0)) },
  ];
  const together = tableOf(state, plotKeys, samples, { ...tally, groups: tally.groups.map(whole) }, options.area);
  const isError = ({ key }: Column): boolean =>
    key === "plots" || tally.columns.some((column) => key === `${column.key}Error`);
  const isTotal = ({ key }: Column): boolean => tally.columns.some((column) => key === `${column.key}Total`);
  const isMean = (column: Column): boolean => !isError(column) && !isTotal(column);
  const sectionOf = (own: ResultTable, words: string, test: (column: Column) => boolean): Section[] => {
    const naming = range(0, keys.length + (own === table ? rowKeys.length : 0));
    const results = range(naming.length, own.columns.length - naming.length).filter((at) => test(own.columns[at]));
    const shown = {
      table: own,
      heading: words,
      rows: range(0, own.length),
      naming,
      columns: [...naming, ...results],
    };
    return results.length > 0 ? [shown] : [];
  };
  const sections = [
    { ...sectionOf(table, heading, isMean)[0], note: modelsOf(study) },
    ...(rowKeys.length > 0 ? sectionOf(together, "All groups together", isMean) : []),
    ...sectionOf(together, "Standard errors of the means", isError),
    ...sectionOf(
      together,
      `Totals for ${figure(options.area ?? 0)} ${area === "ha" ? "hectares" : area ? "acres" : "units of area"}`,
      isTotal,
    ),
  ];

  const classes = asked.row.findIndex(({ width }) => width !== undefined);
  const time = plotKeys.findLastIndex(({ key }) =>
    ["elapsed", roles.column("age")?.key, roles.column("year")?.key].includes(key),
  );
  const results = table.columns.slice(keys.length + rowKeys.length);
  const product = tally.columns.find(
    (column) => column !== columnFor(state, "trees") && column !== columnFor(state, "basalArea"),
  );
  const usual = [classes < 0 && time >= 0 && product, classes < 0 && columnFor(state, "basalArea")].map((column) =>
    results.find(({ key }) => column && key === column.key),
  );
  const y =
    options.plot === undefined
      ? (usual.find(Boolean) ?? results[0])
      : results[requireColumn(results, options.plot, "the summary")];
  const missing = tally.columns.filter(
    ({ key }, at) =>
      !results.some((own) => own.key === key) &&
      tally.groups.some((groups) => groups.some(({ amounts }) => Number.isFinite(amounts[at]))),
  );
  const hasBlanks = range(0, table.length).some((row) =>
    tally.columns.some(
      ({ key }) =>
        table.cell(
          row,
          table.columns.findLastIndex((own) => own.key === key),
        ) === null,
    ),
  );
  return {
    table,
    sections,
    warnings: [
      ...tally.warnings,
      ...filterWarnings(state, selected),
      ...startWarnings(visits),
      ...(weighted ? shareWarnings(visits) : []),
      ...new Cautions(study).checkEnds().warnings(),
      ...(missing.length > 0 && plots > 1
        ? [`There is no mean of ${missing.map(({ key }) => key).join(", ")}, because some ${noun}s have no value.`]
        : []),
      ...(hasBlanks && plots > 1 ? [`A mean is blank where any of its ${noun}s has no value.`] : []),
    ],
    answer: () =>
      summaryAnswer({
        together,
        table,
        sampleKeys: keys.length,
        groupKeys: rowKeys.length,
        amounts: tally.columns,
        basis: /the mean of .*/.exec(heading)?.[0].replace("each row", "each group"),
      }),
    figure: () =>
      summaryFigure({
        ...chartOptions(options),
        table,
        sampleKeys: keys.length,
        keys: keys.length + rowKeys.length,
        time,
        classes: classes < 0 ? -1 : keys.length + classes,
        y: table.columns.indexOf(y),
        note: `${heading}. ${modelsOf(study)}`,
      }),
  };
}
