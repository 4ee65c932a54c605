// The flags of `gyst run`, as options of the engine and of the reader.
import { parseArgs } from "node:util";
import { GystError } from "../../engine/errors.js";
import type { Action } from "../../engine/verbs/action.js";
import { READ_OPTIONS, settingsOf, type Settings } from "../../io/table/options.js";
import { formatOf, type TableFormat } from "../../io/write/table.js";
import { GOALS, type GrowOptions } from "../../shared/action-options.js";
import { didYouMean } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import { VIEWS, type ViewName } from "../../shared/types.js";
import { UsageError } from "../usage.js";
import {
  asFlag,
  atMostOne,
  GROW_FLAGS,
  optionsFrom,
  parametersFrom,
  READ_FLAGS,
  syntaxOf,
  wrong,
} from "./option-flags.js";

export interface Request {
  model: string;
  file: string;
  view?: ViewName;
  settings: Settings;
  actions: Action[];
  /** The file that holds the regimes of the grow action. */
  regimes?: string;
  parameters: Record<string, number>;
  /** The most seconds for one call of the model. */
  timeLimit: number;
  onError: "throw" | "skip";
  part: [part: number, parts: number];
  output?: string;
  format: TableFormat;
  headers: "key" | "label";
}

const TEXT = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;

const FLAGS = {
  ...syntaxOf([...READ_FLAGS, ...GROW_FLAGS]),
  view: TEXT,
  part: TEXT,
  initialize: SWITCH,
  final: SWITCH,
  convert: TEXT,
  "on-error": TEXT,
  parameter: { type: "string", multiple: true },
  "time-limit": TEXT,
  labels: SWITCH,
  output: { type: "string", short: "o" },
} as const;

type Values = ReturnType<typeof parseArgs<{ options: typeof FLAGS; allowPositionals: true }>>["values"];

function oneOf<T extends string>(flag: string, value: string, choices: readonly T[]): T {
  const choice = choices.find((other) => other === value.toLowerCase());
  if (choice) return choice;
  throw wrong(flag, value, `one of ${choices.join(", ")}`);
}

function growthOf(values: Values): GrowOptions | undefined {
  const goals = GROW_FLAGS.filter(({ option }) => GOALS.some((goal) => goal === option));
  atMostOne(
    values,
    goals.map(({ name }) => name),
  );
  atMostOne(values, ["every", "final"]);
  const options = optionsFrom(values, GROW_FLAGS);
  if (goals.some(({ option }) => option in options)) return { ...options, intermediate: !values.final };
  const stray = GROW_FLAGS.find(({ option }) => option in options);
  if (stray) throw new UsageError(`--${stray.name} is about growing. Say when to stop, like --to age=25 or --for 10.`);
  return undefined;
}

function readingOf(values: Values): Settings {
  const options = optionsFrom(values, READ_FLAGS);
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

function timeLimitOf(value?: string): number {
  if (value === undefined) return Infinity;
  if (Number(value) >= 1) return Number(value);
  throw wrong("time-limit", value, "a number of seconds, 1 or more");
}

export function parseRequest(args: string[]): Request {
  const { tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const used = tokens.flatMap((token) => (token.kind === "option" ? [token] : []));
  for (const [i, { name, rawName }] of used.entries()) {
    const flags = Object.keys(FLAGS).map((flag) => `--${flag}`);
    if (!Object.hasOwn(FLAGS, name)) throw new UsageError(`There is no flag ${rawName}.${didYouMean(name, flags)}`);
    const repeats = (FLAGS as Record<string, { type: string; multiple?: boolean }>)[name].multiple;
    if (!repeats && used.findIndex((other) => other.name === name) < i) {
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
  if (growth) actions.push({ kind: "grow", options: { ...growth, regimes: undefined } });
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
    regimes: growth?.regimes as string | undefined,
    parameters: parametersFrom(values.parameter ?? []),
    timeLimit: timeLimitOf(values["time-limit"]),
    onError: oneOf("on-error", values["on-error"] ?? "stop", ["stop", "skip"]) === "skip" ? "skip" : "throw",
    part: partOf(values.part),
    output,
    format: formatOf(output ?? "") ?? "csv",
    headers: values.labels ? "label" : "key",
  };
}
