// Reading the history columns of a table that we wrote, as the descent and the ledger of the step that reads it.
import { GystError } from "../../engine/errors.js";
import { NO_LABEL } from "../../engine/session/labels.js";
import { watchOf } from "../../engine/session/operations.js";
import { UNTREATED } from "../../engine/session/run-names.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { isLabel, isWrittenOperation, type Step, type WrittenOperation } from "../../engine/session/steps.js";
import { NumberList } from "../../engine/store/ranges.js";
import { quote } from "../../shared/text.js";
import type { Label } from "../../shared/types.js";
import { BLOCK_COLUMN, findHeader } from "../table/header.js";
import type { Layout } from "../table/layout.js";
import { placeOf, RowList, textOf, type Source } from "../table/source.js";
import { FROM_COLUMN, NOTHING_DONE, RECORD_COLUMN, REGIME_COLUMN, ROW_COLUMN, type RowRecord } from "./columns.js";

function recordIn(text: string, source: Source, row: number): RowRecord {
  if (text === "") return {};
  try {
    const { label = {}, done = [], ...rest } = JSON.parse(text);
    if (isLabel(label) && done.every(isWrittenOperation) && Object.keys(rest).length === 0) return JSON.parse(text);
  } catch {
    // Reported just below.
  }
  throw new GystError(
    `${placeOf(source, row)}, column "${RECORD_COLUMN.label}": ${quote(text)} is not as it was written. Get the file ` +
      'as it was, or delete the columns that start with "GYST" to read the rows without their history.',
  );
}

/** `numbers` holds the source's number for each row that was read, and -1 for a blank line between blocks. */
export function readHistory(
  state: SessionState,
  source: Source,
  { names }: Layout,
  numbers: Int32Array,
  warnings: string[],
): Pick<Step, "descent" | "ledger"> | undefined {
  const inBlocks = state.active !== "stand";
  const headers = [inBlocks ? BLOCK_COLUMN : ROW_COLUMN, FROM_COLUMN, RECORD_COLUMN, REGIME_COLUMN];
  const [numberAt, fromAt, recordAt, regimeAt] = headers.map(({ key }) => findHeader(names, key));
  if (numberAt < 0 || fromAt < 0 || recordAt < 0 || numbers.length === 0 || (!inBlocks && numbers.includes(-1)))
    return undefined;

  // A table of blocks gets a blank line before its first, so that every block has one, as in a model's output.
  const gap = Number(inBlocks);
  const [sources, sourceEnds, outputEnds, blockStarts, anchors] = [1, 2, 3, 4, 5].map(() => new NumberList());
  const labels: Label[] = [];
  const written: WrittenOperation[] = [];
  const seen = new Map<string, { start: number; end: number; label: Label }>();
  const orphans = new RowList();
  let start = 0;
  for (const { cells, number } of source.rows()) {
    if (number !== numbers[start]) continue;
    let end = start + 1;
    while (inBlocks && end < numbers.length && numbers[end] >= 0) end++;
    const from = textOf(cells[fromAt]);
    const parent = seen.get(from);
    const { label = parent?.label ?? NO_LABEL, done = [] } = recordIn(textOf(cells[recordAt]), source, number);
    if (from !== "" && !parent) {
      orphans.add(number);
      if (!["", UNTREATED].includes(textOf(cells[regimeAt]))) done.unshift({ ...NOTHING_DONE, lost: true });
    }
    if (parent?.end === start - gap && parent.label === label) outputEnds.length--;
    else {
      if (parent) for (const edge of [parent.start, parent.end]) sources.push(state.nextId + edge + gap);
      sourceEnds.push(sources.length);
      labels.push(label);
    }
    outputEnds.push(end + gap);
    blockStarts.push(start);
    for (const operation of done) anchors.push(written.push(operation) && start);
    seen.set(textOf(cells[numberAt]), { start, end, label });
    start = end + gap;
  }
  if (start < numbers.length) {
    throw new GystError(
      `${source.name} has its blocks out of order. Sort it by "${BLOCK_COLUMN.label}", or delete the column "${FROM_COLUMN.label}".`,
    );
  }
  if (orphans.length > 0) {
    warnings.push(
      `${source.name}, ${orphans}: the row that it was grown from is not above it in the file, so its history before that is lost.`,
    );
  }
  const { treatments, removals } = watchOf(state.model, state.active);
  return {
    descent: {
      from: state.active,
      sources: sources.finish(),
      sourceEnds: sourceEnds.finish(),
      outputEnds: outputEnds.finish(),
      ...(inBlocks && { blockStarts: blockStarts.finish() }),
      ...(labels.some((label) => label !== NO_LABEL) && { labels }),
    },
    ledger: {
      watched: [...treatments, ...removals].map((column) => columnsOf(state)[column].key),
      anchors: anchors.finish(),
      written,
    },
  };
}
