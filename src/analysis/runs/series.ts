// Runs from one or more sessions, and the factors that tell them apart: scenario, stand, regime and labels.
import { inputOf } from "../../engine/session/inputs.js";
import { labelColumn, REGIME, valueText } from "../../engine/session/labels.js";
import { UNTREATED } from "../../engine/session/run-names.js";
import type { SessionState } from "../../engine/session/state.js";
import { plotCell } from "../../engine/store/piece.js";
import { span } from "../../engine/store/ranges.js";
import { positionsOf } from "../../engine/store/view.js";
import { withoutUnit } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import type { Cell, Column } from "../../shared/types.js";
import { resultColumn } from "../result-table.js";
import { lastLegs, regimeOfRun, runsOf, type Run } from "./runs.js";

export interface Scenario {
  /** None for a session that was given by itself. */
  readonly name?: string;
  readonly state: SessionState;
}

export interface Factor {
  readonly kind: "scenario" | "stand" | "regime" | "label" | "branch";
  /** Whether it says what was done to the stand, or when. */
  readonly treats?: boolean;
  /** How it appears in a table of results. */
  readonly column: Column;
}

export interface Series {
  readonly run: Run;
  /** A factor may be missing: only some scenarios of a comparison may have been varied. */
  readonly levels: Map<Factor, Cell>;
}

export interface Study {
  readonly series: readonly Series[];
  /** The factors that name the series in legends and tables. */
  readonly factors: readonly Factor[];
  /** Those, and others that say the same in another way. The rows of a result have them all. */
  readonly listed: readonly Factor[];
  /** Whether any run was grown under a regime with a name. */
  readonly named: boolean;
}

const SCENARIO: Factor = { kind: "scenario", column: resultColumn("scenario", ["Scenario"]) };
const BY_REGIME: Factor = { kind: "regime", column: resultColumn(REGIME, ["Regime"]), treats: true };
export const ENTERED_ROW: Factor = { kind: "stand", column: resultColumn("fromRow", ["From", "Row"], 0) };
const BRANCH_AGE: Factor = { kind: "branch", column: resultColumn("atAge", ["At", "Age"], 0) };
const SELECTED_ROW: Factor = { kind: "branch", column: resultColumn("row", ["Row"], 0) };

/** A large sweep shows few of its regimes' names, so each is made only when it is asked for. */
class Levels extends Map<Factor, Cell> {
  constructor(private readonly run: Run) {
    super();
  }

  override get(factor: Factor): Cell | undefined {
    return factor === BY_REGIME ? regimeOfRun(this.run) : super.get(factor);
  }
}

/** Equal for series that agree on these factors. */
export function keyOf({ levels }: Series, factors: readonly Factor[]): string {
  // No cell holds a tab, and each factor's levels are all of one type.
  return factors.map((factor) => (levels.get(factor) === null ? "\n" : levels.get(factor))).join("\t");
}

export function varying(series: readonly Series[], factors: readonly Factor[]): Factor[] {
  return factors.filter((factor) => series.some(({ levels }) => levels.get(factor) !== series[0].levels.get(factor)));
}

/** "thinned, Ridge, Thin To 250". */
export function nameOf({ levels }: Series, factors: readonly Factor[]): string {
  const words = factors.flatMap((factor) => {
    const { kind, column } = factor;
    const level = levels.get(factor);
    if (level === undefined || (level === null && kind !== "label")) return [];
    // A number alone says nothing.
    const bare = kind === "scenario" || kind === "regime" || (kind === "stand" && !/^[\d.]+$/.test(String(level)));
    return bare ? String(level) : valueText(column, level);
  });
  return words.join(", ");
}

export const factorTitle = (factors: readonly Factor[]): string =>
  factors.map(({ column }) => withoutUnit(column.label)).join(", ");

const distinctCount = (series: readonly Series[], factors: readonly Factor[]): number =>
  new Set(series.map((one) => keyOf(one, factors))).size;

/** The number of the row that a run was entered in, and then its age each time that it was varied or grown. */
function forkOf(run: Run, depth: number): Cell {
  const { state } = run;
  const legs = lastLegs(run);
  const { step, id } = legs[0];
  if (depth === 0) return (positionsOf(state.views[step.view], span(id, id + 1))[0] ?? NaN) + 1 || null;
  const fork = legs.flatMap(({ step: { action }, source }, i) =>
    source >= 0 && action !== "initialize" && action !== "convert" ? i : [],
  )[depth - 1];
  const piece = fork === undefined ? undefined : inputOf(state, legs[fork - 1], legs[fork]);
  const clock = piece ? rolesOf(state.model, piece.view).clock : -1;
  return clock < 0 ? null : plotCell(piece!, clock);
}

