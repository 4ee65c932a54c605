// Invented inventories with the tables of FVS and FIA.
import { Buffer } from "node:buffer";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { inspect } from "node:util";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { defineModel, GystError, open, session } from "gyst-kernel";
import { describe, expect, it } from "vitest";
import { file, gystRun, pathTo } from "../support.js";
import { area, database, loblolly, round, southern, totals } from "./support.js";

const FVS = {
  FVS_StandInit: `Stand_ID,Variant,Age,Region,Basal_Area_Factor,Inv_Plot_Size,Brk_DBH,Num_Plots,Site_Index,Elevation,ElevFt,Slope,DG_Trans,DG_Measure
007,SN,30,8,20,100,5,4,80,12,,10,0,10
Fixed,sn ,0,8,-10,50,3,,0,12,900,,1,5
Summed,SN,45,8,0,1,999,2,70,,,,2,
Bare,SN,2,8,10,100,5,3,60,,,,,
West,IE,90,1,40,300,5,1,55,,,,,`,
  FVS_TreeInit: `Stand_ID,Plot_ID,Tree_ID,Tree_Count,History,Species,DBH,Ht,CrRatio,DG,Age,Slope
007,1,1,2,1,LP,10,60,4,1.5,28,40
007,1,2,,,SU,2,0,,0,9,40
007,2,1,1,6,LP,14,,,,,5
Fixed,1,1,3,1,LP,8,,,7,,
007,3,1,0,1,LP,5,,,,,
Fixed,2,1,1,1,RM,2,,,,,
Fixed,3,,,,,,,,,,
Summed,1,1,120,1,131,9,,,2,,
West,1,1,1,1,DF,20,,,,,`,
};
const prism = (baf, dbh) => baf / area(dbh);
const FVS_TOTALS = [
  ["007", round((2 * prism(20, 10) + 100 + prism(20, 5)) / 4), round((60 + 100 * area(2)) / 4)],
  ["Fixed", round((30 + 50) / 3), round((30 * area(8) + 50 * area(2)) / 3)],
  ["Summed", 60, round(60 * area(9))],
  ["Bare", 0, 0],
];
const SOUTH = { keep: { Variant: "SN" } };

const [A, B, C] = ["1000000010199991", "1000000020199991", "1000000030199991"];
const FIA = {
  PLOT: `CN,INVYR,STATECD,COUNTYCD,PLOT,MEASYEAR,LAT,LON,ELEV
${A},2014,13,5,41,2015,32.123456,-83.654321,350
${B},2019,13,5,41,2019,32.123456,-83.654321,350
${C},2019,13,7,41,2020,31.5,-82.5,120`,
  PLOTGEOM: `CN,ECOSUBCD\n${A},232Bh\n${B},232Bh`,
  COND: `CN,PLT_CN,INVYR,CONDID,COND_STATUS_CD,CONDPROP_UNADJ,SUBPPROP_UNADJ,MICRPROP_UNADJ,STDAGE,SICOND,SIBASE,SISP,SICOND_FVS,SIBASE_FVS,SISP_FVS,STDORGCD,BALIVE
1,${A},2014,1,1,1,1,1,20,85,50,131,,,,1,3
2,${B},2019,1,1,0.6,0.6,0.75,25,62,25,131,88,50,131,1,9
3,${B},2019,2,1,0.4,0.4,0.25,60,70,50,802,,,,0,9
4,${C},2019,1,2,0.5,0.5,0.5,,,,,,,,,
5,${C},2019,2,1,0.5,0.5,0.5,0,75,50,131,,,,0,0`,
  TREE: `CN,PLT_CN,INVYR,PLOT,SUBP,TREE,CONDID,STATUSCD,SPCD,DIA,PREVDIA,HT,CR,TPA_UNADJ,CYCLE
1,${B},2019,41,1,1,1,1,131,10,9,60,5,6.018046,10
2,${A},2014,41,1,1,1,1,131,9,,55,35,6.018046,9
3,${B},2019,41,1,2,1,1,611,2,,20,40,74.965282,10
4,${B},2019,41,3,1,2,1,802,16,,75,45,6.018046,10
5,${B},2019,41,3,2,2,2,802,12,,,,6.018046,10
6,${B},2019,41,3,3,2,1,802,,,,,,10
7,${C},2019,41,1,1,1,1,131,20,,,,6.018046,10`,
};
const [SUB, MICRO] = [6.018046, 74.965282];
const FIA_TOTALS = [
  ["13-5-41 2014 c1", round(SUB), round(SUB * area(9))],
  ["13-5-41 2019 c1", round(SUB / 0.6 + MICRO / 0.75), round((SUB / 0.6) * area(10) + (MICRO / 0.75) * area(2))],
  ["13-5-41 2019 c2", round(SUB / 0.4), round((SUB / 0.4) * area(16))],
  ["13-7-41 2019 c2", 0, 0],
];

