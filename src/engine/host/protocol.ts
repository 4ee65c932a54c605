// What passes between the caller, the relay thread and a model process.
import type { Layout } from "./codec/layout.js";
import type { Chunk, Lines } from "../store/chunk.js";
import type { EntryPoint } from "../../shared/types.js";

/** Why a projection ended. The order is stored in `.gst` files: add to the end only. */
export const STOPS = ["done", "reached", "already", "best", "limit", "refused", "empty"] as const;
export type Stop = (typeof STOPS)[number];

/** When a projection ends, and which steps it keeps. One call of any other entry point is `for` one step. */
export interface Goal {
  kind: "for" | "to" | "downTo" | "maximize" | "minimize";
  /** The most calls. */
  steps: number;
  /** Keep every k-th step; 0 keeps only the last. */
  every: number;
  column: number;
  value: number;
  /** Set when `column` is a Stand column, to be read from a block through this entry point. */
  summary?: { entryPoint: EntryPoint; layout: Layout };
}

/** What is the same for every batch of an action. */
export interface Task {
  entryPoint: EntryPoint;
  from: Layout;
  to: Layout;
  /** Whether a call returns a block, as opposed to one line. */
  returnsBlock: boolean;
  goal: Goal;
  /** Go on after a unit whose first call is refused. */
  skip: boolean;
}

/** Some units of an action: rows in the Stand view, blocks in the others. */
export interface Batch {
  task: Task;
  input: Lines;
  /** The line after each unit. */
  unitEnds: Uint32Array;
  work: Uint8Array;
  /** The most rows that it may produce. */
  room: number;
}

/** Where a batch is, in memory shared with the relay, which can still read it when the process has died. */
export const MARKER = { unit: 0, step: 1, inSummary: 2, length: 4 } as const;

export interface Position {
  unit: number;
  /** Calls completed for this unit. */
  step: number;
  inSummary: boolean;
}

export function positionAt(marker: Int32Array): Position {
  return { unit: marker[MARKER.unit], step: marker[MARKER.step], inSummary: marker[MARKER.inSummary] === 1 };
}

export type Fault = Position &
  ({ kind: "refused"; code: number } | { kind: "broken"; text: string } | { kind: "full" });

/** The numbers in each notice: unit, step, return code, and 1 if the summary entry point gave that code. */
export const NOTICE_LENGTH = 4;

export interface BatchOutput {
  /** In block views, a blank line comes before each block. */
  chunk: Chunk;
  outputEnds: Uint32Array;
  blockStarts: Uint32Array;
  /** Indexes into `STOPS`. */
  stops: Uint8Array;
  /** One for each unit that deserves a warning. */
  notices: Uint32Array;
  work: Uint8Array;
  milliseconds: number;
}

export type BatchResult = BatchOutput | { fault: Fault };

/** The answer to a request with no batch. */
export type Opened = { entryPoints: EntryPoint[] } | { failure: string };

export interface LibraryFile {
  path: string;
  bytes: Uint8Array;
  hash: string;
}

export type ToRelay =
  /** `lane` tells apart the processes of one library. The relay starts a process that is not running. */
  | { type: "request"; ticket: number; library: LibraryFile; lane: number; frame: Uint8Array }
  /** Kill the processes that are at work, and those of the library with this hash. */
  | { type: "cancel"; hash?: string }
  /** The action is over: processes may now be closed when they have been idle for a while. */
  | { type: "rest" };

export type FromRelay = { ticket: number } & (
  | { type: "reply"; frame: ArrayBuffer }
  | { type: "print"; stream: "stdout" | "stderr"; text: string }
  | { type: "position"; position: Position }
  /** `how` continues a sentence that starts with the entry point's name. */
  | { type: "death"; how: string; position: Position }
);
