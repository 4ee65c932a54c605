// Runs from one or more sessions, and the factors that tell them apart: scenario, stand and `vary` labels.
import { labelText } from "../../engine/session/labels.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { positionsOf } from "../../engine/store/view.js";
import { withoutUnit } from "../../shared/names.js";
import type { Cell, Column } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";
import { ageColumn, nameColumn, resultColumn } from "../columns.js";
import { firstRowOf, pieceAt, type Place } from "./pieces.js";
import { runsOf, type Run } from "./runs.js";

export interface Scenario {
  /** None for a session that was given by itself. */
  readonly name?: string;
  readonly state: SessionState;
}

export interface Factor {
  readonly kind: "scenario" | "stand" | "label" | "branch";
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
  readonly factors: readonly Factor[];
}

const SCENARIO: Factor = { kind: "scenario", column: resultColumn("scenario", ["Scenario"]) };
const ENTERED_ROW: Factor = { kind: "stand", column: resultColumn("fromRow", ["From", "Row"], 0) };
const BRANCH_AGE: Factor = { kind: "branch", column: resultColumn("atAge", ["At", "Age"], 0) };
const SELECTED_ROW: Factor = { kind: "branch", column: resultColumn("row", ["Row"], 0) };

/** Equal for series that agree on these factors. */
export function keyOf({ levels }: Series, factors: readonly Factor[]): string {
  return JSON.stringify(factors.map((factor) => (levels.has(factor) ? [levels.get(factor)] : [])));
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
    const bare = kind === "scenario" || (kind === "stand" && !/^[\d.]+$/.test(String(level)));
    return bare ? String(level) : labelText({ [column.key]: level }, [column]);
  });
  return words.join(", ");
}

export const factorTitle = (factors: readonly Factor[]): string =>
  factors.map(({ column }) => withoutUnit(column.label)).join(", ");

function ageAt(state: SessionState, place: Place | undefined): Cell {
  const piece = place && pieceAt(state, place);
  const age = piece && ageColumn(columnsOf(state, piece.view));
  return piece && age ? firstRowOf(state, piece)[age.key] : null;
}

function rowAt(state: SessionState, { view, ids }: Place): Cell {
  const positions = positionsOf(state.views[view], ids);
  return positions.length > 0 ? positions[0] + 1 : null;
}

/** Tells apart series of one name and label: by the row that was entered, or the age at which they parted. */
function tellApart(series: readonly Series[], factors: Set<Factor>): void {
  const twins = (): Series[][] =>
    [...groupBy(series, (one) => keyOf(one, [...factors])).values()].filter((group) => group.length > 1);
  const tryFactor = (factor: Factor, levelOf: (run: Run) => Cell): boolean => {
    const helps = twins().some((group) => new Set(group.map(({ run }) => levelOf(run))).size > 1);
    if (helps) for (const { run, levels } of series) levels.set(factor, levelOf(run));
    if (helps) factors.add(factor);
    return helps;
  };
  if (twins().length === 0) return;
  tryFactor(ENTERED_ROW, ({ state, forks }) => rowAt(state, forks[0]));
  const depth = series.reduce((most, { run }) => Math.max(most, run.forks.length), 0);
  for (let i = 1; i < depth; i++) if (tryFactor(BRANCH_AGE, ({ state, forks }) => ageAt(state, forks[i]))) break;
  tryFactor(SELECTED_ROW, ({ ends }) => ends[0].position + 1);
}

export function studyOf(scenarios: readonly Scenario[]): Study {
  const factors = new Set<Factor>();
  const labels = new Map<string, Factor>();
  let stand: Factor | undefined;
  const series = scenarios.flatMap(({ name, state }) => {
    const columns = [state.model.views[state.active], ...Object.values(state.model.views)].flat();
    const own = runsOf(state).map((run) => {
      const levels = new Map<Factor, Cell>();
      if (name !== undefined) levels.set(SCENARIO, name);
      if (run.name !== null)
        levels.set((stand ??= { kind: "stand", column: nameColumn(state, state.active)! }), run.name);
      for (const [key, level] of Object.entries(run.label)) {
        if (key === stand?.column.key) continue;
        if (!labels.has(key))
          labels.set(key, { kind: "label", column: columns.find((column) => column?.key === key)! });
        levels.set(labels.get(key)!, level);
      }
      for (const factor of levels.keys()) factors.add(factor);
      return { run, levels };
    });
    tellApart(own, factors);
    return own;
  });
  const order: Factor["kind"][] = ["scenario", "stand", "label", "branch"];
  return { series, factors: [...factors].sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind)) };
}

/** "loblolly model", for the line under a chart's title. */
export function modelsOf({ series }: Study): string {
  const names = [...new Set(series.map(({ run }) => run.state.model.name))];
  return `${names.length > 1 ? "Models" : "Model"}: ${names.join(", ")}`;
}
