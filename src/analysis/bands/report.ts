// The table of bands, and what is said about them.
import { withoutUnit } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import { count, figure } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";
import { spread } from "../charts/style.js";
import { mainColumn } from "../columns.js";
import { listOf, tableOf, type Exhibit, type Field, type Report } from "../report.js";
import { range, resultColumn } from "../result-table.js";
import { factorTable } from "../runs/factor-table.js";
import { modelsOf, nameOf, type Study } from "../runs/series.js";
import { bandsFigure, type Band } from "./figure.js";
import { TOLERATED_LOSS, type RunDraws } from "./run-draws.js";
import type { Sources } from "./sources.js";

export interface RunBands extends Band, Pick<RunDraws, "counts" | "strays" | "blanks" | "refusals" | "warnings"> {
  /** From the baseline, at the ages that both have. The baseline itself has none. */
  readonly differences?: Band["values"];
}

export interface Findings {
  readonly study: Study;
  readonly runs: readonly RunBands[];
  readonly clock: Column;
  readonly columns: readonly Column[];
  /** Whether the columns were asked for. */
  readonly named: boolean;
  readonly sources: readonly Sources[];
  readonly baseline: string;
  readonly draws: number;
  readonly level: number;
  /** Of the way that the stands were selected and are grown. */
  readonly warnings: readonly string[];
}

export const WHY_STRAYS =
  "What is drawn changes the ages that the model starts at or steps through. Start from a measured stand, or try the values with vary.";

const SHOWN_AGES = 7;
const MOST_SHOWN = 4;

type Place = readonly [run: RunBands, step: number];

function bandFields(columns: readonly Column[], kind: "" | "Difference"): Field<Place>[] {
  return columns.flatMap((column, c) =>
    [1, 0, 2].map((quantile): Field<Place> => {
      const part = ["Low", "", "High"][quantile];
      const label = [column.label, kind, part].filter(Boolean).join(" ");
      const decimals = Math.max(column.decimals, 1);
      const described = { ...column, key: column.key + kind + part, label, type: "float" as const, decimals };
      return [described, ([run, step]) => (kind ? run.differences : run.values)?.[c][step][quantile]];
    }),
  );
}

function refusalsOf({ runs, draws, study }: Findings): { notes: string[]; warnings: string[] } {
  const refusals = runs.flatMap((run) => run.refusals);
  if (refusals.length === 0) return { notes: [], warnings: [] };
  const worst = runs.reduce((most, run) => (run.refusals.length > most.refusals.length ? run : most));
  const [[cause]] = [...groupBy(refusals, (text) => text)].sort((a, b) => b[1].length - a[1].length);
  const whose =
    runs.length > 1
      ? `, the most being ${figure(worst.refusals.length)} for ${nameOf(worst.series, study.factors)}`
      : "";
  const text =
    `The model refused ${figure(refusals.length)} of ${count(draws * runs.length, "draw")}${whose}. The bands are of the rest, and ` +
    `the column draws counts those at each age. The commonest cause: ${cause}`;
  return worst.refusals.length > TOLERATED_LOSS * draws
    ? { notes: [], warnings: [text] }
    : { notes: [text], warnings: [] };
}

/** What is said of the draws that lack a value at some ages, although the model did not refuse them. */
function gapsOf({ runs, columns, clock, draws }: Findings): { notes: string[]; warnings: string[] } {
  const said = { notes: [] as string[], warnings: [] as string[] };
  const say = (lacking: (run: RunBands) => readonly number[], what: string, why: string): void => {
    const gaps = runs.flatMap((run) =>
      lacking(run).flatMap((lost, step) => (lost > 0 ? { lost, age: run.ages[step] } : [])),
    );
    if (gaps.length === 0) return;
    const large = gaps.filter(({ lost }) => lost > TOLERATED_LOSS * draws);
    const ages = (large.length > 0 ? large : gaps).map(({ age }) => age).sort((a, b) => a - b);
    const span = [...new Set([ages[0], ages.at(-1)])].join(" to ");
    const most = gaps.reduce((largest, { lost }) => Math.max(largest, lost), 0);
    const text = `At ${withoutUnit(clock.label).toLowerCase()} ${span}, up to ${figure(most)} of ${count(draws, "draw")} ${what}.`;
    if (large.length === 0) said.notes.push(`${text} The bands are of the rest.`);
    else said.warnings.push(`${text} A band of the rest would mislead, so it is blank. ${why}`);
  };
  say(({ strays }) => strays, "have no row", WHY_STRAYS);
  columns.forEach(({ label }, c) =>
    say(
      ({ blanks }) => blanks[c],
      `have no ${withoutUnit(label)}`,
      "The model gives it for only some stands: follow another column there.",
    ),
  );
  return said;
}

