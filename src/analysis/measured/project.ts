// Projects the starting visit of each pair to the time of its later one. Nothing that was measured later goes in.
import { canCall } from "../../engine/actions/plan.js";
import { GystError } from "../../engine/errors.js";
import type { Model } from "../../engine/model/model.js";
import { activate, newState } from "../../engine/session/state.js";
import { LineBuffer } from "../../engine/store/lines.js";
import { POWERS, roundDecimal } from "../../shared/decimal.js";
import { findColumn } from "../../shared/names.js";
import { rolesOf, type Roles } from "../../shared/roles.js";
import { quote } from "../../shared/text.js";
import { VIEW_TITLES } from "../../shared/types.js";
import { yearsIn } from "../../shared/units.js";
import { Calls, Stands } from "./calls.js";
import { firstOf, type Pair } from "./pairs.js";
import type { MeasuredTable } from "./table.js";
import { valueAt, type Visit } from "./visits.js";

export interface Projected {
  /** Each pair once it has been initialized, at the end of its last step, and at the start of that step. */
  readonly start: Stands;
  readonly end: Stands;
  readonly before: Stands;
  /** How much of the last step is wanted. It is 1 unless a fixed step went too far. */
  readonly shares: Float64Array;
  /** How far each pair was projected. */
  readonly lengths: Float64Array;
  /** Why a pair could not be projected. */
  readonly causes: ReadonlyMap<number, string>;
  readonly warnings: readonly string[];
}

/** One action on a pair: any treatment, and then growth until this long after the start. */
interface Move {
  readonly treatedAs?: readonly Visit[];
  readonly from: number;
  readonly until: number;
}

/** The column that the model's rows carry for a tree's name, or -1. */
export function idColumn(roles: Roles): number {
  return ["treeId", "tree"].map((name) => findColumn(roles.columns, name)).find((at) => at >= 0 && !roles.of(at)) ?? -1;
}

/** The column that measures time, and the years in one of its units. */
export function clockOf(
  model: Model,
  { view, filled }: MeasuredTable,
): { column: number; years: number; unit: string } {
  const roles = rolesOf(model, view);
  const column =
    [roles.index("age"), roles.index("year")].find((at) => filled.includes(at)) ??
    (roles.index("year") >= 0 ? roles.index("year") : roles.clock);
  const timer = roles.columns[column] ?? roles.column("step");
  if (!timer) {
    throw new GystError(
      `The ${VIEW_TITLES[view]} view of ${model.name} has no age, year or step, so it cannot be grown to a later visit. ` +
        'Give one of its columns the role "age".',
    );
  }
  const years = yearsIn(timer.unit ?? "") ?? 1;
  return { column, years, unit: years === 1 ? "yr" : timer.unit! };
}

class Projector {
  private readonly roles: Roles;
  private readonly clock: number;
  private readonly step: number;
  /** The decimals of time that the model keeps. */
  private readonly decimals: number;
  private readonly treatments: number[];
  private readonly stands: Stands;
  private readonly calls: Calls;

  constructor(
    private readonly model: Model,
    private readonly table: MeasuredTable,
    private readonly pairs: readonly Pair[],
  ) {
    const roles = (this.roles = rolesOf(model, table.view));
    this.clock = clockOf(model, table).column;
    this.step = roles.index("step");
    this.decimals = Math.min(...[this.clock, this.step].map((at) => roles.columns[at]?.decimals ?? 8), 8);
    this.treatments = roles.all("treatment").filter((column) => table.filled.includes(column));
    this.stands = this.startingRows();
    this.calls = new Calls(
      activate(newState(model), table.view),
      this.stands,
      (pair) => table.numbers[firstOf(pairs[pair]).from],
    );
  }

  run(): Projected {
    const { pairs, stands, calls, clock, step } = this;
    const going = (): number[] => [...pairs.keys()].filter((pair) => !calls.causes.has(pair));
    const lengths = Float64Array.from(pairs, ({ length }) => roundDecimal(length, this.decimals));
    for (let pair = 0; pair < pairs.length; pair++) {
      if (lengths[pair] === 0) calls.causes.set(pair, "The interval is shorter than the model can grow.");
      if (step < 0 && Number.isNaN(stands.value(pair, clock)))
        calls.causes.set(pair, "The starting visit has no age, and the model needs one.");
    }
    this.initialize(going());
    const [start, before] = [stands.copy(), stands.copy()];
    const began = Float64Array.from(pairs, (_, pair) => stands.value(pair, clock));
    const moves = pairs.map((pair, i) => this.movesOf(pair, lengths[i]));
    for (let round = 0, which; (which = going().filter((pair) => round < moves[pair].length)).length > 0; round++) {
      for (const pair of which) this.prepare(pair, moves[pair][round]);
      const values = Float64Array.from(which, (pair) =>
        roundDecimal(began[pair] + moves[pair][round].until, this.decimals),
      );
      calls.run({ action: "grow", which, ...(step < 0 && { until: { column: clock, values, before } }) });
    }
    const shares = new Float64Array(pairs.length).fill(1);
    for (const pair of going()) {
      const beyond = stands.value(pair, clock) - began[pair] - lengths[pair];
      if (!(Math.abs(beyond) > 1e-7)) continue;
      if (step >= 0) calls.causes.set(pair, "The model did not grow by the length that its step column was given.");
      else shares[pair] = 1 - beyond / (stands.value(pair, clock) - before.value(pair, clock));
    }
    const warnings = [...calls.remarks].map(([code, values]) => {
      const named = [...values].filter(Boolean).slice(0, 8).map(quote).join(", ");
      return `${this.model.name} warned${named && ` of ${named}`}${values.size > 8 ? " and more" : ""}: ${calls.textOf(code)}`;
    });
    return { start, end: stands, before, shares, lengths, causes: calls.causes, warnings };
  }

