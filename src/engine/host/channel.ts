// The caller's side of the relay thread. Waiting in Atomics.wait keeps the API synchronous, and, unlike a blocking
// read, can be broken off by an interrupt.
import { MessageChannel, receiveMessageOnPort, SHARE_ENV, Worker, type MessagePort } from "node:worker_threads";
import { pack } from "./frame.js";
import type { Batch, FromRelay, LibraryFile, ToRelay } from "./protocol.js";

let relay: { port: MessagePort; signal: Int32Array } | undefined;
let lastTicket = 0;
let timeLimit = Infinity;

/** From now on, a library is stopped when one call of it takes longer than this. */
export function limitModelCalls(seconds: number): void {
  timeLimit = seconds;
}

function startRelay(): NonNullable<typeof relay> {
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL("relay.js", import.meta.url), {
    workerData: { port: port2, signal },
    transferList: [port2],
    env: SHARE_ENV,
    execArgv: [],
  });
  // A script ends by itself; its model processes end with it.
  worker.unref();
  return { port: port1, signal };
}

export function tell(message: ToRelay & { type: "cancel" | "rest" }): void {
  relay?.port.postMessage(message);
}

const sharedBytes = new WeakMap<Uint8Array, Uint8Array>();

/** In shared memory, a library's bytes go with every request at no cost. */
function share(bytes: Uint8Array): Uint8Array {
  let shared = sharedBytes.get(bytes);
  if (!shared) {
    sharedBytes.set(bytes, (shared = new Uint8Array(new SharedArrayBuffer(bytes.length))));
    shared.set(bytes);
  }
  return shared;
}

/** Sends a batch to one of a library's processes; `null` only opens the library. Returns the request's ticket. */
export function request(library: LibraryFile, lane: number, batch: Batch | null): number {
  relay ??= startRelay();
  const frame = pack(batch);
  const ticket = ++lastTicket;
  const message: ToRelay = {
    type: "request",
    ticket,
    library: { ...library, bytes: share(library.bytes) },
    lane,
    frame,
    timeLimit,
  };
  relay.port.postMessage(message, [frame.buffer]);
  return ticket;
}

/** The relay's next message, or nothing if none comes in time. */
export function receive(milliseconds = Infinity): FromRelay | undefined {
  const { port, signal } = relay!;
  for (;;) {
    const seen = Atomics.load(signal, 0);
    const received = receiveMessageOnPort(port);
    if (received) return received.message as FromRelay;
    if (Atomics.wait(signal, 0, seen, milliseconds) === "timed-out") return undefined;
  }
}
