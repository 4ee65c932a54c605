// Each sentence is rebuilt from the notebook's stored outputs, and must then be found in its text.
import { expect, test } from "vitest";
import { example, joined, outputsOf, shown, tableOf, VEGA_LITE } from "./examples.js";

const { round } = Math;

function reader(number) {
  const notebook = example(number);
  const prose = notebook.cells
    .filter((cell) => cell.cell_type === "markdown")
    .map(({ source }) => joined(source))
    .join(" ")
    .replace(/\s+/g, " ");
  return {
    says: (sentence) => expect(prose).toContain(sentence),
    table: (id) => tableOf(notebook, id),
    points: (id) => shown(notebook, VEGA_LITE, id)[0].data.values,
    printed: (id) =>
      joined(outputsOf(notebook, id)[0].text)
        .match(/\d+(\.\d+)?/g)
        .map(Number),
  };
}

const ascending = (values) => values.every((value, i) => i === 0 || value > values[i - 1]);
const highest = (rows, key) => rows.reduce((a, b) => (b[key] > a[key] ? b : a));

test("a first projection", () => {
  const { says, table, points } = reader(1);
  const [ridge, creek] = table("at25").filter(({ Age }) => Age === 25);
  says(`Creek holds ${round(creek["Green Weight"])} tons per acre and Ridge ${round(ridge["Green Weight"])}.`);
  says(`*fewer* trees left, ${round(creek.Trees)} per acre against ${round(ridge.Trees)}`);
  const [slow, fast] = table("peak").slice(-2);
  says(
    `Creek peaks at age ${fast.Age}, with ${fast.MAI.toFixed(1)} tons per acre a year. Ridge peaks at ${slow.Age}, with ${slow.MAI.toFixed(1)}.`,
  );
  const around = points("plot").filter(({ series, x }) => series === "Creek" && Math.abs(x - fast.Age) <= 3);
  expect(Math.min(...around.map(({ y0 }) => y0))).toBeGreaterThan(0.98 * fast.MAI);
  const fullest = highest(table("classes"), "Trees");
  says(`The ${fullest.DBH}-inch class has the most trees, ${round(fullest.Trees)} per acre.`);
});

test("site and density", () => {
  const { says, table, points } = reader(2);
  const find = (id, site, trees) => table(id).find((row) => row["Site Index"] === site && row.Trees === trees);
  const tons = (site, trees) => find("table", site, trees)["Green Weight"];
  says(
    `add ${round(tons(75, 600) - tons(65, 600))} tons per acre to the middle stand, while 300 more trees add ${round(tons(65, 900) - tons(65, 600))}.`,
  );
  says(`fewest trees (${round(tons(75, 300))} tons) beats the poorest site with the most (${round(tons(55, 900))})`);
  const age = (site, trees) => find("peaks", site, trees)["Age"];
  says(`from ${age(75, 900)} years (site index 75, 900 trees) to ${age(55, 300)} (site index 55, 300 trees)`);
  for (const trees of [300, 600, 900]) expect(ascending([75, 65, 55].map((site) => age(site, trees)))).toBe(true);
  for (const site of [55, 65, 75]) {
    const ends = points("trial").filter(({ x, panel }) => x === 25 && panel === `Site Index ${site}`);
    const orders = [
      ends.map(({ y0 }) => y0),
      ends.map(({ y1 }) => -y1),
      [900, 600, 300].map((trees) => age(site, trees)),
    ];
    expect([ends.length, ...orders.map(ascending)]).toEqual([3, true, true, true]);
  }
});

test("thinning and economics", () => {
  const { says, table, points } = reader(3);
  const [before, after] = points("treatments").filter(({ series, x }) => series === "Thinned" && x === 15);
  says(`which takes ${round(before.y0 - after.y0)} tons per acre`);
  const [left, thinned, fed] = table("treatments");
  says(`is ${round(left["Green Weight"] - thinned["Green Weight"])} tons behind`);
  says(`${round(thinned.Sawtimber)} tons of sawtimber against ${round(left.Sawtimber)}`);
  says(`adds another ${round(fed["Green Weight"] - thinned["Green Weight"])} tons`);
  const [value, biological] = [table("value"), table("biological")];
  says(`from ${round(value[0].LEV)} to ${round(value[1].LEV)} dollars per acre`);
  says(`with it the value is ${round(value[2].LEV)}.`);
  says(`the biological rotation is ${biological[0].Age} years and the financial one ${value[0]["Rotation Age"]}.`);
  says(`Thinned, they are ${biological[1].Age} and ${value[1]["Rotation Age"]}.`);
  const best = highest(table("when"), "LEV");
  says(
    `thin to ${best["Thin To"]} trees at age ${best["At Age"]} and cut at ${best["Rotation Age"]}, for ${round(best.LEV)} dollars`,
  );
});

