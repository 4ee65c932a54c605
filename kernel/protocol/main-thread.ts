// The protocol thread's handle on the thread that runs cells: calls, and breaking in on them.
import { Session } from "node:inspector/promises";
import { setTimeout as sleep } from "node:timers/promises";
import type { MessagePort } from "node:worker_threads";
import type { Call, Calls, Failure, Report } from "../calls.js";

/** How long the main thread has to answer before it counts as stuck. Giving up on a cell waits for models to die. */
const PATIENCE_MS = { ping: 100, abandon: 4000 };

/** Ends a call that was interrupted. */
export class Interruption extends Error {
  constructor(readonly failure: Failure) {
    super(failure.evalue);
  }
}

interface Pending {
  name: keyof Calls;
  resolve(value: unknown): void;
  reject(error: Error): void;
}

function settlesWithin(ms: number, promise: Promise<unknown>): Promise<boolean> {
  const yes = (): boolean => true;
  return Promise.race([promise.then(yes, yes), sleep(ms, false, { ref: false })]);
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
    const { wasStuck } = await this.#insist("ping");
    if (!wasStuck && [...this.#pending.values()].every(({ name }) => name === "ping")) return;
    const { answer } = await this.#insist("abandon");
    const error = await answer.then(
      (failure) => new Interruption(failure as Failure),
      (fault: Error) => fault,
    );
    for (const id of this.#pending.keys()) this.#take(id)?.reject(error);
  }

  /** Gets an answer, unwinding whatever keeps the main thread from giving it. */
  async #insist(name: keyof typeof PATIENCE_MS): Promise<{ answer: Promise<unknown>; wasStuck: boolean }> {
    let answer = this.#post(name, []);
    let wasStuck = false;
    while (!(await settlesWithin(PATIENCE_MS[name], answer))) {
      wasStuck = true;
      await this.#terminate();
      // The call itself may have been what was unwound.
      answer = Promise.race([answer, this.#post(name, [])]);
    }
    return { answer, wasStuck };
  }

  /** Unwinds the JavaScript that the main thread is running. Its `finally` blocks are skipped; its variables stay. */
  async #terminate(): Promise<void> {
    const inspector = new Session();
    inspector.connectToMainThread();
    const terminated = inspector.post("Runtime.terminateExecution");
    // If the thread has just gone idle, the next code to run is what gets unwound. Let that be a ping.
    while (!(await settlesWithin(PATIENCE_MS.ping, terminated))) this.#post("ping", []).catch(() => {});
    inspector.disconnect();
  }

  #post(name: keyof Calls, args: unknown[]): Promise<unknown> {
    const call: Call = { id: ++this.#lastId, name, args };
    this.#port.postMessage(call);
    return new Promise((resolve, reject) => this.#pending.set(call.id, { name, resolve, reject }));
  }

  #take(id: number): Pending | undefined {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    return pending;
  }
}
