// How wrong a model is on remeasured plots.
import type { Model } from "../../engine/model/model.js";
import { PARAMETER_VALUES, withParameters } from "../../engine/model/parameters.js";
import { checkOptions } from "../../engine/options.js";
import type { Spelling } from "../../io/table/options.js";
import { defaultsOf, PATH, type Description, type Options } from "../../shared/description.js";
import { dataHashOf, HEADERS, TRIAL_OPTIONS, trialOf, type Trial, type TrialOptions } from "../measured/trial.js";
import { exhibit, type Exhibit, type Report } from "../report.js";
import type { ResultTable } from "../result-table.js";
import { SEED } from "../statistics/random.js";
import { Accuracy } from "./accuracy.js";
import { errorsFigure } from "./figures.js";
import { byColumn, byLength } from "./groups.js";
import { pairsTable, scoresTable, skippedTable, treesTable, type Scores } from "./tables.js";
import { cautionsOf, notesOf, verdictOf } from "./verdict.js";

export interface ValidateOptions extends TrialOptions {
  by?: string | readonly string[];
  tolerance?: number;
  parameters?: Readonly<Record<string, number>>;
  seed?: number;
}

export const VALIDATE_OPTIONS: Options<ValidateOptions> = {
  ...TRIAL_OPTIONS,
  by: {
    about: "A column of the measurements, or several, to give the statistics by.",
    ...HEADERS,
    flag: { value: "HEAD", repeats: true, about: "A column to give the statistics by" },
  },
  tolerance: {
    about: "The bias that would not matter, in percent of the observed mean. A number under 1 is a share: 0.05 is 5%.",
    accepts: [(value) => typeof value === "number" && value > 0 && value <= 100, "a percentage, like 10"],
    default: 10,
    flag: { value: "PERCENT", about: "The bias that would not matter" },
  },
  parameters: {
    about: "Values for the model's parameters, as in session.",
    ...PARAMETER_VALUES,
    flag: { name: "parameter", value: "NAME=V", repeats: true, about: "A value for one of the model's parameters" },
  },
  seed: { ...SEED, flag: { value: "N", about: "Starts the random draws of the intervals" } },
};

/** Invented plots, for the examples in help. */
export const MEASURED_EXAMPLE = `const measured = [
  { plot: "A", siteIndex: 24, age: 30, basalArea: 9.1 }, { plot: "A", age: 42, basalArea: 12.3 },
  { plot: "B", siteIndex: 28, age: 30, basalArea: 12.0 }, { plot: "B", age: 54, basalArea: 17.6 },
  { plot: "C", siteIndex: 31, age: 36, basalArea: 15.2 }, { plot: "C", age: 48, basalArea: 18.9 },
]`;

export const VALIDATE: Description = {
  parameters: "(model, measured, options?)",
  about:
    "How wrong a model is on remeasured plots: its bias and RMSE, beside those of assuming no change. Give a file or a " +
    "list with a row for each plot and visit, or for each tree and visit.",
  example: `${MEASURED_EXAMPLE}\nvalidate("eucalyptus", measured)`,
  takes: [{ text: "model" }, PATH, { options: VALIDATE_OPTIONS }],
  gives: "result",
};

export const VALIDATION_TABLES = ["rows", "groups", "pairs", "trees", "skipped"] as const;

export interface Validated extends Report {
  readonly trial: Trial;
  tableNamed(name: (typeof VALIDATION_TABLES)[number]): ResultTable;
}

const EXAMPLE = 'validate("loblolly", "plots.csv", { by: "region" })';

const MAIN = "column unit n plots meanObserved bias biasPercent biasLow biasHigh rmse rmsePercent noChangeRmse skill";
const TESTS = "column smallestTolerance equivalence slope slopeError slopeEquivalence efficiency growthEfficiency";
const GROUPED = "column group n plots meanObserved bias biasPercent biasError rmse noChangeRmse skill";

export function validateModel(given: Model, measured: unknown, chosen: unknown, spell?: Spelling): Validated {
  const options = { ...defaultsOf(VALIDATE_OPTIONS), ...checkOptions(chosen, VALIDATE_OPTIONS, EXAMPLE) };
  const trial = trialOf(withParameters(given, options.parameters), measured, { ...options, example: EXAMPLE, spell });
  const { model, scored, table, unit } = trial;
  const tolerance = options.tolerance! < 1 ? +(100 * options.tolerance!).toPrecision(12) : options.tolerance!;
  const settings = { tolerance, seed: options.seed! };
  const plots = new Int32Array(trial.pairs.map(({ plot }) => plot));
  const accuracies = scored.map((quantity) => new Accuracy(quantity, quantity.items, plots, settings));
  const main = scoresTable(accuracies.map((accuracy) => ({ accuracy })));

  let known: Scores[][] | undefined;
  /** By length, and then by each column that was named. */
  const groupings = (): Scores[][] =>
    (known ??= [undefined, ...table.groups].map((header) =>
      scored.flatMap((quantity) =>
        (header === undefined ? byLength(trial, quantity) : byColumn(trial, quantity, header)).map(
          ({ items, ...group }) => ({
            ...group,
            accuracy: new Accuracy(quantity, items, plots, settings),
          }),
        ),
      ),
    ));
  const exhibits = (): Exhibit[] => [
    exhibit(main, MAIN.split(" "), "Accuracy"),
    exhibit(main, TESTS.split(" "), "Equivalence", 3, `Means within ${tolerance}%, and a slope within 0.25 of 1`),
    ...groupings().flatMap((scores, i) => {
      const [head, heading] =
        i === 0 ? [`Length (${unit})`, "length of projection"] : [table.groups[i - 1], table.groups[i - 1]];
      const divides = i > 0 ? scores.length > 0 : scores.length > scored.length;
      return divides ? exhibit(scoresTable(scores, head), GROUPED.split(" "), `By ${heading}`) : [];
    }),
  ];
  const tables = {
    rows: () => main,
    groups: () => scoresTable(groupings().flat(), "Group"),
    pairs: () => pairsTable(trial),
    trees: () => treesTable(trial),
    skipped: () => skippedTable(trial),
  };
  return {
    trial,
    table: main,
    tableNamed: (name) => tables[name](),
    verdict: verdictOf(trial, accuracies, tolerance),
    exhibits,
    notes: notesOf(trial),
    warnings: [...trial.warnings, ...cautionsOf(trial, accuracies, () => dataHashOf(table))],
    figure: () => errorsFigure(trial, `${model.name} against ${table.name.replace(/^The table$/, "the measurements")}`),
  };
}
