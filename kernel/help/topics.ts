// The help for each function and method. Examples may use `planted`, as the example of `session` makes it.
import type { ViewName } from "../../src/engine/types.js";
import * as shapes from "./shapes.js";

/** What has topics: the notebook's scope, or a kind of value. */
export type Owner = "global" | "session" | "result" | "appraisal" | "chart";

export interface Topic {
  /** With their brackets. A property has none. */
  parameters?: string;
  about: string;
  example: string;
  takes?: shapes.Shape[];
  /** A view stands for a session with that view active. */
  gives?: Exclude<Owner, "global"> | ViewName | "rows";
}

const { ACTION, CELLS, PATH } = shapes;

const view = (name: ViewName, about: string): Topic => ({ about, example: `planted.${name}`, gives: name });

const conversion = (name: ViewName, about: string, example: string): Topic => ({
  parameters: "(options?)",
  about: `${about} That view becomes the active one.`,
  example,
  takes: [{ options: ACTION }],
  gives: name,
});

const step = (parameters: string, about: string, example: string, ...takes: shapes.Shape[]): Topic => ({
  parameters,
  about,
  example,
  takes,
  gives: "session",
});

const GLOBAL: Record<string, Topic> = {
  session: step(
    "(model?)",
    "An empty session on a model: a name from models(), the path of a library, or what defineModel gave. A session " +
      "never changes. Each action gives a new one, so any session can be branched.",
    `const planted = session("loblolly").enter(\`
  Stand | Site index | Age | Trees
  Ridge | 55         | 10  | 600
  Creek | 75         | 10  | 600
\`).initialize()`,
    { text: "model" },
  ),
  models: { parameters: "()", about: "The models on offer, with what each can do.", example: "models()" },
  open: step(
    "(path, options?)",
    "The session that save() wrote to a .gst file.",
    'planted.save("planted.gst")\nconst reopened = open("planted.gst")',
    PATH,
    { options: shapes.OPEN },
  ),
  compare: {
    parameters: "(scenarios, options?)",
    about: "Sessions side by side: a table of their end states, and a chart of how they got there.",
    example: `const unthinned = planted.grow({ to: { age: 25 } })
const thinned = planted.set({ thinTo: 300 }).grow({ to: { age: 25 } })
compare({ unthinned, thinned }, { columns: ["qmd", "greenWeight"] })`,
    takes: [{}, { options: shapes.COMPARE }],
    gives: "result",
  },
  economics: {
    parameters: "(scenarios, options)",
    about: "Net present value, land expectation value and equivalent annual income at each rotation age.",
    example: `economics(planted.grow({ to: { age: 35 } }), {
  prices: { pulpwood: 10, chipNSaw: 18, sawtimber: 28 },
  costs: { 0: 300, annual: 8 },
  rate: 0.05,
})`,
    takes: [{}, { options: shapes.ECONOMICS }],
    gives: "appraisal",
  },
  defineModel: {
    parameters: "(definition)",
    about: "A model written in a cell, as functions or as C or Fortran source. Pass it to session().",
    example: `const toy = defineModel({
  dsc: "[stand]\\nAge, int, , p\\nHeight, float, 1, p",
  stand_grow: (row) => ({ age: row.age + 1, height: row.height + 2.5 }),
})
session(toy).enter([{ age: 5, height: 12 }]).grow({ for: 3 })`,
    takes: [{ options: shapes.DEFINE }],
  },
  display: {
    parameters: "(value, options?)",
    about: "Shows a value now. A cell shows its last value by itself.",
    example: "for (const age of [15, 25]) display(planted.grow({ to: { age }, intermediate: false }))",
    takes: [{}, { options: shapes.DISPLAY }],
  },
  clearOutput: {
    parameters: "(options?)",
    about: "Clears what the cell has shown so far.",
    example: 'console.log("Working...")\nclearOutput()',
    takes: [{ options: { wait: ["Clear only when the next output comes.", { choices: [true, false] }] } }],
  },
  prompt: {
    parameters: "(question, options?)",
    about: "Asks for a line of text. A notebook that uses it cannot run unattended.",
    example: 'const age = Number(prompt("Rotation age? "))',
    takes: [{}, { options: { password: ["Hide what is typed.", { choices: [true, false] }] } }],
  },
  GystError: {
    about: "The error for a fault in data, a file or a call.",
    example: 'try { session("oak") } catch (error) { console.log(error instanceof GystError) }',
  },
  ModelError: {
    about: "The error when a model refuses a row or fails. It has model, entryPoint, row, code and text.",
    example: "try { planted.set({ siteIndex: 500 }).grow({ for: 1 }) } catch (error) { console.log(error.text) }",
  },
};

