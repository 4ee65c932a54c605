// The thread that talks to model processes while the caller's thread is blocked.
import process from "node:process";
import { workerData, type MessagePort } from "node:worker_threads";
import { messageOf } from "../../shared/text.js";
import { ModelProcess, printed } from "./model-process.js";
import { sweepFolders } from "./process-files.js";
import type { FromRelay, ToRelay } from "./protocol.js";

const { port, signal } = workerData as { port: MessagePort; signal: Int32Array };

const IDLE_MILLISECONDS = (Number(process.env.GYST_IDLE_SECONDS) || 60) * 1000;

/** More libraries than this at rest, as when one is rebuilt again and again, and the oldest is closed early. */
const MOST_IDLE_LIBRARIES = 8;

const WATCH_MILLISECONDS = 100;

interface Lane {
  running: ModelProcess;
  hash: string;
  idle?: NodeJS.Timeout;
}

/** Least recently used first. */
const lanes = new Map<string, Lane>();
let reporter: NodeJS.Timeout | undefined;

function post(message: FromRelay): void {
  port.postMessage(message, message.type === "reply" ? [message.frame] : []);
  Atomics.add(signal, 0, 1);
  Atomics.notify(signal, 0);
}

const busy = (): ModelProcess[] =>
  [...lanes.values()].map(({ running }) => running).filter(({ tickets }) => tickets.length > 0);

function watch(): void {
  for (const running of busy()) running.watch(WATCH_MILLISECONDS / 1000);
}

function request({ ticket, library, lane, frame, timeLimit }: ToRelay & { type: "request" }): void {
  const key = `${library.hash} ${lane} ${library.path}`;
  const known = lanes.get(key);
  clearTimeout(known?.idle);
  lanes.delete(key);
  try {
    const running = known && !known.running.ended ? known.running : new ModelProcess(library, post);
    lanes.set(key, { running, hash: library.hash });
    running.request(ticket, frame, timeLimit);
    reporter ??= setInterval(watch, WATCH_MILLISECONDS);
  } catch (error) {
    post({ type: "unstarted", ticket, why: messageOf(error) });
  }
}

function cancel(spoiled?: string): void {
  for (const { running, hash } of lanes.values()) {
    if (running.tickets.length > 0 || hash === spoiled) running.kill("was interrupted.");
  }
}

function rest(): void {
  clearInterval(reporter);
  reporter = undefined;
  printed.bytes = 0;
  const recent = [...new Set([...lanes.values()].map(({ hash }) => hash).reverse())].slice(0, MOST_IDLE_LIBRARIES);
  for (const [key, lane] of lanes) {
    const close = (): void => {
      lane.running.close();
      lanes.delete(key);
    };
    if (recent.includes(lane.hash)) lane.idle ??= setTimeout(close, IDLE_MILLISECONDS);
    else {
      clearTimeout(lane.idle);
      close();
    }
  }
}

// The caller is blocked, and would wait for ever if this thread died.
process.on("uncaughtException", (error) => {
  for (const running of busy()) running.kill(`could not be heard from (${messageOf(error)}). Try fewer rows.`);
});

port.on("message", (message: ToRelay) => {
  if (message.type === "request") request(message);
  else if (message.type === "rest") rest();
  else cancel(message.hash);
});
// After the first request, so that it is done while the first process starts.
port.once("message", sweepFolders);
