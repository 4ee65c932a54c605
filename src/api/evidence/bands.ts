import { BANDS_EXAMPLE, drawBands } from "../../analysis/bands/bands.js";
import type { BandsOptions } from "../../analysis/bands/options.js";
import type { Evidence } from "../../analysis/bands/sources.js";
import type { Scenario } from "../../analysis/runs/series.js";
import { GystError } from "../../engine/errors.js";
import { isRecord } from "../../shared/values.js";
import { definedModelOf } from "../define-model.js";
import type { Scenarios } from "../scenarios.js";
import { stateOf } from "../session.js";
import { Fit } from "./fit.js";
import { Reported } from "./report.js";
import { trialBehind, type Validation } from "./validation.js";

/** A projection's median and band. Its rows are the ages of each run. */
export class Bands extends Reported {}

const evidence: Evidence = (value) => {
  if (value instanceof Fit) return { fitted: definedModelOf(value.model) };
  const validated = trialBehind(value);
  return validated && { validated };
};

function startsOf(given: unknown): Scenario[] {
  const named = isRecord(given) && !stateOf(given) ? Object.entries(given) : [[undefined, given] as const];
  const starts = named.map(([name, value]) => ({ name, state: stateOf(value)! }));
  if (starts.length > 0 && starts.every(({ state }) => state)) return starts;
  throw new GystError(`bands starts from a session, or from several by name. Write it like ${BANDS_EXAMPLE}.`);
}

/** Grows the selection once for each draw: `bands(start, { grow: { for: 20 }, inputs: { siteIndex: { sd: 4 } } })`. */
export function bands(start: Scenarios, options: BandsOptions<Fit | Validation>): Bands {
  return new Bands(drawBands(startsOf(start), options, evidence));
}