const entries = (tables, prefix) => Object.entries(tables).map(([name, text]) => [`${prefix}${name}.csv`, text]);
function folder(tables, name, prefix = "") {
  mkdirSync(pathTo(name), { recursive: true });
  for (const [table, text] of entries(tables, prefix)) file(text, `${name}/${table}`);
  return pathTo(name);
}
const zip = (tables, prefix = "") =>
  file(
    zipSync(Object.fromEntries(entries(tables, prefix).map(([name, text]) => [`data/${name}`, strToU8(text)]))),
    "tables.zip",
  );

describe("FVS_PlotInit", () => {
  const tables = {
    FVS_StandInit:
      "Stand_ID,Variant,Age,Basal_Area_Factor,Inv_Plot_Size,Brk_DBH,Num_Plots,Site_Index\nOak,SN,30,10,100,5,3,70",
    FVS_PlotInit: `Stand_ID,Plot_ID,StandPlot_ID,Variant,Age,Basal_Area_Factor,Inv_Plot_Size,Brk_DBH,Num_Plots,Site_Index
Oak,1,Oak_1,SN,28,10,100,5,1,65
Oak,2,Oak_2,SN,33,20,50,5,1,80
Oak,3,Oak_3,SN,30,10,100,5,1,70`,
    FVS_TreeInit: `Stand_ID,Plot_ID,StandPlot_ID,Tree_Count,History,Species,DBH
Oak,1,Oak_1,2,1,LP,10
Oak,2,Oak_2,1,1,LP,12
Oak,2,Oak_2,1,1,SU,3`,
  };
  const { FVS_StandInit, ...withoutStands } = tables;

  it.each([
    ["when it is asked for", () => southern.read(database(tables), { sheet: "FVS_PlotInit" })],
    ["when there is no table of stands", () => southern.read(folder(withoutStands, "plots"))],
  ])("gives each plot a block with its own design and site, %s", (_, read) => {
    const got = read();
    expect(totals(got)).toEqual([
      ["Oak_1", round(2 * prism(10, 10)), 20],
      ["Oak_2", round(prism(20, 12) + 50), round(20 + 50 * area(3))],
      ["Oak_3", 0, 0],
    ]);
    expect(got.rows.find(({ plot }) => plot === "Oak_2")).toMatchObject({ age: 33, siteIndex: 80 });
  });

  it("is not used beside FVS_StandInit otherwise", () => {
    const got = southern.read(database({ FVS_StandInit, ...withoutStands }));
    const trees = (2 * prism(10, 10) + prism(10, 12) + 100) / 3;
    expect(totals(got)).toEqual([["Oak", round(trees), round((30 + 100 * area(3)) / 3)]]);
  });
});