export function reportOf(findings: Findings): Report {
  const { study, runs, clock, columns, named, sources, baseline, draws, level } = findings;
  const places = runs.flatMap((run) => run.ages.map((_, step): Place => [run, step]));
  const hasDifferences = runs.some(({ differences }) => differences);
  const leading: Field<Place>[] = [
    [clock, ([run, step]) => run.ages[step]],
    [resultColumn("draws", ["Draws"], 0), ([run, step]) => run.counts[step]],
  ];
  const fields = [...leading, ...bandFields(columns, ""), ...(hasDifferences ? bandFields(columns, "Difference") : [])];
  const table = factorTable(study, tableOf(places, fields), (row) => places[row][0].series);

  const roles = rolesOf(study.series[0].run.state.model, "stand");
  const erring = columns.filter(({ key }) => sources.every(({ residual }) => residual?.keys.includes(key)));
  const usual = erring.length > 0 ? erring : [roles.column("basalArea"), mainColumn(roles, columns, "product")];
  const main = new Map(
    [...columns.entries()].filter(([, column]) => named || usual.includes(column)).slice(0, MOST_SHOWN),
  );
  const percent = `${+(100 * level).toPrecision(10)}%`;
  const texts = [...new Set(sources.flatMap((own) => own.texts))];
  const isPrediction = [...main.values()].every((column) => erring.includes(column));
  const meaning =
    erring.length === 0
      ? "These are not prediction bands: they leave out the model's own error, so real stands will often lie outside them. The option residual adds it."
      : `Those of ${listOf(erring.map(({ key }) => key))} are prediction bands, meant to hold ${percent} of real stands.` +
        (erring.length < columns.length
          ? " The other columns have no error of their own, so their bands are too narrow for that."
          : "");

  const exhibitOf = (heading: string, offset: number, shown: (place: Place) => boolean): Exhibit => {
    const first = table.firstResult + leading.length + offset;
    const own = [...main.keys()].flatMap((c) => range(first + 3 * c, 3));
    const shownAs = (column: Column, at: number): Column => {
      const original = columns[Math.floor((at - first) / 3)];
      if (!own.includes(at)) return column;
      const part = (at - first) % 3;
      return {
        ...original,
        decimals: original.shownDecimals ?? Math.min(original.decimals, 2),
        ...(part > 0 && { lines: [part === 1 ? "Low" : "High"], label: "", unit: undefined }),
      };
    };
    const naming = [...table.naming, table.firstResult];
    const rows = [...places.keys()].filter((row) => shown(places[row]));
    return {
      table: { ...table, columns: table.columns.map(shownAs) },
      section: { heading, rows, naming, columns: [...naming, ...own], signed: offset > 0 },
    };
  };
  const isLast = ([{ ages }, step]: Place): boolean => step === ages.length - 1;
  const widths = runs.flatMap(({ values }) => values.map((own) => own.at(-1)![2] - own.at(-1)![0]));
  const isFlat = widths.includes(0) && !widths.some((width) => width > 0);
  const [refusals, gaps] = [refusalsOf(findings), gapsOf(findings)];
  return {
    table,
    verdict: [`Medians and ${percent} bands of ${count(draws, "draw")}, allowing for ${listOf(texts)}.`, meaning],
    exhibits: () => [
      exhibitOf("Medians and bands", 0, (place) =>
        runs.length > 3 ? isLast(place) : spread([...place[0].ages.keys()], SHOWN_AGES).includes(place[1]),
      ),
      ...(hasDifferences
        ? [
            exhibitOf(
              `Differences from ${baseline}, draw by draw`,
              3 * columns.length,
              (place) => isLast(place) && !!place[0].differences,
            ),
          ]
        : []),
    ],
    notes: [
      ...(hasDifferences && erring.length > 0
        ? [
            "Every run has the same residual errors, so a difference does not allow for error in the effect of a treatment.",
          ]
        : []),
      ...refusals.notes,
      ...gaps.notes,
    ],
    warnings: [
      ...new Set(findings.warnings),
      ...refusals.warnings,
      ...gaps.warnings,
      ...new Set(runs.flatMap(({ warnings }) => warnings)),
      ...(isFlat
        ? [
            `The bands have no width at the end: what was drawn does not change ${listOf(columns.map(({ label }) => withoutUnit(label)))}.`,
          ]
        : []),
    ],
    figure: () =>
      bandsFigure(study, runs, clock, main, {
        title: `Medians and ${percent} ${isPrediction ? "prediction " : ""}bands`,
        notes: [
          `${modelsOf(study)}. ${count(draws, "draw")} of:`,
          ...texts,
          ...(isPrediction ? [] : ["Not a prediction band, unless the model's own error is listed for the column."]),
        ],
      }),
  };
}
