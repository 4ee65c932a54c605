// Which selected rows or blocks are plots of one sample. Runs, steps and remeasurements of one plot never are.
import { timeOf } from "../../engine/session/operations.js";
import { blockAround } from "../../engine/session/plot-values.js";
import type { SessionState } from "../../engine/session/state.js";
import { visitsByBlock, type PlotVisit } from "../../engine/session/steps.js";
import { plotCell, withChanges } from "../../engine/store/piece.js";
import { eachSegment } from "../../engine/store/view.js";
import { roundDecimal } from "../../shared/decimal.js";
import { rolesOf, type Roles } from "../../shared/roles.js";
import type { Cell, Column } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";
import { resultColumn } from "../result-table.js";
import { ENTERED_ROW, varying, type Factor, type Series, type Study } from "../runs/series.js";
import { pieceOfStage, stagesOf } from "../runs/stages.js";

/** A column of the result that rows are grouped by, and its value for a plot. */
export interface PlotKey {
  readonly column: Column;
  valueOf(visit: Visit): Cell;
}

/** One plot at one time, in one run. */
export interface Visit {
  readonly series: Series;
  /** Its place among the selected stands. */
  readonly unit: number;
  /** Equal for all the runs and steps of one plot. */
  readonly plot: string;
  /** Its age or year, and that at which its run started. */
  readonly time: Cell;
  readonly start: Cell;
  /** What its inventory says of it, if that has remeasured or divided plots. */
  readonly recorded?: PlotVisit;
  /** Its plot was told by its name alone, from runs that started in different rows. */
  readonly isJoined?: boolean;
}

/** Equal for the blocks that are parts of one sample plot, as FIA's conditions are. */
export function samplePlotOf({ plot, recorded }: Visit): string {
  return recorded?.[3] === undefined ? plot : `${recorded[1]}\0${recorded[2]}`;
}

/** The part of its sample plot that a block covers. */
export function weightOf({ recorded }: Visit): number {
  return recorded?.[3] ?? 1;
}

/** The plots that one mean is taken over. */
export interface Sample {
  readonly levels: readonly Cell[];
  readonly visits: readonly Visit[];
  /** The part of the tract that they stand for. */
  readonly part: number;
}

/** Runs that were grown from rows of one name at different ages, as from a yield table, are branches of one stand. */
function joinedIfOneStand(visits: Visit[]): Visit[] {
  const starts = [...new Map(visits.map(({ plot, start }) => [plot, start])).values()];
  // A written table may have its first age twice: as it was entered, and initialized.
  const distinct = new Set(starts).size;
  const isOne = distinct > 1 && distinct >= starts.length - 1 && visits.every(({ series }) => series.run.grown);
  return isOne ? visits.map((visit) => ({ ...visit, plot: visits[0].plot, isJoined: true })) : visits;
}

function visitsOf(state: SessionState, study: Study): Visit[] {
  const { selected } = study.series[0].run;
  const { view } = selected;
  const units = new Uint32Array(state.nextId);
  for (let unit = 0; unit < selected.count; unit++) {
    const start = selected.start(unit);
    const [from, to] = selected.noun === "row" ? [start, start + 1] : blockAround(view, start);
    eachSegment(view, from, to, ({ firstId }, first, end) => units.fill(unit + 1, firstId + first, firstId + end));
  }
  const records = visitsByBlock(state.steps);
  const visits = study.series.flatMap((series) => {
    const { run } = series;
    const { legs, stages } = stagesOf(run);
    const pieces = stages.flatMap((stage) => pieceOfStage(stage) ?? []);
    const start = timeOf(state.model, pieces[0]);
    // Of several at one age, the last is the initialized or the thinned one.
    const byTime = new Map<Cell, number>();
    for (const { segments } of pieces) {
      const unit = run.conversions.get(segments[0].firstId) ?? units[segments[0].firstId] - 1;
      if (unit >= 0) byTime.set(timeOf(state.model, selected.pieceOf(unit)), unit);
    }
    // A block may have been renamed since it was read.
    const named = rolesOf(state.model, pieces[0].view).index("name");
    const recorded = records.size > 0 ? records.get(String(plotCell(withChanges(pieces[0], []), named))) : undefined;
    const plot = `${legs[0].id} ${run.name}`;
    return [...byTime].map(([time, unit]) => ({ series, unit, plot, time, start, recorded }));
  });
  return [...groupBy(visits, ({ series, plot }) => series.run.name ?? plot).values()].flatMap(joinedIfOneStand);
}

export const factorKey = (factor: Factor): PlotKey => ({
  column: factor.column,
  valueOf: ({ series }) => series.levels.get(factor) ?? null,
});

const levelsOf = (visit: Visit, keys: readonly PlotKey[]): string =>
  JSON.stringify(keys.map((key) => key.valueOf(visit)));

/**
 * The keys whose every value is a view of the whole tract, as a regime or a year is. The others, such as origin or a
 * class of basal area, put each plot in one group at a time, and so divide the tract.
 */
