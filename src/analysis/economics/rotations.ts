// What one run would be worth if it were cut at each of its ages.
import { GystError } from "../../engine/errors.js";
import type { Cell } from "../../shared/types.js";
import { valueOf, type Flow, type Value } from "./faustmann.js";
import { runPhrase } from "../runs/gaps.js";
import type { Run } from "../runs/runs.js";
import type { Point, Trajectory } from "../runs/trajectory.js";
import type { Terms } from "./terms.js";

export interface Rotation extends Value {
  readonly age: number;
  /** Neither is discounted. */
  readonly harvestRevenue: number;
  readonly thinningRevenue: number;
}

function revenue(prices: Terms["prices"], amountOf: (key: string) => Cell): number {
  return [...prices].reduce((sum, [key, price]) => sum + price * Number(amountOf(key) ?? 0), 0);
}

/** A product with no removal column of its own is cut by as much as it fell. */
function amountCut(key: string, before: Point | undefined, { row }: Point, run: Run, terms: Terms): Cell {
  const removal = terms.removals.get(key);
  if (removal !== undefined) return row[removal];
  const [had, left] = [before?.row[key], row[key]];
  if (had !== undefined && left !== undefined) return Number(had) - Number(left);
  throw new GystError(
    `economics cannot tell how much ${key} the thinning of ${runPhrase(run)} took at age ${row[terms.age.key]}. ` +
      `Name the column that reports it, like removals: { ${key}: "removed" }.`,
  );
}

function treatmentFlows({ treatments }: Trajectory, terms: Terms): Flow[] {
  return treatments.map(({ key, amount, age, cleared }) => {
    if (cleared) return { years: Number(age) / terms.agesInYear, amount: -amount * terms.treatmentCosts.get(key)! };
    throw new GystError(
      `The costs name ${key}, which is no treatment: the model does not clear it once applied. Date the cost by its age, like { 0: 300 }.`,
    );
  });
}

/** A stand that is cleared at an age is not first thinned or treated at that age. */
export function rotationsOf(trajectory: Trajectory, run: Run, terms: Terms): Rotation[] {
  const { points } = trajectory;
  const treatments = treatmentFlows(trajectory, terms);
  const dated = terms.datedCosts.map(([age, amount]) => ({ years: age / terms.agesInYear, amount: -amount }));
  const thinnings: Flow[] = [];
  const rotations: Rotation[] = [];
  let thinningRevenue = 0;
  points.forEach((point, i) => {
    const { row, cut, kept } = point;
    const age = row[terms.age.key];
    if (typeof age !== "number") return;
    const years = age / terms.agesInYear;
    if (cut) {
      const amount = revenue(terms.thinningPrices, (key) => amountCut(key, points[i - 1], point, run, terms));
      thinnings.push({ years, amount: amount - terms.thinning });
      thinningRevenue += amount;
    }
    const hasYield = [...terms.prices.keys()].some((key) => typeof row[key] === "number");
    if (!kept || !hasYield || age <= (rotations.at(-1)?.age ?? 0)) return;
    const harvestRevenue = revenue(terms.prices, (key) => row[key]);
    const flows = [
      ...dated.filter((flow) => flow.years <= years),
      ...treatments.filter((flow) => flow.years < years),
      ...thinnings,
      { years, amount: harvestRevenue - terms.harvest },
    ];
    rotations.push({ age, harvestRevenue, thinningRevenue, ...valueOf(flows, terms.annual, years, terms.rate) });
  });
  return rotations;
}

/** The first with the highest annual income, which ranks as land value does, and needs no discounting. */
export function bestOf<T extends Value>(values: readonly T[]): T | undefined {
  return values.reduce<T | undefined>((best, value) => (best && best.eai >= value.eai ? best : value), undefined);
}
