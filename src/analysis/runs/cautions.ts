// What to say when a run's numbers are not all that they seem.
import { GystError } from "../../engine/errors.js";
import { changesSinceModel, outdates } from "../../engine/session/inputs.js";
import { withoutUnit } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import { capitalized, count } from "../../shared/text.js";
import type { Course } from "./follow.js";
import { lastLegs, runPhrase } from "./runs.js";
import { nameOf, varying, type Study } from "./series.js";

/** Warnings that name the first few runs that they are true of. */
export class Cautions {
  private readonly found = new Map<string, { first: number[]; total: number }>();

  constructor(private readonly study: Study) {}

  /** `text` completes "In this run, ...". */
  add(run: number, text: string): void {
    if (!this.found.has(text)) this.found.set(text, { first: [], total: 0 });
    const found = this.found.get(text)!;
    if (found.total++ < 3) found.first.push(run);
  }

  /** Notes what was changed in each run's last row since the model made it. */
  checkEnds(): this {
    this.study.series.forEach(({ run }, i) => {
      const { state, selected, ends } = run;
      const roles = rolesOf(state.model, state.active);
      const legs = lastLegs(run);
      const { keys, computed } = changesSinceModel(state, legs, legs.length - 1);
      for (const key of keys) {
        const column = roles.columns.findIndex((other) => other.key === key);
        const name = withoutUnit(roles.columns[column].label);
        if (roles.of(column) === "treatment") {
          if (selected.cellOf(ends.at(-1)!, column))
            this.add(
              i,
              `${name} is still waiting in the last row, and has had no effect. Grow or initialize that row.`,
            );
        } else if (computed && outdates(roles, key) && (state.active === "stand" || roles.belongsToPlot(column))) {
          this.add(
            i,
            `${name} was changed after the model had made the last row, so the results are from before the change. Grow or initialize again.`,
          );
        }
      }
    });
    return this;
  }

  /** Stops where a cut is known to be missing from a course, and notes where one may be. */
  checkWhole({ run, gap, points }: Course, index: number, call: string): void {
    const cannot = (reason: string): GystError =>
      new GystError(`${call} cannot account for the thinnings of ${runPhrase(run)}: ${reason}`);
    if (gap === "dropped") {
      throw cannot(
        "some of its steps were not kept, and the model could not repeat them from the rows that are left. Grow it again " +
          "keeping every step, without every, intermediate: false or overwrite.",
      );
    }
    if (gap === "lost")
      throw cannot("rows that it was grown from are missing from the file. Read the whole file, in its own order.");
    if (run.tangled && points.some(({ cut }) => cut)) {
      throw cannot(
        "it reports one, but nothing tells which other rows are of the same run. Give each run a name of its own, with one row for each age.",
      );
    }
    if (gap === "changed")
      this.add(
        index,
        "the row that it was grown from has since been changed, and an old file does not say how. Check its treatments.",
      );
  }

  warnings(): string[] {
    const { series, factors } = this.study;
    const telling = this.found.size > 0 ? varying(series, factors) : [];
    return [...this.found].map(([text, { first, total }]) => {
      if (series.length === 1) return capitalized(text);
      const names = first.map((run) => nameOf(series[run], telling)).join("; ");
      return `In ${count(total, "run")} (${names}${total > first.length ? "; and others" : ""}), ${text}`;
    });
  }
}
