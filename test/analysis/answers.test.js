// The sentences that results lead with. The model is invented, so that every figure can be worked out by hand.
import { compare, defineModel, economics, session } from "gyst-kernel";
import { inspect } from "node:util";
import { expect, test } from "vitest";

/** Volume grows by Site each year up to age 4, and then stops. Take cuts that much of it first. */
const model = defineModel({
  name: "plain",
  dsc: "[stand]\nStand, char\nSite, int\nAge^(yr), int, , p\nVolume^(cu m/ha), float, 2, p\nTake, int\nCut^(cu m/ha), float, 2",
  columns: {
    stand: {
      stand: { role: "name" },
      age: { role: "age" },
      volume: { role: "product", removal: "cut", shownDecimals: 0 },
      take: { role: "treatment", cuts: true },
    },
  },
  stand_grow: ({ stand, site, age, volume, take }) => ({
    stand,
    site,
    age: age + 1,
    volume: volume - take + (age < 4 ? site : 0),
    cut: take,
  }),
});

const entered = (...sites) =>
  session(model).enter(sites.map((site, i) => ({ stand: "ABCDEFGH"[i], site, age: 0, volume: 0 })));
const REGIMES = { Left: [], Thinned: [{ age: 2, take: 100 }] };
const grown = (...sites) => entered(...sites).grow({ to: { age: 6 }, regimes: REGIMES });
const answerOf = (result) => inspect(result).split("\n\n")[0].split("\n");
const TERMS = { prices: { volume: 10 }, costs: { 0: 1000 }, rate: 0.1 };

/** Land value by Faustmann's formula, for a cut at age 4. */
function landValue(site, take = 0) {
  const npv = (10 * take) / 1.1 ** 2 + (10 * (4 * site - take)) / 1.1 ** 4 - 1000;
  return npv / (1 - 1.1 ** -4);
}
const money = (amount) => amount.toLocaleString("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

test("economics says for each stand which run pays best, when to cut, and by how much", () => {
  const sentence = (name, site) =>
    `For ${name}, "Thinned" pays best, cut at age 4: a land expectation value of ${money(landValue(site, 100))} per hectare ` +
    `at 10%, which is ${money(landValue(site, 100).toFixed(2) - landValue(site).toFixed(2))} more than "Left".`;
  const value = economics(grown(100, 150), TERMS);
  expect(answerOf(value)).toEqual([sentence("A", 100), sentence("B", 150)]);
  const [{ "text/html": html }] = value[Symbol.for("Jupyter.display")]();
  expect(html.match(/font-weight:bold/g)).toHaveLength(2);
  expect(html).toContain(`<td>${money(landValue(150, 100))}</td>`);
});

test("one run gets its rotation, a loss is called one, and the last age grown is not called the best", () => {
  const alone = entered(100).grow({ to: { age: 6 } });
  expect(answerOf(economics(alone, TERMS))).toEqual([
    `Cut at age 4, for a land expectation value of ${money(landValue(100))} per hectare at 10%.`,
  ]);
  expect(answerOf(economics(alone, { ...TERMS, costs: { 0: 9000 } }))[0]).toMatch(/of -[\d,.]+ per.*That is a loss.$/);
  expect(answerOf(economics(entered(100).grow({ to: { age: 3 } }), TERMS))[0]).toContain("Cut at age 3 or later");
});

test("runs that come out alike are a tie, and many stands are counted", () => {
  const late = entered(100).grow({ to: { age: 6 }, regimes: { Left: [], Late: [{ age: 5, take: 100 }] } });
  expect(answerOf(economics(late, TERMS))[0]).toMatch(/^"Left" pays best, cut at age 4: .* 10%. It ties with "Late".$/);
  expect(answerOf(economics(grown(100, 110, 120, 130, 140, 150), TERMS))[0]).toContain(
    'Of 6 stands, the best paying run is "Thinned" in 6.',
  );
});

test("compare names the run that ends with the most, and says that thinnings are not in it", () => {
  expect(answerOf(compare(grown(1000)))).toEqual([
    '"Left" ends with the highest volume: 4,000 cu m/ha at age 6, against 3,900 cu m/ha for "Thinned".',
    "This is what stands at the end. Economics also counts any wood that was cut before.",
  ]);
  expect(answerOf(compare(entered(100, 200).grow({ for: 2 })))).toEqual([
    '"B" ends with the highest volume: 400 cu m/ha at age 2, against 200 cu m/ha for "A".',
  ]);
});

test("a difference table has no column for an age that does not differ", () => {
  const [, differences] = inspect(compare(grown(100))).split("Differences from Left");
  expect(differences).not.toContain("Age");
  expect(differences).toMatch(/Thinned .*-100$/m);
});

test("summarize gives the means, the largest group, or the range over age", () => {
  const trees = session("southern").enter(`
    Plot | Site index | Species | DBH | Trees
    A    | 80         | LP      | 12  | 100
    A    |            | WO      | 6   | 100
  `);
  // A 12-inch tree has 0.7854 square feet of basal area, and a 6-inch tree a quarter of that.
  expect(answerOf(trees.summarize({ by: ["species"] }))[0]).toMatch(
    /^There are 200\.0 trees\/ac, 98\.2 sq ft\/ac of basal area.* The largest group \(LP\) has 80% of the basal area\.$/,
  );
  expect(
    answerOf(
      entered(100, 200)
        .grow({ for: 3 })
        .history()
        .summarize({ by: ["age"] }),
    ),
  ).toEqual(["As the mean of 2 stands, the volume ranges from 0 cu m/ha (age 0) to 450 cu m/ha (age 3)."]);
});
