// compare() and economics(), which take sessions by name.
import { compareScenarios, type CompareOptions } from "../analysis/compare/compare.js";
import { appraise, type Appraised } from "../analysis/economics/economics.js";
import type { EconomicsOptions } from "../analysis/economics/terms.js";
import type { Scenario } from "../analysis/runs/series.js";
import { GystError } from "../engine/errors.js";
import { viewPhrase } from "../engine/session/state.js";
import { quote } from "../shared/text.js";
import { isRecord } from "../shared/values.js";
import { Result, rowObjects, type ResultRow } from "./result.js";
import { stateOf, type Session } from "./session.js";

/** Sessions by name, or one session by itself. */
export type Scenarios = Session | Readonly<Record<string, Session>>;

/** The value of each run at each rotation age. */
export class Appraisal extends Result {
  readonly #appraised: Appraised;

  /** @internal */
  constructor(appraised: Appraised) {
    super(appraised);
    this.#appraised = appraised;
  }

  /** The row of each run's best age. */
  get best(): ResultRow[] {
    return rowObjects(this.#appraised.table, this.#appraised.best, "Use write, which marks the best rows.");
  }
}

/** @internal */
export function scenariosOf(given: unknown, example: string): Scenario[] {
  const call = example.split("(")[0];
  const alone = stateOf(given);
  const entries = alone ? [[undefined, given] as const] : isRecord(given) ? Object.entries(given) : [];
  if (entries.length === 0) {
    const found = given === undefined || isRecord(given) ? "no sessions" : quote(given);
    throw new GystError(`${call} was given ${found}. Write it like ${example}.`);
  }
  return entries.map(([name, value]) => {
    const state = stateOf(value);
    if (!state)
      throw new GystError(`The scenario ${quote(name)} is ${quote(value)}, not a session. Write it like ${example}.`);
    if (state.selection[state.active].length > 0) return { name, state };
    const whose = name === undefined ? "" : ` in the scenario ${quote(name)}`;
    throw new GystError(
      `${call} works on selected rows, and none are selected in ${viewPhrase(state)}${whose}. Enter or select some first.`,
    );
  });
}

/** Scenarios side by side, as end states and trajectories: `compare({ unthinned, thinned }, { columns: ["qmd"] })`. */
export function compare(scenarios: Scenarios, options?: CompareOptions): Result {
  if (stateOf(options))
    throw new GystError("compare takes its scenarios in one object. Write it like compare({ a, b }).");
  return new Result(compareScenarios(scenariosOf(scenarios, "compare({ unthinned, thinned })"), options));
}

/**
 * Net present value, land expectation value and equivalent annual income at each rotation age:
 * `economics(grown, { prices: { volume: 30 }, costs: { 0: 300, annual: 8 }, rate: 0.05 })`.
 */
export function economics(scenarios: Scenarios, options: EconomicsOptions): Appraisal {
  return new Appraisal(appraise(scenariosOf(scenarios, "economics(grown, { prices, costs, rate })"), options));
}
