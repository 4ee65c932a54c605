// The entry point of the protocol thread.
import process from "node:process";
import { parentPort, workerData } from "node:worker_threads";
import { messageOf } from "../../src/shared/text.js";
import type { ThreadData } from "../calls.js";
import { log } from "../log.js";
import { Server } from "./server.js";
import { Sockets } from "./sockets.js";

const { connectionFile, input } = workerData as ThreadData;

let sockets: Sockets | undefined;
try {
  sockets = new Sockets(connectionFile);
  await sockets.bind();
  new Server(sockets, parentPort!, input).start();
} catch (error) {
  log(`Cannot start from the connection file ${connectionFile}: ${messageOf(error)}`);
  sockets?.close();
  process.exitCode = 1;
}
