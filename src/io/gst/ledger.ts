// A step's ledger and its changes in a .gst file. Version 1 has neither.
import { isWrittenOperation, type Ledger, type Step } from "../../engine/session/steps.js";
import type { Patch } from "../../engine/store/view.js";
import type { Cell, Column } from "../../shared/types.js";
import { textFault } from "../../shared/values.js";
import { ascends, isCount, type RecordReader, type RecordWriter } from "./records.js";
import { inColumns, readPages, writePages } from "./rows.js";

export function writeLedger(file: RecordWriter, ledger: Ledger, columns: readonly Column[]): void {
  file.json({ watched: ledger.watched, ...("written" in ledger && { written: ledger.written }) });
  file.array(ledger.anchors);
  if ("written" in ledger) return;
  file.array(ledger.lineEnds);
  writePages(file, ledger.lines, columns);
}

export function readLedger(file: RecordReader, columns: readonly Column[]): Ledger {
  const { watched, written } = file.json();
  const anchors = file.integers();
  const fault = "its record of treatments does not hold together";
  file.require(
    Array.isArray(watched) && watched.every((key) => typeof key === "string") && ascends(anchors, Infinity),
    fault,
  );
  if (written !== undefined) {
    file.require(
      Array.isArray(written) && written.length === anchors.length && written.every(isWrittenOperation),
      fault,
    );
    return { watched, anchors, written };
  }
  const lineEnds = file.integers();
  file.require(lineEnds.length === 2 * anchors.length && lineEnds[0] !== 0 && ascends(lineEnds, Infinity, true), fault);
  const lines = readPages(file, lineEnds.at(-1) ?? 0, columns);
  file.require(lines.blankCount === 0, fault);
  return { watched, anchors, lineEnds, lines };
}

export function writeChanges(file: RecordWriter, { ids, cells }: Patch, columns: readonly Column[]): void {
  file.json(
    Object.fromEntries(
      [...cells].map(([column, cell]) => [columns[column].key, cell instanceof Map ? [...cell] : cell]),
    ),
  );
  file.array(ids);
}

export function readChanges(file: RecordReader, columns: readonly Column[]): Patch {
  const fault = "its record of edits does not hold together";
  const cells = Object.entries(file.json()).map(([key, given]): [number, Cell | Map<number, Cell>] => {
    const column = columns.findIndex((other) => other.key === key);
    const suits = (cell: unknown): boolean =>
      cell === null ||
      (columns[column].type === "char"
        ? typeof cell === "string" && cell !== "" && !textFault(cell)
        : Number.isFinite(cell));
    const isPair = (pair: unknown): boolean => Array.isArray(pair) && isCount(pair[0]) && suits(pair[1]);
    file.require(column >= 0 && (Array.isArray(given) ? given.every(isPair) : suits(given)), fault);
    return [column, Array.isArray(given) ? new Map(given) : (given as Cell)];
  });
  const ids = file.integers();
  file.require(ids.length % 2 === 0 && ascends(ids, Infinity, true), fault);
  return { ids, cells: new Map(cells) };
}

/** A step that was just read, in the columns that its model has now. */
export function stepInColumns(step: Step, saved: readonly Column[], columns: readonly Column[]): Step {
  const { ledger, changes } = step;
  const moved = (column: number): number => columns.findIndex(({ key }) => key === saved[column].key);
  return {
    ...step,
    ...(ledger && "lines" in ledger && { ledger: { ...ledger, lines: inColumns(ledger.lines, saved, columns) } }),
    ...(changes && {
      changes: { ...changes, cells: new Map([...changes.cells].map(([column, cell]) => [moved(column), cell])) },
    }),
  };
}
