import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { defineModel, session } from "gyst-kernel";
import { GYST, scratch } from "../support/tools.js";

/** An invented model whose arithmetic can be done by hand. The stored .gst fixture was saved with it. */
export const TOY = {
  name: "toy",
  by: "plot",
  dsc: `[stand]
Stand, char
Site^Index^(ft), float, 1
Age^(yr), int, , p
Trees^(trees/ac), float, 2, p
Basal^Area^(sq ft/ac), float, 3
Note, char
[tree]
Plot, char
Species, char
DBH^(in), float, 2, p
Height^(ft), float, 1
Crown^Ratio^(%), int`,
  columns: {
    stand: { siteIndex: { aliases: ["SI"] }, trees: { aliases: ["TPA"], max: 2000 }, basalArea: { aliases: ["BA"] } },
    tree: { plot: { aliases: ["Stand_ID", "Plot_ID"] }, dbh: { aliases: ["DIA"], max: 100 } },
  },
  // The work string counts the calls, and each row shows it.
  stand_grow(row, work) {
    work.text = String(Number(work.text) + 1);
    return { ...row, age: row.age + 1, trees: row.trees - 10, note: `call ${work.text}` };
  },
  tree_grow: (rows) => rows.map((row) => ({ ...row, dbh: row.dbh + 0.25 })),
  tree_to_stand: (rows) => ({ stand: rows[0].plot, age: 0, trees: rows.length }),
  stand_to_tree: (row) => [1, 2].map((dbh) => ({ plot: row.stand, dbh })),
};

export const toy = defineModel(TOY);
export const stands = session(toy);
export const trees = stands.tree;

const folder = scratch("gyst iö-");
export const pathTo = (name) => join(folder, name);

export function file(content, name = "data.csv") {
  writeFileSync(pathTo(name), content);
  return pathTo(name);
}

/** Each row's cells, without trailing blanks. */
export function cells({ rows }) {
  return rows.map(Object.values).map((row) => row.slice(0, row.findLastIndex((cell) => cell !== null) + 1));
}

/** How many rows each block has, as the model is given them. */
export const blockSizes = (selected) => selected.toStand().selected.map((row) => row.trees);

export function gystRun(args, options) {
  return spawnSync(process.execPath, [GYST, "run", ...args], { cwd: folder, encoding: "utf8", ...options });
}