const SESSION: Record<string, Topic> = {
  enter: step(
    "(table, options?)",
    "Adds rows and selects them. Give text with a header line and | between cells, or a list of objects.",
    'session("loblolly").enter([{ siteIndex: 65, age: 10, trees: 600 }])',
    { ...CELLS, text: "table" },
    { options: shapes.ENTER },
  ),
  read: step(
    "(path, options?)",
    "Adds the rows of a CSV, text or Excel file, and selects them.",
    'planted.write("stands.csv")\nsession("loblolly").read("stands.csv")',
    PATH,
    { options: shapes.READ },
  ),
  initialize: step(
    "(options?)",
    "Has the model fill in what it can predict for the selected rows.",
    "planted.set({ thinTo: 300 }).initialize()",
    { options: ACTION },
  ),
  grow: step(
    "(options)",
    "Projects the selected rows, and selects where they end. Say how far with one of to, for, maximize, minimize and " +
      "downTo.",
    "planted.grow({ to: { age: 25 }, every: 5 })",
    { options: shapes.GROW },
  ),
  select: step(
    "(...rows)",
    "Chooses the rows for the next action: by the grid's row numbers, by { from, to }, or by a test.",
    "planted.select(3)\nplanted.select((row) => row.height > 30)",
    { options: shapes.ROWS },
  ),
  history: step(
    "()",
    "Selects every row that led to the selected ones, and those.",
    "planted.grow({ for: 5 }).history()",
  ),
  set: step(
    "(cells)",
    "Sets cells in the selected rows. null clears one. A treatment is a cell, which the next action applies.",
    "planted.grow({ to: { age: 15 } }).set({ thinTo: 250 }).grow({ to: { age: 25 } })",
    CELLS,
  ),
  vary: step(
    "(values)",
    "Adds each selected row or block once for every combination of the values, and selects them.",
    "planted.vary({ thinTo: [null, 200, 300] }).grow({ to: { age: 25 } })",
    CELLS,
  ),
  edit: step("(rows)", "Sets cells by row number.", "planted.edit({ 3: { trees: 550 } })", { each: CELLS }),
  insert: step("(row, count?)", "Puts blank lines before a row.", "planted.insert(3)"),
  remove: step("(...rows)", "Deletes rows, by number or by { from, to }.", "planted.remove(1, 2)", {
    options: shapes.ROWS,
  }),
  toStand: conversion("stand", "Sums each selected block into a row of the Stand view.", "planted.toTree().toStand()"),
  toDistribution: conversion(
    "distribution",
    "Turns the selection into diameter classes in the Distribution view.",
    "planted.toDistribution()",
  ),
  toTree: conversion("tree", "Turns the selection into tree lists in the Tree view.", "planted.toTree()"),
  stand: view("stand", "The same session with the Stand view active: a row for each stand."),
  distribution: view(
    "distribution",
    "The same session with the Distribution view active: a row for each diameter class.",
  ),
  tree: view("tree", "The same session with the Tree view active: a row for each tree."),
  options: step(
    "(options)",
    "Sets defaults for later actions.",
    "planted.options({ intermediate: false }).grow({ for: 10 })",
    {
      options: ACTION,
    },
  ),
  format: step(
    "(format)",
    "Sets how the grids look.",
    "planted.format({ widths: { stand: 120 }, font: { size: 14 } })",
    {
      options: shapes.FORMAT,
    },
  ),
  plot: {
    parameters: "(columns?, options?)",
    about: "A chart of the selection and its history. With no column, the usual chart for the view.",
    example: 'planted.grow({ to: { age: 25 } }).plot(["basalArea", "qmd"])',
    takes: [{ ...shapes.MEASURE, options: shapes.PLOT }, { options: shapes.PLOT }],
    gives: "chart",
  },
  write: step("(path)", "Writes the active view to a CSV, TSV or Excel file.", 'planted.write("stands.xlsx")', PATH),
  save: step("(path)", "Saves the whole session as a .gst file, for open().", 'planted.save("planted.gst")', PATH),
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
  provenance: { about: "The model's citation and file hashes, and the steps taken.", example: "planted.provenance" },
};

const COMPARED = "compare({ early: planted.grow({ for: 10 }), late: planted.grow({ for: 15 }) })";

const RESULT: Record<string, Topic> = {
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

const BEST: Topic = {
  about: "The row of each run's best rotation age.",
  example: "economics(planted.grow({ for: 25 }), { prices: { greenWeight: 15 }, rate: 0.05 }).best",
};

const PLOTTED = "planted.grow({ for: 15 }).plot()";

const CHART: Record<string, Topic> = {
  save: {
    parameters: "(path)",
    about: "Saves the chart as .svg, as .png at print resolution, or as Vega-Lite .json.",
    example: `${PLOTTED}.save("figure.svg")`,
    takes: [PATH],
  },
  spec: { about: "The Vega-Lite specification, data included.", example: `${PLOTTED}.spec` },
  svg: { about: "The drawing, as SVG text.", example: `${PLOTTED}.svg.length` },
};

export const TOPICS: Record<Owner, ReadonlyMap<string, Topic>> = {
  global: new Map(Object.entries(GLOBAL)),
  session: new Map(Object.entries(SESSION)),
  result: new Map(Object.entries(RESULT)),
  appraisal: new Map(Object.entries({ ...RESULT, best: BEST })),
  chart: new Map(Object.entries(CHART)),
};
