// What runs would be worth if they were cut at each of their ages.
import { GystError } from "../../engine/errors.js";
import { rowLimit, tooManyRows } from "../../engine/limits.js";
import { NumberList } from "../../engine/store/ranges.js";
import type { Cell, Column } from "../../shared/types.js";
import { ownValue } from "../../shared/values.js";
import type { Course } from "../runs/follow.js";
import { readNumbers, valueAt, type Point } from "../runs/points.js";
import { runPhrase } from "../runs/runs.js";
import { annuity, discount } from "./faustmann.js";
import type { Terms } from "./terms.js";

/** The numbers that are kept for each run and age. The two revenues are not discounted. */
export const FIELDS = { run: 0, age: 1, harvestRevenue: 2, thinningRevenue: 3, npv: 4, eai: 5 } as const;
const WIDTH = 6;
const PAGE_BITS = 14;
const PAGE_ROWS = 1 << PAGE_BITS;

/** A calendar year is never an age, whatever its column is called. */
const OLDEST_IN_YEARS = 1000;

/** A product with no removal column of its own is cut by as much as it fell. */
function amountCut(product: number, { points, run }: Course, at: number, terms: Terms): number {
  const columns = run.state.model.views.stand!;
  const { cut } = points[at];
  const removal = terms.removals.get(product);
  if (removal !== undefined) return Number(ownValue(cut!.removals, columns[removal].key) ?? 0);
  const [had, left] = [valueAt(points[at - 1], product), valueAt(points[at], product)];
  if (had !== undefined && left !== undefined && (had === null) === (left === null)) return Number(had) - Number(left);
  const { key } = columns[product];
  throw new GystError(
    `economics cannot tell how much ${key} the thinning of ${runPhrase(run)} took at age ${cut!.atEnd ? cut!.endAge : cut!.age}. ` +
      `Name the column that reports it, like removals: { ${key}: "removed" }.`,
  );
}

/** A cost, discounted, and the age at which it is paid. */
interface Payment {
  readonly age: number;
  readonly cost: number;
}

/** What a run has earned and must pay, as its ages are gone through. */
interface Account {
  /** The age that values are discounted to. */
  readonly origin: number;
  readonly dated: readonly Payment[];
  readonly treatments: readonly Payment[];
  thinningRevenue: number;
  thinningWorth: number;
  lastAge: number;
}

export class Rotations {
  length = 0;
  /** The first row of each run, and then the end. */
  readonly starts = new NumberList();
  private readonly pages: Float64Array[] = [];
  /** By whole years. All the runs have one rate. */
  private readonly discounts = new Float64Array(OLDEST_IN_YEARS);
  private numbers = new Float64Array(0);
  private revenues = new Float64Array(0);

  constructor() {
    this.starts.push(0);
  }

  get(row: number, field: number): number {
    return this.pages[row >>> PAGE_BITS][(row & (PAGE_ROWS - 1)) * WIDTH + field];
  }

  rowsOf(run: number): [start: number, end: number] {
    return [this.starts.items[run], this.starts.items[run + 1]];
  }

  /** Adds the next run, discounted to `origin`. A stand that is cleared at an age is not first thinned or treated at it. */
  addRun(course: Course, terms: Terms, origin: number): void {
    const { points, done, run } = course;
    const { rate, agesInYear } = terms;
    const ageColumn = run.state.model.views.stand!.indexOf(terms.age);
    const worth = (amount: number, age: Cell): number => amount * discount((Number(age) - origin) / agesInYear, rate);
    const dated = terms.datedCosts
      .filter(([age]) => age >= origin)
      .map(([age, amount]) => ({ age, cost: worth(amount, age) }));
    const treatments: Payment[] = [];
    for (const operations of terms.treatmentCosts.size > 0 ? done.values() : []) {
      for (const { age, treatments: used } of operations) {
        for (const [key, cost] of terms.treatmentCosts)
          if (used[key]) treatments.push({ age: Number(age), cost: worth(Number(used[key]) * cost, age) });
      }
    }

    const account = { origin, dated, treatments, thinningRevenue: 0, thinningWorth: 0, lastAge: origin };
    points.forEach((point, at) => {
      const cutAge = point.cut && valueAt(point, ageColumn);
      if (typeof cutAge === "number") {
        let revenue = 0;
        terms.thinningPrices.forEach((price, product) => (revenue += price * amountCut(product, course, at, terms)));
        account.thinningRevenue += revenue;
        account.thinningWorth += worth(revenue - terms.thinning, cutAge);
      }
      if (point.kept) this.addAges(point, ageColumn, account, terms);
    });
    this.starts.push(this.length);
  }

  /** Adds a row for each of a point's ages that has a yield. This runs for every row of a sweep, so it makes no objects. */
  private addAges(point: Point, ageColumn: number, account: Account, terms: Terms): void {
    const { origin, dated, treatments, thinningRevenue, thinningWorth } = account;
    const { rate, agesInYear, prices, annual } = terms;
    const { length } = point;
    if (length > this.numbers.length)
      [this.numbers, this.revenues] = [new Float64Array(length), new Float64Array(length)];
    const { numbers, revenues } = this;
    for (let p = 0; p < prices.length; p++) {
      readNumbers(point, prices[p][0], numbers);
      for (let row = 0; row < length; row++) {
        const revenue = prices[p][1] * numbers[row];
        if (p === 0 || Number.isNaN(revenues[row])) revenues[row] = revenue;
        else if (!Number.isNaN(revenue)) revenues[row] += revenue;
      }
    }
    readNumbers(point, ageColumn, numbers);
    for (let row = 0; row < length; row++) {
      const age = numbers[row];
      if (!(age > account.lastAge) || Number.isNaN(revenues[row])) continue;
      const years = (age - origin) / agesInYear;
      if (years >= OLDEST_IN_YEARS && !terms.isDeclared) throw notAnAge(terms.age, age);
      const last =
        Number.isInteger(years) && years < OLDEST_IN_YEARS
          ? (this.discounts[years] ||= discount(years, rate))
          : discount(years, rate);
      const yearly = annuity(years, last, rate);
      let npv = thinningWorth + (revenues[row] - (terms.horizon ? 0 : terms.harvest)) * last - annual * yearly;
      for (let i = 0; i < dated.length; i++) if (dated[i].age <= age) npv -= dated[i].cost;
      for (let i = 0; i < treatments.length; i++) if (treatments[i].age < age) npv -= treatments[i].cost;

      const at = this.open();
      const page = this.pages[this.pages.length - 1];
      page[at + FIELDS.run] = this.starts.length - 1;
      page[at + FIELDS.age] = account.lastAge = age;
      page[at + FIELDS.harvestRevenue] = revenues[row];
      page[at + FIELDS.thinningRevenue] = thinningRevenue;
      page[at + FIELDS.npv] = npv;
      page[at + FIELDS.eai] = npv / yearly;
    }
  }

  /** Adds a row, and returns where it starts in the last page. */
  private open(): number {
    const at = (this.length++ % PAGE_ROWS) * WIDTH;
    if (at === 0) {
      if (this.length > rowLimit(WIDTH))
        throw tooManyRows("economics", WIDTH, "Value fewer runs, or keep fewer steps.");
      this.pages.push(new Float64Array(PAGE_ROWS * WIDTH));
    }
    return at;
  }
}

function notAnAge({ label }: Column, value: number): GystError {
  return new GystError(
    `"${label}" is ${value}, which is a calendar year and not an age, so there is no rotation to value. Give the model ` +
      'an age column, or declare this one with the role "year" to value its cuts over the years that were grown.',
  );
}
