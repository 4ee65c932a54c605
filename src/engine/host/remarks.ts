// What a library says of its last call, through the optional exports that docs/library-contract.md describes.
import type { Remark } from "./protocol.js";

/** Enough for any real table, and a bound on a model that remarks on every number. */
const MOST_REMARKS = 500;

export class Remarks {
  private readonly warnings = new Map<string, Remark & { last: number }>();
  private readonly culprits: Remark[] = [];

  /** `rowsKnown` is false after a unit's first call, when its rows are no longer those that the user sees. */
  note(text: string, unit: number, refusal: number, rowsKnown: boolean): void {
    for (const line of text.split("\n")) {
      const [, code, row, value] = /^(-?\d+)\t(\d+)\t(.*)$/.exec(line) ?? [];
      if (code === undefined || (refusal !== 0 && Number(code) !== refusal)) continue;
      const remark = { code: Number(code), row: rowsKnown ? Number(row) : 0, value, unit, times: 0 };
      if (refusal !== 0) return void (this.culprits.length < MOST_REMARKS && this.culprits.push(remark));
      const key = `${code} ${this.warnings.size < MOST_REMARKS ? value : ""}`;
      if (!this.warnings.has(key)) this.warnings.set(key, { ...remark, last: -1 });
      const known = this.warnings.get(key)!;
      if (known.last !== unit) [known.last, known.times] = [unit, known.times + 1];
    }
  }

  culpritOf(unit: number): Remark | undefined {
    return this.culprits.findLast((remark) => remark.unit === unit);
  }

  finish(): Remark[] {
    return [...this.warnings.values(), ...this.culprits];
  }
}
