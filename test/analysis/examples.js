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

/** A table that a cell shows, as rows by header without unit: `{ "Green Weight": 89.99 }`. */
export function tableOf(notebook, id, index = 0) {
  const table = joined(shown(notebook, "text/html", id)[0]).match(/<table.*?<\/table>/gs)[index];
  const cellsOf = (row) => [...row.matchAll(/<t[hd](?: [^>]*)?>(.*?)<\/t[hd]>/g)].map(([, text]) => text);
  const [head, ...rows] = table.split("</tr>").map(cellsOf);
  const keys = head.map((text) => text.replaceAll("<br>", " ").replace(/ \(.*/, ""));
  const value = (text) => (/^-?[\d.]+$/.test(text) ? Number(text) : text);
  return rows
    .filter(({ length }) => length > 1)
    .map((row) => Object.fromEntries(row.map((text, i) => [keys[i], value(text)])));
}
