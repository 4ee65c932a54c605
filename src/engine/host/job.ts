import { ProgressMeter } from "../progress.js";
import { isBlankColumn } from "../store/blank-column.js";
import type { Batch, BatchOutput, Fault, Position, Task } from "./protocol.js";

export type Input = Pick<Batch, "input" | "unitEnds" | "regimes" | "particulars">;

/** An action, as those who run it see it. Units count from 0 over the whole action. */
export interface Job {
  readonly task: Task;
  readonly unitCount: number;
  /** The next units. They last until `take` is called again. */
  take(units: number): Input;
  /** A batch of them, with the work string as the last accepted batch left it. */
  batchOf(input: Input): Batch;
  /** Takes a batch's output. Batches come in order. */
  accept(output: BatchOutput, firstUnit: number): void;
  errorFor(fault: Fault): Error;
  /** "stand_grow of loblolly was interrupted at row 3." */
  interruptedAt(position: Position): string;
}

/** Long enough that the trip to the process is lost in it; short enough to share out evenly. */
const BATCH_MILLISECONDS = 200;
const BATCH_CELLS = 2 ** 21;

/** Sizes batches from how the last one went, and reports progress. */
export class Pace extends ProgressMeter {
  /** Units in the next batch. */
  size: number;
  /** The last batch's model time for a unit. */
  millisecondsPerUnit = 0;

  constructor(
    private readonly job: Job,
    lanes: number,
  ) {
    const { entryPoint } = job.task;
    super(
      entryPoint.endsWith("_grow") ? "Growing" : entryPoint.endsWith("_ini") ? "Initializing" : "Converting",
      job.unitCount,
    );
    this.size = lanes > 1 ? Math.min(16, Math.ceil(job.unitCount / (4 * lanes))) : 16;
  }

  learn({ milliseconds, chunk, stops }: BatchOutput, inputCells: number): void {
    const units = stops.length;
    const cells = Math.max(
      1,
      inputCells,
      chunk.length * chunk.columns.filter((values) => !isBlankColumn(values)).length,
    );
    this.millisecondsPerUnit = milliseconds / units;
    const fitting = units * Math.min(BATCH_MILLISECONDS / Math.max(milliseconds, 0.01), BATCH_CELLS / cells);
    this.size = Math.max(1, Math.min(this.size * 16, Math.floor(fitting)));
  }

  /** Units done in a batch that has got this far. */
  share({ unit, step }: Position): number {
    const { kind, steps } = this.job.task.goal;
    return unit + (kind === "for" ? step / steps : 0);
  }
}
