// Which series each series of a comparison is measured against.
import { GystError } from "../../engine/errors.js";
import { badOption } from "../../engine/options.js";
import { didYouMean, findColumn } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import type { Cell } from "../../shared/types.js";
import { groupBy, isRecord } from "../../shared/values.js";
import { keyOf, nameOf, varying, type Factor, type Study } from "../runs/series.js";

export interface Baseline {
  readonly name: string;
  /** Series are given by their index in the study. */
  readonly members: ReadonlySet<number>;
  /** The baseline's series for the same stand and labels, if there is exactly one; or else -1. */
  partnerOf(series: number): number;
}

/** The levels that make a series part of the baseline. */
function levelsAsked({ series, listed: factors, named }: Study, given: unknown): Map<Factor, Cell> {
  const [scenario, regime] = ["scenario", "regime"].map((wanted) => factors.find(({ kind }) => kind === wanted));
  if (given === undefined) {
    const several = scenario && varying(series, [scenario]).length > 0;
    // Under named regimes, each stand is measured against its own run of the first one.
    const isAsked = (factor: Factor): boolean =>
      several ? factor === scenario : named ? factor.treats === true : factor !== regime;
    return new Map(factors.filter(isAsked).map((factor) => [factor, series[0].levels.get(factor) ?? null]));
  }
  if (typeof given === "string" && (scenario || regime)) {
    const isRegime = regime && series.some(({ levels }) => levels.get(regime) === given);
    const isScenario = scenario && (!isRegime || series.some(({ levels }) => levels.get(scenario) === given));
    return new Map([[isScenario ? scenario : regime!, given]]);
  }
  if (!isRecord(given) || Object.keys(given).length === 0) {
    throw badOption(
      "baseline",
      given,
      `${scenario ? "a scenario's name in quotes, or " : ""}values that were varied, like { thinTo: null }`,
    );
  }
  const columns = factors.map(({ column }) => column);
  const keys = columns.map(({ key }) => key);
  return new Map(
    Object.entries(given).map(([name, level]) => {
      const factor = factors[findColumn(columns, name)];
      if (factor) return [factor, level as Cell];
      throw new GystError(
        `The baseline names ${quote(name)}, which the runs do not differ in.${didYouMean(name, keys)} They are known by: ${keys.join(", ")}.`,
      );
    }),
  );
}

export function baselineOf(study: Study, given: unknown): Baseline {
  const levels = levelsAsked(study, given);
  const wanted = [...levels];
  const indexes = [...study.series.keys()].filter((i) =>
    wanted.every(([factor, level]) => (study.series[i].levels.get(factor) ?? null) === level),
  );
  const members = indexes.map((i) => study.series[i]);
  if (members.length === 0) {
    const asked = [...levels].map(([factor, level]) => {
      const known = [...new Set(study.series.map((one) => one.levels.get(factor) ?? null))];
      return `${factor.column.key} ${quote(level)} (there are ${known.slice(0, 12).map(quote).join(", ")})`;
    });
    throw new GystError(`No run is the baseline: none has ${asked.join(" with ")}.`);
  }
  const differing = varying(
    members,
    study.listed.filter(({ kind }) => kind !== "regime" || study.named),
  );
  // The row that a run ended in tells it from all others, so it serves only where stands and labels do not.
  const plain = differing.filter(({ kind }) => kind !== "branch");
  const telling = new Set(members.map((one) => keyOf(one, plain))).size === members.length ? plain : differing;
  const byLevels = groupBy(indexes, (i) => keyOf(study.series[i], telling));
  return {
    name: nameOf(
      members[0],
      varying(study.series, given === undefined && members.length === 1 ? study.factors : [...levels.keys()]),
    ),
    members: new Set(indexes),
    partnerOf(series) {
      const partners = byLevels.get(keyOf(study.series[series], telling));
      return partners?.length === 1 ? partners[0] : -1;
    },
  };
}
