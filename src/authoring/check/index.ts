// Tests a library against the contract.
import { WORK_BYTES } from "../../engine/host/buffers.js";
import { findModel } from "../../engine/model/catalogue.js";
import { findLibrary } from "../../engine/model/files.js";
import { loadLibrary, loadModelAt } from "../../engine/model/load.js";
import { viewNames, type Model } from "../../engine/model/model.js";
import { ENTRIES, type EntryPoint } from "../../shared/types.js";
import { isOutOfDate } from "../sources.js";
import { checkAwkwardRows } from "./awkward.js";
import { Findings, type Finding } from "./findings.js";
import { checkOutput } from "./output.js";
import { checkParameters } from "./parameters.js";
import { Probe, type Call } from "./probe.js";
import { checkRoles } from "./roles.js";
import { checkRounding } from "./rounding.js";
import { readSample, SampleRun } from "./sample.js";
import { checkState } from "./state.js";

export interface CheckOptions {
  /** A table to use instead of NAME.sample.csv. */
  sample?: string;
  /** How long one call may take. Default 10. */
  seconds?: number;
}

export interface CheckResult {
  name: string;
  library: string;
  /** Each entry point found, with the number of times that it gave rows for the sample. */
  entryPoints: { name: EntryPoint; calls: number }[];
  findings: Finding[];
}

function checkEntryPoints({ name, views }: Model, exported: readonly EntryPoint[], findings: Findings): void {
  if (exported.length === 0) {
    const remedy = "Name a function stand_ini or stand_grow, for example. It must not be static, or inside a module.";
    findings.add("problem", "none", `The library exports no entry point. ${remedy}`);
  }
  for (const entry of ENTRIES.filter((other) => exported.includes(other.name))) {
    const lacking = [entry.from, entry.to].find((view) => !views[view]);
    if (lacking)
      findings.add("problem", lacking, `${entry.name} cannot be used: ${name}.dsc has no [${lacking}] section.`);
  }
}

/** With no sample to start from, a row of values that the notes allow, or of ones. */
function madeUpCall(model: Model, entry: Call["entry"]): Call {
  const row = model.views[entry.from]!.map(({ choices, min }) => String(choices?.[0] ?? min ?? 1));
  return { entry, input: [row], work: new Uint8Array(WORK_BYTES) };
}

export function checkModel(nameOrPath: string, options: CheckOptions = {}): CheckResult {
  const place = findModel(nameOrPath);
  const model = loadModelAt(place);
  const library = findLibrary(place);
  const { exported } = loadLibrary(library);
  const findings = new Findings();
  const probe = new Probe(model, options.seconds ?? 10);
  if (isOutOfDate(library)) {
    findings.add("note", "stale", `The source is newer than the library. Run: gyst build "${place.folder}"`);
  }
  checkEntryPoints(model, exported, findings);

  const sample = options.sample ?? model.sample;
  const units = sample === undefined ? [] : readSample(model, sample);
  if (units.length === 0) {
    const remedy = `Put a few rows of the ${viewNames(model)[0]} view in ${model.name}.sample.csv, or use --sample.`;
    findings.add("note", "sample", `There are no sample rows, so only crashes and codes were checked. ${remedy}`);
  }
  const run = new SampleRun(probe, findings);
  probe.restart();
  for (const unit of units) run.explore(unit);
  checkOutput(model, run.successes, findings);
  checkRoles(probe, model, run.successes, findings);
  checkState(probe, run.calls, findings);
  checkParameters(probe, run.successes, findings);
  for (const projection of run.projections) checkRounding(probe, projection, findings);

  for (const entry of ENTRIES.filter(({ name }) => model.entryPoints.includes(name))) {
    const tried = run.calls.filter((call) => call.entry === entry);
    const sound = tried.find(({ result }) => result.kind !== "broken");
    // One that breaks on every sound row has been reported, and would break on all of these too.
    if (sound || tried.length === 0) checkAwkwardRows(probe, sound ?? madeUpCall(model, entry), findings);
  }

  const callsOf = (name: EntryPoint): number => run.successes.filter(({ entry }) => entry.name === name).length;
  const entryPoints = exported.map((name) => ({ name, calls: callsOf(name) }));
  return { name: model.name, library, entryPoints, findings: findings.list() };
}
