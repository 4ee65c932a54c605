import { rmSync } from "node:fs";
import { join } from "node:path";
import { session } from "gyst-kernel";
import sqlite from "node-sqlite3-wasm";
import { ROOT } from "../../support/tools.js";
import { pathTo } from "../support.js";

export const southern = session("southern");
export const loblolly = session("loblolly");

/** One of the invented inventories. */
export const fixture = (name) => join(ROOT, "test", "fixtures", "inventories", name);

/** Basal area in square feet, for a dbh in inches. */
export const area = (dbh) => (Math.PI * dbh * dbh) / 576;

export const round = (value, decimals = 1) => Number(value.toFixed(decimals));

/** Each block's name, trees and basal area, summed here from the rows that were read. */
export function totals({ selected }, decimals = 1) {
  const blocks = new Map();
  for (const { plot, stand, trees, dbh } of selected) {
    const [count, basalArea] = blocks.get(plot ?? stand ?? null) ?? [0, 0];
    blocks.set(plot ?? stand ?? null, [count + trees, basalArea + trees * area(dbh)]);
  }
  return [...blocks].map(([name, sums]) => [name, ...sums.map((sum) => round(sum, decimals))]);
}

/** A SQLite file with these tables, each given as CSV with no quotes. A cell with a leading 0, or a long one, is text. */
export function database(tables, name = "inventory.db") {
  rmSync(pathTo(name), { force: true });
  const db = new sqlite.Database(pathTo(name));
  const valueOf = (text) => (text === "" ? null : /^-?(?!0\d)[\d.]{1,9}$/.test(text) ? Number(text) : text);
  db.exec("BEGIN");
  for (const [table, text] of Object.entries(tables)) {
    const [header, ...rows] = text
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    db.exec(`CREATE TABLE "${table}" (${header.map((column) => `"${column}"`)})`);
    for (const row of rows) db.run(`INSERT INTO "${table}" VALUES (${row.map(() => "?")})`, row.map(valueOf));
  }
  db.exec("COMMIT");
  db.close();
  return pathTo(name);
}
