import { readFileSync } from "node:fs";
import { join } from "node:path";
import { FOLDER, NOTEBOOKS } from "../../scripts/steps/notebooks.mjs";

export const VEGA_LITE = "application/vnd.vegalite.v5+json";

export const joined = (text) => [text].flat().join("");

export const readNotebook = (path) => JSON.parse(readFileSync(path, "utf8"));

export const example = (number) =>
  readNotebook(
    join(
      FOLDER,
      NOTEBOOKS.find((name) => parseInt(name, 10) === number),
    ),
  );

export const outputsOf = ({ cells }, id) =>
  cells.filter((cell) => id === undefined || cell.id === id).flatMap(({ outputs = [] }) => outputs);

/** The data of each output that has this MIME type. */
export const shown = (notebook, type, id) =>
  outputsOf(notebook, id).flatMap(({ data }) => (data?.[type] ? [data[type]] : []));

/** A table that a cell shows, with its values in full, as rows by header without unit: `{ "Green Weight": 89.99 }`. */
export function tableOf(notebook, id, index = 0) {
  const [session] = shown(notebook, "application/vnd.gyst.session.v1+json", id);
  const view = session?.views.find(({ name }) => name === session.active);
  const { headers, rows } = view
    ? { headers: view.columns.map(({ label }) => label), rows: view.rows.filter(({ length }) => length > 0) }
    : shown(notebook, "application/vnd.gyst.result.v1+json", id)[0].tables[index];
  const keys = headers.map((text) => text.replace(/ \(.*/, ""));
  return rows.map((row) => Object.fromEntries(row.map((cell, i) => [keys[i], cell])));
}
