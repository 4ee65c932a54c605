// The steps of a session in a .gst file.
import { STOPS } from "../../engine/host/protocol.js";
import type { Descent, Step } from "../../engine/session/steps.js";
import { firstAbove } from "../../engine/store/ranges.js";
import type { Label, ViewName } from "../../shared/types.js";
import { isRecord } from "../../shared/values.js";
import { ascends, isCount, type RecordReader, type RecordWriter } from "./records.js";

/** Whether each action's rows come from other rows. */
const DESCENDS: Record<Step["action"], boolean> = {
  enter: false,
  read: false,
  set: false,
  edit: false,
  insert: false,
  remove: false,
  initialize: true,
  grow: true,
  convert: true,
  vary: true,
};

/** A table literal's text is not kept: it belongs to a notebook's cell, which an opened session does not have. */
export function writeStep(file: RecordWriter, { action, view, text, count, goal, sparse, descent }: Step): void {
  file.json({ action, view, text, ids: count, goal, sparse, from: descent?.from, labels: descent?.labels });
  if (!descent) return;
  const { sources, sourceEnds, outputEnds, blockStarts, stops } = descent;
  for (const list of [sources, sourceEnds, outputEnds, blockStarts, stops]) file.array(list);
}

function isLabel(label: unknown): label is Label {
  const isCell = (cell: unknown): boolean => cell === null || typeof cell === "string" || Number.isFinite(cell);
  return isRecord(label) && Object.values(label).every(isCell);
}

function readDescent(file: RecordReader, step: Step, from: ViewName, labels: unknown): Descent {
  const [sources, sourceEnds, outputEnds, blockStarts] = [1, 2, 3, 4].map(() => file.integers());
  const stops = file.bytes();
  const units = outputEnds.length;
  const inBlocks = step.view !== "stand";
  const startsBlock = (end: number, unit: number): boolean => {
    const start = unit === 0 ? 0 : outputEnds[unit - 1];
    return end === start || blockStarts[firstAbove(blockStarts, start) - 1] === start;
  };
  // Rows come only from earlier rows, so that following them back always ends.
  const sound = [
    sources.length % 2 === 0 && sources.every((id, i) => (i % 2 === 0 ? id < sources[i + 1] : id <= step.firstId)),
    sourceEnds.length === 0
      ? sources.length === units * 2
      : sourceEnds.length === units &&
        ascends(sourceEnds, sources.length, true) &&
        sourceEnds.every((end) => end > 0 && end % 2 === 0),
    ascends(outputEnds, step.count),
    inBlocks
      ? ascends(blockStarts, Math.max(0, (outputEnds.at(-1) ?? 0) - 1), true) && outputEnds.every(startsBlock)
      : blockStarts.length === 0,
    stops.length === (step.action === "grow" ? units : 0) && stops.every((stop) => stop < STOPS.length),
    step.action === "vary" ? Array.isArray(labels) && labels.length > 0 && labels.every(isLabel) : labels === undefined,
  ];
  file.require(sound.every(Boolean), "its history does not hold together");
  return {
    from,
    sources,
    outputEnds,
    ...(sourceEnds.length > 0 && { sourceEnds }),
    ...(inBlocks && { blockStarts }),
    ...(step.action === "grow" && { stops }),
    ...(step.action === "vary" && { labels: labels as Label[] }),
  };
}

export function readStep(file: RecordReader, firstId: number, views: readonly ViewName[]): Step {
  const saved = file.json();
  const { text, ids, goal, sparse } = saved;
  const action = (Object.keys(DESCENDS) as Step["action"][]).find((name) => name === saved.action);
  const [view, from] = [saved.view, saved.from].map((given) => views.find((name) => name === given));
  const described = action && view && typeof text === "string" && (goal === undefined || typeof goal === "string");
  file.require(described && isCount(ids) && isCount(firstId + ids), "a step of its history is wrongly described");
  const step: Step = {
    action,
    view,
    text,
    firstId,
    count: ids,
    ...(goal !== undefined && { goal }),
    ...(sparse === true && { sparse }),
  };
  if (!DESCENDS[action]) return step;
  file.require(from, "a step of its history has no source");
  return { ...step, descent: readDescent(file, step, from, saved.labels) };
}
