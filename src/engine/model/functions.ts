// A model written as TypeScript functions. They are the user's own code and may use the notebook's variables, so they
// run on the caller's thread, but through the same strings, rounding and grow loop as a library.
import { Buffer } from "node:buffer";
import { didYouMean } from "../../shared/names.js";
import { messageOf, quote } from "../../shared/text.js";
import { ENTRIES, type Column, type EntryPoint, type Row } from "../../shared/types.js";
import { ownValue, textFault } from "../../shared/values.js";
import { runBatch } from "../host/batch.js";
import { WORK_BYTES, type Buffers } from "../host/buffers.js";
import { Host } from "../host/caller.js";
import { supervise } from "../host/client.js";
import { OutputFault } from "../host/codec/layout.js";
import { pack, unpack } from "../host/frame.js";
import { Pace, type Job } from "../host/job.js";
import type { Library } from "../host/library.js";
import { MARKER, positionAt } from "../host/protocol.js";
import type { EntryFunction, Model, Work } from "./model.js";

type Functions = Partial<Record<EntryPoint, EntryFunction>>;

function parseRow(line: string, columns: readonly Column[]): Row {
  const fields = line.split("\t");
  const row: Row = {};
  columns.forEach(
    ({ key, type }, i) => (row[key] = !fields[i] ? null : type === "char" ? fields[i] : Number(fields[i])),
  );
  return row;
}

/** `carried` are the input's keys, which `{ ...row }` brings along into a conversion's output. */
function printRow(row: unknown, columns: readonly Column[], carried: readonly Column[]): string {
  if (typeof row !== "object" || row === null || Array.isArray(row)) {
    throw new OutputFault(`returned ${quote(row)}. Return a row, a list of rows, or a code from the .err text.`);
  }
  const keys = columns.map(({ key }) => key);
  const stranger = Object.keys(row).find((name) => !keys.includes(name) && !carried.some(({ key }) => key === name));
  if (stranger !== undefined) {
    const hint = didYouMean(stranger, keys);
    throw new OutputFault(
      `returned ${quote(stranger)}, which is no column.${hint} The columns are ${keys.join(", ")}.`,
    );
  }
  const fields = columns.map(({ key, label }) => {
    const value = (Object.hasOwn(row, key) ? (row as Record<string, unknown>)[key] : null) ?? "";
    const fault = typeof value === "string" ? textFault(value) : typeof value !== "number" && "is no number or text";
    if (fault) throw new OutputFault(`returned ${quote(value)} in column "${label}". It ${fault}.`);
    return String(value);
  });
  return `${fields.join("\t")}\r\n`;
}

function functionLibrary({ views }: Model, functions: Functions): Library {
  let parameters: Work["parameters"] = Object.freeze({});
  return {
    entryPoints: Object.keys(functions) as EntryPoint[],
    exchange(name, value) {
      if (name.startsWith("gyst_")) return undefined;
      const old = ownValue(parameters, name) ?? NaN;
      parameters = Object.freeze({ ...parameters, [name]: value });
      return old;
    },
    bind(entryPoint, buffers) {
      const { from, to } = ENTRIES.find(({ name }) => name === entryPoint)!;
      const workBytes = Buffer.from(buffers.work.buffer, 0, WORK_BYTES + 1);
      return () => {
        const data = Buffer.from(buffers.data.buffer);
        const lines = data.toString("utf8", 0, buffers.used - 2).split("\r\n");
        const rows = lines.map((line) => parseRow(line, views[from]!));
        const input = from === "stand" ? rows[0] : rows;
        const work = { text: workBytes.toString("utf8", 0, workBytes.indexOf(0)), parameters };
        let output: unknown;
        try {
          output = functions[entryPoint]!(input, work);
        } catch (error) {
          const place = error instanceof Error ? /^\s+at .*?([^\s(/\\]+:\d+):\d+\)?$/m.exec(error.stack ?? "") : null;
          throw new OutputFault(`threw an error${place ? ` at ${place[1]}` : ""}: ${messageOf(error)}`);
        }
        // One byte more than fits is enough for the guard to notice.
        workBytes.fill(0).set(Buffer.from(String(work.text)).subarray(0, WORK_BYTES + 1));
        if (Number.isInteger(output) && output !== 0) return output as number;
        if (output instanceof Promise) throw new OutputFault("returned a promise. Take async off the function.");
        // A function that changed its row in place has nothing to return.
        if ((output === undefined || output === 0) && from === to) output = input;
        const text = [output].flat().map((row) => printRow(row, views[to]!, views[from]!));
        data[data.write(text.join(""), 0, buffers.size + 1)] = 0;
        return 0;
      };
    },
  };
}

/** The buffers of the last action, if it ended well. New ones would cost more than a small action does. */
let spareBuffers: Buffers | undefined;

export function runFunctions(job: Job, model: Model, functions: Functions): void {
  const host = new Host(functionLibrary(model, functions), false, spareBuffers);
  spareBuffers = undefined;
  const marker = new Int32Array(MARKER.length);
  const pace = new Pace(job, 1);
  let done = 0;
  const locate = (): string => job.interruptedAt({ ...positionAt(marker), unit: done + marker[MARKER.unit] });
  supervise(locate, () => {
    try {
      while (done < job.unitCount) {
        const units = Math.min(pace.size, job.unitCount - done);
        const batch = job.batchOf(job.take(units));
        const result = runBatch(host, batch, marker);
        if ("fault" in result) throw job.errorFor({ ...result.fault, unit: done + result.fault.unit });
        // The output lies in the host's memory, so it is copied as a process's would be.
        job.accept(unpack(pack(result).buffer), done);
        pace.learn(result, batch.input.cells.length);
        marker.fill(0);
        pace.report((done += units));
      }
    } finally {
      pace.report(done, true);
    }
  });
  spareBuffers = host.buffers;
}
