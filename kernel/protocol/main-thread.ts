// The protocol thread's handle on the thread that runs cells: calls, and breaking in on them.
import { Session } from "node:inspector/promises";
import { setTimeout as sleep } from "node:timers/promises";
import type { MessagePort } from "node:worker_threads";
import type { Call, Calls, Failure, Report } from "../calls.js";

/** How long the main thread has to answer before it counts as stuck. */
const PATIENCE_MS = 100;

/** Ends a call that was interrupted. */
export class Interruption extends Error {
  constructor(readonly failure: Failure) {
    super(failure.evalue);
  }
}

interface Pending {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

export class MainThread {
  readonly #port: MessagePort;
  readonly #pending = new Map<number, Pending>();
  readonly #ready: Promise<void>;
  #lastId = 0;
  #interrupting?: Promise<void>;

  constructor(port: MessagePort, receive: (report: Report) => void) {
    this.#port = port;
    this.#ready = new Promise((resolve) => {
      port.on("message", (report: Report) => {
        if (report.kind === "ready") resolve();
        else if (report.kind === "return") this.#take(report.id)?.resolve(report.value);
        else if (report.kind === "throw") this.#take(report.id)?.reject(new Error(report.message));
        else receive(report);
      });
    });
  }

  async call<K extends keyof Calls>(name: K, ...args: Parameters<Calls[K]>): Promise<Awaited<ReturnType<Calls[K]>>> {
    await (this.#interrupting ?? this.#ready);
    return (await this.#post(name, args)) as Awaited<ReturnType<Calls[K]>>;
  }

  /** Frees the main thread and fails the calls that it had not answered. Harmless when there is nothing to stop. */
  interrupt(): Promise<void> {
    return (this.#interrupting ??= this.#free().finally(() => (this.#interrupting = undefined)));
  }

  async #free(): Promise<void> {
    // A thread that is still loading is busy, not stuck.
    await this.#ready;
    let stuck = false;
    while (!(await this.#answersPing())) {
      stuck = true;
      await this.#terminate();
    }
    if (!stuck && this.#pending.size === 0) return;
    const failure = (await this.#post("abandon", [])) as Failure;
    for (const id of this.#pending.keys()) this.#take(id)?.reject(new Interruption(failure));
  }

  async #answersPing(): Promise<boolean> {
    const answer = this.#post("ping", []).then(() => true);
    const id = this.#lastId;
    const answered = await Promise.race([answer, sleep(PATIENCE_MS, false, { ref: false })]);
    this.#pending.delete(id);
    return answered;
  }

  /** Unwinds whatever JavaScript the main thread is running. Its `finally` blocks are skipped; its variables stay. */
  async #terminate(): Promise<void> {
    const inspector = new Session();
    inspector.connectToMainThread();
    const terminated = inspector.post("Runtime.terminateExecution").then(
      () => true,
      () => true,
    );
    // If the thread has just gone idle, the next code to run is what gets unwound. Let that be a ping.
    while (!(await Promise.race([terminated, sleep(PATIENCE_MS, false)]))) await this.#answersPing();
    inspector.disconnect();
  }

  #post(name: keyof Calls, args: unknown[]): Promise<unknown> {
    const call: Call = { id: ++this.#lastId, name, args };
    this.#port.postMessage(call);
    return new Promise((resolve, reject) => this.#pending.set(call.id, { resolve, reject }));
  }

  #take(id: number): Pending | undefined {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    return pending;
  }
}
