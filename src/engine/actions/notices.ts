// The words for what went wrong in an action: errors, and warnings grouped by their cause.
import { rolesOf } from "../../shared/roles.js";
import { capitalized, count, figure, quote } from "../../shared/text.js";
import { ENTRIES, type EntryPoint } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";
import { ModelError } from "../errors.js";
import {
  NOTICE_LENGTH,
  STOPS,
  type BatchOutput,
  type Fault,
  type Position,
  type Remark,
  type Stop,
} from "../host/protocol.js";
import type { Model } from "../model/model.js";
import type { StandList } from "../session/stand-list.js";
import type { Aim, Plan } from "./plan.js";
import { RegimeMisses, regimeText } from "./regime-misses.js";

/** Up to this many rows with one cause get a warning each; more share one. */
const MOST_SEPARATE = 3;
const MOST_NAMED = 5;
const MOST_SKIPPED = 200;
const MOST_CAUSES = 20;

const HOW_TO_SKIP = 'To go on with the others and have it listed in a warning, give onError: "skip".';

interface Cause {
  stop: Stop;
  code: number;
  inSummary: boolean;
  /** Whether it happened on the first call. */
  atOnce: boolean;
  total: number;
  examples: Position[];
}

export class Notices {
  private readonly causes = new Map<string, Cause>();
  private readonly remarks = new Map<number, Remark[]>();
  private readonly culprits = new Map<number, Remark>();
  private readonly misses: RegimeMisses;
  private readonly entryPoint: EntryPoint;
  private readonly aim: Aim;
  private readonly units: StandList;

  constructor(
    private readonly model: Model,
    private readonly plan: Plan,
  ) {
    [this.entryPoint, this.aim, this.units] = [plan.task.entryPoint, plan.aim, plan.units];
    this.misses = new RegimeMisses(model, plan);
  }