test("stand, distribution, trees", () => {
  const { says, table } = reader(4);
  const [, stand, back] = table("back");
  expect(back.Trees).toBe(stand.Trees);
  says(`gained ${(back["Basal Area"] - stand["Basal Area"]).toFixed(2)} square feet`);
  const [whole, summed] = [stand["Green Weight"], table("weight").reduce((sum, row) => sum + row["Green Weight"], 0)];
  says(`under the grid: ${summed.toFixed(1)} tons per acre. The whole stand has ${whole.toFixed(1)},`);
  says(`add up to ${round(100 * (summed / whole - 1))}% more`);
  const [late, grown] = table("routes");
  for (const key of ["Trees", "Basal Area"]) expect(Math.abs(grown[key] / late[key] - 1)).toBeLessThan(0.002);
  says("agree within 0.2%");
  const [few, many] = ["large-late", "large-grown"].map((id) => table(id)[0].Trees);
  says(`gives ${(many / few).toFixed(1)} times as many large trees`);
});

test("a prism cruise", () => {
  const { says, table, points } = reader(5);
  const share = (species, key) => {
    const total = (rows) => rows.reduce((sum, row) => sum + row[key], 0);
    return `${round((100 * total(table("stock").filter((row) => row.Species === species))) / total(table("stock")))}%`;
  };
  says(`Red maple has ${share("RM", "Trees")} of the trees and ${share("RM", "Volume")} of the volume`);
  says(`loblolly pine has ${share("LP", "Trees")} and ${share("LP", "Volume")}.`);
  const [[whole], [errors]] = [1, 2].map((index) => tableOf(example(5), "stock", index));
  says(`holds ${round(whole.Volume)} cubic feet per acre, with a standard error of ${round(errors["SE of Volume"])}:`);
  const basalArea = (regime, species) =>
    points("thin").find(({ panel, x }) => panel === regime && x === species)?.y ?? 0;
  expect([basalArea("Thinned", "RM"), basalArea("Thinned", "SU") < 3]).toEqual([0, true]);
  expect(basalArea("Thinned", "LP") / basalArea("Left alone", "LP")).toBeCloseTo(1, 1);
  const carbon = table("carbon").map((row) => round(row.Carbon));
  says(`from ${carbon[0]} to ${carbon[6]} tons of carbon per acre. Thinned, they reach ${carbon.at(-1)}.`);
});

test("your own model", () => {
  const { says, table, points, printed } = reader(6);
  const [exact] = printed("check");
  for (const end of [exact, table("model").at(-1)["Basal Area"]]) says(`Both give ${end.toFixed(2)}.`);
  const curve = (name) => points("rounding").filter(({ series }) => series === name);
  expect(new Set(curve("0 decimals").map(({ y0 }) => y0))).toEqual(new Set([9]));
  says(`its first month adds ${(curve("4 decimals")[1].y0 - 9).toFixed(2)}`);
  const stalled = highest(curve("1 decimal"), "y0");
  says(`stalls at ${stalled.y0}, from age ${stalled.x}`);
  expect(Math.abs(curve("2 decimals").at(-1).y0 / exact - 1)).toBeLessThan(0.001);
});

test("climate scenarios", () => {
  const { says, table } = reader(8);
  const loss = (row, today) => `${round(100 * (1 - row.Volume / today.Volume))}%`;
  const [today, , hot, dry, , both] = table("climates");
  says(`warming cost ${loss(hot, today)} of the volume, and the loss of 30% of the rain costs ${loss(dry, today)}.`);
  says(`Together they cost ${loss(both, today)}`);
  const [, changed, fed] = table("co2");
  says(`shrinks from ${loss(changed, today)} to ${loss(fed, today)}`);
  says(`still ${loss(table("drought")[1], today)} behind`);
});

test("selection cutting", () => {
  const { says, table } = reader(9);
  const [left, limit, bdq] = table("cuts");
  says(
    `yields ${round(limit["Removed Volume"])} cubic metres per hectare in three cuts, and BDq yields ${round(bdq["Removed Volume"])}.`,
  );
  expect(left.Volume).toBeGreaterThan(Math.max(limit.Volume, bdq.Volume));
  const [none, byLimit, byBdq] = table("value").map(({ NPV }) => round(NPV));
  says(`worth ${byLimit} per hectare, BDq ${byBdq}, and no cutting ${none}.`);
});
