// A small Jupyter client that talks to a real kernel process. It shares no code with the kernel, and needs no vitest.
import { spawn } from "node:child_process";
import { createHmac, randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Dealer, Subscriber } from "zeromq";

export const KERNEL_ARGV = [
  process.execPath,
  "--no-force-async-hooks-checks",
  fileURLToPath(new URL("../../dist/kernel/main.js", import.meta.url)),
];

const PORTS = ["shell_port", "control_port", "stdin_port", "iopub_port", "hb_port"];
const OUTPUTS = ["stream", "display_data", "update_display_data", "clear_output", "execute_result", "error"];

async function freePorts() {
  const servers = PORTS.map(() => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server, i) => [PORTS[i], server.address().port]);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return Object.fromEntries(ports);
}

export class KernelClient extends EventEmitter {
  /** Every message received, each with its `channel`. Empty it at will. */
  received = [];
  /** What the process wrote to its own stdout and stderr. */
  log = "";
  #session = randomUUID();
  #folder = mkdtempSync(join(tmpdir(), "gyst-kernel-"));
  #comm;
  #ended = false;

  /**
   * Resolves once the kernel listens. `argv` is the command before the connection file's path;
   * `connection` overrides fields of that file.
   */
  async start({ cwd = this.#folder, env = {}, argv = KERNEL_ARGV, connection = {} } = {}) {
    const defaults = { transport: "tcp", ip: "127.0.0.1", key: randomUUID(), signature_scheme: "hmac-sha256" };
    this.connection = { ...defaults, ...(await freePorts()), ...connection };
    const file = join(this.#folder, "connection.json");
    writeFileSync(file, JSON.stringify(this.connection));
    this.setMaxListeners(0);
    this.process = spawn(argv[0], [...argv.slice(1), file], {
      cwd,
      env: { ...process.env, JPY_PARENT_PID: String(process.pid), ...env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    for (const stream of [this.process.stdout, this.process.stderr]) stream.on("data", (text) => (this.log += text));
    this.exited = once(this.process, "exit");
    // Its last messages may still be on their way.
    void this.exited.then(() => setTimeout(() => this.emit("change", (this.#ended = true)), 2000).unref());

    const options = { linger: 0, reconnectInterval: 10, receiveHighWaterMark: 0 };
    const dealer = () => new Dealer({ ...options, routingId: this.#session, sendTimeout: 0, sendHighWaterMark: 0 });
    this.sockets = { shell: dealer(), control: dealer(), stdin: dealer(), iopub: new Subscriber(options) };
    this.sockets.iopub.subscribe();
    for (const [channel, socket] of Object.entries(this.sockets)) {
      socket.connect(this.address(channel));
      void this.#listen(channel, socket);
    }
    await this.waitFor(({ type }) => type === "iopub_welcome");
    return this;
  }

  address(channel) {
    const { transport, ip } = this.connection;
    return `${transport}://${ip}${transport === "ipc" ? "-" : ":"}${this.connection[`${channel}_port`]}`;
  }

  sign(parts) {
    const { key, signature_scheme } = this.connection;
    if (key === "") return "";
    return parts.reduce((hmac, part) => hmac.update(part), createHmac(signature_scheme.slice(5), key)).digest("hex");
  }

  /** A message's id and frames, not yet sent. */
  compose(type, content = {}, { metadata = {}, buffers = [] } = {}) {
    const id = randomUUID();
    const date = new Date().toISOString();
    const header = { msg_id: id, session: this.#session, username: "test", date, msg_type: type, version: "5.3" };
    const parts = [header, {}, metadata, content].map((part) => JSON.stringify(part));
    return { id, frames: ["<IDS|MSG>", this.sign(parts), ...parts, ...buffers] };
  }

  /** Sends a message and returns its id. */
  send(type, content, { channel = "shell", ...options } = {}) {
    const { id, frames } = this.compose(type, content, options);
    void this.sockets[channel].send(frames);
    return id;
  }

  /** The first message that passes the test, whether it has come already or not. Fails if the kernel dies. */
  waitFor(test) {
    const found = this.received.find(test);
    if (found) return Promise.resolve(found);
    return new Promise((resolve, reject) => {
      const check = (message) => {
        if (!this.#ended && !test(message)) return;
        this.off("change", check);
        if (this.#ended) reject(new Error(`The kernel ended.\n${this.log}`));
        else resolve(message);
      };
      if (this.#ended) check();
      else this.on("change", check);
    });
  }

  /** Waits for the end of a request: `{ reply, iopub }`, the reply's content and the messages from busy to idle. */
  async finished(id, { hasReply = true } = {}) {
    const isChild = (message) => message.parent.msg_id === id;
    const [reply] = await Promise.all([
      hasReply ? this.waitFor((message) => isChild(message) && message.type.endsWith("_reply")) : undefined,
      this.waitFor((message) => isChild(message) && message.content.execution_state === "idle"),
    ]);
    return { reply: reply?.content, iopub: this.received.filter((m) => isChild(m) && m.channel === "iopub") };
  }

  request(type, content, options) {
    return this.finished(this.send(type, content, options), { hasReply: type.endsWith("_request") });
  }

  /**
   * Runs a cell. Gives `reply` and `iopub`, and from them `outputs`, `stdout`, `stderr`, `displays` (bundles),
   * `data` (the result's bundle), `text` (its plain text) and `error`. The promise has the request's `id`.
   */
  execute(code, { metadata, ...content } = {}) {
    const id = this.send("execute_request", { code, silent: false, allow_stdin: false, ...content }, { metadata });
    const done = this.finished(id).then(({ reply, iopub }) => {
      const of = (type) => iopub.filter((message) => message.type === type).map((message) => message.content);
      const stream = (name) => of("stream").reduce((all, part) => all + (part.name === name ? part.text : ""), "");
      const data = of("execute_result")[0]?.data;
      return {
        reply,
        iopub,
        outputs: iopub.filter(({ type }) => OUTPUTS.includes(type)),
        stdout: stream("stdout"),
        stderr: stream("stderr"),
        displays: of("display_data").map((content) => content.data),
        data,
        text: data?.["text/plain"],
        error: of("error")[0],
      };
    });
    return Object.assign(done, { id });
  }

  /** Like `execute`, but a cell that fails throws. */
  async run(code, options) {
    const result = await this.execute(code, options);
    if (result.reply.status !== "ok") throw new Error(`${result.reply.traceback.join("\n")}\nin the cell:\n${code}`);
    return result;
  }

  /** An expression's value, by way of JSON. */
  async value(expression) {
    return JSON.parse((await this.run(`console.log(JSON.stringify(${expression}))`)).stdout);
  }

  /** Asks what a grid would ask. Gives the reply, or throws the kernel's sentence. */
  async ask(request) {
    if (!this.#comm) {
      this.#comm = randomUUID();
      this.send("comm_open", { comm_id: this.#comm, target_name: "gyst.grid.v1", data: {} });
    }
    const { iopub } = await this.request("comm_msg", { comm_id: this.#comm, data: { id: 1, request } });
    const { reply, error } = iopub.find(({ type }) => type === "comm_msg").content.data;
    if (error !== undefined) throw new Error(error);
    return reply;
  }

  interrupt() {
    return this.request("interrupt_request", {}, { channel: "control" });
  }

  /** Shuts the kernel down, by force if need be, and cleans up. */
  async stop() {
    if (this.sockets.control.closed) return;
    this.send("shutdown_request", { restart: false }, { channel: "control" });
    const force = setTimeout(() => this.process.kill("SIGKILL"), 10_000);
    await this.exited;
    clearTimeout(force);
    for (const socket of Object.values(this.sockets)) socket.close();
    rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }

  async #listen(channel, socket) {
    for await (const frames of socket) {
      const at = frames.findIndex((frame) => frame.toString() === "<IDS|MSG>");
      const parts = frames.slice(at + 2, at + 6);
      if (frames[at + 1].toString() !== this.sign(parts)) throw new Error("The kernel signed a message wrongly.");
      const [header, parent, metadata, content] = parts.map((part) => JSON.parse(part));
      const message = { channel, type: header.msg_type, header, parent, metadata, content };
      this.received.push(message);
      this.emit("change", message);
    }
  }
}
