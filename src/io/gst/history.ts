// The steps of a session in a .gst file.
import { STOPS } from "../../engine/host/protocol.js";
import { viewNames, type Model } from "../../engine/model/model.js";
import { isLabel, isPlotVisit, type Descent, type PlotVisit, type Step } from "../../engine/session/steps.js";
import { firstAbove } from "../../engine/store/ranges.js";
import type { Column, Label, ViewName } from "../../shared/types.js";
import { readChanges, readLedger, writeChanges, writeLedger } from "./ledger.js";
import { ascends, isCount, type RecordReader, type RecordWriter } from "./records.js";

const ACTIONS: readonly Step["action"][] = [
  "enter",
  "read",
  "set",
  "edit",
  "insert",
  "remove",
  "initialize",
  "grow",
  "convert",
  "vary",
];

/** The actions whose rows always come from other rows. Those of `read` do when the file has their history. */
const DESCENDING = ACTIONS.slice(ACTIONS.indexOf("initialize"));

/** A table literal's text is not kept: it belongs to a notebook's cell, which an opened session does not have. */
export function writeStep(file: RecordWriter, step: Step, columns: readonly Column[]): void {
  const { action, view, text, count, goal, sparse, descent, ledger, changes, visits } = step;
  const follows = { ledger: ledger && true, changes: changes && true };
  file.json({
    action,
    view,
    text,
    ids: count,
    goal,
    sparse,
    visits: visits?.map((visit) => visit.slice(0, 3)),
    shares: visits?.some(([, , , share]) => share) ? visits.map(([, , , share]) => share ?? null) : undefined,
    from: descent?.from,
    labels: descent?.labels,
    ...follows,
  });
  if (descent) {
    const { sources, sourceEnds, outputEnds, blockStarts, stops } = descent;
    for (const list of [sources, sourceEnds, outputEnds, blockStarts, stops]) file.array(list);
  }
  if (ledger) writeLedger(file, ledger, columns);
  if (changes) writeChanges(file, changes, columns);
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
  // Rows come only from earlier rows, so that following them back always ends. Those of a file may have no source.
  const isRead = step.action === "read";
  const isEarlier = (id: number, i: number): boolean => {
    if (i % 2 === 0) return id < sources[i + 1];
    return id <= step.firstId + (isRead ? (outputEnds[firstAbove(sourceEnds, i) - 1] ?? 0) : 0);
  };
  const sound = [
    sources.length % 2 === 0 && sources.every(isEarlier),
    sourceEnds.length === 0
      ? sources.length === units * 2
      : sourceEnds.length === units &&
        ascends(sourceEnds, sources.length, !isRead) &&
        sourceEnds.every((end) => (end > 0 || isRead) && end % 2 === 0),
    ascends(outputEnds, step.count),
    inBlocks
      ? ascends(blockStarts, Math.max(0, (outputEnds.at(-1) ?? 0) - 1), true) && outputEnds.every(startsBlock)
      : blockStarts.length === 0,
    stops.length === (step.action === "grow" ? units : 0) && stops.every((stop) => stop < STOPS.length),
    labels === undefined ? step.action !== "vary" : Array.isArray(labels) && labels.length > 0 && labels.every(isLabel),
  ];
  file.require(sound.every(Boolean), "its history does not hold together");
  return {
    from,
    sources,
    outputEnds,
    ...(sourceEnds.length > 0 && { sourceEnds }),
    ...(inBlocks && { blockStarts }),
    ...(step.action === "grow" && { stops }),
    ...(labels !== undefined && { labels: labels as Label[] }),
  };
}

export function readStep(file: RecordReader, firstId: number, model: Model): Step {
  const views = viewNames(model);
  const saved = file.json();
  const { text, ids, goal, sparse, visits, shares = [] } = saved;
  const action = ACTIONS.find((name) => name === saved.action);
  const [view, from] = [saved.view, saved.from].map((given) => views.find((name) => name === given));
  const described = action && view && typeof text === "string" && (goal === undefined || typeof goal === "string");
  file.require(described && isCount(ids) && isCount(firstId + ids), "a step of its history is wrongly described");
  const hasVisits = Array.isArray(visits) && visits.every(isPlotVisit);
  file.require(hasVisits || visits === undefined, "the visits to its plots are wrongly described");
  const isShare = (share: unknown): boolean => share === null || (typeof share === "number" && share > 0);
  file.require(Array.isArray(shares) && shares.every(isShare), "the shares of its plots are wrongly described");
  const withShare = ([block, plot, visit]: PlotVisit, i: number): PlotVisit =>
    shares[i] ? [block, plot, visit, shares[i]] : [block, plot, visit];
  const step: Step = {
    action,
    view,
    text,
    firstId,
    count: ids,
    ...(goal !== undefined && { goal }),
    ...(sparse === true && { sparse }),
    ...(hasVisits && { visits: visits.map(withShare) }),
  };
  const descends = DESCENDING.includes(action) || (action === "read" && saved.from !== undefined);
  file.require(from || !descends, "a step of its history has no source");
  return {
    ...step,
    ...(descends && { descent: readDescent(file, step, from!, saved.labels) }),
    ...(saved.ledger === true && { ledger: readLedger(file, model.views[view]!) }),
    ...(saved.changes === true && { changes: readChanges(file, model.views[view]!) }),
  };
}
