// Vega draws asynchronously and the API does not wait, so a worker thread draws while this one blocks.
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import { GystError } from "../../engine/errors.js";
import type { Spec } from "./style.js";

export interface DrawRequest {
  readonly spec: Spec;
  readonly port: MessagePort;
  readonly done: Int32Array;
}

export type DrawReply = { svg: string } | { error: string };

const MOST_SECONDS = 120;

/** Started by the first chart, so that only those who draw one load the chart libraries. */
let worker: Worker | undefined;

export function svgOf(spec: Spec): string {
  // The options that started this process, such as --input-type, may not suit a worker.
  worker ??= new Worker(new URL("svg-worker.js", import.meta.url), { execArgv: [] }).on("error", () => {});
  worker.unref();
  // A channel for each chart, so that the late answer to an interrupted one is never taken for the next.
  const { port1, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  worker.postMessage({ spec, port: port2, done } satisfies DrawRequest, [port2]);
  Atomics.wait(done, 0, 0, MOST_SECONDS * 1000);
  const reply = receiveMessageOnPort(port1)?.message as DrawReply | undefined;
  port1.close();
  if (reply && "svg" in reply) return reply.svg;
  void worker.terminate();
  worker = undefined;
  throw new GystError(`The chart could not be drawn: ${reply?.error ?? `it took over ${MOST_SECONDS} seconds`}.`);
}
