import { performance } from "node:perf_hooks";
import { NumberList } from "../store/ranges.js";
import { BAND_CELLS } from "../store/transpose.js";
import type { Host } from "./caller.js";
import { OutputFault } from "./codec/layout.js";
import { loadLines, outputLines, ScaledLines } from "./codec/scaled-lines.js";
import { OutOfRoom, Projection } from "./projection.js";
import { MARKER, positionAt, STOPS, type Batch, type BatchResult } from "./protocol.js";

function project(host: Host, batch: Batch, marker: Int32Array): BatchResult {
  const { task, input, unitEnds, work, room } = batch;
  const began = performance.now();
  const out = outputLines(task.to);
  const unitLines = new ScaledLines(task.from, input.texts);
  const store = host.storeFor(task.to);
  const projection = new Projection(host, batch, out, room, marker);
  const { ledger, schedule, remarks } = projection;
  const outputEnds = new Uint32Array(unitEnds.length);
  const stops = new Uint8Array(unitEnds.length);
  const notices = new NumberList();
  const blockStarts = new NumberList();
  // Lines are moved into columns while they are still in the cache.
  const drain = (): void => {
    const starts = projection.blockStarts;
    for (let i = 0; i < starts.length; i++) blockStarts.push(store.length + starts.items[i]);
    store.add(out);
    projection.room = room - store.length;
    ledger.drained = store.length;
    starts.length = 0;
    out.clear();
  };
  host.buffers.work.set(work);
  marker.fill(0);
  host.parameters.begin(task);
  const drawn = Object.entries(batch.particulars?.parameters ?? {});

  for (let unit = 0; unit < unitEnds.length; unit++) {
    marker[MARKER.unit] = unit;
    if (out.length * out.width > BAND_CELLS) drain();
    const before = out.length;
    loadLines(unitLines, input, unit === 0 ? 0 : unitEnds[unit - 1], unitEnds[unit]);
    for (let i = 0; i < drawn.length; i++) host.parameters.set(drawn[i][0], drawn[i][1][unit]);
    schedule?.begin(unitLines);
    const stop = STOPS[(stops[unit] = projection.run(unitLines))];
    schedule?.end();
    outputEnds[unit] = store.length + out.length;
    if (stop === "done" || stop === "reached" || (stop === "best" && out.length > before)) continue;
    const { step, inSummary } = positionAt(marker);
    if (stop === "refused" && step === 0 && !task.skip) {
      return {
        fault: { kind: "refused", code: projection.code, culprit: remarks.culpritOf(unit), unit, step, inSummary },
      };
    }
    for (const number of [unit, step, projection.code, Number(inSummary)]) notices.push(number);
  }

  drain();
  return {
    chunk: store.lend(out.scales, out.texts.finish()),
    outputEnds,
    blockStarts: blockStarts.finish(),
    stops,
    notices: notices.finish(),
    remarks: remarks.finish(),
    misses: schedule?.misses.finish() ?? new Uint32Array(0),
    ledger: ledger.finish(),
    work: host.buffers.work.slice(),
    milliseconds: performance.now() - began,
  };
}

/** Runs a batch's units in order. After a fault other than a refusal, the host must not be used again. */
export function runBatch(host: Host, batch: Batch, marker: Int32Array): BatchResult {
  try {
    const result = project(host, batch, marker);
    host.endBatch();
    return result;
  } catch (error) {
    if (error instanceof OutputFault) return { fault: { kind: "broken", text: error.message, ...positionAt(marker) } };
    if (!(error instanceof OutOfRoom)) throw error;
    return { fault: { kind: "full", ...positionAt(marker) } };
  }
}
