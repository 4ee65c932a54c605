// One model process, as the relay thread sees it.
import { spawn, type ChildProcess } from "node:child_process";
import { readSync, writeSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import process from "node:process";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { count, messageOf } from "../../shared/text.js";
import { MAX_PRINTED_BYTES, SHOWN_PRINTED_BYTES } from "../limits.js";
import { describeDeath } from "./death.js";
import { FrameReader, PARKED_AT } from "./frame.js";
import { ProcessFiles } from "./process-files.js";
import { MARKER, positionAt, type FromRelay, type LibraryFile, type Position } from "./protocol.js";

const MAIN = fileURLToPath(new URL("child/main.js", import.meta.url));

/** What a process may take to start on a busy machine, on top of any time limit. */
const START_SECONDS = 5;

/** Bytes that models have printed during the current action. */
export const printed = { bytes: 0 };

function environmentFor(library: LibraryFile): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = { ...process.env, GFORTRAN_UNBUFFERED_PRECONNECTED: "y" };
  delete env.NODE_OPTIONS;
  // The copy is loaded from elsewhere, but its dependencies may sit beside the original.
  const name = { win32: "PATH", darwin: "DYLD_FALLBACK_LIBRARY_PATH" }[process.platform as string];
  if (name) {
    const key = Object.keys(env).find((other) => other.toUpperCase() === name) ?? name;
    env[key] = [env[key], dirname(library.path)].filter(Boolean).join(delimiter);
  }
  return env;
}

const refusal = (error: unknown): string =>
  `the system would not start a process for it (${messageOf(error)}). Close other programs, and try again`;

export class ModelProcess {
  /** The requests that it has not answered, oldest first. */
  readonly tickets: number[] = [];
  ended = false;
  private readonly files: ProcessFiles;
  private readonly child: ChildProcess;
  private lastTicket = 0;
  private killedFor?: string;
  private buried = false;
  private hasAnswered = false;
  private timeLimit = Infinity;
  /** The call that was last seen, and for how long it has been. */
  private watched = { call: "", seconds: 0 };

  constructor(
    library: LibraryFile,
    private readonly post: (message: FromRelay) => void,
  ) {
    const { copy, markerFile, marker, inherited } = (this.files = new ProcessFiles(library));
    try {
      this.child = spawn(process.execPath, [MAIN, library.path, copy, markerFile, String(process.pid)], {
        stdio: ["ignore", "pipe", "pipe", "pipe", "pipe", ...inherited],
        env: environmentFor(library),
        windowsHide: true,
      });
    } catch (error) {
      this.files.dispose();
      throw new Error(refusal(error));
    }
    // A failed write or read is followed by the exit, which reports it.
    for (const stream of this.child.stdio ?? []) stream?.on("error", () => {});
    this.child.on("error", (error) => {
      for (const ticket of this.tickets.splice(0)) this.post({ type: "unstarted", ticket, why: refusal(error) });
      this.bury("could not be started.");
    });
    this.child.on("exit", (code, signal) => {
      this.ended = true;
      // Its last words may still be in the pipes, which a grandchild could hold open for ever.
      const bury = (): void => this.bury(this.killedFor ?? describeDeath(code, signal));
      this.child.on("close", bury);
      setTimeout(bury, 200);
    });
    for (const stream of ["stdout", "stderr"] as const) {
      this.child[stream]?.setEncoding("utf8").on("data", (text: string) => this.print(stream, text));
    }
    const reader = new FrameReader(
      (frame) => setImmediate(() => this.reply(frame)),
      (frame) => void readSync(marker, frame, 0, frame.length, PARKED_AT),
    );
    (this.child.stdio?.[4] as Readable | undefined)?.on("data", (piece: Uint8Array) => reader.push(piece));
  }

  request(ticket: number, frame: Uint8Array, timeLimit: number): void {
    this.timeLimit = timeLimit;
    if (this.tickets.length === 0) writeSync(this.files.marker, new Int32Array(MARKER.length), 0, undefined, 0);
    this.tickets.push((this.lastTicket = ticket));
    (this.child.stdio?.[3] as Writable | undefined)?.write(frame);
  }

  position(): Position {
    const marker = new Int32Array(MARKER.length);
    readSync(this.files.marker, marker, 0, marker.byteLength, 0);
    return positionAt(marker);
  }

  /**
   * Says where the process is, and stops it if one call has outlasted the time limit. Time is added up from these
   * looks, and not read from a clock, so that a computer that was asleep has used none.
   */
  watch(secondsSinceLast: number): void {
    const [ticket] = this.tickets;
    const position = this.position();
    this.post({ type: "position", ticket, position });
    const call = JSON.stringify([ticket, position]);
    this.watched = { call, seconds: call === this.watched.call ? this.watched.seconds + secondsSinceLast : 0 };
    if (this.watched.seconds < this.timeLimit + (this.hasAnswered ? 0 : START_SECONDS)) return;
    this.kill(
      `did not return within the time limit of ${count(this.timeLimit, "second")}. ` +
        "Check this row for blank or extreme values; if the model is only slow, raise the limit.",
    );
  }

  /** `reason` continues a sentence that starts with the entry point's name. */
  kill(reason: string): void {
    this.ended = true;
    this.killedFor ??= reason;
    this.child.kill("SIGKILL");
  }

  /** Ends an idle process in good order, so that files the model left open are written out. */
  close(): void {
    this.ended = true;
    (this.child.stdio?.[3] as Writable | undefined)?.end();
    setTimeout(() => this.child.kill("SIGKILL"), 2000);
  }

  /** One turn of the event loop after its frame came, so that what the model printed before it is passed on first. */
  private reply(frame: ArrayBuffer): void {
    const ticket = this.tickets.shift();
    if (ticket !== undefined) this.post({ type: "reply", ticket, frame });
    this.hasAnswered = true;
    this.files.loaded();
  }

  private print(stream: "stdout" | "stderr", text: string): void {
    const ticket = this.tickets[0] ?? this.lastTicket;
    const room = SHOWN_PRINTED_BYTES - printed.bytes;
    printed.bytes += text.length;
    if (room > 0) this.post({ type: "print", ticket, stream, text: text.slice(0, room) });
    if (room >= 0 && text.length > room) {
      const notice = `\n[The model printed more than ${SHOWN_PRINTED_BYTES / 2 ** 20} MiB. The rest is not shown.]\n`;
      this.post({ type: "print", ticket, stream: "stderr", text: notice });
    }
    if (printed.bytes > MAX_PRINTED_BYTES) {
      this.kill(
        `printed more than the limit of ${MAX_PRINTED_BYTES / 2 ** 20} MiB, and was stopped. Make it print less.`,
      );
    }
  }

  private bury(how: string): void {
    if (this.buried) return;
    this.buried = this.ended = true;
    const position = this.position();
    for (const ticket of this.tickets.splice(0)) this.post({ type: "death", ticket, how, position });
    for (const stream of this.child.stdio ?? []) stream?.destroy();
    this.files.dispose();
  }
}
