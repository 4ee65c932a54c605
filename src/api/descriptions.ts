// The descriptions of the public interface, gathered by what they are members of. A function's own is beside its code.
import { BANDS } from "../analysis/bands/bands.js";
import { COMPARE } from "../analysis/compare/compare.js";
import { ECONOMICS } from "../analysis/economics/economics.js";
import { FIT } from "../analysis/fit/fit.js";
import { PLOT } from "../analysis/plot/plot.js";
import { SUMMARIZE } from "../analysis/summarize/summarize.js";
import { VALIDATE } from "../analysis/validate/validate.js";
import { CONVERT } from "../engine/verbs/convert.js";
import { EDIT } from "../engine/verbs/edit.js";
import { FORMAT } from "../engine/verbs/format.js";
import { GROW } from "../engine/verbs/grow.js";
import { HISTORY } from "../engine/verbs/history.js";
import { INITIALIZE } from "../engine/verbs/initialize.js";
import { INSERT } from "../engine/verbs/insert.js";
import { OPTIONS } from "../engine/verbs/options.js";
import { REMOVE } from "../engine/verbs/remove.js";
import { SELECT } from "../engine/verbs/select.js";
import { SET } from "../engine/verbs/set.js";
import { VARY } from "../engine/verbs/vary.js";
import { WHERE } from "../engine/verbs/where.js";
import { ENTER } from "../io/enter.js";
import { SAVE } from "../io/gst/session.js";
import { READ } from "../io/read.js";
import { WRITE } from "../io/write/table.js";
import { PATH, type Description } from "../shared/description.js";
import { VIEW_TITLES, type ViewName } from "../shared/types.js";
import { MODELS, OPEN, SESSION } from "./catalogue.js";
import { DEFINE_MODEL } from "./define-model.js";

export const FUNCTIONS: Record<string, Description> = {
  session: SESSION,
  models: MODELS,
  open: OPEN,
  compare: COMPARE,
  economics: ECONOMICS,
  validate: VALIDATE,
  fit: FIT,
  bands: BANDS,
  defineModel: DEFINE_MODEL,
  GystError: {
    about: "The error for a fault in data, a file or a call.",
    example: 'try { session("oak") } catch (error) { console.log(error instanceof GystError) }',
  },
  ModelError: {
    about: "The error when a model refuses a row or fails. It has model, entryPoint, row, code and text.",
    example: "try { planted.set({ siteIndex: 500 }).grow({ for: 1 }) } catch (error) { console.log(error.text) }",
  },
};

/** The methods of a session. */
export const VERBS: Record<string, Description> = {
  enter: ENTER,
  read: READ,
  initialize: INITIALIZE,
  grow: GROW,
  where: WHERE,
  select: SELECT,
  history: HISTORY,
  set: SET,
  vary: VARY,
  edit: EDIT,
  insert: INSERT,
  remove: REMOVE,
  ...CONVERT,
  options: OPTIONS,
  format: FORMAT,
  plot: PLOT,
  summarize: SUMMARIZE,
  write: WRITE,
  save: SAVE,
};

const view = (name: ViewName, row: string): Description => ({
  about: `The same session with the ${VIEW_TITLES[name]} view active: a row for each ${row}.`,
  example: `planted.${name}`,
  gives: name,
});

export const SESSION_PROPERTIES: Record<string, Description> = {
  stand: view("stand", "stand"),
  distribution: view("distribution", "diameter class"),
  tree: view("tree", "tree"),
  rows: {
    about: "The active view's rows, as objects by column key.",
    example: "planted.rows[0].siteIndex",
    gives: "rows",
  },
  selected: {
    about: "The selected rows. After an action, these are its final results.",
    example: 'planted.grow({ maximize: "mai" }).selected.map((row) => row.age)',
    gives: "rows",
  },
  columns: {
    about: "The active view's columns: key, label, unit and more.",
    example: "planted.columns.map((c) => c.key)",
  },
  rowCount: { about: "The number of rows in the active view.", example: "planted.rowCount" },
  warnings: { about: "The last action's warnings.", example: "planted.grow({ to: { age: 5 } }).warnings" },
  provenance: {
    about: "The model's citation, file hashes and parameters, and the steps taken.",
    example: "planted.provenance",
  },
};

const COMPARED = "compare({ early: planted.grow({ for: 10 }), late: planted.grow({ for: 15 }) })";

export const RESULT_MEMBERS: Record<string, Description> = {
  rows: { about: "The table's rows, as objects by column key.", example: `${COMPARED}.rows` },
  columns: { about: "The table's columns.", example: `${COMPARED}.columns` },
  warnings: { about: "What was left out, or may mislead.", example: `${COMPARED}.warnings` },
  chart: { about: "The chart by itself.", example: `${COMPARED}.chart`, gives: "chart" },
  write: {
    parameters: "(path)",
    about: "Writes the table to a CSV, TSV or Excel file.",
    example: `${COMPARED}.write("results.csv")`,
    takes: [PATH],
  },
};

export const BEST: Description = {
  about: "The row of each run's best rotation age.",
  example: "economics(planted.grow({ for: 25 }), { prices: { greenWeight: 15 }, rate: 0.05 }).best",
};

const PLOTTED = "planted.grow({ for: 15 }).plot()";

export const CHART_MEMBERS: Record<string, Description> = {
  save: {
    parameters: "(path)",
    about: "Saves the chart as .svg, as .png at print resolution, or as Vega-Lite .json.",
    example: `${PLOTTED}.save("figure.svg")`,
    takes: [PATH],
  },
  spec: { about: "The Vega-Lite specification, data included.", example: `${PLOTTED}.spec` },
  svg: { about: "The drawing, as SVG text.", example: `${PLOTTED}.svg.length` },
};
