// `execute_request`, and the input that a running cell asks for.
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../src/shared/text.js";
import type { Bundle, Failure, InputLine, Outcome } from "../calls.js";
import { InputHistory } from "./history.js";
import { Interruption, type MainThread } from "./main-thread.js";
import type { Outputs } from "./outputs.js";
import type { Sockets } from "./sockets.js";
import { isJson, type Json, type Message } from "./wire.js";

/** Run All sends its cells one by one, and the first may fail before the last has arrived. */
const STRAGGLERS_MS = 50;

/** A skipped cell has no count, so that its prompt stays empty. */
const SKIPPED = {
  status: "error",
  execution_count: null,
  ename: "ExecutionAborted",
  evalue: "This cell did not run, because an earlier one failed.",
  traceback: [],
};

export function failureOf(error: unknown): Failure {
  if (error instanceof Interruption) return error.failure;
  return { ename: "KernelError", evalue: messageOf(error), traceback: [messageOf(error)] };
}

const failed = (error: unknown): Outcome => ({ failure: failureOf(error) });

export class Executor {
  readonly history = new InputHistory();
  readonly #skipped = new WeakSet<Message>();
  #count = 0;
  #running?: Message;
  #awaitsInput = false;

  constructor(
    private readonly sockets: Sockets,
    private readonly main: MainThread,
    private readonly outputs: Outputs,
    private readonly input: InputLine,
  ) {}

  /** `queue` holds the requests behind this one. */
  async execute(request: Message, queue: readonly Message[]): Promise<Json> {
    if (this.#skipped.has(request)) return SKIPPED;
    const { content, metadata } = request;
    const code = typeof content.code === "string" ? content.code : "";
    const silent = content.silent === true;
    const stored = !silent && content.store_history !== false;
    const count = stored ? ++this.#count : this.#count;
    if (!silent) this.sockets.publish("execute_input", { code, execution_count: count }, request);

    this.#running = request;
    const cell = { code, count, silent, allowStdin: content.allow_stdin !== false, metadata };
    this.outputs.begin(request, cell);
    const { result, failure, page } = await this.main.call("run", cell).catch(failed);
    this.outputs.end();
    this.#running = undefined;
    this.#awaitsInput = false;

    if (failure && !silent && content.stop_on_error !== false) {
      await sleep(STRAGGLERS_MS);
      for (const queued of queue) this.#skipped.add(queued);
    }
    const data = result === undefined ? undefined : (JSON.parse(result) as Bundle);
    if (stored) this.history.add({ line: count, input: code, output: data ? String(data["text/plain"]) : null });
    if (failure) {
      if (!silent) this.outputs.publish("error", { ...failure });
      return { status: "error", execution_count: count, ...failure };
    }
    if (data) this.outputs.publish("execute_result", { execution_count: count, data, metadata: {} });
    this.outputs.addPrintRules();
    return {
      execution_count: count,
      payload: page ? [{ source: "page", data: { "text/plain": page }, start: 0 }] : [],
      user_expressions: await this.#evaluate(content.user_expressions),
    };
  }

  askForInput(prompt: string, password: boolean): void {
    if (!this.#running) return this.#giveInput("");
    this.#awaitsInput = true;
    this.outputs.flush();
    this.sockets.send("stdin", "input_request", { prompt, password }, this.#running);
  }

  receiveInput({ type, content }: Message): void {
    if (type === "input_reply" && this.#awaitsInput)
      this.#giveInput(typeof content.value === "string" ? content.value : "");
  }

  #giveInput(line: string): void {
    this.#awaitsInput = false;
    this.input.port.postMessage(line);
    Atomics.store(this.input.flag, 0, 1);
    Atomics.notify(this.input.flag, 0);
  }

  async #evaluate(expressions: unknown): Promise<Json> {
    const answers: [string, Json][] = [];
    for (const [key, expression] of Object.entries(isJson(expressions) ? expressions : {})) {
      const { result = "{}", failure } = await this.main.call("evaluate", String(expression)).catch(failed);
      answers.push([
        key,
        failure ? { status: "error", ...failure } : { status: "ok", data: JSON.parse(result), metadata: {} },
      ]);
    }
    return Object.fromEntries(answers);
  }
}