describe("a summary of FIA conditions", () => {
  // In 2019 one plot is all forest, in two conditions, and the other has half a plot of forest with no trees.
  const onPlot = 0.6 * (SUB / 0.6 + MICRO / 0.75) + 0.4 * (SUB / 0.4);
  const mean = onPlot / 1.5;
  const error = Math.sqrt(2 * ((onPlot - mean) ** 2 + (0.5 * mean) ** 2)) / 1.5;
  const IN_2019 = { plots: 2, trees: expect.closeTo(mean, 2), treesError: expect.closeTo(error, 2) };
  const BOTH = [
    { visit: "2014", plots: 1, trees: expect.closeTo(SUB, 2), treesError: null },
    { visit: "2019", ...IN_2019 },
  ];
  const latest = () => southern.read(database(FIA), { keep: { INVYR: 2019 } });

  it("weights each by its share, and counts a divided plot once", () => {
    const summary = latest().summarize({ area: 100 });
    expect(summary.rows).toMatchObject([{ ...IN_2019, treesTotal: expect.closeTo(100 * mean, 0) }]);
    expect(inspect(summary)).toContain("mean of 2 plots, with each condition weighted by its share");
    const oaks = latest()
      .summarize({ by: ["species"] })
      .rows.find(({ species }) => species === "802");
    const oakError = Math.sqrt(2 * ((SUB - SUB / 1.5) ** 2 + (SUB / 3) ** 2)) / 1.5;
    expect(oaks).toMatchObject({ trees: expect.closeTo(SUB / 1.5, 2), treesError: expect.closeTo(oakError, 2) });
  });

  it("keeps the weight of a block that is renamed, and says which blocks have none", () => {
    expect(rename(latest()).summarize().rows).toMatchObject([IN_2019]);
    const mixed = latest()
      .enter([{ plot: "Own", species: "LP", dbh: 8, trees: 100 }])
      .select(() => true)
      .summarize();
    expect(mixed.rows).toMatchObject([{ plots: 3, trees: expect.closeTo((onPlot + 100) / 2.5, 2) }]);
    expect(mixed.warnings).toContainEqual(expect.stringContaining("not known for 1 block"));
  });

  const rename = (trees) =>
    trees
      .where({ plot: "13-7-41 2019 c2" })
      .set({ plot: "Clearing" })
      .select(() => true);
  const through =
    (name, change = (trees) => trees) =>
    () => {
      change(southern.read(database(FIA))).write(pathTo(name));
      return southern[name.includes("stands") ? "stand" : "tree"].read(pathTo(name));
    };
  it.each([
    ["as they were read", () => southern.read(database(FIA))],
    ["after save and open", () => (southern.read(database(FIA)).save(pathTo("fia.gst")), open(pathTo("fia.gst")))],
    ["through CSV", through("fia.csv")],
    ["through xlsx", through("fia.xlsx")],
    ["through CSV, with a block renamed", through("renamed.csv", rename)],
    ["through renamed stands", through("renamed-stands.csv", (trees) => rename(trees).initialize().toStand())],
    ["through a table of stands", through("fia-stands.csv", (trees) => trees.initialize().toStand())],
    [
      "through gyst run",
      () => {
        gystRun(["southern", database(FIA), "--initialize", "-o", pathTo("run.csv")]);
        return southern.tree.read(pathTo("run.csv"));
      },
    ],
  ])("keeps the visits apart and the weights, %s", (_, make) => {
    const got = make();
    expect(got.warnings.join()).not.toMatch(/GYST|gyst[A-Z]/);
    expect(got.summarize().rows).toMatchObject(BOTH);
  });

  it("keeps them beside the history of a written projection", () => {
    const grown = southern
      .read(database(FIA))
      .initialize()
      .vary({ thinTo: [5, 500] })
      .grow({ for: 1 });
    grown.write(pathTo("grown.csv"));
    const again = southern.tree.read(pathTo("grown.csv"));
    const means = (trees) => trees.summarize().rows;
    expect(readFileSync(pathTo("grown.csv"), "utf8")).toMatch(/GYST Record,GYST Plot,GYST Visit,GYST Share/);
    expect(means(again)).toEqual(means(grown.select(() => true)));
    expect(means(again)).toContainEqual(expect.objectContaining({ visit: "2019", plots: 2 }));
  });

  it("refuses a written share that is none", () => {
    const text = "Plot,Species,DBH,Trees,GYST Block,GYST Plot,GYST Visit,GYST Share\nA,LP,8,100,1,A,2019,60";
    expect(() => southern.tree.read(file(text, "shares.csv"))).toThrow(/row 2, column "GYST Share": "60" is no share/);
  });
});

