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
  /** Whether `column` is a Stand column, to be read from a block's summary. */
  summed?: boolean;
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
  /** How a block is summed into a Stand row, where a goal or a trigger needs that. */
  summary?: { entryPoint: EntryPoint; layout: Layout };
  /** Set when the input may hold results from before a change: a goal is then measured from what this makes of it. */
  refresh?: EntryPoint;
  /** The entry point that says at what age a stand is first treated, where the model fills in or moves it, and that column. */
  dating?: { entryPoint: EntryPoint; age: number };
  /** The columns that show that a call used a treatment or made a cut. */
  watch?: { treatments: readonly number[]; removals: readonly number[] };
  /** For regimes and shocks: the columns of the age and of the step's length, or -1; and whether a blank time is 0. */
  timing?: { clock: number; step: number; fromZero: boolean };
  /** The value of each of the model's parameters; `null` leaves one to the model. */
  parameters?: Readonly<Record<string, number | null>>;
  /** Ask the library not to round what it prints. */
  unrounded?: boolean;
}

/** What each unit of a batch has for itself, in place of what the task gives them all. */
export interface Particulars {
  /** The value to grow to. */
  targets?: Float64Array;
  /** Values of parameters, by name. */
  parameters?: Record<string, Float64Array>;
  /** As `Shocks` reads them. */
  shocks?: Float64Array;
}

/** Some units of an action: rows in the Stand view, blocks in the others. */
export interface Batch {
  task: Task;
  input: Lines;
  /** The line after each unit. */
  unitEnds: Uint32Array;
  /** Each unit's regime, as `encodeRegime` writes it. */
  regimes?: Float64Array;
  particulars?: Particulars;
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

/** A warning from a model, or the cell that made it refuse. `row` counts from 1 in the block, and is 0 for all of it. */
export interface Remark {
  code: number;
  row: number;
  value: string;
  unit: number;
  /** How many units it was made of, the first being `unit`. A refusal has 0. */
  times: number;
}

/** How a treatment of a regime missed its age or never fell due. */
export const MISSES = ["late", "past", "never"] as const;

export type Fault = Position &
  ({ kind: "refused"; code: number; culprit?: Remark } | { kind: "broken"; text: string } | { kind: "full" });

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
  remarks: Remark[];
  /** Triples of a unit, the index of a treatment in its regime, and an index into `MISSES`. */
  misses: Uint32Array;
  /** The calls that used a treatment or made a cut: see `Ledger`. */
  ledger?: { chunk: Chunk; anchors: Uint32Array; lineEnds: Uint32Array };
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
  | { type: "request"; ticket: number; library: LibraryFile; lane: number; frame: Uint8Array; timeLimit: number }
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
  /** There is no process, through no fault of the library. `why` gives the reason and the remedy. */
  | { type: "unstarted"; why: string }
);
