// A cell's outputs on their way to iopub: merged stream writes, and the progress bar among them.
import type { Progress } from "../../src/engine/types.js";
import { progressBundle } from "./progress.js";
import type { Sockets } from "./sockets.js";
import type { Json, Message } from "./wire.js";

/** Jupyter's server drops output that comes in too many messages, so text is gathered for this long. */
const GATHER_MS = 100;

export class Outputs {
  readonly #sockets: Sockets;
  /** The latest cell. Timers that it left behind print under it. */
  #request?: Message;
  #muted = false;
  #stream?: { name: string; text: string; timer: NodeJS.Timeout };
  /** The running cell's outputs so far, but for progress bars. */
  #kept?: [type: string, content: Json | string][];
  #barId?: string;
  #barsShown = 0;
  #barsToClear = false;

  constructor(sockets: Sockets) {
    this.#sockets = sockets;
  }

  begin(request: Message, silent: boolean): void {
    this.flush();
    this.#muted = silent;
    if (silent) return;
    this.#request = request;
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
    this.#stream ??= { name, text: "", timer: setTimeout(() => this.flush(), GATHER_MS) };
    this.#stream.text += text;
  }

  publish(type: string, content: Json | string): void {
    if (this.#muted) return;
    this.flush();
    this.#kept?.push([type, content]);
    this.#sockets.publish(type, content, this.#request);
  }

  flush(): void {
    if (!this.#stream) return;
    const { name, text, timer } = this.#stream;
    clearTimeout(timer);
    this.#stream = undefined;
    this.publish("stream", { name, text });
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
    this.#barId ??= `progress-${String(this.#request?.header.msg_id)}-${++this.#barsShown}`;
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
