// The flags of `gyst run`, as options of the engine and of the reader.
import { parseArgs } from "node:util";
import type { Action } from "../../engine/actions/act.js";
import { GystError, quote } from "../../engine/errors.js";
import { didYouMean } from "../../engine/names.js";
import { isRecord } from "../../engine/options.js";
import { VIEWS, type GrowOptions, type ViewName } from "../../engine/types.js";
import { READ_OPTIONS, settingsOf, type Settings, type Spelling } from "../../io/table/options.js";
import { formatOf, type TableFormat } from "../../io/write/table.js";
import { UsageError } from "../usage.js";

export interface Request {
  model: string;
  file: string;
  view?: ViewName;
  settings: Settings;
  actions: Action[];
  onError: "throw" | "skip";
  part: [part: number, parts: number];
  output?: string;
  format: TableFormat;
  headers: "key" | "label";
}

const TEXT = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;
const LIST = { type: "string", multiple: true } as const;

const FLAGS = {
  view: TEXT,
  by: LIST,
  "no-by": SWITCH,
  column: LIST,
  sheet: TEXT,
  header: TEXT,
  "no-header": SWITCH,
  delimiter: TEXT,
  decimal: TEXT,
  encoding: TEXT,
  part: TEXT,
  initialize: SWITCH,
  for: TEXT,
  to: TEXT,
  "down-to": TEXT,
  maximize: TEXT,
  minimize: TEXT,
  limit: TEXT,
  every: TEXT,
  final: SWITCH,
  convert: TEXT,
  "on-error": TEXT,
  labels: SWITCH,
  output: { type: "string", short: "o" },
} as const;

type Values = ReturnType<typeof parseArgs<{ options: typeof FLAGS; allowPositionals: true }>>["values"];

/** Words, because a shell makes its own use of a bare `;` or `|`. */
const DELIMITER_NAMES: Record<string, string> = { tab: "\t", space: " ", comma: ",", semicolon: ";", bar: "|" };

const asFlag: Spelling = (name, value) => {
  const word = (text: unknown): string => (/^[\w.=-]+$/.test(String(text)) ? String(text) : `"${String(text)}"`);
  if (value === false) return `--no-${name}`;
  if (isRecord(value))
    return Object.entries(value)
      .map(([header, key]) => `--column ${word(`${header}=${key ?? ""}`)}`)
      .join(" ");
  return [value]
    .flat()
    .map((item) => `--${name} ${word(item)}`)
    .join(" ");
};

function wrong(flag: string, value: string, wanted: string): UsageError {
  return new UsageError(`--${flag} is ${quote(value)}. Give ${wanted}.`);
}

function oneOf<T extends string>(flag: string, value: string, choices: readonly T[]): T {
  const choice = choices.find((other) => other === value.toLowerCase());
  if (choice) return choice;
  throw wrong(flag, value, `one of ${choices.join(", ")}`);
}

function wholeNumber(flag: string, value: string): number {
  if (/^[1-9]\d{0,8}$/.test(value)) return Number(value);
  throw wrong(flag, value, "a whole number, 1 or more");
}

function pairOf(flag: string, value: string, example: string): [string, string] {
  const at = value.lastIndexOf("=");
  if (at < 1) throw wrong(flag, value, `two parts with = between them, like --${flag} ${example}`);
  return [value.slice(0, at), value.slice(at + 1)];
}

function targetOf(flag: string, value: string): Record<string, number> {
  const [column, number] = pairOf(flag, value, "age=25");
  if (number.trim() === "" || !Number.isFinite(Number(number))) throw wrong(flag, value, "a number after the =");
  return { [column]: Number(number) };
}

function atMostOne(values: Values, flags: readonly (keyof Values)[]): void {
  const given = flags.filter((flag) => values[flag] !== undefined);
  if (given.length > 1) throw new UsageError(`--${given[0]} and --${given[1]} cannot go together. Give one of them.`);
}