function wholeTractKeys(
  visits: readonly Visit[],
  added: readonly PlotKey[],
  asked: readonly PlotKey[],
  roles: Roles,
): PlotKey[] {
  const keys = [...added];
  const isMeasure = ({ column }: PlotKey): boolean =>
    roles.columns.includes(column) && column !== roles.column("age") && column !== roles.column("year");
  for (const key of [...asked.filter((key) => !isMeasure(key)), ...asked.filter(isMeasure)]) {
    const ofPlots = [...groupBy(visits, (visit) => visit.plot + levelsOf(visit, keys)).values()];
    const varies = ofPlots.some((own) => own.some((visit) => key.valueOf(visit) !== key.valueOf(own[0])));
    if (varies || key.column === roles.column("year")) keys.push(key);
  }
  return keys;
}

/** The samples, by the keys that were asked for and by those that it takes to have no plot twice in one. */
export function samplesOf(
  state: SessionState,
  study: Study,
  asked: readonly PlotKey[],
): { keys: PlotKey[]; samples: Sample[] } {
  const visits = visitsOf(state, study);
  const roles = rolesOf(state.model, state.active);
  const lacking = (key: PlotKey): boolean => !asked.some(({ column }) => column.key === key.column.key);
  const differing = varying(study.series, study.listed);
  const swept = differing.filter(({ kind }) => kind === "label" || (kind === "regime" && study.named));
  const [first, last] = [swept.map(factorKey).filter(lacking), [] as PlotKey[]];
  const grouped = (): Visit[][] => {
    const keys = [...first, ...asked, ...last];
    return [...groupBy(visits, (visit) => levelsOf(visit, keys)).values()];
  };
  const repeats = (kindOf: (visit: Visit) => unknown, plotOf = ({ plot }: Visit): string => plot): boolean =>
    grouped().some((sample) => [...groupBy(sample, plotOf).values()].some((own) => new Set(own.map(kindOf)).size > 1));

  for (const factor of [
    ...differing.filter(({ kind }) => kind === "regime" || kind === "branch"),
    ...differing.filter((factor) => factor === ENTERED_ROW),
  ]) {
    if (repeats(({ series }) => series)) first.push(factorKey(factor));
  }
  const { selected } = study.series[0].run;
  const dateOf = ({ recorded }: Visit): Cell => recorded?.[2] ?? null;
  if (visits.some(({ recorded }) => recorded) && repeats(dateOf, ({ recorded, plot }) => recorded?.[1] ?? plot)) {
    last.push({ column: resultColumn("visit", ["Visit"]), valueOf: dateOf });
  }
  if (repeats(({ time }) => time)) {
    // Plots of unlike ages are at one date when they have been grown for the same time.
    const clock = roles.columns[roles.clock];
    const hasOneAge = visits.every(
      ({ start, unit }) => start === visits[0].start && selected.cellOf(unit, roles.clock) !== null,
    );
    const elapsed = {
      ...resultColumn("elapsed", ["Time", "Grown", ...(clock.unit ? [`(${clock.unit})`] : [])], clock.decimals),
      unit: clock.unit,
    };
    last.push(
      hasOneAge
        ? { column: clock, valueOf: ({ time }) => time }
        : { column: elapsed, valueOf: ({ time, start }) => roundDecimal(Number(time) - Number(start), clock.decimals) },
    );
  }
  const keys = [...first, ...asked, ...last];
  const others = wholeTractKeys(visits, [...first, ...last], asked, roles);
  const tractOf = (visit: Visit): string => levelsOf(visit, others);
  const weightIn = (own: readonly Visit[]): number => own.reduce((sum, visit) => sum + weightOf(visit), 0);
  const tracts = new Map([...groupBy(visits, tractOf)].map(([tract, own]) => [tract, weightIn(own)]));
  const samples = grouped().map((own) => ({
    levels: keys.map((key) => key.valueOf(own[0])),
    visits: own,
    part: weightIn(own) / tracts.get(tractOf(own[0]))!,
  }));
  // Runs stay in the order in which they were grown, and the rest is sorted.
  const runs = [...new Set(samples.map(({ levels }) => JSON.stringify(levels.slice(0, first.length))))];
  const order = new Map(runs.map((run, i) => [run, i]));
  const sortKeys = new Map(
    samples.map((one) => [
      one,
      [order.get(JSON.stringify(one.levels.slice(0, first.length)))!, ...one.levels.slice(first.length)],
    ]),
  );
  return { keys, samples: samples.sort((a, b) => compareLevels(sortKeys.get(a)!, sortKeys.get(b)!)) };
}

const collator = new Intl.Collator("en", { numeric: true });

export function compareLevels(a: readonly Cell[], b: readonly Cell[]): number {
  const at = a.findIndex((level, i) => level !== b[i]);
  if (at < 0) return 0;
  const [one, other] = [a[at], b[at]];
  if (one === null || other === null) return one === null ? 1 : -1;
  return typeof one === "number" && typeof other === "number"
    ? one - other
    : collator.compare(String(one), String(other));
}
