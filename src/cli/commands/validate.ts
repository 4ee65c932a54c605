import { parseArgs } from "node:util";
import { VALIDATE_OPTIONS, validateModel, VALIDATION_TABLES } from "../../analysis/validate/validate.js";
import { Validation } from "../../api/evidence/validation.js";
import { reportText } from "../../display/report.js";
import { GystError } from "../../engine/errors.js";
import { loadModel } from "../../engine/model/load.js";
import { checkOptions } from "../../engine/options.js";
import type { Spelling } from "../../io/table/options.js";
import { reportToStandardError } from "../run/messages.js";
import {
  asFlag,
  flagsOf,
  optionsFrom,
  parametersFrom,
  READ_FLAGS,
  syntaxOf,
  usageOf,
  wrong,
} from "../run/option-flags.js";
import { isSameFile } from "../same-file.js";
import { UsageError } from "../usage.js";

const OWN_FLAGS = flagsOf(VALIDATE_OPTIONS);
const READING_FLAGS = READ_FLAGS.filter(({ option }) => option !== "by");

export const usage = `gyst validate MODEL FILE [options]

Projects each visit of each plot to the next, and prints how wrong the model is. The file has a row for each plot and
visit, or for each tree and visit.

  gyst validate loblolly plots.csv --by region -o accuracy.csv --chart errors.png

What to score:
${usageOf(OWN_FLAGS)}
  --keep-ingrowth     leave ingrowth in the measured totals, although columns give it

What to write:
  -o, --output FILE   a table, as .csv, .tsv or .xlsx
  --table NAME        which one: ${VALIDATION_TABLES.join(", ")}; default rows
  --chart FILE        the charts, as .svg, .png or .json

How to read the file:
${usageOf(READING_FLAGS)}`;

const FLAGS = {
  ...syntaxOf([...OWN_FLAGS, ...READING_FLAGS]),
  "keep-ingrowth": { type: "boolean" },
  output: { type: "string", short: "o" },
  table: { type: "string" },
  chart: { type: "string" },
} as const;

const spell: Spelling = (name, value) => asFlag(name, value).replace(/--by\b/g, "--plot");

function numberIn(flag: string, text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw wrong(flag, text, "a number");
}

function optionsOf(values: Parameters<typeof optionsFrom>[0]): object {
  const { tolerance, parameters, ...others } = optionsFrom(values, OWN_FLAGS) as {
    tolerance?: string;
    parameters?: string[];
  };
  const options = {
    ...others,
    tolerance: tolerance === undefined ? undefined : numberIn("tolerance", tolerance.replace(/%$/, "")),
    parameters: parameters && parametersFrom(parameters),
    ingrowth: !values["keep-ingrowth"],
    read: optionsFrom(values, READING_FLAGS),
  };
  try {
    return checkOptions(options, VALIDATE_OPTIONS, "validate");
  } catch (error) {
    throw error instanceof GystError ? new UsageError(error.message.replace("The option ", "--")) : error;
  }
}

export function run(args: string[]): void {
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  if (positionals.length !== 2) throw new UsageError("Name a model and a file, like: gyst validate loblolly plots.csv");
  const [model, file] = positionals;
  const { output, chart } = values;
  const table = VALIDATION_TABLES.find((name) => name === (values.table ?? "rows"));
  if (!table) throw wrong("table", values.table!, `one of ${VALIDATION_TABLES.join(", ")}`);
  if (values.table && !output)
    throw new UsageError("--table says what to write. Name the file too, like -o pairs.csv.");
  if (output !== undefined && isSameFile(file, output)) {
    throw new GystError(`The results would replace ${file}, which holds the measurements. Give -o another name.`);
  }
  const options = optionsOf(values);
  const clearProgress = reportToStandardError();
  try {
    const validated = validateModel(loadModel(model), file, options, spell);
    clearProgress();
    console.log(reportText(validated));
    const validation = new Validation(validated);
    if (output !== undefined) validation.write(output, { table });
    if (chart !== undefined) validation.chart.save(chart);
  } finally {
    clearProgress();
  }
}
