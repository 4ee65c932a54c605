// Which of the model's columns each header means.
import { distance } from "fastest-levenshtein";
import { GystError } from "../../engine/errors.js";
import { viewNames } from "../../engine/model/model.js";
import { columnIndex, columnsOf, viewPhrase, type SessionState } from "../../engine/session/state.js";
import {
  didYouMean,
  findColumn,
  fold,
  LONGEST_HEADER,
  namesSeries,
  readHeader,
  withoutUnit,
} from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import { quote } from "../../shared/text.js";
import { VIEW_TITLES, type Column, type ViewName } from "../../shared/types.js";
import type { Settings } from "./options.js";

/** The column by which our own files number their blocks. A plain "Block" is too common in field trials. */
export const BLOCK_COLUMN = { key: "gystBlock", label: "GYST Block" };

/** What a written table says of the plot that each block lies in. */
export const PLOT_COLUMNS = [
  { key: "gystPlot", label: "GYST Plot", type: "char", decimals: 0 },
  { key: "gystVisit", label: "GYST Visit", type: "char", decimals: 0 },
  { key: "gystShare", label: "GYST Share", type: "float", decimals: 6 },
] as const;

/** Where a header is among a table's, by its spelling or its number from 1; or -1. */
export function findHeader(names: readonly string[], wanted: string): number {
  if (names.includes(wanted)) return names.indexOf(wanted);
  if (/^[1-9]\d*$/.test(wanted)) return Number(wanted) <= names.length ? Number(wanted) - 1 : -1;
  return names.findIndex((name) => name !== "" && fold(name) === fold(wanted));
}

/** For each header, the index of the model's column, or -1. It never fails: `matchHeaders` does the checking. */
export function headerColumns(
  columns: readonly Column[],
  names: readonly string[],
  chosen: Settings["columns"] = {},
): number[] {
  const targets = names.map((name) => readHeader(columns, name).column);
  const choices = Object.entries(chosen).map(([name, key]) => [
    findHeader(names, name),
    key === null ? -1 : findColumn(columns, key),
  ]);
  // A column that the caller gave to one header is taken from any other that would have had it.
  const free = targets.map((target) => (choices.some(([at, column]) => at >= 0 && column === target) ? -1 : target));
  for (const [at, column] of choices) if (at >= 0) free[at] = column;
  return free;
}

/** Whether a header is that of a site index's base age. */
export function isBaseAge(header: string): boolean {
  return /^(?:(?:si|site|siteindex)base(?:age)?|(?:base|index)age)$/.test(fold(header));
}

const DOMINANT = /^(?:hd|dh|hdom|dom|top)/;

export interface Headers {
  /** The start of a message about them. */
  place: string;
  names: readonly string[];
}

/** The model's own name for a column comes before its aliases, and those count in their order. */
export function rank(column: Column, name: string): number {
  return column.aliases?.findIndex((alias) => fold(alias) === fold(name)) ?? -1;
}

/** Fails if the `columns` option names a header or a column that is not there. */
export function checkChoices(state: SessionState, { place, names }: Headers, settings: Settings): void {
  for (const [name, key] of Object.entries(settings.columns ?? {})) {
    if (findHeader(names, name) < 0) {
      const found = names.some(Boolean)
        ? `${didYouMean(name, names)} The headers are ${listed(names.filter(Boolean).map(quote))}.`
        : ` There is no header, so give a column's number, from 1 to ${names.length}.`;
      throw new GystError(`${place}: columns names ${quote(name)}, which is not a header here.${found}`);
    }
    if (key !== null) columnIndex(state, key);
  }
}

