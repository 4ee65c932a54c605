// Runs every entry point that the sample leads to, and keeps the calls for the other checks.
import { WORK_BYTES } from "../../engine/host/buffers.js";
import type { Model } from "../../engine/model/model.js";
import { rowsAt } from "../../engine/session/rows.js";
import { newState, selectedPositions } from "../../engine/session/state.js";
import { eachRange, span } from "../../engine/store/ranges.js";
import { readTable } from "../../io/read.js";
import { formatCell } from "../../shared/decimal.js";
import { ENTRIES, type ViewName } from "../../shared/types.js";
import type { Findings } from "./findings.js";
import { rounded, type Call, type Entry, type Probe, type Result, type Success, type Table } from "./probe.js";

const GROW_STEPS = 10;
const MOST_UNITS = 20;

/** A row or block, and where a message says that it came from. */
export interface Unit {
  readonly view: ViewName;
  readonly table: Table;
  readonly source: string;
}

/** The first rows of a file for the Stand view, or its first blocks. */
export function readSample(model: Model, path: string): Unit[] {
  const state = readTable(newState(model), path, {});
  const view = state.active;
  const units: Unit[] = [];
  const add = (from: number, to: number): void => {
    if (units.length === MOST_UNITS) return;
    const table = rowsAt(state, view, span(from, to)).map((row) =>
      model.views[view]!.map((column) => formatCell(row[column.key], column)),
    );
    units.push({ view, table, source: `${view === "stand" ? "row" : "block"} ${units.length + 1} of the sample` });
  };
  eachRange(selectedPositions(state), (from, to) => {
    if (view !== "stand") add(from, to);
    else for (let row = from; row < to; row++) add(row, row + 1);
  });
  return units;
}

/** Reports a return code that the .err file does not explain. */
export function checkCode({ name, errors }: Model, code: number, when: string, findings: Findings): void {
  if (errors.has(code)) return;
  const remedy = `Add a line that starts with ${code} and tells the user what to change.`;
  findings.add("problem", `code ${code}`, `Code ${code} is missing from ${name}.err. ${when} ${remedy}`);
}

export class SampleRun {
  /** Every call, in order. */
  readonly calls: (Call & { result: Result })[] = [];
  readonly successes: Success[] = [];
  /** The steps of each projection. */
  readonly projections: Success[][] = [];
  private work: Uint8Array = new Uint8Array(WORK_BYTES);

  constructor(
    private readonly probe: Probe,
    private readonly findings: Findings,
  ) {}

  /** Initializes, grows and converts, then does the same in each view that a conversion reaches. */
  explore(start: Unit): void {
    const queue = [start];
    for (let unit of queue) {
      const { view } = unit;
      const entries = ENTRIES.filter(({ name, from }) => from === view && this.probe.model.entryPoints.includes(name));
      for (const entry of entries) {
        const next = this.step(entry, unit, true);
        if (!next) continue;
        if (entry.name.endsWith("_ini")) unit = next;
        else if (entry.name.endsWith("_grow")) this.growOn(entry, next);
        else if (!queue.some((other) => other.view === entry.to)) {
          queue.push({ ...next, source: `what ${entry.name} made of ${unit.source}` });
        }
      }
    }
  }

  private growOn(entry: Entry, grown: Unit): void {
    const first = this.successes.length - 1;
    let unit: Unit | undefined = grown;
    for (let step = 1; unit && step < GROW_STEPS; step++) unit = this.step(entry, unit, false);
    this.projections.push(this.successes.slice(first));
  }

  /** A model may end a projection by refusing a later step, but it should take the first. */
  private step(entry: Entry, unit: Unit, first: boolean): Unit | undefined {
    const { probe, findings } = this;
    const call = { entry, input: unit.table, work: this.work };
    const result = probe.call(call);
    this.calls.push({ ...call, result });
    const who = `${first ? "On" : "In a later step from"} ${unit.source}, ${entry.name}`;
    const fail = (text: string): undefined => void findings.add("problem", entry.name, `${who} ${text}`);

    if (result.kind === "broken") return fail(result.text);
    if (result.kind === "refused") {
      checkCode(probe.model, result.code, `${who} returned it.`, findings);
      const meaning = probe.model.errors.get(result.code) ?? "Fix the sample or the model.";
      return first ? fail(`refused with code ${result.code}: ${meaning}`) : undefined;
    }
    if (result.output.length === 0)
      return first ? fail("returned 0 but no rows. It must write its result.") : undefined;
    this.work = result.work;
    this.successes.push({ ...call, output: result.output });
    const table = rounded(result.output, probe.columns(entry.to));
    return table && { view: entry.to, table, source: unit.source };
  }
}