/** Tells apart series of one name and label: by the row that was entered, or the age at which they branched. */
function tellApart(series: readonly Series[], factors: Set<Factor>): void {
  let distinct = distinctCount(series, [...factors]);
  const tryFactor = (factor: Factor, levelOf: (run: Run) => Cell): boolean => {
    if (distinct === series.length) return false;
    for (const { run, levels } of series) levels.set(factor, levelOf(run));
    const before = distinct;
    distinct = distinctCount(series, [...factors, factor]);
    if (distinct > before) factors.add(factor);
    else for (const { levels } of series) levels.delete(factor);
    return distinct > before;
  };
  tryFactor(ENTERED_ROW, (run) => forkOf(run, 0));
  const depth =
    distinct === series.length ? 0 : series.reduce((most, { run }) => Math.max(most, lastLegs(run).length), 0);
  for (let i = 1; i < depth; i++) if (tryFactor(BRANCH_AGE, (run) => forkOf(run, i))) break;
  tryFactor(SELECTED_ROW, ({ selected, ends }) => selected.rowOf(ends[0]));
}

/** Of all the factors, those that read best. What was done to a run says more than the row or age that it came from. */
function namingFactors(series: readonly Series[], listed: readonly Factor[], named: boolean): Factor[] {
  const ofKind = (...kinds: Factor["kind"][]): Factor[] => listed.filter(({ kind }) => kinds.includes(kind));
  const [labels, branches] = [ofKind("label"), ofKind("branch")];
  const plain = ofKind("scenario", "stand", "label", "branch");
  if (!listed.includes(BY_REGIME)) return plain;
  const isSwept = varying(series, labels).length > 0;
  if (branches.length === 0) {
    // Stands have names of their own, but a reader must be told when only some of them were treated, or all alike.
    const isSaid = isSwept || listed.includes(SCENARIO) || labels.some(({ treats }) => treats);
    if (named || isSaid) return named ? [...listed] : plain;
    const regimes = new Set(series.map(({ run }) => regimeOfRun(run)));
    return regimes.size === 1 || regimes.has(UNTREATED) ? [...listed] : plain;
  }
  const isFactorial =
    isSwept && !branches.includes(SELECTED_ROW) && series.every(({ levels }) => levels.get(BRANCH_AGE) !== null);
  if (isFactorial && !named) return plain;
  const kept = new Set(listed);
  for (const factor of [...branches.toReversed(), ...(named ? [] : labels.filter(({ treats }) => treats))]) {
    if (
      distinctCount(
        series,
        [...kept].filter((other) => other !== factor),
      ) === series.length
    )
      kept.delete(factor);
  }
  return [...kept];
}

export function studyOf(scenarios: readonly Scenario[]): Study {
  const factors = new Set<Factor>();
  const labels = new Map<string, Factor>();
  let stand: Factor | undefined;
  const series = scenarios.flatMap(({ name, state }) => {
    const roles = rolesOf(state.model, state.active);
    const labelFactor = (key: string): Factor => {
      const { treats, base, ...column } = labelColumn(state.model, key);
      return {
        kind: "label",
        treats,
        column: (base === key && roles.columns.find((own) => own.key === key)) || column,
      };
    };
    const own = runsOf(state).map((run) => {
      const levels = new Levels(run);
      if (name !== undefined) levels.set(SCENARIO, name);
      if (run.name !== null) levels.set((stand ??= { kind: "stand", column: roles.column("name")! }), run.name);
      for (const key in run.label) {
        if (key === stand?.column.key) continue;
        if (key !== REGIME && !labels.has(key)) labels.set(key, labelFactor(key));
        levels.set(labels.get(key) ?? BY_REGIME, run.label[key]);
      }
      for (const factor of levels.keys()) factors.add(factor);
      return { run, levels };
    });
    tellApart(own, factors);
    return own;
  });
  const named = factors.has(BY_REGIME);
  const isTreated = scenarios.some(({ state }) => state.steps.some(({ ledger }) => ledger?.anchors.length));
  if (isTreated && series.some(({ run }) => (regimeOfRun(run) ?? UNTREATED) !== UNTREATED)) factors.add(BY_REGIME);
  const order: Factor["kind"][] = ["scenario", "stand", "regime", "label", "branch"];
  const listed = [...factors].sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
  return { series, listed, named, factors: namingFactors(series, listed, named) };
}

/** "Model: loblolly", for the line under a chart's title. */
export function modelsOf({ series }: Study): string {
  const names = [...new Set(series.map(({ run }) => run.state.model.name))];
  return `${names.length > 1 ? "Models" : "Model"}: ${names.join(", ")}`;
}
