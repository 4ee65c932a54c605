// The full outputs of FVS are not distributed, so these comparisons run only where they are at hand.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { plotOf, southern, standOf, volumes } from "./southern-support.js";
import { expectNear, hasShared, last, SHARED } from "./support.js";

function table(name) {
  const [header, ...lines] = readFileSync(join(SHARED, "models/southern", `${name}.csv`), "utf8")
    .trim()
    .split(/\r?\n/);
  const cell = (text) => (text === "" ? null : isNaN(text) ? text : Number(text));
  return lines.map((line) => Object.fromEntries(line.split(",").map((text, i) => [header.split(",")[i], cell(text)])));
}

const cellsOf = (row, names) =>
  Object.fromEntries(Object.entries(row).filter(([name, value]) => value !== null && names.test(name)));
const SITE = /^(site_|ecounit|planted|age|slope|aspect|forest_type|cycle_years|lat|long|elev|growth_years)/;

describe.skipIf(!hasShared("models/southern"))("beside the full reference files", () => {
  test.each(["", "edge_", "wide_"])("every %sstand and tree, at every step", (prefix) => {
    const [inputs, refStands, refTrees] = ["input_trees", "ref_stands", "ref_trees"].map((name) =>
      table(prefix + name),
    );
    const scales = table("wide_ref_calibration");
    for (const stand of table(`${prefix}input_stands`)) {
      const own = (row) => row.stand === stand.stand;
      const growthKey = stand.growth_input === "past_dbh" ? "pastDbh" : "DG";
      const records = inputs.filter(own).map(({ tree, species, dbh, ht, cr, tpa, growth = null }) => {
        return { tree: `${tree}`, species, dbh, ht, cr, tpa, [growthKey]: growth };
      });
      let s = plotOf({ records, site: cellsOf(stand, SITE) }).initialize();
      for (const { species, growthScale } of s.selected) {
        const c0 = scales.find((row) => own(row) && row.species === species)?.c0 ?? 0;
        expect(Math.abs(Math.log(growthScale ?? 1) - c0)).toBeLessThan(0.00001);
      }
      expect(refStands.filter(own)).toHaveLength(stand.cycles + 1);
      for (const ref of refStands.filter(own)) {
        const summary = last(s.toStand());
        expectNear(summary, standOf([ref.tpa, ref.ba, ref.qmd, ref.top_ht]), { relative: 0.0003 });
        if (prefix === "wide_") {
          const { carbon_above_tons: carbon, carbon_root_tons: rootCarbon, carbon_merch_tons: merchCarbon } = ref;
          expectNear(summary, { carbon, rootCarbon, merchCarbon }, { relative: 0.0003 });
          expectNear(summary, { sdi: ref.sdi_zeide }, { absolute: 0.06 });
          if (stand.forest_type === "auto") expect(summary.forestTypeCode).toBe(ref.forest_type);
        }
        for (const tree of refTrees.filter((row) => own(row) && row.year === ref.year && row.tpa > 0.0001)) {
          const row = s.selected.find(({ treeId }) => treeId === `${tree.tree}`);
          expectNear(row, { dbh: tree.dbh, crownRatio: tree.cr }, { absolute: 0.001 });
          expectNear(row, { height: tree.ht, trees: tree.tpa }, { absolute: 0.01 });
        }
        if (ref.year === stand.thin_year) s = s.set(cellsOf(stand, /^thin_(?!year)/));
        if (ref.year === stand.mult_year) s = s.set(cellsOf(stand, /^mult_(?!year)/));
        s = s.grow({ for: 1 });
      }
    }
  });

  test("every volume", () => {
    for (const tree of [...table("ref_volume"), ...table("wide_ref_volume")]) {
      const expected = [tree.dbh < 5 ? 0 : tree.v_cuft, tree.whole_stem_cuft, tree.sawlog_cuft, tree.board_feet];
      expectNear(volumes(tree.species, tree.dbh, tree.ht), expected, { absolute: 0.002 });
    }
  });

  test("every biomass", () => {
    for (const { species, dbh, above_kg, merch_stem_kg, root_kg } of table("ref_biomass")) {
      const stand = last(southern.enter([{ species, dbh, trees: 100 / 0.001102311 }]).toStand());
      const expected = { biomass: 100 * above_kg, merchCarbon: 50 * merch_stem_kg, rootCarbon: 50 * root_kg };
      expectNear(stand, expected, { relative: 1e-5, absolute: 0.01 });
    }
  });

  test("every forest type and its group", () => {
    const trees = table("ref_forest_type");
    const groups = new Map(table("coef_forest_type_groups").map((row) => [row.forest_type, row.group]));
    const rows = trees.map((row) => ({ plot: `${row.case}`, species: row.species, dbh: row.dbh, trees: row.tpa }));
    const stands = southern.enter(rows, { by: "plot" }).toStand().selected;
    const expected = new Map(trees.map((row) => [row.case, [row.forest_type, groups.get(row.forest_type)]]));
    expect(stands.map((row) => [row.forestTypeCode, row.forestType])).toEqual([...expected.values()]);
  });

  test("every code and name of a species", () => {
    const names = [...table("species_crosswalk"), ...table("coef_species")].flatMap((row) =>
      [row.fvs_code, row.fia_code, row.plants_code, row.scientific_name, row.name]
        .filter(Boolean)
        .map((name) => [`${name}`, row.species]),
    );
    const read = southern.enter(names.map(([species]) => ({ species, dbh: 8, trees: 0.1 }))).initialize();
    expect(read.selected.map((row, i) => [names[i][0], row.species])).toEqual(names);
  });
});
