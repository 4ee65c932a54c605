// A whole session to and from a .gst file. docs/gst-format.md is the specification.
import { basename } from "node:path";
import { GystError } from "../../engine/errors.js";
import { hooks } from "../../engine/hooks.js";
import { WORK_BYTES } from "../../engine/host/buffers.js";
import { viewNames, type Model } from "../../engine/model/model.js";
import { packageVersion } from "../../engine/session/provenance.js";
import { newState, type SessionState } from "../../engine/session/state.js";
import type { Step } from "../../engine/session/steps.js";
import { span } from "../../engine/store/ranges.js";
import { withPatch } from "../../engine/store/view.js";
import { withFormat } from "../../engine/verbs/format.js";
import { withOptions } from "../../engine/verbs/options.js";
import { PATH, type Description } from "../../shared/description.js";
import { quote } from "../../shared/text.js";
import { pathOf, withInput, type Input } from "../input.js";
import { writeAtomically } from "../output.js";
import { formatOf } from "../write/table.js";
import { readStep, writeStep } from "./history.js";
import { stepInColumns } from "./ledger.js";
import { describeModel, findModelFor, savedModel } from "./model.js";
import { isCount, RecordReader, RecordWriter } from "./records.js";
import { inColumns, readRows, writeRows } from "./rows.js";

export const SAVE: Description = {
  parameters: "(path)",
  about: "Saves the whole session as a .gst file, for open().",
  example: 'planted.save("planted.gst")',
  takes: [PATH],
  gives: "session",
};

export function saveSession(state: SessionState, given: unknown): void {
  const path = pathOf(given, 'save("estate.gst")');
  if (formatOf(path)) {
    throw new GystError(
      `save makes a .gst file of the whole session. For a table like ${quote(basename(path))}, use write.`,
    );
  }
  const { model, active, options, format, steps } = state;
  writeAtomically(path, (put) => {
    const file = new RecordWriter(put);
    file.json({ gyst: packageVersion(), model: describeModel(model), active, options, format, steps: steps.length });
    file.array(state.work);
    for (const step of steps) writeStep(file, step, model.views[step.view]!);
    for (const view of viewNames(model)) writeRows(file, state.views[view], model.views[view]!, state.selection[view]);
    file.finish();
  });
}

/** The session as it was saved, on a model with no code. */
function readSession(input: Input): SessionState {
  const file: RecordReader = new RecordReader(input);
  const header = file.json();
  const model = savedModel(file, header.model, input.name);
  const names = viewNames(model);
  const active = names.find((name) => name === header.active);
  const work = file.bytes();
  file.require(active && isCount(header.steps) && work.length === WORK_BYTES, "its settings cannot be read");
  let state: SessionState = { ...newState(model), active, work };
  try {
    state = withFormat(withOptions(state, header.options), header.format);
  } catch (error) {
    if (!(error instanceof GystError)) throw error;
    file.require(false, "its options or formats cannot be read");
  }

  const steps: Step[] = [];
  let nextId = 0;
  while (steps.length < header.steps) {
    steps.push(readStep(file, nextId, model));
    nextId += steps.at(-1)!.count;
  }
  const [views, selection] = [{ ...state.views }, { ...state.selection }];
  let free = span(0, nextId);
  for (const name of names) {
    ({ view: views[name], selection: selection[name], free } = readRows(file, model.views[name]!, free));
  }
  file.finish();
  return { ...state, views, selection, steps, nextId };
}

/** `model` is the caller's choice. Without it, the catalogue is searched, and only once the file has proved sound. */
export function openSession(path: unknown, model?: Model): SessionState {
  return withInput(pathOf(path, 'open("estate.gst")'), (input) => {
    const saved = readSession(input);
    const found = findModelFor(saved.model, model, input.name);
    const views = { ...saved.views };
    for (const name of viewNames(saved.model)) {
      views[name] = inColumns(views[name], saved.model.views[name]!, found.model.views[name]!);
    }
    const steps = saved.steps.map((step) =>
      stepInColumns(step, saved.model.views[step.view]!, found.model.views[step.view]!),
    );
    for (const { view, changes } of steps) if (changes) views[view] = withPatch(views[view], changes);
    for (const warning of found.warnings) hooks.warn(warning);
    return { ...saved, ...found, views, steps };
  });
}
