// The thread that talks to the bridge program while the model process's main thread is blocked.
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { workerData, type MessagePort } from "node:worker_threads";
import { bridgeEnvironment, startFailure } from "./launcher.js";
import { ReplyReader, type Reply } from "./wire.js";

export interface ThreadData {
  command: string[];
  folder: string;
  port: MessagePort;
  signal: Int32Array;
}

export type FromBridge =
  Reply | { kind: "notStarted"; why: string } | { kind: "ended"; code: number | null; signal: NodeJS.Signals | null };

const { command, folder, port, signal } = workerData as ThreadData;
const [STDOUT, STDERR] = [1, 2];

/** Until the bridge has started, what is printed is Wine's: it is kept to explain a failure. */
let preamble: string | undefined = "";

function post(message: FromBridge): void {
  port.postMessage(message);
  Atomics.add(signal, 0, 1);
  Atomics.notify(signal, 0);
}

function print(descriptor: number, bytes: Uint8Array): void {
  if (preamble === undefined) writeFileSync(descriptor, bytes);
  else preamble += Buffer.from(bytes).toString();
}

function end(code: number | null, killedBy: NodeJS.Signals | null): void {
  if (preamble === undefined) post({ kind: "ended", code, signal: killedBy });
  else post({ kind: "notStarted", why: startFailure(command, preamble) });
}

function fail(error: Error): void {
  print(STDERR, Buffer.from(error.message));
  end(1, null);
}

// The main thread would otherwise wait for ever. Some failures to start are thrown, not emitted.
process.on("uncaughtException", fail);

// It ends by itself when its input closes, as that does however this process ends.
const bridge = spawn(command[0], command.slice(1), { cwd: folder, env: bridgeEnvironment(), windowsHide: true });
bridge.on("error", fail);
// Its last words may still be in the pipes, which Wine's own processes can hold open for ever.
bridge.on("exit", (code, killedBy) => setTimeout(() => setImmediate(end, code, killedBy), 100));
// A failed write is followed by the exit, which reports it.
bridge.stdin.on("error", () => {});

const reader = new ReplyReader(
  (bytes) => print(STDOUT, bytes),
  (reply) => {
    if (reply.kind === "started") preamble = undefined;
    // A turn later, so that what the model wrote to its other stream is passed on first.
    else setImmediate(post, reply);
  },
);
bridge.stdout.on("data", (piece: Uint8Array) => reader.push(piece));
bridge.stderr.on("data", (piece: Uint8Array) => print(STDERR, piece));
port.on("message", (request: Uint8Array) => bridge.stdin.write(request));
