// Outputs that a grid can ask about later.
import { stateBefore, stateOf } from "../../src/api/session.js";
import { sessionPayload } from "../../src/display/page.js";
import { sessionBundle } from "../../src/display/session.js";
import type { MimeBundle } from "../../src/display/table.js";
import { ModelError } from "../../src/engine/errors.js";
import { hooks } from "../../src/engine/hooks.js";
import type { SessionState } from "../../src/engine/session/state.js";
import { cellsAt } from "../../src/engine/store/view.js";
import { sourceHash } from "../../src/shared/hash.js";
import { RESULT_MIME, type CellOfOutput, type SessionPayload } from "../../src/shared/payload.js";
import { messageOf } from "../../src/shared/text.js";
import { ENTRIES } from "../../src/shared/types.js";
import { isRecord } from "../../src/shared/values.js";
import { cellOfOutput } from "./dialogs/recipe.js";
import { editPointOf, findFailure } from "./edit-point.js";
import { remember, resultCells, type Shown } from "./registry.js";

export interface CellFacts {
  /** The cell's code. Left out for a session that is shown on the way, by `display`, which cannot be edited. */
  source?: string;
  /** The variable that holds the session. */
  name?: string;
  /** The line of the cell that failed, from 1. */
  line?: number;
}

const SAMPLED_ROWS = 64;

/** Rows from all over each view, which tell apart large sessions that begin alike. */
function sampleOf({ views }: SessionState): unknown {
  return Object.values(views).map((view) =>
    Array.from({ length: Math.min(SAMPLED_ROWS, view.length) }, (_, i) =>
      cellsAt(view, view.length - 1 - Math.floor((i * view.length) / SAMPLED_ROWS)),
    ),
  );
}

/** A session keeps only its last step's warnings, but a cell must show those of all its steps. */
const unshown = new Set<string>();
hooks.warn = (warning) => void unshown.add(warning);

/** The warnings that no output has carried yet. */
export function takeWarnings(): string[] {
  const warnings = [...unshown];
  unshown.clear();
  return warnings;
}

function show(shown: Shown, cell?: CellOfOutput, failure?: SessionPayload["failure"]): MimeBundle {
  const { state } = shown;
  const payload: SessionPayload = {
    ...sessionPayload(state),
    warnings: [...new Set([...takeWarnings(), ...state.warnings])],
    ...(failure && { failure }),
    ...(cell && { cell }),
  };
  payload.key = sourceHash(JSON.stringify([payload, state.steps.map(({ text }) => text), sampleOf(state)]));
  remember(payload.key, shown);
  return sessionBundle(state, payload);
}

/** The output for a value, if it is a session. */
export function showResult(value: unknown, { source, name }: CellFacts = {}): MimeBundle | undefined {
  const state = stateOf(value);
  const cell = state && source !== undefined ? cellOfOutput(source, name) : undefined;
  return state && show({ state, cell }, cell);
}

/** The output of an analysis that is its cell's value is told of the cell, so that its buttons can write code. */
export function withCell(bundle: MimeBundle, value: unknown, { source, name }: CellFacts = {}): MimeBundle {
  if (source === undefined || !isRecord(bundle[RESULT_MIME])) return bundle;
  const cell = cellOfOutput(source, name);
  resultCells.set(value as object, cell.hash);
  return { ...bundle, [RESULT_MIME]: { ...bundle[RESULT_MIME], cell } };
}

const TYPED_IN = ["enter", "edit", "insert", "remove"];

/** The session on which a call failed, if its rows may be at fault: a misspelt option needs no grid. */
export function showFailure(error: unknown, { source = "", line }: CellFacts): MimeBundle | undefined {
  const state = stateBefore(error);
  if (!state) return undefined;
  const failed = findFailure(source, state, error, line);
  const failure: SessionPayload["failure"] = { message: messageOf(error) };
  if (error instanceof ModelError) {
    failure.view = ENTRIES.find(({ name }) => name === error.entryPoint)?.from;
    failure.row = error.row;
  } else if (!failed || !editPointOf(source, state, failed).ran.some(({ name }) => TYPED_IN.includes(name))) {
    return undefined;
  }
  const cell = failed && { hash: sourceHash(source) };
  return show({ state, cell: cell && { ...cell, failed } }, cell, failure);
}
