// What runs would be worth if they were cut at each of their ages.
import { GystError } from "../../engine/errors.js";
import { rowLimit, tooManyRows } from "../../engine/limits.js";
import { NumberList } from "../../engine/store/ranges.js";
import type { Cell, Column } from "../../shared/types.js";
import { valueAt, type Course } from "../runs/course.js";
import { runPhrase } from "../runs/runs.js";
import { annuity, discount } from "./faustmann.js";
import type { Terms } from "./terms.js";

/** The numbers that are kept for each run and age. The two revenues are not discounted. */
export const FIELDS = { run: 0, age: 1, harvestRevenue: 2, thinningRevenue: 3, npv: 4, eai: 5 } as const;
const WIDTH = 6;
const PAGE_ROWS = 2 ** 14;

/** A calendar year is never an age, whatever its column is called. */
const OLDEST_IN_YEARS = 1000;

/** A product with no removal column of its own is cut by as much as it fell. */
function amountCut(product: number, { points, run }: Course, at: number, terms: Terms): number {
  const columns = run.state.model.views.stand!;
  const { cut } = points[at];
  const removal = terms.removals.get(product);
  if (removal !== undefined) return Number(cut!.removals[columns[removal].key] ?? 0);
  const [had, left] = [valueAt(points[at - 1], product), valueAt(points[at], product)];
  if (had !== undefined && left !== undefined && (had === null) === (left === null)) return Number(had) - Number(left);
  const { key } = columns[product];
  throw new GystError(
    `economics cannot tell how much ${key} the thinning of ${runPhrase(run)} took at age ${cut!.atEnd ? cut!.endAge : cut!.age}. ` +
      `Name the column that reports it, like removals: { ${key}: "removed" }.`,
  );
}

export class Rotations {
  length = 0;
  /** The first row of each run, and then the end. */
  readonly starts = new NumberList();
  private readonly pages: Float64Array[] = [];

  constructor() {
    this.starts.push(0);
  }

  get(row: number, field: number): number {
    return this.pages[Math.floor(row / PAGE_ROWS)][(row % PAGE_ROWS) * WIDTH + field];
  }

  rowsOf(run: number): [start: number, end: number] {
    return [this.starts.items[run], this.starts.items[run + 1]];
  }

  /** Adds the next run. A stand that is cleared at an age is not first thinned or treated at that age. */
  addRun(course: Course, terms: Terms): void {
    const { points, done, run } = course;
    const { rate, agesInYear, prices, horizon } = terms;
    const ageColumn = run.state.model.views.stand!.indexOf(terms.age);
    // An even-aged stand is valued at planting, and any other when its run starts.
    const origin = horizon && points.length > 0 ? Number(valueAt(points[0], ageColumn)) : 0;
    const worth = (amount: number, age: Cell): number => amount * discount((Number(age) - origin) / agesInYear, rate);
    const dated = terms.datedCosts.flatMap(([age, amount]) => (age < origin ? [] : { age, cost: worth(amount, age) }));
    const treatments = [...done.values()].flat().flatMap(({ age, treatments: used }) =>
      Object.entries(used).map(([key, amount]) => ({
        age: Number(age),
        cost: worth(Number(amount) * (terms.treatmentCosts.get(key) ?? 0) || 0, age),
      })),
    );

    let [thinningRevenue, thinningWorth, lastAge] = [0, 0, origin];
    for (let at = 0; at < points.length; at++) {
      const point = points[at];
      const age = valueAt(point, ageColumn);
      if (typeof age !== "number") continue;
      if (point.cut) {
        let revenue = 0;
        for (const [product, price] of terms.thinningPrices) revenue += price * amountCut(product, course, at, terms);
        thinningRevenue += revenue;
        thinningWorth += worth(revenue - terms.thinning, age);
      }
      if (!point.kept || age <= lastAge) continue;
      let harvestRevenue = NaN;
      for (let i = 0; i < prices.length; i++) {
        const amount = valueAt(point, prices[i][0]);
        if (typeof amount === "number") harvestRevenue = (harvestRevenue || 0) + prices[i][1] * amount;
      }
      if (Number.isNaN(harvestRevenue)) continue;

      const years = (age - origin) / agesInYear;
      if (years >= OLDEST_IN_YEARS && !terms.isDeclared) throw notAnAge(terms.age, age);
      const last = discount(years, rate);
      const yearly = annuity(years, last, rate);
      let npv = thinningWorth + (harvestRevenue - (horizon ? 0 : terms.harvest)) * last - terms.annual * yearly;
      for (const due of dated) if (due.age <= age) npv -= due.cost;
      for (const given of treatments) if (given.age < age) npv -= given.cost;
      this.add(age, harvestRevenue, thinningRevenue, npv, npv / yearly);
      lastAge = age;
    }
    this.starts.push(this.length);
  }

  private add(age: number, harvestRevenue: number, thinningRevenue: number, npv: number, eai: number): void {
    const at = (this.length++ % PAGE_ROWS) * WIDTH;
    if (at === 0) {
      if (this.length > rowLimit(WIDTH))
        throw tooManyRows("economics", WIDTH, "Value fewer runs, or keep fewer steps.");
      this.pages.push(new Float64Array(PAGE_ROWS * WIDTH));
    }
    const page = this.pages[this.pages.length - 1];
    page[at + FIELDS.run] = this.starts.length - 1;
    page[at + FIELDS.age] = age;
    page[at + FIELDS.harvestRevenue] = harvestRevenue;
    page[at + FIELDS.thinningRevenue] = thinningRevenue;
    page[at + FIELDS.npv] = npv;
    page[at + FIELDS.eai] = eai;
  }
}

function notAnAge({ label }: Column, value: number): GystError {
  return new GystError(
    `"${label}" is ${value}, which is a calendar year and not an age, so there is no rotation to value. Give the model ` +
      'an age column, or declare this one with the role "year" to value its cuts over the years that were grown.',
  );
}