  /** Takes a batch's notices. `dropped` is told of each unit that gave nothing and is no longer to be selected. */
  note({ notices, stops, remarks, misses }: BatchOutput, firstUnit: number, dropped: (unit: number) => void): void {
    this.misses.note(misses, firstUnit);
    for (const remark of remarks.map((own) => ({ ...own, unit: firstUnit + own.unit }))) {
      if (remark.times === 0) this.culprits.set(remark.unit, remark);
      else if (!this.remarks.get(remark.code)?.push(remark)) this.remarks.set(remark.code, [remark]);
    }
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
      if (cause.total++ < (atOnce && stop === "refused" ? MOST_SKIPPED : MOST_NAMED))
        cause.examples.push({ unit, step, inSummary });
    }
  }

  warnings(): string[] {
    const causes = [...this.causes.values()];
    const warnings = causes.slice(0, MOST_CAUSES).flatMap((cause) => {
      const { total, examples } = cause;
      if (total <= MOST_SEPARATE) {
        return examples.map(
          ({ unit, step }) =>
            `${capitalized(this.placeOf(unit))}: ${this.explain(cause, step)}${this.culpritText(this.culprits.get(unit), unit)}`,
        );
      }
      // Under regimes a stand is several units, one for each run.
      const shown = examples.slice(0, MOST_NAMED);
      const named = [...new Set(shown.map(({ unit }) => this.units.rowNumbers(unit)))];
      const more = total > MOST_NAMED ? ` and ${figure(total - MOST_NAMED)} more` : "";
      const counted = count(total, this.units.repeats > 1 ? "run" : this.units.noun);
      const rows = named.length === 1 ? this.units.place(shown[0].unit) : `rows ${named.join(", ")}`;
      const skipped = cause.atOnce && cause.stop === "refused" ? ` Skipped: ${this.listOf(cause)}.` : "";
      return [`${counted} (${rows}${more}): ${this.explain(cause)}${skipped}`];
    });
    const rest = causes.slice(MOST_CAUSES).reduce((sum, { total }) => sum + total, 0);
    if (rest > 0) warnings.push(`${count(rest, `more ${this.units.noun}`)} stopped short for other reasons.`);
    return [
      ...warnings,
      ...[...this.remarks.values()].map((remarks) => this.remarkText(remarks)),
      ...this.misses.warnings(),
    ];
  }

  errorFor(fault: Fault & { kind: "refused" | "broken" }): ModelError {
    const entryPoint = this.entryAt(fault);
    const place = this.placeAt(fault);
    const details = { model: this.model.name, entryPoint, row: this.units.rowOf(fault.unit) };
    if (fault.kind === "broken") {
      const message = `At ${place}, ${entryPoint} of ${this.model.name} ${fault.text}`;
      return new ModelError(message, { ...details, code: null, text: fault.text });
    }
    const text = this.errText(fault.code);
    const skipping = this.units.count > 1 ? `\n${HOW_TO_SKIP}` : "";
    const message = `${entryPoint} of ${this.model.name} refused ${place} (code ${fault.code}): ${text}${this.culpritText(fault.culprit, fault.unit)}${skipping}`;
    return new ModelError(message, { ...details, code: fault.code, text });
  }

  interruptedAt(position: Position): string {
    return `${this.entryAt(position)} of ${this.model.name} was interrupted at ${this.placeAt(position)}.`;
  }

  private entryAt({ inSummary }: Pick<Position, "inSummary">): EntryPoint {
    return inSummary ? this.plan.task.summary!.entryPoint : this.entryPoint;
  }

  private placeAt({ unit, step }: Position): string {
    const later = step > 0 && this.aim.goal.steps > 1;
    return this.placeOf(Math.min(unit, this.units.count - 1)) + (later ? `, after ${count(step, "step")}` : "");
  }

  private placeOf(unit: number): string {
    const { regimes } = this.plan;
    return (
      this.units.place(unit) + (regimes ? ` under ${regimeText(this.model, regimes[unit % regimes.length].label)}` : "")
    );
  }

  private culpritText(culprit: Remark | undefined, unit: number): string {
    if (!culprit || (culprit.row === 0 && culprit.value === "")) return "";
    const row = culprit.row > 0 ? `Row ${this.units.rowOf(unit, culprit.row - 1)}` : "It";
    return ` ${row} has ${culprit.value === "" ? "a blank there" : quote(culprit.value)}.`;
  }

  private listOf({ examples, total }: Cause): string {
    const column = rolesOf(this.model, ENTRIES.find(({ name }) => name === this.entryPoint)!.from).index("name");
    const items = examples.map(({ unit }) => {
      const { row = 0, value = "" } = this.culprits.get(unit) ?? {};
      const place = row > 0 ? `row ${this.units.rowOf(unit, row - 1)}` : this.placeOf(unit);
      const name = this.units.cellOf(unit, column);
      const detail = value === "" ? place : `${place}: ${quote(value)}`;
      return name === null ? detail : `${name} (${detail})`;
    });
    return items.join(", ") + (total > examples.length ? ` and ${figure(total - examples.length)} more` : "");
  }

  /** One warning for all that a model remarked under one code. */
  private remarkText(remarks: readonly Remark[]): string {
    const firsts = [...groupBy(remarks, ({ value }) => value).values()];
    const items = firsts.slice(0, MOST_CAUSES).map(([{ unit, row, value }, ...others], i) => {
      const place = row > 0 ? `row ${this.units.rowOf(unit, row - 1)}` : this.units.place(unit);
      const more = others.reduce((sum, { times }) => sum + times, firsts[i][0].times - 1);
      return `${value === "" ? "" : `${quote(value)} in `}${place}${more > 0 ? ` and ${count(more, `more ${this.units.noun}`)}` : ""}`;
    });
    const rest = firsts.length > MOST_CAUSES ? `; and ${count(firsts.length - MOST_CAUSES, "more value")}` : "";
    return `${capitalized(items.join("; "))}${rest}: ${this.errText(remarks[0].code)}`;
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
