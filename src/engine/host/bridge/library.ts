// A 32-bit Windows DLL, through the bridge program.
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { OutputFault } from "../codec/layout.js";
import { WORK_BYTES, type Buffers } from "../buffers.js";
import { symbolsFor } from "../child/native.js";
import { describeDeath } from "../death.js";
import type { Library } from "../library.js";
import { ENTRIES } from "../../../shared/types.js";
import { bridgeCommand } from "./launcher.js";
import type { FromBridge, ThreadData } from "./thread.js";
import { callRequest, type Reply } from "./wire.js";

/** Sends a request, if there is one, and waits for the bridge's next word. */
type Exchange = (request?: Uint8Array) => FromBridge;

const START_UP_FAILED = "Its own start-up code failed. Check that the files that came with it are beside it.";
const LOAD_ERRORS: Record<number, string> = {
  127: "A DLL that it depends on lacks a function that it needs. Put the version that it was built with beside it.",
  193: "It is damaged, or a DLL that it depends on is not 32-bit. Get a new copy.",
  998: START_UP_FAILED,
  1114: START_UP_FAILED,
};

const textOf = ({ bytes }: Reply): string => Buffer.from(bytes).toString("latin1");

function start(command: string[], folder: string): Exchange {
  const { port1: port, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const workerData: ThreadData = { command, folder, port: port2, signal };
  // With streams of its own, so that Node leaves this process's as they are.
  new Worker(new URL("thread.js", import.meta.url), { workerData, transferList: [port2], stdout: true, stderr: true });
  return (request) => {
    if (request) port.postMessage(request);
    for (;;) {
      const seen = Atomics.load(signal, 0);
      const received = receiveMessageOnPort(port);
      if (received) return received.message as FromBridge;
      Atomics.wait(signal, 0, seen);
    }
  };
}

function deathIn(answer: FromBridge): string {
  if (answer.kind === "ended") return describeDeath(answer.code, answer.signal);
  return describeDeath(answer.kind === "crashed" ? answer.value : 1, null);
}

function whyNotOpened(answer: FromBridge): string {
  if (answer.kind === "notStarted") return `It is a 32-bit Windows DLL, and ${answer.why}`;
  if (answer.kind !== "notOpened") return `While loading, it ${deathIn(answer).split(". ")[0]}.`;
  const needed = textOf(answer);
  if (needed) return `It depends on ${needed}, which is missing. Put a 32-bit copy of that beside the model.`;
  return LOAD_ERRORS[answer.value] ?? `Windows refused it with error ${answer.value}. Get a new copy.`;
}

/** Leaves `buffers` as the model would have if it had been given them. */
function call(exchange: Exchange, symbol: string, buffers: Buffers): number {
  const { data, work, size, used } = buffers;
  const answer = exchange(callRequest(symbol, size, work, data.subarray(0, used)));
  if (answer.kind === "returned") {
    work.set(answer.bytes.subarray(0, WORK_BYTES));
    data.set(answer.bytes.subarray(WORK_BYTES));
    data[answer.bytes.length - WORK_BYTES] = 0;
    return answer.value;
  }
  // Spoiling the same guard here has the overrun reported like any other.
  if (answer.kind === "dataOverrun") data[size] = 1;
  else if (answer.kind === "workOverrun") new Uint8Array(work.buffer)[WORK_BYTES] = 1;
  else throw new OutputFault(deathIn(answer));
  return 0;
}

/** Loads `copy`, with the folder of `original` as its working folder: old models keep their data files there. */
export function openBridged(copy: string, original: string): Library {
  const launch = bridgeCommand();
  if ("obstacle" in launch) throw new Error(`It is a 32-bit Windows DLL, like those of 2001. ${launch.obstacle}`);
  const exchange = start([...launch.command, copy], dirname(existsSync(original) ? original : copy));
  const answer = exchange();
  if (answer.kind !== "opened") throw new Error(whyNotOpened(answer));
  const exported = new Set(textOf(answer).split("\n"));
  const symbols = new Map(ENTRIES.map(({ name }) => [name, symbolsFor(name).find((symbol) => exported.has(symbol))]));
  return {
    entryPoints: [...symbols.keys()].filter((name) => symbols.get(name)),
    bind: (entryPoint, buffers) => () => call(exchange, symbols.get(entryPoint)!, buffers),
  };
}
