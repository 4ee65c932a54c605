import { appendFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { checkModel } from "../../dist/src/authoring/check/index.js";
import { buildModel } from "../../dist/src/authoring/compile.js";
import { copyLibrary, gyst } from "./support.js";

/** The test model, with these macros and these files replaced. */
function faulty(macros = [], files = {}) {
  const folder = copyLibrary("faulty");
  for (const [extension, text] of Object.entries(files)) writeFileSync(join(folder, `faulty.${extension}`), text);
  buildModel(folder, { flags: macros.map((macro) => `-D${macro}`) });
  return folder;
}
const found = (folder, options) => checkModel(folder, options).findings.map(({ level, text }) => `${level}: ${text}`);
const printing = (format) => `FORMAT=${JSON.stringify(`${format}\r\n`)}`;

test.each([[[]], [[printing("%d\t%f\t%f")]], [["GROWTH=0"]], [["GROWTH=0.02"]], [["GROWTH=0.1234"]], [["USES_WORK"]]])(
  "finds nothing wrong with %j",
  (macros) => {
    expect(found(faulty(macros))).toEqual([]);
  },
);

test.each([
  [[printing("%d\t%.2f\t%.1f\t9")], /^problem: On row 1 of the sample, stand_grow returned a surplus field/],
  [[printing("%d\t%.2f")], /^problem: .* only 2 of the 3 columns in faulty.dsc: "Height"/],
  [[printing("%d\t%.2f\ttall")], /^problem: stand_grow printed "tall" in "Height"/],
  [[printing("%d.5\t%.2f\t%.1f")], /^problem: stand_grow printed "11.5" in "Age", which faulty.dsc says is an int/],
  [[printing("%d\t%.2f\t%.0f")], /^note: .* "Height", where faulty.dsc keeps 1 decimal/],
  [["UNLISTED_CODE"], /^problem: Code 7 is missing from faulty.err. On -1.00 in "DBH"/],
  [["CRASH_ON_SHORT"], /^problem: On a short row of 1 cell, stand_grow crashed/],
  [["EXIT_ON_BLANK"], /^problem: On a row with "Age" blank, stand_grow exited with status 2/],
  [["NAN_ON_NEGATIVE"], /^note: On -1.00 in "DBH", stand_grow printed ".*nan.*" in "Height"/i],
  [["COUNTS_CALLS"], /^problem: Hidden static state: stand_grow .*"DBH"/],
  [["REMEMBERS_INI"], /^problem: Hidden static state: stand_grow .*"DBH"/],
  [["GROWTH=0.004"], /^problem: Growth rounds away in "DBH", which has 2 decimals: it stays at 5.00/],
  [["GROWTH=-0.0002"], /^problem: Growth rounds away in "DBH"/],
  [["GROWTH=0.014"], /^problem: Growth rounds away in "DBH".* changes by 0.100, not by about 0.14/],
  [["GROWTH=0.004", printing("%d\t%f\t%f")], /^problem: Growth rounds away in "DBH"/],
])("reports %j", (macros, finding) => {
  expect(found(faulty(macros))[0]).toMatch(finding);
});

test("reports a call that does not return, and goes on", () => {
  const findings = found(faulty(["HANG_ON_SHORT", "UNLISTED_CODE"]), { seconds: 3 });
  expect(findings.join("\n")).toMatch(/short row of 1 cell, stand_grow did not return within 3 s[^]*Code 7/);
});

test("reports a false independentRows", () => {
  const folder = faulty(["USES_WORK"], { json: '{ "independentRows": true }' });
  expect(found(folder)).toEqual([expect.stringMatching(/^problem: stand_grow writes to the work string/)]);
});

test.each([
  [{ age: { role: "age" }, dbh: { role: "age" } }, /columns.stand.dbh has the role age, which age has too/],
  [{ age: { role: "age", min: 1, usual: [0, 50] } }, /age has a usual range outside its min and max/],
  [{ dbh: { role: "dbh", removal: "cut" } }, /dbh names the removal column "cut", which this view lacks/],
  [{ dbh: { role: "treatment" } }, /dbh has the role treatment, but stand_grow does not clear it/],
])("reports roles that do not hold (%#)", (stand, finding) => {
  expect(found(faulty([], { json: JSON.stringify({ columns: { stand } }) }))).toEqual([expect.stringMatching(finding)]);
});

test("reports entry points that the .dsc has no view for, and a sample that is refused", () => {
  const [noView] = found(faulty([], { dsc: "[tree]\nAge, int\nDBH, float, 2" }));
  expect(noView).toBe("problem: stand_ini cannot be used: faulty.dsc has no [stand] section.");
  const [refused] = found(faulty([], { "sample.csv": "Age,DBH\n10,5\n10,-5" }));
  expect(refused).toBe("problem: On row 2 of the sample, stand_grow refused with code 1: Enter a diameter.");
});

test("says when there is no sample, or the library is stale, and still looks for crashes", () => {
  const folder = faulty(["CRASH_ON_SHORT"]);
  rmSync(join(folder, "faulty.sample.csv"));
  appendFileSync(join(folder, "faulty.c"), "\n");
  utimesSync(join(folder, "faulty.c"), new Date(), new Date(Date.now() + 60_000));
  expect(found(folder).join("\n")).toMatch(/source is newer[^]*no sample rows[^]*crashed/);
});

test("the command lists entry points, and exits with 0, 1 or 2", () => {
  const sound = faulty();
  const passed = gyst(dirname(sound), ["check", "faulty"]);
  expect(passed.stdout).toMatch(/stand_ini +2 calls on the sample\n +stand_grow +20 calls[^]*faulty passed/);
  expect(passed.status).toBe(0);
  writeFileSync(join(sound, "other.csv"), "Age,DBH\n10,-5");
  const failed = gyst(sound, ["check", ".", "--sample", "other.csv"]);
  expect([failed.status, failed.stdout]).toEqual([1, expect.stringContaining("faulty has 1 problem.")]);
  expect(gyst(sound, ["check", "lobloly"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"loblolly"?'),
  });
  expect(gyst(sound, ["check"]).status).toBe(2);
  expect(gyst(sound, ["check", ".", "--timeout", "soon"]).status).toBe(2);
});
