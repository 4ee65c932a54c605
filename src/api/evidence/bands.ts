import { BANDS_EXAMPLE, drawBands } from "../../analysis/bands/bands.js";
import type { BandsOptions } from "../../analysis/bands/options.js";
import type { Evidence } from "../../analysis/bands/sources.js";
import { definedModelOf } from "../define-model.js";
import { scenariosOf, type Scenarios } from "../scenarios.js";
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

/** Grows the selection once for each draw: `bands(start, { grow: { for: 20 }, inputs: { siteIndex: { sd: 4 } } })`. */
export function bands(start: Scenarios, options: BandsOptions<Fit | Validation>): Bands {
  return new Bands(drawBands(scenariosOf(start, BANDS_EXAMPLE), options, evidence));
}
