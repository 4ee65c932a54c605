// Which series each series of a comparison is measured against.
import { GystError } from "../../engine/errors.js";
import { badOption } from "../../engine/options.js";
import { didYouMean, findColumn } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import type { Cell } from "../../shared/types.js";
import { groupBy, isRecord } from "../../shared/values.js";
import { keyOf, nameOf, varying, type Factor, type Series, type Study } from "../runs/series.js";

export interface Baseline {
  readonly name: string;
  readonly members: ReadonlySet<Series>;
  /** The baseline's series for the same stand and labels, if there is exactly one. */
  partnerOf(series: Series): Series | undefined;
}

/** The levels that make a series part of the baseline. */
function levelsAsked({ series, factors }: Study, given: unknown): Map<Factor, Cell> {
  const scenario = factors.find(({ kind }) => kind === "scenario");
  if (given === undefined) {
    const several = scenario && varying(series, [scenario]).length > 0;
    return several ? new Map([[scenario, series[0].levels.get(scenario)!]]) : series[0].levels;
  }
  if (typeof given === "string" && scenario) return new Map([[scenario, given]]);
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
  const members = study.series.filter((one) =>
    [...levels].every(([factor, level]) => (one.levels.get(factor) ?? null) === level),
  );
  if (members.length === 0) {
    const asked = [...levels].map(([factor, level]) => {
      const known = [...new Set(study.series.map((one) => one.levels.get(factor) ?? null))];
      return `${factor.column.key} ${quote(level)} (there are ${known.slice(0, 12).map(quote).join(", ")})`;
    });
    throw new GystError(`No run is the baseline: none has ${asked.join(" with ")}.`);
  }
  const telling = varying(members, study.factors);
  const byLevels = groupBy(members, (one) => keyOf(one, telling));
  return {
    name: nameOf({ ...members[0], levels }, varying(study.series, [...levels.keys()])),
    members: new Set(members),
    partnerOf(series) {
      const partners = byLevels.get(keyOf(series, telling));
      return partners?.length === 1 ? partners[0] : undefined;
    },
  };
}
