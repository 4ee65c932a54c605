// The values of a library's parameters. One process serves many sessions, so every batch says what they must be.
import { quote } from "../../shared/text.js";
import { OutputFault } from "./codec/layout.js";
import type { Library } from "./library.js";
import type { Task } from "./protocol.js";

/** The name under which a library is asked to print ten decimals. It is free not to know it. */
const UNROUNDED = "gyst_unrounded";

export class HeldParameters {
  /** For each parameter that has been set, the value that the library started with, and the one that it has now. */
  private readonly held = new Map<string, { own: number; now: number }>();

  constructor(private readonly library: Library) {}

  /** Sets a task's values, and puts back the library's own for any others. */
  begin({ parameters = {}, unrounded }: Task): void {
    for (const [name, { own }] of this.held) if (!Object.hasOwn(parameters, name)) this.offer(name, own);
    for (const [name, value] of Object.entries(parameters)) this.set(name, value ?? NaN);
    if (unrounded) this.offer(UNROUNDED, 1);
  }

  set(name: string, value: number): void {
    if (this.offer(name, value)) return;
    const reason = this.library.exchange
      ? "its gyst_parameter does not know that name"
      : "it exports no gyst_parameter";
    throw new OutputFault(
      `cannot be given the parameter ${quote(name)}, because ${reason}. Add it to the source and build the library ` +
        "again, or take it out of the model's list of parameters.",
    );
  }

  private offer(name: string, value: number): boolean {
    const known = this.held.get(name);
    if (known && Object.is(known.now, value)) return true;
    const old = this.library.exchange?.(name, value);
    if (old === undefined) return false;
    if (known) known.now = value;
    else this.held.set(name, { own: old, now: value });
    return true;
  }
}
