// What goes in the arguments of our functions: their options, and where a column, a model or a file is named.
import { ENTRIES } from "../../src/engine/types.js";

/** A `target` can stop a projection; a `measure` can be charted. */
export type ColumnUse = "any" | "target" | "measure";

export type Options = Record<string, [about: string, value?: Shape]>;

/** A list has the shape of its items. */
export interface Shape {
  /** An object with these keys. */
  options?: Options;
  /** An object with columns as keys. */
  byColumn?: ColumnUse;
  /** The values of an object, under any other key. */
  each?: Shape;
  /** Text that names a column. */
  column?: ColumnUse;
  choices?: readonly (string | number | boolean)[];
  text?: "model" | "path" | "table";
}

export const PATH: Shape = { text: "path" };
export const CELLS: Shape = { byColumn: "any" };
export const MEASURE: Shape = { column: "measure" };

const YES_OR_NO: Shape = { choices: [true, false] };
const ALIGNMENT: Shape = { choices: ["left", "center", "right"] };

export const ACTION: Options = {
  overwrite: ["Replace the input rows instead of adding after them.", YES_OR_NO],
  intermediate: ["false keeps only the last step of a projection.", YES_OR_NO],
  onError: ['"skip" turns a refused row into a warning, and goes on with the others.', { choices: ["throw", "skip"] }],
};

export const GROW: Options = {
  to: ["Until a column reaches a value: { age: 25 }.", { byColumn: "target" }],
  for: ["This many steps."],
  maximize: ['To the peak of a column: "mai".', { column: "target" }],
  minimize: ["To the lowest point of a column.", { column: "target" }],
  downTo: ["Until a column falls to a value: { trees: 300 }.", { byColumn: "target" }],
  every: ["Keep every k-th step, and always the last."],
  limit: ["The most steps to take in search of a target. Default 200."],
  ...ACTION,
};

export const ROWS: Options = { from: ["The first row's number."], to: ["The last row's number."] };

export const ENTER: Options = {
  by: ["The column whose values split the rows into blocks, such as plots.", { column: "any" }],
  columns: [`The model's column for a header: { Diam: "dbh" }. null leaves one out.`, { each: { column: "any" } }],
  decimal: ["The decimal mark, where 1,234 could mean two things.", { choices: [".", ","] }],
};

export const READ: Options = {
  ...ENTER,
  sheet: ["A workbook's sheet, by name or by number from 1."],
  header: ["The number of the header's row, or false to read by position."],
  delimiter: ["What parts the cells of a text file."],
  encoding: [`A text file's encoding, such as "windows-1250".`],
};

export const OPEN: Options = { model: ["The model to use, if not the one that the file names.", { text: "model" }] };

export const FORMAT: Options = {
  columnWidth: ["The width of every column, in pixels."],
  widths: ["Widths by column.", CELLS],
  rowHeight: ["The height of a row, in pixels."],
  align: ["The alignment of every column.", ALIGNMENT],
  alignments: ["Alignments by column.", { ...CELLS, each: ALIGNMENT }],
  font: [
    "{ family, size, bold, italic }.",
    {
      options: {
        family: ["The typeface."],
        size: ["The size, in pixels."],
        bold: ["Bold text.", YES_OR_NO],
        italic: ["Italic text.", YES_OR_NO],
      },
    },
  ],
  autofit: ["Fit each column to its header and values.", YES_OR_NO],
};

const CHART: Options = {
  title: ["The chart's title."],
  kind: ["How to lay out several series.", { choices: ["lines", "panels", "heatmap"] }],
  width: ["The width of one panel, in pixels."],
  height: ["The height of one panel, in pixels."],
};

export const PLOT: Options = { x: ["The column along the bottom.", MEASURE], ...CHART };

export const COMPARE: Options = {
  columns: ["The columns to compare and chart.", MEASURE],
  baseline: ["The scenario to measure the others from: its name, or values that were varied.", CELLS],
  ...PLOT,
};

const PRODUCTS: Shape = { byColumn: "measure" };

const COSTS: Options = {
  annual: ["Paid at the end of each year."],
  thinning: ["Paid at each thinning."],
  harvest: ["Paid at the final cut."],
};

export const ECONOMICS: Options = {
  prices: ["The price of one unit of each product column.", PRODUCTS],
  rate: ["The real discount rate for a year: 0.05 is 5%."],
  costs: [
    "Costs by age, as in { 0: 300 }, and annual, thinning, harvest or a treatment.",
    { ...PRODUCTS, options: COSTS },
  ],
  thinningPrices: ["Prices for thinned wood, where they differ.", PRODUCTS],
  removals: ["For each product, the column that reports what a thinning took.", { ...PRODUCTS, each: MEASURE }],
  cutAt: ["Whether a removal was cut at the start or the end of its step.", { choices: ["start", "end"] }],
  age: ["The age column, if it has another name.", MEASURE],
  ageUnit: ["The unit of age.", { choices: ["years", "months"] }],
  ...CHART,
};

export const DEFINE: Options = {
  dsc: ["The columns of each view, as the text of a .dsc file."],
  name: ["The model's name."],
  description: ["What the model is for."],
  citation: ["Where its equations come from."],
  version: ["The model's version."],
  err: ["The message for each return code, as the text of an .err file."],
  c: ["C source, instead of functions."],
  fortran: ["Fortran source, instead of functions."],
  columns: ["Help, ranges, choices and other names for columns, by view."],
  by: ["The column that splits a file's rows into blocks."],
  independentRows: ["The model keeps nothing between calls, so rows may run side by side.", YES_OR_NO],
  ...Object.fromEntries(ENTRIES.map(({ name, from, to }) => [name, [`A function from ${from} rows to ${to} rows.`]])),
};

export const DISPLAY: Options = {
  raw: ["The value is an object by MIME type.", YES_OR_NO],
  display_id: ["A name for the output, so that it can be updated."],
  update: ["Replace the output of that name.", YES_OR_NO],
};
