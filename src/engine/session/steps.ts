// The record of how a session came to be. Each step writes it when it runs, and nothing changes it afterwards, so it
// still tells the truth when the rows have been edited, overwritten or removed.
import type { Description } from "../../shared/description.js";
import type { Cell, Label, Row, ViewName } from "../../shared/types.js";
import { isCell, isRecord } from "../../shared/values.js";
import type { Patch, View } from "../store/view.js";

/**
 * Where a step's rows came from. A *unit* is one input row (Stand view) or block. Its output is consecutive: rows or
 * blocks that each came from the one before, the first from the unit itself. Offsets count from the step's `firstId`.
 */
export interface Descent {
  readonly from: ViewName;
  /** The ids of each unit's input rows, as `[start, end)` pairs. In a file that was read, a unit may have none. */
  readonly sources: Uint32Array;
  /** The index in `sources` after each unit's pairs. Absent when every unit has one pair. */
  readonly sourceEnds?: Uint32Array;
  /** The offset after each unit's output. A unit may have none. */
  readonly outputEnds: Uint32Array;
  /** For output in blocks, the offset of the blank line that comes before each block. */
  readonly blockStarts?: Uint32Array;
  /** For `grow`: each unit's index into `STOPS`. */
  readonly stops?: Uint8Array;
  /** For `vary`, regimes and files: unit `u` has label `u % labels.length`. */
  readonly labels?: readonly Label[];
}

/** What one call of the model did to a stand besides growing it. */
export interface Operation {
  /** The stand's age, or year, when the call began and when it ended. */
  readonly age: Cell;
  readonly endAge: Cell;
  /** Whether those are years, because the stand has no age. */
  readonly inYears?: boolean;
  /** The treatment cells that the call used up, and the removals that it reported, by column key. */
  readonly treatments: Readonly<Row>;
  readonly removals: Readonly<Row>;
}

/** An operation as a written table tells it. */
export interface WrittenOperation extends Operation {
  /** The cells in which the treated stand differed from the row before it in the file. */
  readonly was?: Readonly<Row>;
  /** That row held results from before a change. With no `was`, the changed row is gone, and nothing stands for it. */
  readonly outdated?: boolean;
  /** Stands for operations that are unknown, because earlier rows are missing from the file. */
  readonly lost?: boolean;
}

/** The calls of a step that used a treatment or reported a cut, whether or not their output was kept. */
export type Ledger = {
  /** The keys of the columns that were watched for both. */
  readonly watched: readonly string[];
  /** For each call, in order, the offset of the first output that was kept from that call on. */
  readonly anchors: Uint32Array;
} & (
  | {
      /** Each call's input and then its output, and the position after each of those. */
      readonly lines: View;
      readonly lineEnds: Uint32Array;
    }
  | { readonly written: readonly WrittenOperation[] }
);

export interface Step {
  readonly action: NonNullable<Description["step"]>;
  /** The view that it changed. */
  readonly view: ViewName;
  /** What was done, in words: "grow 2 rows to age 25". */
  readonly text: string;
  /** The ids that it gave out. */
  readonly firstId: number;
  readonly count: number;
  /** For `grow`, its aim in words: "to age 25", "to the highest mai", "for 10 steps". */
  readonly goal?: string;
  /** For `grow`: it kept only some of its steps. */
  readonly sparse?: true;
  /** For `enter` with text, that text. */
  readonly table?: string;
  /** For `enter` with text, the line of `table` (from 0) behind each id, or -1 for a blank line between blocks. */
  readonly tableLines?: Int32Array;
  readonly descent?: Descent;
  /** For `initialize`, `grow`, and `read` of a table with its history. Version 1 of `.gst` has none. */
  readonly ledger?: Ledger;
  /** The cells that it changed in rows that were already there. */
  readonly changes?: Patch;
  /** For `read` and `enter` of an inventory in which some plot was visited more than once, or is divided. */
  readonly visits?: readonly PlotVisit[];
}

/** A block's name, the plot that it is a visit to, the year, date or age of the visit, and the part of the plot that it covers. */
export type PlotVisit = readonly [block: string, plot: string, visit: string, share?: number];

export function visitsByBlock(steps: readonly Step[]): Map<string, PlotVisit> {
  return new Map(steps.flatMap((step) => step.visits ?? []).map((visit) => [visit[0], visit]));
}

export function isPlotVisit(given: unknown): given is PlotVisit {
  return Array.isArray(given) && given.length === 3 && given.every((text) => typeof text === "string");
}

export function isLabel(label: unknown): label is Label {
  return isRecord(label) && Object.values(label).every(isCell);
}

export function isWrittenOperation(given: unknown): given is WrittenOperation {
  if (!isRecord(given)) return false;
  const { age, endAge, treatments, removals, was = {} } = given;
  return isCell(age) && isCell(endAge) && [treatments, removals, was].every(isLabel);
}