describe("FVS input", () => {
  it.each([
    ["SQLite", () => database(FVS)],
    ["a folder", () => folder(FVS, "fvs")],
    ["a zip archive", () => zip(FVS)],
  ])("as %s gives each stand's mean, by its own design", (_, make) => {
    const got = southern.read(make(), SOUTH);
    expect(totals(got)).toEqual(FVS_TOTALS);
    const first = (name) => got.rows.find(({ plot }) => plot === name);
    expect(first("007")).toMatchObject({
      age: 30,
      slope: 10,
      elevation: 1200,
      dbhGrowth: 1.5,
      growthYears: 10,
      crownPercent: null,
    });
    expect(first("Fixed")).toMatchObject({ age: null, siteIndex: null, elevation: 900, dbhGrowth: null, pastDbh: 7 });
    expect(first("Summed")).toMatchObject({ species: "131", dbhGrowth: null, pastDbh: null });
    expect(first("Bare")).toMatchObject({ trees: 0, dbh: null, age: 2, siteIndex: 60 });
    expect(got.warnings).toEqual([
      expect.stringMatching(/FVS input: 6 tree records in 4 blocks/),
      expect.stringContaining("DG_Trans"),
    ]);
    expect(
      got
        .initialize()
        .grow({ for: 1 })
        .toStand()
        .selected.map(({ trees }) => trees > 0),
    ).toEqual([true, true, true, false]);
  });

  it("says when it holds several variants, or assumes a design", () => {
    expect(southern.read(database(FVS)).warnings.join()).toMatch(/variants: SN, IE.*"Variant": "SN"/);
    const got = southern.read(database({ ...FVS, FVS_StandInit: "Stand_ID,Age\nWest,90" }));
    expect(totals(got)).toEqual([["West", round(prism(40, 20)), 40]]);
    expect(got.warnings.join()).toMatch(
      /rows 1, 3, 4, 5, 6 and 2 more: the trees of these stands were skipped.*40, 300 and 5/,
    );
  });

  it("counts a plot as zero where keep leaves it no tree, and not at all where keep leaves the plot out", () => {
    const path = database(FVS);
    expect(totals(southern.read(path, { keep: { Stand_ID: "Fixed", Species: "LP" } }))).toEqual([
      ["Fixed", 10, round(10 * area(8))],
    ]);
    expect(totals(southern.read(path, { keep: { Stand_ID: "007", Plot_ID: 3 } }))).toEqual([
      ["007", round(prism(20, 5)), 20],
    ]);
    expect(() => southern.read(path, { keep: { Variant: "CS" } })).toThrow(/no row with the values.*"SN", "sn", "IE"/);
    expect(() => southern.read(path, { keep: { Varant: "SN" } })).toThrow(/keep names "Varant"/);
  });

  it("gives each plot a block when asked, the empty ones too", () => {
    const plots = totals(southern.read(database(FVS), { by: "Plot_ID", keep: { Stand_ID: "007" } }));
    expect(plots.map(([name, , basalArea]) => [name, basalArea])).toEqual([
      ["007 1", round(40 + 100 * area(2))],
      ["007 2", 0],
      ["007 3", 20],
      ["007 empty 1", 0],
    ]);
  });

  it("goes to the Tree view of a model whose first view is another, but not with its site index", () => {
    const path = database(FVS);
    expect(() => loblolly.read(path, SOUTH)).toThrow(
      /base age 50, and the model's has base age 25.*"Site_Index": null/,
    );
    const got = loblolly.read(path, { ...SOUTH, columns: { Site_Index: null } });
    expect([totals(got), got.selected[0].region, got.warnings.join()]).toEqual([
      FVS_TOTALS,
      null,
      expect.stringMatching(/has no species.*Tree view/),
    ]);
    expect(() => session("eucalyptus").read(path)).toThrow(/no view for a list of trees/);
  });

  it("is refused where a stand is listed twice, or no tree finds its stand", () => {
    const read = (stands) => () => southern.read(database({ ...FVS, FVS_StandInit: `Stand_ID,Age\n${stands}` }));
    expect(read("West,1\nWest,2")).toThrow(/FVS_StandInit, row 2: "West" is also in row 1/);
    expect(read("7,30")).toThrow(/is not in .*FVS_StandInit.*leading zeros/);
  });

  it("gives a block for each year of a tree list, and does not calibrate to predicted growth", () => {
    const list = `CaseID,StandID,Year,TreeId,SpeciesFVS,SpeciesFIA,TPA,MortPA,DBH,DG,Ht,PctCr,ActPt
x,S1,2020,1,LP,131,100,0,10,0,60,8,1
x,S1,2020,2,SU,611,50,0,6,0,45,30,2
x,S1,2025,1,LP,131,90.12345678,10,11,0.9,66,35,1
x,S1,2025,2,SU,611,0,50,6.5,0.4,48,30,2`;
    for (const path of [file(list), database({ FVS_Cases: "CaseID\nx", FVS_TreeList: list })]) {
      const got = southern.read(path);
      expect(totals(got).map((block) => block.slice(0, 2))).toEqual([
        ["S1 2020", 150],
        ["S1 2025", 90.1],
      ]);
      expect([got.selected[2].dbhGrowth, got.initialize().selected[0].crownRatio]).toEqual([null, 8]);
      expect(got.warnings).toEqual([expect.stringContaining("an FVS tree list")]);
    }
  });
});

