// The flags that stand for options of grow and read. Their names, values and help come from those options' descriptions.
import { READ_OPTIONS, type Spelling } from "../../io/table/options.js";
import { GROW_OPTIONS } from "../../shared/action-options.js";
import type { Flag, Options } from "../../shared/description.js";
import { quote } from "../../shared/text.js";
import { groupBy, isRecord } from "../../shared/values.js";
import { UsageError } from "../usage.js";

type Given = Record<string, string | boolean | (string | boolean)[] | undefined>;

interface OptionFlag extends Flag {
  readonly option: string;
  readonly name: string;
  readonly about: string;
}

export function flagsOf(options: Options): OptionFlag[] {
  return Object.entries(options).flatMap(([option, { flag, about, default: usual }]) => {
    if (!flag) return [];
    const words = (flag.about ?? about).replace(/\.$/, "").replace(/^./, (first) => first.toLowerCase());
    const notes = [flag.repeats && "may be repeated", usual !== undefined && `default ${String(usual)}`];
    const name = flag.name ?? option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const negated = flag.negated ? ` (--no-${name}: ${flag.negated})` : "";
    return { ...flag, option, name, about: [words, ...notes].filter(Boolean).join("; ") + negated };
  });
}

export const GROW_FLAGS = flagsOf(GROW_OPTIONS);
export const READ_FLAGS = flagsOf(READ_OPTIONS);

export function usageOf(flags: readonly OptionFlag[]): string {
  return flags.map(({ name, value, about }) => `${`  --${name} ${value}`.padEnd(21)} ${about}`).join("\n");
}

/** The flags as `parseArgs` takes them. */
export function syntaxOf(
  flags: readonly OptionFlag[],
): Record<string, { type: "string" | "boolean"; multiple?: boolean }> {
  return Object.fromEntries(
    flags.flatMap(({ name, repeats = false, negated }) => [
      [name, { type: "string", multiple: repeats }],
      ...(negated ? [[`no-${name}`, { type: "boolean" }]] : []),
    ]),
  );
}

export function wrong(flag: string, value: string, wanted: string): UsageError {
  return new UsageError(`--${flag} is ${quote(value)}. Give ${wanted}.`);
}

export function atMostOne(given: Given, flags: readonly string[]): void {
  const used = flags.filter((flag) => given[flag] !== undefined);
  if (used.length > 1) throw new UsageError(`--${used[0]} and --${used[1]} cannot go together. Give one of them.`);
}

function pairOf(flag: string, value: string, example: string): [string, string] {
  const at = value.lastIndexOf("=");
  if (at < 1) throw wrong(flag, value, `two parts with = between them, like --${flag} ${example}`);
  return [value.slice(0, at), value.slice(at + 1)];
}

/** The values of every `--parameter NAME=VALUE`. */
export function parametersFrom(pairs: readonly string[]): Record<string, number> {
  const values = new Map<string, number>();
  for (const pair of pairs) {
    const [, name, value] = /^\s*([^=]+?)\s*=\s*(\S+)\s*$/.exec(pair) ?? [];
    if (!Number.isFinite(Number(value))) throw wrong("parameter", pair, "a name and a number, like --parameter a0=2.1");
    if (values.has(name)) throw new UsageError(`--parameter gives ${name} twice. Give it once.`);
    values.set(name, Number(value));
  }
  return Object.fromEntries(values);
}

/** Words, because a shell makes its own use of a bare `;` or `|`. */
const DELIMITER_NAMES: Record<string, string> = {
  "\\t": "\t",
  tab: "\t",
  space: " ",
  comma: ",",
  semicolon: ";",
  bar: "|",
};

/** How each kind of value is read, given every use of its flag. Any other kind is plain text. */
const READERS: Record<string, (flag: string, values: string[]) => unknown> = {
  N(flag, [value]) {
    if (/^[1-9]\d{0,8}$/.test(value)) return Number(value);
    throw wrong(flag, value, "a whole number, 1 or more");
  },
  "COL=V"(flag, [value]) {
    const [column, number] = pairOf(flag, value, "age=25");
    if (number.trim() === "" || !Number.isFinite(Number(number))) throw wrong(flag, value, "a number after the =");
    return { [column]: Number(number) };
  },
  "HEAD=COL": (flag, values) =>
    Object.fromEntries(values.map((pair) => pairOf(flag, pair, "Diam=dbh")).map(([name, key]) => [name, key || null])),
  "HEAD=V"(flag, values) {
    const pairs = groupBy(
      values.map((pair) => pairOf(flag, pair, "INVYR=2019")),
      ([header]) => header,
    );
    return Object.fromEntries([...pairs].map(([header, each]) => [header, each.map(([, value]) => value || null)]));
  },
  "NAME=N"(flag, values) {
    const pairs = values.flatMap((value) => value.split(/,(?=\s*[a-z])/i)).map((pair) => pairOf(flag, pair, "baf=10"));
    const odd = pairs.find(([, number]) => !(Number(number) > 0));
    if (odd) throw wrong(flag, odd.join("="), "a number above 0 after the =");
    const camel = (name: string): string => name.trim().replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    return Object.fromEntries(pairs.map(([name, number]) => [camel(name), Number(number)]));
  },
  D: (_, [value]) => (Object.hasOwn(DELIMITER_NAMES, value) ? DELIMITER_NAMES[value] : value),
};

/** The options that these flags were given. */
export function optionsFrom(given: Given, flags: readonly OptionFlag[]): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const { option, name, value } of flags) {
    atMostOne(given, [name, `no-${name}`]);
    if (given[`no-${name}`]) options[option] = false;
    if (given[name] !== undefined)
      options[option] = READERS[value]?.(name, [given[name]].flat() as string[]) ?? given[name];
  }
  return options;
}

/** A reading option as a message shows it to someone at the command line. */
export const asFlag: Spelling = (option, value) => {
  const { name } = READ_FLAGS.find((flag) => flag.option === option)!;
  const word = (text: unknown): string => (/^[\w.=-]+$/.test(String(text)) ? String(text) : `"${String(text)}"`);
  if (value === false) return `--no-${name}`;
  const items = isRecord(value)
    ? Object.entries(value).flatMap(([key, each]) => [each].flat().map((item) => `${key}=${item ?? ""}`))
    : [value].flat();
  return items.map((item) => `--${name} ${word(item)}`).join(" ");
};
