// The rules for printing an exported notebook come with its tables. One that shows only charts gets them in a blank output.
import { OUTPUT_CLASS, PRINT_STYLE } from "../../src/display/html.js";
import type { Json } from "./wire.js";

export class PrintRules {
  #hasTable = false;
  #hasNewChart = false;

  notice(output: Json | string): void {
    if (this.#hasTable) return;
    const text = typeof output === "string" ? output : JSON.stringify(output);
    this.#hasTable = text.includes(OUTPUT_CLASS);
    this.#hasNewChart ||= text.includes('"application/vnd.vegalite.v5+json":');
  }

  /** The output to add to a cell that has ended, if it needs one. */
  take(): Json | undefined {
    const isNeeded = this.#hasNewChart && !this.#hasTable;
    this.#hasNewChart = false;
    return isNeeded ? { data: { "text/html": PRINT_STYLE, "text/plain": "" }, metadata: {} } : undefined;
  }
}
