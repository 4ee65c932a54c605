// An invented FIA database of a million trees, read for `southern`, beside a bare scan of the same columns.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import sqlite from "node-sqlite3-wasm";
import { built, inTurns, SCRATCH, time } from "./measure.mjs";

const { session } = await built("index.js");
const { hooks } = await built("engine/hooks.js");

const [TREES, TREES_IN_PLOT] = [1_000_000, 25];

/** FIA's table of trees has about 200 columns, many of them blank. */
const OTHER_COLUMNS = Array.from(
  { length: 180 },
  (_, i) => `${i % 4 === 0 ? `i % ${i + 7} * 0.5` : "NULL"} AS OTHER${i}`,
);

const READ_COLUMNS = {
  TREE: "PLT_CN, CONDID, TREE, STATUSCD, SPCD, DIA, HT, CR, TPA_UNADJ",
  COND: "PLT_CN, CONDID, COND_STATUS_CD, CONDPROP_UNADJ, STDAGE, SICOND, SIBASE, SISP, STDORGCD, SLOPE, ASPECT",
  PLOT: "CN, STATECD, COUNTYCD, PLOT, INVYR, LAT, LON, ELEV",
};

/** @param {string} path */
function invent(path) {
  const database = new sqlite.Database(path);
  /** @type {(table: string, rows: number, columns: string) => void} */
  const create = (table, rows, columns) =>
    database.exec(`CREATE TABLE ${table} AS WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT ${rows})
      SELECT ${columns} FROM n`);
  /** @param {string} plot */
  const visit = (plot) => `CAST(700000000010999 + ${plot} * 100000 AS TEXT)`;
  const plots = TREES / TREES_IN_PLOT;
  create(
    "PLOT",
    plots,
    `${visit("i")} AS CN, 13 AS STATECD, i / 4 % 159 + 1 AS COUNTYCD, i / 4 + 1 AS PLOT, 2004 + i % 4 * 5 AS INVYR,
      31 + i % 300 / 100.0 AS LAT, -82 - i % 200 / 100.0 AS LON, i % 900 AS ELEV`,
  );
  create(
    "COND",
    plots,
    `${visit("i")} AS PLT_CN, 1 AS CONDID, 1 AS COND_STATUS_CD, 1 - i % 3 * 0.25 AS CONDPROP_UNADJ, 10 + i % 60 AS STDAGE,
      60 + i % 40 AS SICOND, 50 AS SIBASE, 131 AS SISP, i % 2 AS STDORGCD, i % 30 AS SLOPE, i % 360 AS ASPECT`,
  );
  create(
    "TREE",
    TREES,
    `CAST(i AS TEXT) AS CN, ${visit(`i / ${TREES_IN_PLOT}`)} AS PLT_CN, 1 AS CONDID, i % ${TREES_IN_PLOT} + 1 AS TREE,
      1 + (i % 11 = 0) AS STATUSCD, CASE i % 4 WHEN 0 THEN 611 WHEN 1 THEN 802 ELSE 131 END AS SPCD,
      (50 + i * 7 % 130) / 10.0 AS DIA, 40 + i * 7 % 130 / 3 AS HT, 5 + i % 60 AS CR, 6.018046 AS TPA_UNADJ, ${OTHER_COLUMNS}`,
  );
  database.close();
}

/** @param {string} path */
function scan(path) {
  const database = new sqlite.Database(path, { readOnly: true });
  for (const [table, columns] of Object.entries(READ_COLUMNS)) {
    const statement = database.prepare(`SELECT ${columns} FROM ${table}`);
    for (const row of statement.iterate()) void row;
    statement.finalize();
  }
  database.close();
}

/**
 * The most memory that a process holds while it reads the database, in MB.
 * @param {string} path
 */
function peakOfReading(path) {
  const program = `const { session } = await import(process.argv[1]);
    session("southern").read(process.argv[2]);
    console.log(process.resourceUsage().maxRSS);`;
  const index = new URL("../dist/src/index.js", import.meta.url).href;
  const { stdout, status } = spawnSync(process.execPath, ["--input-type=module", "-e", program, index, path]);
  if (status !== 0) throw new Error("The database could not be read.");
  return (Number(stdout) * 1024) / 1e6;
}

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  const path = join(SCRATCH, "FIADB.db");
  invent(path);
  // A child starts with the peak of its parent, so this comes first.
  const peak = peakOfReading(path);
  const reports = [0];
  const read = () => {
    const start = performance.now();
    hooks.progress = () => reports.push(performance.now() - start);
    const { warnings } = session("southern").read(path);
    reports.push(performance.now() - start);
    if (!warnings[0].includes("909,090 tree records in 40,000 blocks")) throw new Error(warnings[0]);
  };
  const [ours, theirs] = inTurns(
    1,
    () => time(read),
    () => time(() => scan(path)),
  );
  const silence = Math.max(...reports.slice(1).map((at, i) => at - reports[i]));
  const work = "an FIA database of a million trees, read (one run)";
  return [
    { work, beside: "bare scan of the same columns", ours, theirs, unit: "ms", target: 3 },
    { work: "the same at peak (resident)", beside: "1 GB", ours: peak, theirs: 1000, unit: "MB", target: 1 },
    {
      work: "the longest wait for progress",
      beside: "the whole",
      ours: silence,
      theirs: ours,
      unit: "ms",
      target: 0.25,
    },
  ];
}
