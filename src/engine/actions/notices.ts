// The words for what went wrong in an action: errors, and warnings grouped by their cause.
import { count } from "../../shared/text.js";
import type { EntryPoint } from "../../shared/types.js";
import { ModelError } from "../errors.js";
import { NOTICE_LENGTH, STOPS, type BatchOutput, type Fault, type Position, type Stop } from "../host/protocol.js";
import type { Model } from "../model/model.js";
import type { StandList } from "../session/stand-list.js";
import type { Aim } from "./plan.js";

/** Up to this many rows with one cause get a warning each; more share one. */
const MOST_SEPARATE = 3;
const MOST_NAMED = 5;
const MOST_CAUSES = 20;

interface Cause {
  stop: Stop;
  code: number;
  inSummary: boolean;
  /** Whether it happened on the first call. */
  atOnce: boolean;
  total: number;
  examples: Position[];
}

export class Reports {
  private readonly causes = new Map<string, Cause>();

  constructor(
    private readonly model: Model,
    private readonly entryPoint: EntryPoint,
    private readonly aim: Aim,
    private readonly units: StandList,
  ) {}

  /** Takes a batch's notices. `dropped` is told of each unit that gave nothing and is no longer to be selected. */
  note({ notices, stops }: BatchOutput, firstUnit: number, dropped: (unit: number) => void): void {
    for (let i = 0; i < notices.length; i += NOTICE_LENGTH) {
      const [unit, step, code, inSummary] = [
        firstUnit + notices[i],
        notices[i + 1],
        notices[i + 2] | 0,
        !!notices[i + 3],
      ];
      const stop = STOPS[stops[notices[i]]];
      const atOnce = step === 0;
      if (atOnce && (stop === "refused" || stop === "empty")) dropped(unit);
      const key = `${stop} ${code} ${inSummary} ${atOnce}`;
      let cause = this.causes.get(key);
      if (!cause) this.causes.set(key, (cause = { stop, code, inSummary, atOnce, total: 0, examples: [] }));
      if (cause.total++ < MOST_NAMED) cause.examples.push({ unit, step, inSummary });
    }
  }

  warnings(): string[] {
    const causes = [...this.causes.values()];
    const warnings = causes.slice(0, MOST_CAUSES).flatMap((cause) => {
      const { total, examples } = cause;
      if (total <= MOST_SEPARATE) {
        return examples.map(({ unit, step }) => `R${this.units.place(unit).slice(1)}: ${this.explain(cause, step)}`);
      }
      const named = examples.map(({ unit }) => this.units.rowNumbers(unit)).join(", ");
      const more = total > examples.length ? ` and ${(total - examples.length).toLocaleString("en-US")} more` : "";
      return [`${count(total, this.units.noun)} (rows ${named}${more}): ${this.explain(cause)}`];
    });
    const rest = causes.slice(MOST_CAUSES).reduce((sum, { total }) => sum + total, 0);
    if (rest > 0) warnings.push(`${count(rest, `more ${this.units.noun}`)} stopped short for other reasons.`);
    return warnings;
  }

  errorFor(fault: Fault & { kind: "refused" | "broken" }): ModelError {
    const entryPoint = this.entryAt(fault);
    const place = this.placeAt(fault);
    const details = { model: this.model.name, entryPoint, row: this.units.firstRow(fault.unit) };
    if (fault.kind === "broken") {
      const message = `At ${place}, ${entryPoint} of ${this.model.name} ${fault.text}`;
      return new ModelError(message, { ...details, code: null, text: fault.text });
    }
    const text = this.errText(fault.code);
    const message = `${entryPoint} of ${this.model.name} refused ${place} (code ${fault.code}): ${text}`;
    return new ModelError(message, { ...details, code: fault.code, text });
  }

  interruptedAt(position: Position): string {
    return `${this.entryAt(position)} of ${this.model.name} was interrupted at ${this.placeAt(position)}.`;
  }

  private entryAt({ inSummary }: Pick<Position, "inSummary">): EntryPoint {
    return inSummary ? this.aim.goal.summary!.entryPoint : this.entryPoint;
  }

  private placeAt({ unit, step }: Position): string {
    const later = step > 0 && this.aim.goal.steps > 1;
    return this.units.place(Math.min(unit, this.units.count - 1)) + (later ? `, after ${count(step, "step")}` : "");
  }

  private errText(code: number): string {
    return this.model.errors.get(code) ?? `${this.model.name}.err has no message for code ${code}.`;
  }

  private explain(cause: Cause, step?: number): string {
    const { goal, text } = this.aim;
    const stopped = step === undefined ? "stopped early" : `stopped after ${count(step, "step")}`;
    const outcome = cause.atOnce ? "skipped" : stopped;
    switch (cause.stop) {
      case "already":
        return `not grown ${text}, being already at or ${goal.kind === "to" ? "above" : "below"} that.`;
      case "best":
        return `not grown ${text}, being already there: the next value is ${goal.kind === "maximize" ? "lower" : "higher"}.`;
      case "limit":
        return `stopped at the limit of ${count(goal.steps, "step")} on the way ${text}. Raise limit to go further.`;
      case "empty":
        return `${outcome}, because ${this.entryPoint} returned no rows.`;
      default:
        return `${outcome}, because ${this.entryAt(cause)} refused (code ${cause.code}): ${this.errText(cause.code)}`;
    }
  }
}
