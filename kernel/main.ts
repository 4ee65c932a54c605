// node --no-force-async-hooks-checks main.js CONNECTION_FILE
// Without that flag, Node aborts when an interrupt ends a timer's callback.
import { createRequire } from "node:module";
import process from "node:process";
import { MessageChannel, Worker } from "node:worker_threads";
import type { ThreadData } from "./calls.js";
import { log } from "./log.js";

// Cells get a harmless `process.exit` later.
const exit = process.exit.bind(process);

const connectionFile = process.argv[2];
if (connectionFile === undefined) {
  log("Jupyter starts this program with a connection file. To open a notebook, run: gyst lab");
  exit(2);
}

// Windows unloads an addon with the last thread that loaded it, and zeromq's own threads would then crash.
if (process.platform === "win32") createRequire(import.meta.url)("zeromq");

const { port1, port2 } = new MessageChannel();
const flag = new Int32Array(new SharedArrayBuffer(4));
const workerData: ThreadData = { connectionFile, input: { port: port2, flag } };
const protocol = new Worker(new URL("protocol/thread.js", import.meta.url), { workerData, transferList: [port2] });
protocol.on("error", (error) => log(error.stack ?? String(error)));
// Exiting while that thread has open sockets would abort the process.
protocol.on("exit", exit);

// Imported only now, so that the two threads load side by side.
const { serveCalls } = await import("./cells/runtime.js");
serveCalls(protocol, { port: port1, flag });
