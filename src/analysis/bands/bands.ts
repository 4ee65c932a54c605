// How sure a projection is: it is run once for each draw of what is uncertain.
import { act } from "../../engine/actions/act.js";
import type { Plan } from "../../engine/actions/plan.js";
import { GystError } from "../../engine/errors.js";
import { checkOptions } from "../../engine/options.js";
import { withProgress } from "../../engine/progress.js";
import { legOf } from "../../engine/session/lineage.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { planGrow } from "../../engine/verbs/grow.js";
import { defaultsOf, type Description } from "../../shared/description.js";
import { withoutUnit } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import { capitalized, count, figure, quote } from "../../shared/text.js";
import { groupBy } from "../../shared/values.js";
import { namesOf, standRoles } from "../columns.js";
import type { Report } from "../report.js";
import { keyOf, nameOf, studyOf, varying, type Scenario, type Series, type Study } from "../runs/series.js";
import { commonColumns, firstOf, requireLikeUnits, share, sharedColumn } from "../shared-columns.js";
import { quantiles } from "../statistics/quantiles.js";
import { BANDS_OPTIONS, type BandsOptions } from "./options.js";
import { reportOf, WHY_STRAYS, type RunBands } from "./report.js";
import { agesOf, drawRun, type RunDraws } from "./run-draws.js";
import type { Subject } from "./simulate.js";
import { sourcesOf, type Evidence, type Sources } from "./sources.js";

export const BANDS: Description = {
  parameters: "(start, options)",
  about:
    "How sure a projection is. It grows the selected rows many times, drawing inputs, fitted parameters and the " +
    "model's own error, and gives the median and a band at each age.",
  example: "bands(planted, { grow: { to: { age: 25 } }, inputs: { siteIndex: { sd: 4 } }, draws: 200 })",
  takes: [{}, { options: BANDS_OPTIONS }],
  gives: "result",
};

export const BANDS_EXAMPLE = "bands(start, { grow: { to: { age: 25 } }, inputs: { siteIndex: { sd: 4 } } })";

interface Start {
  readonly state: SessionState;
  readonly plan: Plan;
  readonly sources: Sources;
  /** The session grown with nothing drawn. It names the runs, and raises any error or warning that grow would. */
  readonly grown: SessionState;
}

function startOf(state: SessionState, grow: BandsOptions["grow"], sources: Sources): Start {
  const plan = planGrow(state, { ...grow, overwrite: false });
  const { goal } = plan.task;
  const role = rolesOf(state.model, goal.summed ? "stand" : state.active).of(goal.column);
  if (goal.kind !== "for" && (goal.kind !== "to" || (role !== "age" && role !== "year"))) {
    throw new GystError(
      `bands cannot grow ${plan.aim.text}, because the draws would end at different ages. Grow to an age, or for a number of steps.`,
    );
  }
  const { units } = plan;
  for (const { column, replaces } of sources.inputs) {
    for (let unit = 0; unit < units.count && !replaces; unit += units.repeats) {
      if (units.cellOf(unit, column) !== null) continue;
      throw new GystError(
        `"${columnsOf(state)[column].label}" is blank in ${units.place(unit)}, so there is nothing to draw around. Enter it, or initialize first.`,
      );
    }
  }
  return { state, plan, sources, grown: act(state, { ...plan, task: { ...plan.task, goal: { ...goal, every: 0 } } }) };
}

function subjectOf({ run: { state: grown, selected, ends } }: Series, starts: readonly Start[]): Subject & Sources {
  const { state, plan, sources } = starts.find((start) => start.grown === grown)!;
  const { step, unit } = legOf(grown, selected.oldestId(ends.at(-1)!));
  if (step === grown.steps.at(-1)) return { ...sources, state, plan, unit };
  throw new GystError(
    `${capitalized(selected.place(ends.at(-1)!))} is already too old to be grown ${plan.aim.text}. Select younger rows, or grow further.`,
  );
}

/** Each stand's runs, with the one that the others are measured from first. */
function byStand({ series, listed }: Study, baseline: string | undefined): Series[][] {
  const isBaseline = ({ levels }: Series): boolean =>
    listed.some((factor) => ["scenario", "regime"].includes(factor.kind) && levels.get(factor) === baseline);
  if (baseline !== undefined && !series.some(isBaseline)) {
    throw new GystError(
      `The baseline ${quote(baseline)} is no regime or scenario here. Give one of their names, or leave it out for the first.`,
    );
  }
  const ofStands = listed.filter(({ kind }) => kind === "stand");
  return [...groupBy(series, (one) => keyOf(one, ofStands)).values()].map((own) => [
    ...new Set([own.find(isBaseline) ?? own[0], ...own]),
  ]);
}

