// Runs a job in model processes: one, or several where the model allows it and the job is long enough to gain.
// Results, prints and faults are taken strictly in order, so a run on many processes cannot be told from a run on one.
import { availableParallelism } from "node:os";
import process from "node:process";
import { hooks } from "../hooks.js";
import { receive, request, tell } from "./channel.js";
import { loadFailure, startFailure, supervise } from "./client.js";
import { unpack } from "./frame.js";
import { Pace, type Input, type Job } from "./job.js";
import type { BatchResult, FromRelay, LibraryFile, Opened } from "./protocol.js";

/** A process takes about this long to start and warm up, so it is added only for this much work. */
const WORTH_A_PROCESS = 100;

/** A batch that has been sent and not yet accepted. */
interface Flight {
  readonly ticket: number;
  readonly lane: number;
  readonly firstUnit: number;
  readonly units: number;
  readonly inputCells: number;
  done: number;
  readonly prints: (FromRelay & { type: "print" })[];
  result?: BatchResult | { failure: string };
}

function mostLanes(): number {
  const asked = Math.floor(Number(process.env.GYST_WORKERS));
  return asked >= 1 ? asked : availableParallelism();
}

class Pool {
  private readonly pace: Pace;
  /** In the order of their units. */
  private readonly flights: Flight[] = [];
  private readonly freeLanes = [0];
  /** Lanes that are starting, by ticket. */
  private readonly starting = new Map<number, number>();
  /** The next batch, gathered while the model works on this one. */
  private prepared?: Input;
  private lanes = 1;
  private sent = 0;
  private accepted = 0;
  private failed = false;

  constructor(
    private readonly job: Job,
    private readonly library: LibraryFile,
    private readonly mostLanes: number,
  ) {
    this.pace = new Pace(job, mostLanes);
  }

  run(): void {
    try {
      while (this.accepted < this.job.unitCount) {
        this.dispatch();
        this.note(receive()!);
        // Lanes of a pool need no work string from the last batch, so they are fed before results are stored.
        if (this.mostLanes > 1) this.dispatch();
        this.acceptReady();
        this.pace.report(this.flights.reduce((done, flight) => done + flight.done, this.accepted));
      }
    } finally {
      this.pace.report(this.accepted, true);
    }
  }

  /** After an interrupt: where the earliest unfinished batch was. */
  locate(next: () => FromRelay | undefined): string {
    const flight = this.flights.find(({ result }) => !result);
    const position = { unit: Math.min(this.accepted, this.job.unitCount - 1), step: 0, inSummary: false };
    for (let message; flight && (message = next());) {
      if (message.ticket !== flight.ticket) continue;
      if (message.type === "print") hooks.print(message.stream, message.text);
      if (message.type === "reply" || message.type === "unstarted") break;
      if (message.type === "death") {
        return this.job.interruptedAt({ ...message.position, unit: flight.firstUnit + message.position.unit });
      }
    }
    return this.job.interruptedAt(position);
  }

  private prepare(): Input {
    const { job, pace, lanes } = this;
    const left = job.unitCount - this.sent;
    // Batches shrink towards the end, so that the lanes finish together.
    const fair = lanes > 1 ? Math.max(Math.ceil(left / (2 * lanes)), pace.size >> 3) : left;
    return job.take(Math.min(left, pace.size, fair));
  }

  private dispatch(): void {
    const { job, pace } = this;
    if (this.failed) return;
    const mayRunAhead = (): boolean => this.flights.length < (this.mostLanes > 1 ? this.lanes * 4 : 1);
    while (this.sent < job.unitCount && this.freeLanes.length > 0 && mayRunAhead()) {
      const batch = job.batchOf(this.prepared ?? this.prepare());
      const units = batch.unitEnds.length;
      this.prepared = undefined;
      const lane = this.freeLanes.shift()!;
      const ticket = request(this.library, lane, batch);
      const inputCells = batch.input.cells.length;
      this.flights.push({ ticket, lane, firstUnit: this.sent, units, inputCells, done: 0, prints: [] });
      this.sent += units;
    }

    const left = job.unitCount - this.sent;
    if (left > 0 && pace.millisecondsPerUnit > 0) this.prepared ??= this.prepare();
    const perUnit = pace.millisecondsPerUnit || (pace.elapsed > WORTH_A_PROCESS ? pace.elapsed / this.sent : 0);
    const wanted = Math.min(this.mostLanes, 1 + left, (left * perUnit) / WORTH_A_PROCESS);
    for (; this.lanes + 1 <= wanted; this.lanes++)
      this.starting.set(request(this.library, this.lanes, null), this.lanes);
  }

  private note(message: FromRelay): void {
    const started = this.starting.get(message.ticket);
    if (started !== undefined && message.type === "reply" && "entryPoints" in unpack<Opened>(message.frame)) {
      this.freeLanes.push(started);
    }
    // Other tickets are those of an action that was interrupted.
    const flight = this.flights.find(({ ticket }) => ticket === message.ticket);
    if (!flight) return;
    if (message.type === "unstarted") throw startFailure(this.library, message.why);
    if (message.type === "print") flight.prints.push(message);
    else if (message.type === "position") flight.done = this.pace.share(message.position);
    else {
      const result =
        message.type === "reply"
          ? unpack<NonNullable<Flight["result"]>>(message.frame)
          : { fault: { kind: "broken" as const, text: message.how, ...message.position } };
      flight.result = result;
      flight.done = flight.units;
      if ("chunk" in result) {
        this.pace.learn(result, flight.inputCells);
        this.freeLanes.push(flight.lane);
      } else this.failed = true;
    }
  }

  private acceptReady(): void {
    for (let head; (head = this.flights[0]); this.flights.shift()) {
      for (const { stream, text } of head.prints.splice(0)) hooks.print(stream, text);
      const { result, firstUnit } = head;
      if (!result) return;
      if ("failure" in result) throw loadFailure(this.library, result.failure);
      if ("fault" in result) {
        // A model that broke the contract may have damaged its process, or a later batch's.
        if (result.fault.kind !== "refused" || this.flights.length > 1)
          tell({ type: "cancel", hash: this.library.hash });
        throw this.job.errorFor({ ...result.fault, unit: firstUnit + result.fault.unit });
      }
      this.job.accept(result, firstUnit);
      this.accepted += head.units;
    }
  }
}

export function runInProcesses(job: Job, library: LibraryFile, parallel: boolean): void {
  const pool = new Pool(job, library, parallel ? mostLanes() : 1);
  supervise(
    (next) => pool.locate(next),
    () => pool.run(),
  );
}
