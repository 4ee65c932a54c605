// A cell's outputs on their way to iopub: merged stream writes, and the progress bar among them.
import type { Progress } from "../../src/shared/types.js";
import type { Cell } from "../calls.js";
import { PrintRules } from "./paper.js";
import { progressBundle } from "./progress.js";
import type { Sockets } from "./sockets.js";
import { isJson, type Json, type Message } from "./wire.js";

/**
 * How long text is gathered, since Jupyter's server drops output that comes in too many messages. An unattended run
 * saves each message as an output, so there it is longer: where the text is split should not depend on the machine.
 */
const GATHER_MS = { watched: 100, unattended: 500 };

export class Outputs {
  readonly #sockets: Sockets;
  readonly #printRules = new PrintRules();
  /** The latest cell. Timers that it left behind print under it. */
  #request?: Message;
  #muted = false;
  #gatherMs = GATHER_MS.watched;
  #stream?: { name: string; text: string; timer: NodeJS.Timeout };
  /** The running cell's outputs so far, but for progress bars. */
  #kept?: [type: string, content: Json | string][];
  #barId?: string;
  #barsShown = 0;
  #barsToClear = false;

  constructor(sockets: Sockets) {
    this.#sockets = sockets;
  }

  begin(request: Message, { silent, allowStdin }: Cell): void {
    this.flush();
    this.#muted = silent;
    if (silent) return;
    this.#request = request;
    this.#gatherMs = allowStdin ? GATHER_MS.watched : GATHER_MS.unattended;
    this.#kept = [];
  }

  end(): void {
    this.flush();
    this.#clearBars();
    this.#kept = undefined;
    this.#muted = false;
  }

  write(name: string, text: string): void {
    if (this.#muted) return;
    if (this.#stream?.name !== name) this.flush();
    this.#stream ??= { name, text: "", timer: setTimeout(() => this.flush(), this.#gatherMs) };
    this.#stream.text += text;
  }

  publish(type: string, content: Json | string): void {
    if (this.#muted) return;
    this.flush();
    this.#kept?.push([type, content]);
    this.#printRules.notice(content);
    this.#sockets.publish(type, content, this.#request);
  }

  /** This comes after the cell's result, so that the other outputs keep their places. */
  addPrintRules(): void {
    const output = this.#printRules.take();
    if (output) this.publish("display_data", output);
  }

  flush(): void {
    if (!this.#stream) return;
    const { name, text, timer } = this.#stream;
    clearTimeout(timer);
    this.#stream = undefined;
    // Joined in what is kept, so that a cell saves the same text with or without a bar in the middle of it.
    const last = this.#kept?.at(-1)?.[1];
    if (isJson(last) && last.name === name) last.text += text;
    else this.#kept?.push(["stream", { name, text }]);
    this.#sockets.publish("stream", { name, text }, this.#request);
  }

  progress(progress: Progress): void {
    if (!this.#kept) return;
    this.flush();
    if (!progress.finished) this.#showBar(progressBundle(progress));
    else if (this.#kept.length === 0) this.#clearBars();
    else if (this.#barId !== undefined) {
      // Only blanked for now: a loop of long actions would otherwise redraw all its earlier outputs after each.
      this.#showBar({ "text/plain": "" });
      this.#barId = undefined;
    }
  }

  #showBar(data: Json): void {
    const type = this.#barId === undefined ? "display_data" : "update_display_data";
    this.#barId ??= `gyst-progress-${++this.#barsShown}`;
    this.#barsToClear = true;
    this.#sockets.publish(type, { data, metadata: {}, transient: { display_id: this.#barId } }, this.#request);
  }

  /** The protocol cannot remove one output, and even a blank one is saved. So clear all, and send the others again. */
  #clearBars(): void {
    if (!this.#barsToClear) return;
    this.#barsToClear = false;
    this.#barId = undefined;
    this.#sockets.publish("clear_output", { wait: false }, this.#request);
    for (const [type, content] of this.#kept ?? []) this.#sockets.publish(type, content, this.#request);
  }
}
