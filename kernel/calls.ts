// What the kernel's two threads say to each other. The protocol thread owns the sockets, so it can answer while a cell
// spins. The main thread runs cells and holds their variables.
import type { MessagePort } from "node:worker_threads";
import type { Progress } from "../src/shared/types.js";

/** A value in several media, by MIME type. */
export type Bundle = Record<string, unknown>;

export interface Failure {
  ename: string;
  evalue: string;
  traceback: string[];
}

export interface Cell {
  code: string;
  count: number;
  silent: boolean;
  allowStdin: boolean;
  /** The request's metadata. Only JupyterLab sends any, so no result depends on it. */
  metadata: Record<string, unknown>;
}

export interface Outcome {
  /** The bundle of the cell's value, as JSON. */
  result?: string;
  failure?: Failure;
  /** Help for the pager. */
  page?: string;
}

export interface Completions {
  /** The text to replace, in UTF-16 units. */
  start: number;
  end: number;
  matches: { text: string; type: string; signature?: string }[];
}

/** What the protocol thread may ask of the main thread. */
export interface Calls {
  run(cell: Cell): Promise<Outcome>;
  /** One of a request's `user_expressions`. */
  evaluate(expression: string): Promise<Outcome>;
  complete(code: string, cursor: number): Promise<Completions>;
  inspect(code: string, cursor: number): Promise<string | undefined>;
  completeness(code: string): { status: "complete" | "incomplete" | "invalid"; indent?: string };
  /** The answer to a grid's comm message, as JSON. */
  answer(data: Record<string, unknown>): Promise<string>;
  /** Shows that the thread is not stuck. */
  ping(): void;
  /** Gives up on the running cell, and says where it was. */
  abandon(): Failure;
}

export interface Call {
  id: number;
  name: keyof Calls;
  args: unknown[];
}

export type OutputType = "display_data" | "update_display_data" | "clear_output";

/** What the main thread reports. Posting works even when it goes on to block. */
export type Report =
  | { kind: "ready" }
  | { kind: "return"; id: number; value: unknown }
  | { kind: "throw"; id: number; message: string }
  | { kind: "stream"; name: "stdout" | "stderr"; text: string }
  /** `content` is JSON. */
  | { kind: "output"; type: OutputType; content: string }
  | { kind: "progress"; progress: Progress }
  | { kind: "input"; prompt: string; password: boolean }
  | { kind: "interrupt" };

/** How a line of input reaches a cell that is blocked waiting for it: post on the port, then raise the flag. */
export interface InputLine {
  port: MessagePort;
  flag: Int32Array;
}

export interface ThreadData {
  connectionFile: string;
  input: InputLine;
}
