// The five sockets of a kernel.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type * as ZeroMQ from "zeromq";
import { messageOf } from "../../src/shared/text.js";
import { log } from "../log.js";
import { Wire, type Json, type Message } from "./wire.js";

// `import` would first scan the package for its exports, which delays the launch.
const { Reply, Router, XPublisher } = createRequire(import.meta.url)("zeromq") as typeof ZeroMQ;

export type Channel = "shell" | "control" | "stdin";

type Connection = Record<`${Channel | "iopub" | "hb"}_port`, number> & {
  transport?: string;
  ip: string;
  key?: string;
  signature_scheme?: string;
};

const SUBSCRIBE = 1;
const LINGER_MS = 500;

// With no high-water mark nothing is dropped, and with no timeout a send is done when it returns, so order is kept.
const OPTIONS = { linger: LINGER_MS, sendHighWaterMark: 0, sendTimeout: 0 };

export class Sockets {
  readonly #connection: Connection;
  readonly #wire: Wire;
  readonly #sockets = {
    shell: new Router(OPTIONS),
    control: new Router(OPTIONS),
    stdin: new Router(OPTIONS),
    iopub: new XPublisher({ ...OPTIONS, verbosity: "allSubs" }),
    hb: new Reply({ linger: 0 }),
  };
  #announced = false;

  constructor(connectionFile: string) {
    this.#connection = JSON.parse(readFileSync(connectionFile, "utf8")) as Connection;
    this.#wire = new Wire(this.#connection.key ?? "", this.#connection.signature_scheme ?? "hmac-sha256");
  }

  async bind(): Promise<void> {
    const { transport = "tcp", ip } = this.#connection;
    for (const name of ["iopub", "stdin", "hb", "control", "shell"] as const) {
      const port = this.#connection[`${name}_port`];
      await this.#sockets[name].bind(`${transport}://${ip}${transport === "ipc" ? "-" : ":"}${port}`);
    }
    void this.#echoHeartbeats();
    void this.#welcomeSubscribers();
  }

  /** Reads as fast as messages come, so that "already queued" has a meaning when a cell fails. */
  async listen(channel: Channel, receive: (message: Message) => void): Promise<void> {
    for await (const frames of this.#sockets[channel]) {
      let message: Message;
      try {
        message = this.#wire.decode(frames);
      } catch (error) {
        log(`Dropped a message on ${channel}: ${messageOf(error)}.`);
        continue;
      }
      this.#announce();
      receive(message);
    }
  }

  /** Sends to the client that made the request. */
  send(channel: Channel, type: string, content: Json, request: Message): void {
    this.#write(channel, this.#wire.encode(request.route, type, content, request));
  }

  /** Sends to every client. `content` may already be JSON text. */
  publish(type: string, content: Json | string, request?: Message): void {
    this.#write("iopub", this.#wire.encode([type], type, content, request));
  }

  close(): void {
    for (const socket of Object.values(this.#sockets)) socket.close();
  }

  #write(name: Channel | "iopub" | "hb", frames: Buffer[]): void {
    const socket = this.#sockets[name];
    if (!socket.closed) socket.send(frames).catch((error) => log(`Could not send on ${name}: ${messageOf(error)}.`));
  }

  async #echoHeartbeats(): Promise<void> {
    for await (const frames of this.#sockets.hb) this.#write("hb", frames);
  }

  async #welcomeSubscribers(): Promise<void> {
    for await (const [event] of this.#sockets.iopub) {
      if (event[0] !== SUBSCRIBE) continue;
      const topic = event.subarray(1);
      this.#write("iopub", this.#wire.encode([topic], "iopub_welcome", { subscription: topic.toString() }));
      this.#announce();
    }
  }

  /** Held back until there is a client, since nobody would hear it sooner. */
  #announce(): void {
    if (!this.#announced) this.publish("status", { execution_state: "starting" });
    this.#announced = true;
  }
}
