// The warnings for treatments of a regime that came late, or not at all.
import { rolesOf } from "../../shared/roles.js";
import { count, quote } from "../../shared/text.js";
import type { Label } from "../../shared/types.js";
import { MISSES } from "../host/protocol.js";
import type { Model } from "../model/model.js";
import { labelColumn, REGIME, valueText } from "../session/labels.js";
import type { Plan, Regime } from "./plan.js";

/** `the regime "Thin once" (At Age 12, Thin To 200)`. */
export function regimeText(model: Model, { [REGIME]: name, ...swept }: Label): string {
  const values = Object.entries(swept).map(([key, value]) => valueText(labelColumn(model, key), value));
  return `the regime${name === undefined ? "" : ` ${quote(name)}`}${values.length > 0 ? ` (${values.join(", ")})` : ""}`;
}

export class RegimeMisses {
  /** The first unit and the number of units, for each treatment of each named regime and each way to miss. */
  private readonly found = new Map<string, { unit: number; treatment: number; kind: number; runs: number }>();

  constructor(
    private readonly model: Model,
    private readonly plan: Plan,
  ) {}

  note(misses: Uint32Array, firstUnit: number): void {
    for (let i = 0; i < misses.length; i += 3) {
      const [unit, treatment, kind] = [firstUnit + misses[i], misses[i + 1], misses[i + 2]];
      const key = `${treatment} ${kind} ${this.regimeOf(unit).label[REGIME]}`;
      if (!this.found.has(key)) this.found.set(key, { unit, treatment, kind, runs: 0 });
      this.found.get(key)!.runs++;
    }
  }

  warnings(): string[] {
    const { model, plan } = this;
    const roles = rolesOf(model, plan.to);
    return [...this.found.values()].map(({ unit, treatment, kind, runs }) => {
      const { label, treatments } = this.regimeOf(unit);
      const { age, when } = treatments[treatment];
      const levels = when.map(([column, least]) => `${model.views.stand![column].key} reaches ${least}`);
      const trigger =
        when.length > 0
          ? `for when ${levels.join(" and ")}`
          : `at ${roles.columns[plan.task.timing!.clock].key} ${age}`;
      const outcome = {
        late: "fell on the next step, because no step ended there or another treatment had its cell",
        past: "was left out, because the stand was already past that",
        never: "never fell due before the run ended",
      }[MISSES[kind]];
      const name = plan.units.cellOf(unit, roles.index("name"));
      const others = runs > 1 ? ` and ${count(runs - 1, "more run")}` : "";
      return `In ${regimeText(model, label)}, the treatment ${trigger} ${outcome}: ${name ?? plan.units.place(unit)}${others}.`;
    });
  }

  private regimeOf(unit: number): Regime {
    return this.plan.regimes![unit % this.plan.regimes!.length];
  }
}