describe("FIA data", () => {
  it.each([
    ["SQLite", () => database(FIA)],
    ["a zipped database", () => file(zipSync({ "SQLite_FIADB_GA.db": readFileSync(database(FIA)) }), "db.zip")],
    ["a folder", () => folder({ ...FIA, SUBP_COND: "CN\n1", TREE_GRM_BEGIN: "CN\n1" }, "fia", "GA_")],
    ["a zip archive", () => zip(FIA, "GA_")],
  ])("as %s gives each forest condition at each visit", (_, make) => {
    const got = southern.read(make());
    expect(totals(got)).toEqual(FIA_TOTALS);
    expect(got.selected[0]).toMatchObject({
      age: 20,
      siteIndex: 85,
      siteSpecies: "131",
      planted: 1,
      ecounit: "232Bh",
      latitude: 32.12,
      elevation: 350,
    });
    expect(got.selected[1]).toMatchObject({ siteIndex: 88, pastDbh: null });
    expect(got.warnings).toEqual([
      expect.stringMatching(/1 row was skipped as not living.*1 condition was skipped/),
      expect.stringContaining("SICOND_FVS"),
    ]);
    expect(got.initialize().selected[1].crownRatio).toBe(5);
  });

  it("keeps rows by the columns of any of its tables", () => {
    const path = database(FIA);
    const kept = (keep) => totals(southern.read(path, { keep }));
    expect(kept({ INVYR: 2019 })).toEqual(FIA_TOTALS.slice(1));
    expect(kept({ COUNTYCD: 5, STDORGCD: [0] })).toEqual([FIA_TOTALS[2]]);
    expect(kept({ MEASYEAR: "2015" })).toEqual([FIA_TOTALS[0]]);
    expect(kept({ SPCD: 802 }).map(([, trees]) => trees)).toEqual([0, 0, FIA_TOTALS[2][1], 0]);
  });

  it("refuses another base age, and says how to skip such stands", () => {
    const path = database({ ...FIA, COND: FIA.COND.replace("88,50,131", ",,") });
    expect(() => southern.read(path)).toThrow(/COND, row 2.*base age 25.*keep: { "SIBASE": \[50,null\] }/);
    expect(totals(southern.read(path, { keep: { SIBASE: [50, null] } }))).toEqual(FIA_TOTALS.toSpliced(1, 1));
  });

  it("as TREE alone never joins conditions, and says that their shares are missing", () => {
    const got = southern.read(file(FIA.TREE));
    expect(totals(got).map(([, trees]) => trees)).toEqual([round(SUB + MICRO), 6, 6, 6]);
    expect(got.warnings.join()).toMatch(/lacks their shares/);
  });

  it("is converted for a metric model that has only the roles", () => {
    const dsc = "[tree]\nUnit, char\nSize^(cm), float, 2\nStocking^(stems/ha), float, 2\nYears, int";
    const tree = { unit: { role: "name" }, size: { role: "dbh" }, stocking: { role: "trees" }, years: { role: "age" } };
    const metric = session(defineModel({ name: "metric", dsc, columns: { tree }, tree_grow: (rows) => rows }));
    for (const path of [database(FIA), folder(FIA, "fia-metric")]) {
      expect(metric.read(path).selected[0]).toEqual({
        unit: "13-5-41 2014 c1",
        size: 22.86,
        stocking: 14.87,
        years: 20,
      });
    }
    expect(metric.read(file(FIA.TREE)).selected[0]).toMatchObject({ size: 25.4, stocking: 14.87 });
  });

  it("asks which state, where there are several", () => {
    folder(FIA, "states", "AL_");
    const path = folder(FIA, "states", "GA_");
    expect(() => southern.read(path)).toThrow(/several states.*sheet: "AL_TREE.csv"/);
    expect(totals(southern.read(path, { sheet: "GA_TREE" }))).toEqual(FIA_TOTALS);
  });
});

