import { performance } from "node:perf_hooks";
import { hooks } from "./hooks.js";

/** Reports the progress of work that blocks its thread: not at all if it is quick, and then a few times a second. */
export class ProgressMeter {
  private readonly began = performance.now();
  private nextReport = 500;
  private reported = false;

  constructor(
    private readonly doing: string,
    private readonly total: number,
  ) {}

  get elapsed(): number {
    return performance.now() - this.began;
  }

  report(done: number, finished = false): void {
    const { doing, total, elapsed } = this;
    if (finished ? !this.reported : elapsed < this.nextReport) return;
    this.nextReport = elapsed + 200;
    this.reported = true;
    hooks.progress({ doing, done, total, seconds: elapsed / 1000, finished });
  }
}

/** Does the work, and takes its progress bar away however it ends. */
export function withProgress<T>(doing: string, total: number, work: (report: (done: number) => void) => T): T {
  const meter = new ProgressMeter(doing, total);
  try {
    return work((done) => meter.report(done));
  } finally {
    meter.report(total, true);
  }
}