  /** The starting visits in the model's own decimals. A tree is named by its place in its block, to be found again. */
  private startingRows(): Stands {
    const { roles, table, pairs, clock } = this;
    const lines = new LineBuffer(roles.columns);
    // The model's texts are added to the table's, whose codes then serve for both.
    lines.texts = table.lines.texts;
    const stands = new Stands(lines, pairs.length);
    const id = table.view === "stand" ? -1 : idColumn(roles);
    const copied = table.filled.filter(
      (at) => at < lines.width && roles.of(at) !== "treatment" && roles.of(at) !== "removal",
    );
    const decimals = copied.map((at) => (roles.columns[at].type === "char" ? 0 : roles.columns[at].decimals));
    const places: number[] = [];
    lines.open(pairs.reduce((sum, pair) => sum + firstOf(pair).to - firstOf(pair).from, 0));
    const { cells, width } = lines;
    cells.fill(NaN);
    let line = 0;
    pairs.forEach((pair, i) => {
      const { from, to, time } = firstOf(pair);
      stands.starts[i] = line;
      for (let source = from; source < to; source++, line++) {
        for (let k = 0; k < copied.length; k++) {
          const value = table.lines.cells[source * table.lines.width + copied[k]];
          if (value === value) cells[line * width + copied[k]] = roundDecimal(value, decimals[k]);
        }
        const place = source - from + 1;
        if (id >= 0)
          cells[line * width + id] =
            roles.columns[id].type === "char" ? (places[place] ??= lines.texts.codeOfString(String(place))) : place;
      }
      stands.ends[i] = line;
      if (roles.of(clock) === "year" && Number.isNaN(stands.value(i, clock))) {
        const counted = valueAt(table, firstOf(pair), clock);
        stands.set(i, clock, Math.round(Number.isNaN(counted) ? time : counted));
      }
    });
    return stands;
  }

  /** The model fills in what was not measured. A stand keeps what was, even if the model would have predicted it. */
  private initialize(which: readonly number[]): void {
    const { stands, table, roles } = this;
    if (!canCall(newState(this.model), table.view, "ini")) return;
    const measured = stands.copy();
    this.calls.run({ action: "ini", which });
    for (const column of table.view === "stand" ? table.filled : []) {
      if ((roles.columns[column]?.type ?? "char") === "char") continue;
      for (const pair of which) {
        const value = measured.value(pair, column);
        if (value === value) stands.set(pair, column, value);
      }
    }
  }

  /** A pair stops at each visit that gives a treatment. Between them, a step column divides the time evenly. */
  private movesOf(pair: Pair, length: number): Move[] {
    const { table, decimals, treatments, step } = this;
    const { visits } = pair;
    const elapsed = ({ time }: Visit): number =>
      roundDecimal((pair.length * (time - visits[0].time)) / (visits.at(-1)!.time - visits[0].time), decimals);
    const treated = visits.filter(
      (visit) => treatments.some((at) => !Number.isNaN(valueAt(table, visit, at))) && elapsed(visit) < length,
    );
    const stops = treated.length === 0 ? [0, length] : [...new Set([0, ...treated.map(elapsed), length])];
    const column = this.roles.columns[step];
    const longest = valueAt(table, visits[0], step) || (column?.usual?.[1] ?? column?.max ?? Infinity);
    const moves: Move[] = [];
    for (let i = 1; i < stops.length; i++) {
      const ticks = Math.round((stops[i] - stops[i - 1]) * POWERS[decimals]);
      const steps = Math.max(1, Math.ceil(ticks / Math.max(1, Math.floor(longest * POWERS[decimals] + 1e-6))));
      const after = (done: number): number => stops[i - 1] + Math.ceil((ticks * done) / steps) / POWERS[decimals];
      const treatedAs = treated.filter((visit) => elapsed(visit) === stops[i - 1]);
      for (let done = 0; done < steps; done++)
        moves.push({ from: after(done), until: after(done + 1), ...(done === 0 && { treatedAs }) });
    }
    return moves;
  }

  private prepare(pair: number, { treatedAs = [], from, until }: Move): void {
    const { stands, table, roles, step } = this;
    if (step >= 0) stands.set(pair, step, roundDecimal(until - from, this.decimals));
    for (const visit of treatedAs) {
      for (const column of this.treatments) {
        const value = valueAt(table, visit, column);
        const { type, decimals } = roles.columns[column];
        if (value === value) stands.set(pair, column, type === "char" ? value : roundDecimal(value, decimals));
      }
    }
  }
}

export function projectPairs(model: Model, table: MeasuredTable, pairs: readonly Pair[]): Projected {
  return new Projector(model, table, pairs).run();
}
