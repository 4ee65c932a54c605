// A notebook can come from anyone, so a payload is checked before it is drawn. Fields of later versions are let by.
import { MAX_DECIMALS } from "../../../src/shared/decimal.js";
import type { ResultPayload, SessionPayload } from "../../../src/shared/payload.js";
import { VIEWS } from "../../../src/shared/types.js";
import { isRecord } from "../../../src/shared/values.js";

/** Gives the path to the first fault within a value: "" for the value itself, undefined for none. */
type Check = (value: unknown) => string | undefined;

const is =
  (test: (value: unknown) => boolean): Check =>
  (value) =>
    test(value) ? undefined : "";

function firstFault<T>(
  parts: Iterable<[string | number, T]>,
  check: (part: T, name: string | number) => string | undefined,
): string | undefined {
  for (const [name, part] of parts) {
    const fault = check(part, name);
    if (fault !== undefined) return `.${name}${fault}`;
  }
  return undefined;
}

const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined ? undefined : check(value);
const list =
  (check: Check, least = 0, most = Infinity): Check =>
  (value) =>
    Array.isArray(value) && value.length >= least && value.length <= most ? firstFault(value.entries(), check) : "";
const tuple =
  (...checks: Check[]): Check =>
  (value) =>
    Array.isArray(value) ? firstFault(checks.entries(), (check, i) => check(value[i as number])) : "";
const record =
  (check: Check): Check =>
  (value) =>
    isRecord(value) ? firstFault(Object.entries(value), check) : "";
const shape =
  (checks: Record<string, Check>): Check =>
  (value) =>
    isRecord(value) ? firstFault(Object.entries(checks), (check, name) => check(value[name])) : "";

const oneOf = (...values: unknown[]): Check => is((value) => values.includes(value));
const text = is((value) => typeof value === "string");
const flag = oneOf(true, false);
const number = is(Number.isFinite);
const whole = (least: number, most = 2 ** 31): Check =>
  is((value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most);
const cell = is((value) => value === null || typeof value === "string" || Number.isFinite(value));
const row = whole(1);
const viewName = oneOf(...VIEWS);
const alignment = oneOf("left", "center", "right");

const column = shape({
  key: text,
  label: text,
  lines: list(text, 0, 7),
  type: oneOf("char", "int", "float"),
  decimals: whole(0, MAX_DECIMALS),
  help: optional(text),
  min: optional(number),
  max: optional(number),
  choices: optional(list(cell)),
  shownDecimals: optional(whole(0, MAX_DECIMALS)),
});

const arrangement = shape({ sort: optional(record(text)), filter: optional(record(() => undefined)) });
const cellOfOutput = optional(shape({ hash: text, name: optional(text), dialog: optional(text) }));

const page = {
  from: row,
  rows: list(list(cell)),
  computed: list(tuple(row, row)),
  selected: list(tuple(row, row)),
  labels: optional(list(tuple(row, row, text))),
};

const view = shape({
  ...page,
  name: viewName,
  columns: list(column, 1),
  length: whole(0),
  selectedCount: whole(0),
  firstSelected: optional(row),
  result: optional(shape(page)),
});

const session = shape({
  model: shape({ name: text, entryPoints: list(text) }),
  active: viewName,
  views: list(view, 1, VIEWS.length),
  options: shape({ overwrite: flag, intermediate: flag, onError: text }),
  format: shape({
    columnWidth: optional(number),
    widths: optional(record(number)),
    rowHeight: optional(number),
    align: optional(alignment),
    alignments: optional(record(alignment)),
    font: optional(shape({ family: optional(text), size: optional(number) })),
    decimals: optional(record(whole(0, MAX_DECIMALS))),
    hidden: optional(record(flag)),
    views: optional(record(arrangement)),
  }),
  warnings: list(text),
  failure: optional(shape({ message: text, view: optional(viewName), row: optional(whole(0)) })),
  cell: cellOfOutput,
  key: optional(text),
});

/** Where a payload is damaged, such as `views.0.columns`, or undefined if it is sound. */
export function payloadFault(value: unknown): string | undefined {
  const fault = session(value);
  if (fault !== undefined) return fault.slice(1) || "the top level";
  const { views, active } = value as SessionPayload;
  const names = new Set(views.map(({ name }) => name));
  return names.size < views.length ? "views" : names.has(active) ? undefined : "active";
}

const result = shape({
  tables: list(shape({ heading: text, headers: list(text), rows: list(list(cell)), more: whole(0) })),
  cell: cellOfOutput,
});

export const isResultPayload = (value: unknown): value is ResultPayload => result(value) === undefined;