export function drawBands(scenarios: readonly Scenario[], given: unknown, evidence: Evidence): Report {
  const options = {
    ...defaultsOf(BANDS_OPTIONS),
    ...checkOptions(given, BANDS_OPTIONS, BANDS_EXAMPLE),
  } as Required<BandsOptions>;
  if (!options.grow) throw new GystError(`bands needs to know how far to grow. Write it like ${BANDS_EXAMPLE}.`);
  const { draws } = options;
  const level = options.level < 1 ? options.level : options.level / 100;
  const states = scenarios.map(({ state }) => state);
  const [roles] = states.map((state) => standRoles(state, "bands"));
  const sources = states.map((state) => sourcesOf(state, options, evidence));
  if (sources.every(({ texts }) => texts.length === 0)) {
    throw new GystError(
      "bands has nothing to draw. Give inputs, like { siteIndex: { sd: 4 } }, or residual: validate(...), or start from a fitted model.",
    );
  }
  const starts = states.map((state, i) => startOf(state, options.grow, sources[i]));
  const study = studyOf(scenarios.map(({ name }, i) => ({ name, state: starts[i].grown })));
  if (study.series.length === 0)
    throw new GystError("The model refused every row, so there is nothing to draw bands for.");
  const subjects = new Map(study.series.map((series) => [series, subjectOf(series, starts)]));
  const groups = byStand(study, options.baseline);

  const { clock } = agesOf(subjects.get(study.series[0])!);
  const x = requireLikeUnits(share(states, (state) => sharedColumn([state], clock.key).get(state)!));
  const named = namesOf("columns", options.columns)?.map((name) => firstOf(sharedColumn(states, name)));
  const isProjected = (at: number): boolean =>
    ["trees", "basalArea", "qmd", "height", "product"].includes(roles.of(at)!) ||
    (roles.columns[at].projectable && !roles.of(at));
  const candidates =
    named ??
    commonColumns(states, x)
      .common.map(firstOf)
      .filter((column) => isProjected(roles.columns.indexOf(column)));

  const probabilities = [(1 - level) / 2, 0.5, (1 + level) / 2];
  const gaps = new Float64Array(draws);
  const bandOf = (values: Float64Array, less?: Float64Array): number[] => {
    for (let draw = 0; less && draw < draws; draw++) gaps[draw] = values[draw] - less[draw];
    return quantiles(less ? gaps : values, probabilities);
  };
  const found = new Map<Series, RunBands>();
  withProgress("Drawing runs", study.series.length, (report) => {
    for (const group of groups) {
      let base: RunDraws | undefined;
      for (const series of group) {
        const subject = subjects.get(series)!;
        const course = agesOf(subject);
        if (course.clock.key !== clock.key)
          throw new GystError(
            "Some of the stands have an age and some only a year. Give them all an age, or draw their bands apart.",
          );
        const run = drawRun(subject, course, { columns: candidates, draws, residual: subject.residual }, (done) =>
          report(found.size + done),
        );
        const differenceOf = (c: number, step: number): number[] => {
          const less = base!.values[c][base!.ages.indexOf(run.ages[step])];
          return less ? bandOf(run.values[c][step], less) : probabilities.map(() => NaN);
        };
        const differences = base && run.values.map((own, c) => own.map((_, step) => differenceOf(c, step)));
        found.set(series, {
          ...run,
          series,
          values: run.values.map((own) => own.map((values) => bandOf(values))),
          differences,
        });
        base ??= run;
      }
    }
  });

  const runs = study.series.map((series) => found.get(series)!);
  // A column that is only an input is blank once the stand has grown.
  const kept = [...candidates.keys()].filter(
    (c) => named || runs.some(({ values, blanks }) => !Number.isNaN(values[c].at(-1)![1]) || blanks[c].at(-1)! > 0),
  );
  if (kept.length === 0) {
    const [strays] = runs.flatMap((run) => run.strays.at(-1) || []);
    throw new GystError(
      strays
        ? `${figure(strays)} of ${count(draws, "draw")} are never at the last ${withoutUnit(clock.label).toLowerCase()}, so there is no band. ${WHY_STRAYS}`
        : `No draw reached the end of the projection. ${runs.flatMap(({ refusals }) => refusals)[0] ?? "Name the columns to follow."}`,
    );
  }
  const only = <T>(byColumn: readonly T[]): T[] => kept.map((c) => byColumn[c]);
  const compared = groups.find((group) => group.length > 1) ?? groups[0];
  return reportOf({
    study,
    warnings: starts.flatMap(({ plan }) => plan.warnings ?? []),
    runs: runs.map((run) => ({
      ...run,
      values: only(run.values),
      blanks: only(run.blanks),
      differences: run.differences && only(run.differences),
    })),
    clock,
    columns: only(candidates),
    named: !!named,
    sources,
    baseline: nameOf(compared[0], varying(compared, study.factors)),
    draws,
    level,
  });
}
