import { MAX_DECIMALS } from "../../shared/decimal.js";
import { CELLS, pixels, YES_OR_NO, type Description, type Options, type Shape } from "../../shared/description.js";
import { mergeFormat } from "../../shared/format.js";
import { findColumn, fold } from "../../shared/names.js";
import { SCENARIO_KEY } from "../../shared/shown-rows.js";
import { VIEWS, type Arrangement, type Format, type ViewName } from "../../shared/types.js";
import { isCell, isRecord } from "../../shared/values.js";
import { viewNames } from "../model/model.js";
import { checkOptions, checkValue } from "../options.js";
import { columnIndex, columnsOf, type SessionState } from "../session/state.js";

const ALIGNMENT: Shape = { choices: ["left", "center", "right"] };
const WIDTH = pixels(1, 5000);
const BY_COLUMN: Shape = { ...CELLS, accepts: [isRecord, "a value for each column, in braces"] };

const FONT_OPTIONS: Options<NonNullable<Format["font"]>> = {
  family: {
    about: "The typeface.",
    accepts: [(value) => typeof value === "string" && value.length <= 200, "the name of a font"],
  },
  size: { about: "The size, in pixels.", ...pixels(4, 200) },
  bold: { about: "Bold text.", ...YES_OR_NO },
  italic: { about: "Italic text.", ...YES_OR_NO },
};

const isRange = (value: unknown): boolean =>
  isRecord(value) && Object.entries(value).every(([end, at]) => ["from", "to"].includes(end) && Number.isFinite(at));

const ARRANGEMENT_OPTIONS: Options<Arrangement> = {
  sort: {
    about: 'The order in which rows are shown: { volume: "descending" }. The next action that adds rows ends it.',
    ...CELLS,
    // Jupyter puts an output's keys in alphabetical order when it saves, so their order can carry no meaning.
    accepts: [
      (value) => isRecord(value) && Object.keys(value).length <= 1,
      'one column, like { volume: "descending" }',
    ],
    each: { choices: ["ascending", "descending"] },
  },
  filter: {
    about: "Show only the rows with these values: { age: { from: 20 } }. It ends as a sort does.",
    ...BY_COLUMN,
    each: {
      accepts: [
        (value) => isRange(value) || [value].flat().every(isCell),
        "a value, a list of values, or a range like { from: 20, to: 30 }",
      ],
    },
  },
};

const VIEW_OPTIONS = Object.fromEntries(
  VIEWS.map((view) => [view, { about: "{ sort, filter }.", options: ARRANGEMENT_OPTIONS }]),
) as unknown as Options<NonNullable<Format["views"]>>;

const FORMAT_OPTIONS: Options<Format> = {
  decimals: {
    about: "The decimals to show, by column. The values keep all of theirs.",
    ...BY_COLUMN,
    each: {
      accepts: [
        (value) => Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_DECIMALS,
        `a whole number from 0 to ${MAX_DECIMALS}`,
      ],
    },
  },
  hidden: { about: "true hides a column, and false shows one that is folded away.", ...BY_COLUMN, each: YES_OR_NO },
  ...ARRANGEMENT_OPTIONS,
  views: { about: "The sort and filter of a view that is not the active one.", options: VIEW_OPTIONS },
  columnWidth: { about: "The width of every column, in pixels.", ...WIDTH },
  widths: { about: "Widths by column.", ...BY_COLUMN, each: WIDTH },
  rowHeight: { about: "The height of a row, in pixels.", ...pixels(1, 1000) },
  align: { about: "The alignment of every column.", ...ALIGNMENT },
  alignments: { about: "Alignments by column.", ...BY_COLUMN, each: ALIGNMENT },
  font: { about: "{ family, size, bold, italic }.", options: FONT_OPTIONS },
  autofit: { about: "Fit each column to its header and values.", ...YES_OR_NO },
};

export const FORMAT: Description = {
  parameters: "(format)",
  about: "Sets how the grids and tables look. It changes no value, and no action or file.",
  example: 'planted.format({ decimals: { trees: 1 }, hidden: { qmd: true }, sort: { volume: "descending" } })',
  takes: [{ options: FORMAT_OPTIONS }],
  gives: "session",
};

/** A format covers all the views, so a column of any of them may be named. */
function keyInAnyView(state: SessionState, name: string): string {
  const view = [state.active, ...viewNames(state.model)].find((v) => findColumn(columnsOf(state, v), name) >= 0);
  return columnsOf(state, view)[columnIndex(state, name, view)].key;
}

/** The settings of an option that has one for each column, checked, by the columns' keys. */
function byKey(settings: object, each: Shape, keyOf: (name: string) => string): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(settings).map(([name, setting]) => {
      checkValue(name, setting, each);
      return [keyOf(name), structuredClone(setting)];
    }),
  );
}

function arrangementOf(state: SessionState, view: ViewName, given: unknown): Arrangement {
  const columns = columnsOf(state, view);
  const keyOf = (name: string): string =>
    fold(name) === SCENARIO_KEY && findColumn(columns, name) < 0
      ? SCENARIO_KEY
      : columns[columnIndex(state, name, view)].key;
  const checked = checkOptions(given, ARRANGEMENT_OPTIONS, 'format({ sort: { volume: "descending" } })');
  return Object.fromEntries(
    Object.entries(checked).map(([name, settings]) => [
      name,
      byKey(settings, ARRANGEMENT_OPTIONS[name as keyof Arrangement].each!, keyOf),
    ]),
  );
}

/** The session with these format settings laid over its own. */
export function withFormat(state: SessionState, given: unknown): SessionState {
  const { sort, filter, views, ...looks } = checkOptions(given, FORMAT_OPTIONS, "format({ rowHeight: 24 })");
  const format: Record<string, unknown> = { ...arrangementOf(state, state.active, { sort, filter }) };
  for (const [name, value] of Object.entries(looks)) {
    const { each, options } = FORMAT_OPTIONS[name as keyof Format];
    if (options) format[name] = checkOptions(value, options, "format({ font: { size: 14 } })");
    else format[name] = each ? byKey(value as object, each, (column) => keyInAnyView(state, column)) : value;
  }
  const named = Object.entries(checkOptions(views, VIEW_OPTIONS, "format({ views: { tree: { sort } } })"));
  format.views = Object.fromEntries(named.map(([view, own]) => [view, arrangementOf(state, view as ViewName, own)]));
  return { ...state, format: mergeFormat(state.format, format, state.active) };
}
