import { CELLS, type Description } from "../../shared/description.js";
import { count, quote } from "../../shared/text.js";
import type { Cell, Label } from "../../shared/types.js";
import { below } from "../actions/placement.js";
import { GystError } from "../errors.js";
import { LABEL_BYTES, MAX_COMBINATIONS, requireHeap, rowLimit, tooManyRows } from "../limits.js";
import { requireRecord } from "../options.js";
import { CellChecker } from "../session/cells.js";
import { partWarnings, standsAt } from "../session/stand-list.js";
import { afterStep, columnsOf, requireSelection, viewPhrase, type SessionState } from "../session/state.js";
import type { Chunk } from "../store/chunk.js";
import { CHUNK_ROWS, LineBuffer } from "../store/lines.js";
import { NumberList, sizeOf } from "../store/ranges.js";
import { filledPositions, idsOf, segmentsOf, viewOf } from "../store/view.js";

export const VARY: Description = {
  parameters: "(values)",
  about: "Adds each selected row or block once for every combination of the values, and selects them.",
  example: "planted.vary({ thinTo: [null, 200, 300] }).grow({ to: { age: 25 } })",
  takes: [CELLS],
  gives: "session",
  step: "vary",
};

const EXAMPLE = "vary({ siteIndex: [55, 65, 75] })";

interface Factor {
  column: number;
  key: string;
  levels: Cell[];
}

function factorsOf(state: SessionState, given: unknown, checker: CellChecker): Factor[] {
  const columns = columnsOf(state);
  const factors: Factor[] = [];
  for (const [name, values] of Object.entries(requireRecord(given, EXAMPLE))) {
    const { index: column, convert } = checker.named(columns, name, viewPhrase(state));
    if (!Array.isArray(values) || values.length === 0) {
      const found = Array.isArray(values) ? "an empty list" : quote(values);
      throw new GystError(`vary was given ${found} for ${name}. Give a list of values, like ${EXAMPLE}.`);
    }
    if (factors.some((factor) => factor.column === column)) {
      throw new GystError(`vary names the column "${columns[column].label}" twice. Give all its values in one list.`);
    }
    const levels = Array.from(values, (value) => checker.toCell(convert(value), columns[column], () => "vary"));
    factors.push({ column, key: columns[column].key, levels });
  }
  if (factors.length === 0) throw new GystError(`vary was given no columns. Write it like ${EXAMPLE}.`);
  return factors;
}

/** Every combination, with the last factor changing fastest. */
function combinations(factors: readonly Factor[]): Label[] {
  const total = factors.reduce((product, { levels }) => product * levels.length, 1);
  if (total > MAX_COMBINATIONS) {
    throw new GystError(
      `vary would make ${count(total, "combination")}, over the limit of ${MAX_COMBINATIONS.toLocaleString("en-US")}. ` +
        "Give fewer values, or split the sweep.",
    );
  }
  requireHeap(total * LABEL_BYTES, count(total, "combination"), "Give fewer values, or split the sweep.");
  return factors.reduce<Label[]>(
    (labels, { key, levels }) => labels.flatMap((label) => levels.map((level) => ({ ...label, [key]: level }))),
    [{}],
  );
}

/** Adds each selected row or block once for every combination of values, and selects the copies. */
export function vary(state: SessionState, given: unknown): SessionState {
  const view = state.active;
  const columns = columnsOf(state);
  const checker = new CellChecker();
  const factors = factorsOf(state, given, checker);
  const labels = combinations(factors);
  const positions = requireSelection(state);
  const units = standsAt(state, positions, { repeats: labels.length });
  const stands = units.count / labels.length;
  const inBlocks = view !== "stand";
  const size = (sizeOf(positions) + (inBlocks ? stands : 0)) * labels.length;
  if (state.views[view].length + size > rowLimit(columns.length)) {
    throw tooManyRows("vary", columns.length, "Give fewer values, or select fewer rows.");
  }

  const chunks: Chunk[] = [];
  const lines = new LineBuffer(columns);
  const outputEnds = new Uint32Array(units.count);
  const blockStarts = new NumberList();
  let sealed = 0;
  for (let copy = 0; copy < outputEnds.length; copy++) {
    if (inBlocks) {
      blockStarts.push(sealed + lines.length);
      lines.add([]);
    }
    const first = lines.length;
    units.copyTo(lines, copy);
    const label = labels[copy % labels.length];
    for (let line = first; line < lines.length; line++) {
      for (const { column, key } of factors) lines.put(line * lines.width + column, label[key]);
    }
    outputEnds[copy] = sealed + lines.length;
    if (lines.length >= CHUNK_ROWS || copy === outputEnds.length - 1) {
      chunks.push(lines.toChunk());
      sealed += lines.length;
      lines.clear();
    }
  }

  const output = viewOf(segmentsOf(chunks, state.nextId, false));
  const descent = {
    ...units.sources(),
    outputEnds,
    labels,
    ...(inBlocks && { blockStarts: blockStarts.finish() }),
  };
  const keys = factors.map(({ key }) => key).join(", ");
  const text = `vary ${keys} in ${count(stands, units.noun)}: ${count(labels.length, "combination")}`;
  const selection = idsOf(output, filledPositions(output));
  return afterStep(
    state,
    { action: "vary", view, text, count: size, descent },
    {
      rows: below(state.views[view], output),
      selection,
      warnings: [...partWarnings(units, "varied"), ...checker.warnings()],
    },
  );
}
