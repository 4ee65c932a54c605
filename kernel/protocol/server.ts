// The one dispatcher: every request gets busy, its handler, its reply and idle.
import process from "node:process";
import type { MessagePort } from "node:worker_threads";
import type { InputLine, Report } from "../calls.js";
import { log } from "../log.js";
import { Comms } from "./comms.js";
import { Executor, failureOf } from "./execute.js";
import { complete, inspect } from "./help.js";
import { KERNEL_INFO } from "./info.js";
import { MainThread } from "./main-thread.js";
import { Outputs } from "./outputs.js";
import { watchParent } from "./parent.js";
import type { Sockets } from "./sockets.js";
import type { Json, Message } from "./wire.js";

/** How long a cell that is stuck in native code may hold up a shutdown. Jupyter waits five seconds. */
const SHUTDOWN_MS = 2000;

/** Gives the reply's content, or nothing for a message that has no reply. */
type Handler = (request: Message) => Json | void | Promise<Json | void>;

export class Server {
  readonly #sockets: Sockets;
  readonly #port: MessagePort;
  readonly #main: MainThread;
  readonly #outputs: Outputs;
  readonly #executor: Executor;
  readonly #handlers: Record<"shell" | "control", Record<string, Handler>>;
  /** Shell requests that wait their turn. */
  readonly #queue: Message[] = [];
  #draining = false;
  #closing = false;

  constructor(sockets: Sockets, port: MessagePort, input: InputLine) {
    this.#sockets = sockets;
    this.#port = port;
    this.#outputs = new Outputs(sockets);
    const main = (this.#main = new MainThread(port, (report) => this.#receive(report)));
    const executor = (this.#executor = new Executor(sockets, main, this.#outputs, input));
    const comms = new Comms(sockets, main);
    const either: Record<string, Handler> = {
      kernel_info_request: () => KERNEL_INFO,
      interrupt_request: () => (void main.interrupt(), {}),
      shutdown_request: ({ content }) => {
        setImmediate(() => void this.#shutDown());
        return { restart: content.restart === true };
      },
    };
    this.#handlers = {
      control: either,
      shell: {
        ...either,
        execute_request: (request) => executor.execute(request, this.#queue),
        complete_request: ({ content }) => complete(main, content),
        inspect_request: ({ content }) => inspect(main, content),
        is_complete_request: ({ content }) => main.call("completeness", String(content.code ?? "")),
        history_request: ({ content }) => ({ history: executor.history.answer(content) }),
        comm_info_request: (request) => comms.info(request),
        comm_open: (request) => comms.open(request),
        comm_msg: (request) => comms.receive(request),
        comm_close: (request) => comms.close(request),
      },
    };
  }

  start(): void {
    void this.#sockets.listen("shell", (request) => void this.#enqueue(request));
    void this.#sockets.listen("control", (request) => void this.#dispatch("control", request));
    void this.#sockets.listen("stdin", (message) => this.#executor.receiveInput(message));
    watchParent(() => void this.#shutDown());
  }

  async #enqueue(request: Message): Promise<void> {
    // Some clients send an interrupt here, where it must not wait behind the cell that it is meant to stop.
    if (request.type === "interrupt_request") return this.#dispatch("shell", request);
    this.#queue.push(request);
    if (this.#draining) return;
    this.#draining = true;
    while (this.#queue.length > 0 && !this.#closing) await this.#dispatch("shell", this.#queue.shift()!);
    this.#draining = false;
  }

  async #dispatch(channel: "shell" | "control", request: Message): Promise<void> {
    const { type } = request;
    const handlers = this.#handlers[channel];
    this.#sockets.publish("status", { execution_state: "busy" }, request);
    let reply: Json | void = undefined;
    try {
      if (Object.hasOwn(handlers, type)) reply = await handlers[type](request);
      else log(`Ignored a message of type ${JSON.stringify(type)} on ${channel}.`);
    } catch (error) {
      if (type.endsWith("_request")) reply = { status: "error", ...failureOf(error) };
    }
    // Clients stop collecting a cell's output at idle.
    if (channel === "shell") this.#outputs.flush();
    if (reply) this.#sockets.send(channel, type.replace(/_request$/, "_reply"), { status: "ok", ...reply }, request);
    this.#sockets.publish("status", { execution_state: "idle" }, request);
  }

  #receive(report: Report): void {
    switch (report.kind) {
      case "stream":
        return this.#outputs.write(report.name, report.text);
      case "output":
        return this.#outputs.publish(report.type, report.content);
      case "progress":
        return this.#outputs.progress(report.progress);
      case "input":
        return this.#executor.askForInput(report.prompt, report.password);
      case "interrupt":
        return void this.#main.interrupt();
    }
  }

  /** The process exits when this thread ends, which it does once nothing is left open. */
  async #shutDown(): Promise<void> {
    if (this.#closing) return;
    this.#closing = true;
    const lastResort = setTimeout(() => process.kill(process.pid, "SIGKILL"), SHUTDOWN_MS);
    await this.#main.interrupt();
    clearTimeout(lastResort);
    setImmediate(() => {
      this.#sockets.close();
      this.#port.close();
    });
  }
}