describe("a database", () => {
  it("is never written to, and gets no file beside it, even with a write-ahead log or a stale lock", () => {
    const bytes = readFileSync(database(FIA)).fill(2, 18, 20);
    mkdirSync(pathTo("alone/a.db.lock"), { recursive: true });
    const path = file(bytes, "alone/a.db");
    const state = () => [
      readdirSync(pathTo("alone")),
      statSync(pathTo("alone")).mtimeMs,
      statSync(path).mtimeMs,
      readFileSync(path),
    ];
    const before = state();
    expect(totals(southern.read(path))).toEqual(FIA_TOTALS);
    expect(state()).toEqual(before);
    writeFileSync(`${path}-wal`, "changes");
    expect(() => southern.read(path)).toThrow(/changes that are not yet in the file/);
  });

  it("with other tables is read as a plain table", () => {
    const path = database({ Stands: "Stand,SI,Age,TPA\nRidge,60,10,500", Crew: "Name\nA" });
    expect(() => loblolly.read(path)).toThrow(/several tables: "Stands", "Crew"/);
    expect(loblolly.read(path, { sheet: "stands" }).rows[0]).toMatchObject({
      stand: "Ridge",
      siteIndex: 60,
      trees: 500,
    });
  });

  it("names its table and row in a fault, after a filter too", () => {
    const path = database({ ...FIA, TREE: FIA.TREE.replace("802,16", "802,big") });
    expect(() => southern.read(path, { keep: { INVYR: 2019 } })).toThrow(
      /inventory.db, table TREE, row 4, column "DIA": "big"/,
    );
  });

  it("may come on standard input", () => {
    const { stdout } = gystRun(["southern", "-", "--convert", "stand"], { input: readFileSync(database(FIA)) });
    expect(
      stdout
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => line.split(",")[0]),
    ).toEqual(FIA_TOTALS.map(([name]) => name));
  });

  it("gives rows or one of our errors, however it or its archive is damaged", () => {
    const wholes = [readFileSync(database(FIA)), readFileSync(zip(FIA))];
    const survives = (which, at, byte, isCut) => {
      const bytes = Buffer.from(wholes[which]);
      bytes[at % bytes.length] = byte;
      try {
        southern.read(file(isCut ? bytes.subarray(0, at % bytes.length) : bytes, "damaged"));
      } catch (error) {
        expect(error).toBeInstanceOf(GystError);
      }
    };
    fc.assert(fc.property(fc.nat(1), fc.nat(), fc.nat(255), fc.boolean(), survives), { seed: 2, numRuns: 40 });
  });
});
