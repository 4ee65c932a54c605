// What a cell sends to the notebook, within limits.
import { GystError } from "../../src/engine/errors.js";
import type { Bundle, OutputType, Report } from "../calls.js";
import { toJson } from "./bundle.js";

const LIMITS = {
  prints: { most: 200_000, what: "printed more than 200,000 times" },
  printed: { most: 20_000_000, what: "printed more than 20 million characters" },
  displays: { most: 20_000, what: "made or updated more than 20,000 displays" },
  displayed: { most: 200_000_000, what: "displayed more than 200 MB" },
};

const NOTHING_USED = { prints: 0, printed: 0, displays: 0, displayed: 0 };

export class Output {
  #used = { ...NOTHING_USED };
  /** Set once the cell has passed a limit. Nothing more is sent until the next cell. */
  excess?: GystError;

  constructor(readonly report: (report: Report) => void) {}

  reset(): void {
    this.#used = { ...NOTHING_USED };
    this.excess = undefined;
  }

  print(name: "stdout" | "stderr", text: string): void {
    if (text === "" || !this.#allows("prints", 1) || !this.#allows("printed", text.length)) return;
    this.report({ kind: "stream", name, text });
  }

  display(data: Bundle, id?: string, update = false): void {
    this.send(update ? "update_display_data" : "display_data", { data, metadata: {}, transient: { display_id: id } });
  }

  send(type: OutputType, message: object): void {
    if (!this.#allows("displays", 1)) return;
    const content = toJson(message);
    if (this.#allows("displayed", content.length)) this.report({ kind: "output", type, content });
  }

  /** A cell's value as JSON. */
  result(bundle: object): string {
    const json = toJson(bundle);
    if (json.length > LIMITS.displayed.most) throw this.#refusal("displayed");
    return json;
  }

  #allows(limit: keyof typeof LIMITS, amount: number): boolean {
    if (this.excess) return false;
    if ((this.#used[limit] += amount) <= LIMITS[limit].most) return true;
    this.excess = this.#refusal(limit);
    // An exception could be caught, and the loop would go on.
    this.report({ kind: "interrupt" });
    return false;
  }

  #refusal(limit: keyof typeof LIMITS): GystError {
    return new GystError(
      `The cell ${LIMITS[limit].what}, so it was stopped. Show less, or write the results to a file.`,
    );
  }
}
