// Runs valued at every rotation age, as a table and a chart.
import { GystError } from "../../engine/errors.js";
import { checkOptions } from "../../engine/options.js";
import { roundDecimal } from "../../shared/decimal.js";
import type { Description } from "../../shared/description.js";
import { count } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { curvesFigure } from "../charts/curves.js";
import { chartOptions } from "../charts/options.js";
import type { Figure } from "../charts/style.js";
import { plainUnit, resultColumn } from "../columns.js";
import { numberColumn } from "../plot/plot.js";
import { levelsOf, sheetColumns, type ResultTable } from "../result-table.js";
import { requireWhole } from "../runs/gaps.js";
import { modelsOf, nameOf, studyOf, varying, type Scenario, type Study } from "../runs/series.js";
import { mapTrajectories, standColumns } from "../runs/trajectory.js";
import { requireLikeUnits, share } from "../shared-columns.js";
import { bestOf, rotationsOf } from "./rotations.js";
import { ECONOMICS_OPTIONS, termsOf } from "./terms.js";

export interface Appraised {
  /** A row for each run and rotation age. Its last column marks the run's best. */
  readonly sheet: ResultTable;
  readonly factorCount: number;
  readonly runCount: number;
  /** The index of the best row of all. */
  readonly top: number;
  readonly summary: string;
  readonly models: string;
  readonly warnings: readonly string[];
  figure(): Figure;
}

/** Warnings for the runs that pass a test, naming the first few. */
function warnOf({ series, factors }: Study, test: (index: number) => boolean, text: string): string[] {
  const found = series.filter((_, i) => test(i));
  if (found.length === 0 || series.length === 1) return found.map(() => text[0].toUpperCase() + text.slice(1));
  const names = found.slice(0, 3).map((one) => nameOf(one, varying(series, factors)));
  return [`In ${count(found.length, "run")} (${names.join("; ")}${found.length > 3 ? "; and others" : ""}), ${text}`];
}

export const ECONOMICS: Description = {
  parameters: "(scenarios, options)",
  about: "Net present value, land expectation value and equivalent annual income at each rotation age.",
  example: `economics(planted.grow({ to: { age: 35 } }), {
  prices: { pulpwood: 10, chipNSaw: 18, sawtimber: 28 },
  costs: { 0: 300, annual: 8 },
  rate: 0.05,
})`,
  takes: [{}, { options: ECONOMICS_OPTIONS }],
  gives: "appraisal",
};

const EXAMPLE = "economics(grown, { prices: { volume: 30 }, costs: { 0: 300, annual: 8 }, rate: 0.05 })";

export function appraise(scenarios: readonly Scenario[], given: unknown): Appraised {
  const known = checkOptions(given, ECONOMICS_OPTIONS, EXAMPLE);
  const missing = ["prices", "rate"].find((name) => !(name in known));
  if (missing) throw new GystError(`economics needs the option ${missing}. Write it like ${EXAMPLE}.`);
  const options = chartOptions(known);
  const states = scenarios.map(({ state }) => state);
  for (const state of states) standColumns(state, "economics");
  const allTerms = new Map(states.map((state) => [state, termsOf(state, known)]));
  const { age, rate } = allTerms.get(states[0])!;
  requireLikeUnits(share(states, (state) => allTerms.get(state)!.age));
  const [product] = Object.keys(known.prices as object).map((name) =>
    requireLikeUnits(share(states, (state) => numberColumn(state, "stand", name))),
  );

  const study = studyOf(scenarios);
  const { series, factors } = study;
  const runs = series.map(({ run }) => run);
  const warnings = new Set([...allTerms.values()].flatMap((terms) => terms.warnings));
  const rotations = mapTrajectories(
    runs,
    (trajectory, i) => {
      const terms = allTerms.get(runs[i].state)!;
      if (terms.removals.size + terms.treatments.length > 0) requireWhole(trajectory, runs[i], "economics", warnings);
      return rotationsOf(trajectory, runs[i], terms);
    },
    (state) => allTerms.get(state)!,
  );
  if (rotations.every(({ length }) => length === 0)) {
    throw new GystError(
      `economics found no row with an age above 0 and a value for ${Object.keys(known.prices as object).join(" or ")}. Initialize or grow the rows first.`,
    );
  }
  const bests = rotations.map(bestOf);
  const atEnd = (at: 0 | -1) => (i: number) => rotations[i].length > 1 && bests[i] === rotations[i].at(at);

  const area = /\/(ac|ha)\b/.exec(plainUnit(product.get(states[0])!.unit ?? ""))?.[1];
  const [unit, yearly] = area ? [[`(per ${area})`], [`(per ${area}/yr)`]] : [[], ["(per yr)"]];
  const money = (key: string, ...lines: string[]): Column => resultColumn(key, lines, 2);
  const rotationAge = resultColumn("age", ["Rotation", "Age", ...(age.unit ? [`(${age.unit})`] : [])], age.decimals);
  const columns = sheetColumns(factors, [
    rotationAge,
    money("harvestRevenue", "Harvest", "Revenue", ...unit),
    money("thinningRevenue", "Thinning", "Revenue", ...unit),
    money("npv", "NPV", ...unit),
    money("lev", "LEV", ...unit),
    money("eai", "EAI", ...yearly),
    resultColumn("best", ["Best"]),
  ]);
  const flat = series.flatMap((one, i) =>
    rotations[i].map((rotation) => ({ ...rotation, one, best: rotation === bests[i] })),
  );
  const rows = flat.map((r) => [
    ...levelsOf(r.one, factors),
    r.age,
    r.harvestRevenue,
    r.thinningRevenue,
    r.npv,
    r.lev,
    r.eai,
    r.best,
  ]);

  const [measure, name] =
    rate === 0 ? (["eai", "Equivalent annual income"] as const) : (["lev", "Land expectation value"] as const);
  const percent = `${roundDecimal(rate * 100, 4)}%`;
  const top = bestOf(flat)!;
  const winner = [
    nameOf(top.one, varying(series, factors)),
    `cut at age ${top.age}${age.unit && plainUnit(age.unit) !== "yr" ? ` ${age.unit}` : ""}`,
  ];
  const indexes = new Map(series.map((one, i) => [one, i]));
  return {
    sheet: { columns, rows },
    factorCount: factors.length,
    runCount: series.length,
    top: flat.indexOf(top),
    summary: `Highest ${name.toLowerCase()} at ${percent}: ${winner.filter(Boolean).join(", ")}`,
    models: modelsOf(study),
    warnings: [
      ...warnings,
      ...warnOf(study, (i) => rotations[i].length === 0, "there is no yield to value at any age."),
      ...warnOf(study, atEnd(-1), "the best age is the last one grown, so a later one may be better."),
      ...warnOf(study, atEnd(0), "the best age is the first one with a yield, so an earlier one may be better."),
    ],
    figure: () =>
      curvesFigure({
        ...options,
        title: options.title ?? `${name} at ${percent}`,
        study,
        x: rotationAge.label,
        ys: [columns.findLast(({ key }) => key === measure)!.label],
        best: "the best rotation",
        curvesOf: (some) =>
          some.map((one) => {
            const i = indexes.get(one)!;
            return rotations[i].map((r) => ({ x: r.age, ys: [roundDecimal(r[measure]!, 2)], best: r === bests[i] }));
          }),
      }),
  };
}
