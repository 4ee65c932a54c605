import { CELLS, pixels, YES_OR_NO, type Description, type Options, type Shape } from "../../shared/description.js";
import { findColumn } from "../../shared/names.js";
import type { Format } from "../../shared/types.js";
import { isRecord } from "../../shared/values.js";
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

const FORMAT_OPTIONS: Options<Format> = {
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
  about: "Sets how the grids look.",
  example: "planted.format({ widths: { stand: 120 }, font: { size: 14 } })",
  takes: [{ options: FORMAT_OPTIONS }],
  gives: "session",
};

/** A format covers all the views, so a column of any of them may be named. */
function keyInAnyView(state: SessionState, name: string): string {
  const view = [state.active, ...viewNames(state.model)].find((v) => findColumn(columnsOf(state, v), name) >= 0);
  return columnsOf(state, view)[columnIndex(state, name, view)].key;
}

/** The session with these format settings laid over its own. */
export function withFormat(state: SessionState, given: unknown): SessionState {
  const format: Record<string, unknown> = { ...state.format };
  for (const [name, value] of Object.entries(checkOptions(given, FORMAT_OPTIONS, "format({ rowHeight: 24 })"))) {
    const { each, options } = FORMAT_OPTIONS[name as keyof Format];
    const inner = options ? checkOptions(value, options, "format({ font: { size: 14 } })") : {};
    for (const [column, setting] of Object.entries(each ? value : {})) {
      checkValue(column, setting, each!);
      inner[keyInAnyView(state, column)] = setting;
    }
    format[name] = each || options ? { ...(format[name] as object), ...inner } : value;
  }
  return { ...state, format };
}
