// The functions that only make sense in a notebook.
import { receiveMessageOnPort } from "node:worker_threads";
import { GystError } from "../../src/engine/errors.js";
import type { Bundle, InputLine } from "../calls.js";
import { bundlesOf, checked } from "./bundle.js";
import type { Output } from "./output.js";

export interface DisplayOptions {
  /** The value is itself a bundle by MIME type. */
  raw?: boolean;
  /** Names the output, so that it can be updated. */
  display_id?: string;
  /** Replace the output of that name instead of adding one. */
  update?: boolean;
}

export class Notebook {
  allowStdin = false;
  /** Displays whose bundles are still being made. A cell is not done until they are. */
  readonly pending = new Set<Promise<void>>();

  constructor(
    private readonly output: Output,
    private readonly input: InputLine,
  ) {}

  readonly display = (value: unknown, options?: DisplayOptions): void => {
    const { raw, display_id, update } = options ?? {};
    if (update && display_id === undefined) {
      throw new GystError(
        'To update a display, name it both times: display(value, { display_id: "name", update: true }).',
      );
    }
    const send = (bundles: Bundle[]): void =>
      bundles.forEach((bundle, i) => {
        const id = display_id === undefined ? undefined : `${display_id}${i === 0 ? "" : `#${i}`}`;
        this.output.display(bundle, id, update);
      });
    const bundles = raw ? [checked(value)] : bundlesOf(value);
    if (!(bundles instanceof Promise)) return send(bundles);
    const sent: Promise<void> = bundles.then(send).finally(() => this.pending.delete(sent));
    this.pending.add(sent);
  };

  readonly clearOutput = (options?: { wait?: boolean }): void => {
    this.output.send("clear_output", { wait: options?.wait === true });
  };

  readonly prompt = (question: unknown = "", options?: { password?: boolean }): string => {
    if (!this.allowStdin) {
      throw new GystError("prompt() has nobody to ask when a notebook runs unattended. Put the value in the cell.");
    }
    const { port, flag } = this.input;
    // An interrupted prompt may have left its answer.
    while (receiveMessageOnPort(port));
    Atomics.store(flag, 0, 0);
    this.output.report({ kind: "input", prompt: String(question), password: options?.password === true });
    Atomics.wait(flag, 0, 0);
    return String(receiveMessageOnPort(port)?.message);
  };
}
