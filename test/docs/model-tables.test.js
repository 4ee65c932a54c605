// The tables of models in docs/models.md and the README are made from the models' own files. Run this test with -u to write them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { models, session } from "gyst-kernel";
import { expect, test } from "vitest";
import { stateOf } from "../../dist/src/api/session.js";
import { withoutUnit } from "../../dist/src/shared/names.js";
import { rolesOf } from "../../dist/src/shared/roles.js";
import { VIEW_TITLES } from "../../dist/src/shared/types.js";
import { systemOf } from "../../dist/src/shared/units.js";
import { lacksFortran } from "../models/support.js";
import { BUNDLED } from "../support/bundled.js";
import { ROOT } from "../support/tools.js";

const labels = (columns) => columns.map(({ label }) => withoutUnit(label)).join(", ");

function factsOf(name) {
  const { model, active } = stateOf(session(name));
  const [first, stand] = [rolesOf(model, active), rolesOf(model, "stand")];
  const withRole = (roles, role) => roles.all(role).map((at) => roles.columns[at]);
  const clock = first.columns[first.clock];
  const start = session(name).read(model.sample).initialize();
  const step = start.grow({ for: 1 }).selected[0][clock.key] - start.selected[0][clock.key];
  const systems = first.columns.map(({ unit = "" }) => systemOf(unit));
  return {
    ...models().find((entry) => entry.name === name),
    units: systems.includes("us") ? "US" : "metric",
    step: `${step} ${clock.unit === "months" ? "month" : "year"}${step === 1 ? "" : "s"}`,
    inputs: labels(first.columns.filter(({ input, role }) => input && role !== "name")),
    treatments: labels(withRole(first, "treatment").filter(({ folded }) => !folded)),
    products: labels(withRole(stand, "product")),
    views: Object.keys(model.views).map((view) => VIEW_TITLES[view]),
    siteIndex: first.column("siteIndex")?.help.split(/[.:](?: |$)(?=[A-Z\d]|$)/)[0],
  };
}

const table = (headers, rows) =>
  [headers, headers.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");

async function expectTables(path, tables) {
  const page = readFileSync(path, "utf8").replace(/^\| Model \|.*\n(?:\|.*\n)+/gm, () => tables.shift());
  expect(tables).toEqual([]);
  await expect(page).toMatchFileSnapshot(path);
}

test("the README lists every bundled model", async () => {
  const rows = BUNDLED.map((name) => {
    const { species, region, kind } = models().find((entry) => entry.name === name);
    return [`[${name}](docs/models/${name}.md)`, species, region.split(",")[0], kind];
  });
  await expectTables(join(ROOT, "README.md"), [table(["Model", "Species", "Region", "Kind"], rows)]);
});

test.skipIf(lacksFortran())("the list of models says what the models say of themselves", async () => {
  const all = BUNDLED.map(factsOf);
  const tables = [
    table(
      ["Model", "Species", "Region", "Kind", "Units", "Usual step"],
      all.map((each) => [
        `[${each.name}](models/${each.name}.md)`,
        each.species,
        each.region,
        each.kind,
        each.units,
        each.step,
      ]),
    ),
    table(
      ["Model", "You enter some or all of", "Treatments", "Products", "Views"],
      all.map((each) => [`\`${each.name}\``, each.inputs, each.treatments, each.products, each.views.join(", ")]),
    ),
    table(
      ["Model", "Site index"],
      all.filter(({ siteIndex }) => siteIndex).map(({ name, siteIndex }) => [`\`${name}\``, siteIndex]),
    ),
  ];
  await expectTables(join(ROOT, "docs", "models.md"), tables);
});