/** As `headerColumns`, but two headers for one column is an error. */
export function matchHeaders(state: SessionState, headers: Headers, settings: Settings, warnings: string[]): number[] {
  const columns = columnsOf(state);
  const { place, names } = headers;
  const targets = headerColumns(columns, names, settings.columns);
  const handle = (at: number): string => handleOf(names, at);
  const height = state.active === "stand" ? rolesOf(state.model, "stand").index("height") : -1;

  targets.forEach((target, at) => {
    const first = targets.indexOf(target);
    if (target < 0 || first === at) return;
    const column = columns[target];
    const both = `${quote(names[first])} (column ${first + 1}) and ${quote(names[at])} (column ${at + 1})`;
    const isTop = (index: number): number => Number(DOMINANT.test(fold(names[index])));
    const lead = target === height ? isTop(at) - isTop(first) : rank(column, names[first]) - rank(column, names[at]);
    // Stand_ID beside Plot_ID is usual, as is mean beside dominant height. Other rivals are not ours to choose between.
    if ((column.type !== "char" && target !== height) || lead === 0) {
      const remedy = settings.spell("columns", { [handle(at)]: null });
      throw new GystError(`${place}: ${both} both stand for "${column.label}". Leave one out, like ${remedy}.`);
    }
    const [kept, dropped] = lead < 0 ? [first, at] : [at, first];
    targets[dropped] = -1;
    const remedy = settings.spell("columns", { [handle(dropped)]: column.key });
    warnings.push(
      `${place}: ${both} could both be "${column.label}". ${quote(names[kept])} was read; for the other, give ${remedy}.`,
    );
  });
  return targets;
}

/** What the `columns` option calls a table's column: its header, or its number where that is not enough. */
export function handleOf(names: readonly string[], at: number): string {
  return names[at] && findHeader(names, names[at]) === at ? names[at] : String(at + 1);
}

const IDENTIFIER = /(?:no|nr|num|number|id|code)$/;

/** The column that a header may be a slip or a longer name for. A likeness of a few letters is no evidence. */
export function likelyColumn(columns: readonly Column[], header: string): string | undefined {
  if (header.length > LONGEST_HEADER) return undefined;
  const name = fold(header);
  const keys = columns.map(({ key }) => key);
  if (namesSeries(name, keys)) return undefined;
  const words = withoutUnit(header)
    .split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .map(fold);
  const letters = (text: string): string => [...text].sort().join("");
  const isSlip = (known: string): boolean =>
    known.length > 2 &&
    known[0] === name[0] &&
    (distance(known, name) <= (known.length > 7 ? 2 : 1) || letters(known) === letters(name));
  const isPart = (known: string): boolean =>
    known.length > 1 && (words.includes(known) || (name.length > 3 && known.startsWith(name)));
  const isNamed = (known: string): boolean => known.replace(IDENTIFIER, "") === name.replace(IDENTIFIER, "");
  const isIdentifier = IDENTIFIER.test(words.at(-1)!) && words.length > 1;
  const candidates = columns.filter(({ type, state }) => !state && (type === "char" || !isIdentifier));
  for (const test of isIdentifier ? [isNamed, isSlip] : [isSlip, isPart]) {
    const found = candidates.find(({ key, aliases = [] }) => [key, ...aliases].map(fold).some(test));
    if (found) return found.key;
  }
  return undefined;
}

export function listed(items: readonly string[]): string {
  return items.length > 20 ? `${items.slice(0, 20).join(", ")} and ${items.length - 20} more` : items.join(", ");
}

/** Headers that match nothing, each with the free column that it may be a slip for, and the remedy. */
export function describeUnknown(
  state: SessionState,
  unknown: readonly { name: string; at: number }[],
  targets: readonly number[],
  { spell }: Settings,
): string {
  const columns = columnsOf(state);
  const free = columns.filter((_, i) => !targets.includes(i));
  const guesses = unknown.map(({ name }, i) => (name === "" || i >= 20 ? undefined : likelyColumn(free, name)));
  const items = unknown.map(({ name, at }, i) =>
    name === "" ? `column ${at + 1} (no header)` : quote(name) + (guesses[i] ? ` (did you mean "${guesses[i]}"?)` : ""),
  );
  const example = Math.max(0, guesses.findIndex(Boolean));
  const { name, at } = unknown[example];
  const remedy = spell("columns", { [name.slice(0, LONGEST_HEADER) || at + 1]: guesses[example] ?? "COLUMN" });
  // A tree list read into the Stand view is the likeliest cause of all.
  const strayIn = (view: ViewName): string | undefined =>
    unknown.find(({ name }) => readHeader(columnsOf(state, view), name).column >= 0)?.name;
  const home = viewNames(state.model).findLast(strayIn);
  const other = home ? ` The ${VIEW_TITLES[home]} view has ${quote(strayIn(home))}: do these rows belong there?` : "";
  return `${viewPhrase(state)} has no column for ${listed(items)}. To read one, rename it or give ${remedy}.${other}`;
}