function growthOf(values: Values): GrowOptions | undefined {
  atMostOne(values, ["for", "to", "down-to", "maximize", "minimize"]);
  atMostOne(values, ["every", "final"]);
  const options: GrowOptions = {};
  if (values.for !== undefined) options.for = wholeNumber("for", values.for);
  if (values.to !== undefined) options.to = targetOf("to", values.to);
  if (values["down-to"] !== undefined) options.downTo = targetOf("down-to", values["down-to"]);
  for (const flag of ["maximize", "minimize"] as const) if (values[flag] !== undefined) options[flag] = values[flag];
  const grows = Object.keys(options).length > 0;
  for (const flag of ["every", "limit"] as const) {
    if (values[flag] === undefined) continue;
    if (!grows) throw new UsageError(`--${flag} is about growing. Say when to stop, like --to age=25 or --for 10.`);
    options[flag] = wholeNumber(flag, values[flag]);
  }
  return grows ? { ...options, intermediate: !values.final } : undefined;
}

function readingOf(values: Values): Settings {
  atMostOne(values, ["by", "no-by"]);
  atMostOne(values, ["header", "no-header"]);
  const { by, column, sheet, header, delimiter, decimal, encoding } = values;
  const pairs = column?.map((pair) => pairOf("column", pair, "Diam=dbh")).map(([name, key]) => [name, key || null]);
  const options = {
    by: values["no-by"] ? false : by,
    columns: pairs && Object.fromEntries(pairs),
    header: values["no-header"] ? false : header && wholeNumber("header", header),
    delimiter: delimiter && (delimiter === "\\t" ? "\t" : (DELIMITER_NAMES[delimiter] ?? delimiter)),
    sheet,
    decimal,
    encoding,
  };
  try {
    return settingsOf(options, READ_OPTIONS, "run", asFlag);
  } catch (error) {
    throw error instanceof GystError ? new UsageError(error.message.replace("The option ", "--")) : error;
  }
}

function partOf(value = "1/1"): Request["part"] {
  const [part, parts] = /^([1-9]\d{0,5})\/(\d{1,6})$/.exec(value)?.slice(1).map(Number) ?? [];
  if (part <= parts) return [part, parts];
  throw wrong("part", value, "this job's number, from 1, and the number of jobs, like --part 3/8");
}

export function parseRequest(args: string[]): Request {
  const { tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const used = tokens.flatMap((token) => (token.kind === "option" ? [token] : []));
  for (const [i, { name, rawName }] of used.entries()) {
    const flags = Object.keys(FLAGS).map((flag) => `--${flag}`);
    if (!Object.hasOwn(FLAGS, name)) throw new UsageError(`There is no flag ${rawName}.${didYouMean(name, flags)}`);
    if (FLAGS[name as keyof Values] !== LIST && used.findIndex((other) => other.name === name) < i) {
      throw new UsageError(`${rawName} is given twice. Give it once.`);
    }
  }
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  if (positionals.length < 2)
    throw new UsageError("Name a model and a file, like: gyst run loblolly stands.csv --to age=25");
  if (positionals.length > 2)
    throw new UsageError(`${quote(positionals[2])} is one word too many. Put quotes around a name that has a space.`);

  const actions: Action[] = values.initialize ? [{ kind: "initialize" }] : [];
  const growth = growthOf(values);
  if (growth) actions.push({ kind: "grow", options: growth });
  if (values.convert !== undefined) actions.push({ kind: "convert", to: oneOf("convert", values.convert, VIEWS) });
  const output = values.output === "-" ? undefined : values.output;
  if (output !== undefined && /^$|\.(?:gst|xls|ods)$/i.test(output))
    throw wrong("output", output, "a .csv, .tsv or .xlsx file");
  return {
    model: positionals[0],
    file: positionals[1],
    view: values.view === undefined ? undefined : oneOf("view", values.view, VIEWS),
    settings: readingOf(values),
    actions,
    onError: oneOf("on-error", values["on-error"] ?? "stop", ["stop", "skip"]) === "skip" ? "skip" : "throw",
    part: partOf(values.part),
    output,
    format: formatOf(output ?? "") ?? "csv",
    headers: values.labels ? "label" : "key",
  };
}
