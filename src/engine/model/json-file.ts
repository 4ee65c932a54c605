// NAME.json: what a .dsc cannot say.
import { MAX_DECIMALS } from "../../shared/decimal.js";
import { didYouMean, findColumn } from "../../shared/names.js";
import { messageOf, quote } from "../../shared/text.js";
import { ROLES, type Column, type ViewName } from "../../shared/types.js";
import { isRecord } from "../../shared/values.js";
import { GystError } from "../errors.js";
import type { ModelDescription } from "./model.js";
import { declaredParameters } from "./parameters.js";

type Views = ModelDescription["views"];
type Notes = Pick<
  ModelDescription,
  "citation" | "version" | "species" | "region" | "kind" | "by" | "independentRows" | "parameters" | "views"
>;
type Kind = [test: (value: unknown) => boolean, wanted: string];

const isText = (value: unknown): boolean => typeof value === "string";

const TEXT: Kind = [isText, "text in quotes"];
const NUMBER: Kind = [Number.isFinite, "a number"];
const FLAG: Kind = [(value) => typeof value === "boolean", "true or false"];

const MODEL_FIELDS: Record<string, Kind> = {
  citation: TEXT,
  version: TEXT,
  species: TEXT,
  region: TEXT,
  kind: TEXT,
  by: TEXT,
  independentRows: FLAG,
};

const oneOf = (choices: readonly string[]): Kind => [
  (value) => choices.includes(value as string),
  `one of ${choices.join(", ")}`,
];
const isRange = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 2 && value.every(Number.isFinite) && value[0] <= value[1];

/** What a JSON file, or `defineModel`, may say of a column. */
export type ColumnNotes = Omit<Column, "key" | "label" | "lines" | "type" | "decimals" | "projectable">;

const COLUMN_FIELDS: Record<keyof ColumnNotes, Kind> = {
  role: oneOf(ROLES),
  level: oneOf(["plot", "row"]),
  baseAge: NUMBER,
  shownDecimals: [
    (value) => Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_DECIMALS,
    `a whole number from 0 to ${MAX_DECIMALS}`,
  ],
  usual: [isRange, "the lowest and the highest usual value, like [40, 90]"],
  phrase: TEXT,
  cuts: FLAG,
  folded: FLAG,
  help: TEXT,
  unit: TEXT,
  removal: TEXT,
  partOf: TEXT,
  min: NUMBER,
  max: NUMBER,
  input: FLAG,
  state: FLAG,
  aliases: [(value) => Array.isArray(value) && value.every(isText), "a list of texts"],
  choices: [(value) => Array.isArray(value) && value.every((v) => isText(v) || Number.isFinite(v)), "a list of values"],
};

function record(value: unknown, place: string): Record<string, unknown> {
  if (isRecord(value)) return value;
  throw new GystError(`${place} is ${quote(value)}. It should be an object in braces.`);
}

/** The known fields, checked. Others are skipped, so that a file written for a later release still loads. */
function fields(given: Record<string, unknown>, kinds: Record<string, Kind>, place: string): object {
  const present = Object.entries(kinds).filter(([name]) => given[name] !== undefined);
  for (const [name, [test, wanted]] of present) {
    if (!test(given[name])) throw new GystError(`${place}${name} is ${quote(given[name])}. It should be ${wanted}.`);
  }
  return Object.fromEntries(present.map(([name]) => [name, given[name]]));
}

function annotate(columns: readonly Column[], notes: unknown, place: string): Column[] {
  const annotated = [...columns];
  for (const [name, note] of Object.entries(record(notes, place))) {
    const index = findColumn(columns, name);
    if (index < 0) {
      const keys = columns.map(({ key }) => key);
      throw new GystError(`${place} names ${quote(name)}, which the .dsc does not have.${didYouMean(name, keys)}`);
    }
    const where = `${place}.${name}`;
    const given: ColumnNotes = fields(record(note, where), COLUMN_FIELDS, `${where}.`);
    annotated[index] = { ...annotated[index], ...given, ...(given.role === "state" && { state: true }) };
  }
  return annotated;
}

/** The views with the notes added, and the notes about the model as a whole. */
export function applyNotes(views: Views, given: unknown, file: string): Notes {
  const notes = record(given, file);
  const annotated = { ...views };
  for (const [view, columnNotes] of Object.entries(record(notes.columns ?? {}, `${file}: columns`))) {
    const columns = Object.hasOwn(views, view) ? views[view as ViewName] : undefined;
    if (!columns) {
      const described = Object.keys(views).join(", ");
      throw new GystError(`${file}: columns names the view ${quote(view)}. The .dsc describes: ${described}.`);
    }
    annotated[view as ViewName] = annotate(columns, columnNotes, `${file}: columns.${view}`);
  }
  const parameters = declaredParameters(notes.parameters ?? {}, `${file}: parameters`);
  return {
    independentRows: false,
    ...fields(notes, MODEL_FIELDS, `${file}: `),
    ...(parameters.length > 0 && { parameters }),
    views: annotated,
  };
}

export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? "" : `, line ${text.slice(0, Number(position)).split("\n").length}`;
    throw new GystError(`${file}${line}: this is not valid JSON (${messageOf(error)}). Check its commas and quotes.`);
  }
}
