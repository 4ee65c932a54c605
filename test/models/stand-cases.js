// What the tests of whole-stand models share.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { formatCell } from "../../dist/src/shared/decimal.js";
import { buildBundled, directCaller, remarksReader, SHARED } from "./support.js";

/** The rows of a shared reference file, without their blank cells. */
export function referenceRows(path) {
  const options = { header: true, dynamicTyping: true, skipEmptyLines: true };
  return Papa.parse(readFileSync(join(SHARED, path), "utf8"), options).data.map((row) =>
    Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)),
  );
}

/** Grows a stand to each treatment's age, treats it, and grows on. Gives the row at an age, from before any treatment. */
export function runCase(start, treatments, endAge) {
  const treated = treatments.reduce((s, { age, ...cells }) => s.grow({ to: { age } }).set(cells), start.initialize());
  const { rows } = treated.grow({ to: { age: endAge } });
  return (age) => rows.findLast((row) => row.age === age);
}

/** Gives the codes of the warnings that an entry point makes about a session's selected row. */
export function warningsReader(name) {
  const library = buildBundled(name);
  const [call, remarks] = [directCaller(library), remarksReader(library)];
  return ({ columns, selected: [row] }, entry = "stand_ini") => {
    const { code } = call(entry, `${columns.map((column) => formatCell(row[column.key], column)).join("\t")}\r\n`);
    if (code !== 0) throw new Error(`${entry} refused the row with code ${code}.`);
    return remarks().map(([warning]) => warning);
  };
}
