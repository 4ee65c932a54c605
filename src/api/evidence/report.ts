// A result that leads with a verdict.
import type { Report } from "../../analysis/report.js";
import { reportBundle, reportText } from "../../display/report.js";
import { Result } from "../result.js";
import { DISPLAY, INSPECT } from "../show.js";

export class Reported extends Result {
  readonly #report: Report;

  /** @internal */
  constructor(report: Report) {
    super({ ...report, sections: [] });
    this.#report = report;
  }

  /** What was found, in plain words. */
  get verdict(): string {
    return this.#report.verdict.join("\n");
  }

  override [DISPLAY](): Record<string, unknown>[] {
    return [reportBundle(this.#report), this.chart[DISPLAY]()];
  }

  override [INSPECT](): string {
    return reportText(this.#report);
  }
}
