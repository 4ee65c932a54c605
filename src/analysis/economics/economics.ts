// Runs valued at every rotation age, as a table and a chart.
import { GystError } from "../../engine/errors.js";
import { checkOptions } from "../../engine/options.js";
import type { SessionState } from "../../engine/session/state.js";
import { plotCell, withChanges } from "../../engine/store/piece.js";
import { roundDecimal } from "../../shared/decimal.js";
import type { Description } from "../../shared/description.js";
import { rolesOf } from "../../shared/roles.js";
import type { Cell, Column } from "../../shared/types.js";
import { areaOf } from "../../shared/units.js";
import type { CurvePoint } from "../charts/curve-data.js";
import { curvesFigure } from "../charts/curves.js";
import { chartOptions } from "../charts/options.js";
import type { Figure } from "../charts/style.js";
import { range, resultColumn, type Analysis, type ResultColumn } from "../result-table.js";
import { Cautions } from "../runs/cautions.js";
import { contestsOf } from "../runs/contests.js";
import { eachCourse } from "../runs/course.js";
import { factorTable } from "../runs/factor-table.js";
import type { Course } from "../runs/follow.js";
import { notATreatment } from "../runs/operations.js";
import { modelsOf, nameOf, studyOf, varying, type Scenario } from "../runs/series.js";
import { pieceOfStage } from "../runs/stages.js";
import { firstOf, requireLikeUnits, share } from "../shared-columns.js";
import { economicsAnswer } from "./answer.js";
import { landValue } from "./faustmann.js";
import { originOf } from "./origin.js";
import { FIELDS, Rotations } from "./rotations.js";
import { ECONOMICS_OPTIONS, termsOf, type Terms } from "./terms.js";

export interface Appraised extends Analysis {
  /** The best row of each run that has any. */
  readonly best: Uint32Array;
}

export const ECONOMICS: Description = {
  parameters: "(scenarios, options)",
  about: "Net present value, land expectation value and equivalent annual income at each rotation age.",
  example: `economics(planted.grow({ to: { age: 35 } }), {
  prices: { pulpwood: 10, chipNSaw: 18, sawtimber: 28 },
  costs: { 0: 300, annual: 8 },
  rate: 0.05,
})`,
  takes: [{}, { options: ECONOMICS_OPTIONS }],
  gives: "appraisal",
};

const EXAMPLE = "economics(grown, { prices: { volume: 30 }, costs: { 0: 300, annual: 8 }, rate: 0.05 })";

/** A treatment that costs nothing makes its run look better than it is. */
function checkCosts({ run, done, stages }: Course, terms: Terms, warn: (text: string) => void): void {
  const { model, active } = run.state;
  const free: string[] = [];
  done.forEach((operations, { step }) => {
    const roles = rolesOf(model, step.view);
    for (const { treatments } of operations) {
      for (const key in treatments) {
        const column = roles.columns.findIndex((other) => other.key === key);
        const isBought =
          typeof treatments[key] === "number" && treatments[key] !== 0 && column >= 0 && !roles.cuts(column);
        if (isBought && !terms.treatmentCosts.has(key) && !free.includes(key)) free.push(key);
      }
    }
  });
  for (const key of free)
    warn(`${key} was applied and has no cost. Give one for each unit, like costs: { ${key}: 1 }, or 0 if it is free.`);

  // A column that only looks like a treatment is still there when the run ends.
  const roles = rolesOf(model, active);
  const { leg } = stages.at(-1)!;
  for (const key of roles.declared || leg.step.action !== "grow" ? [] : terms.treatments) {
    const column = roles.columns.findIndex((other) => other.key === key);
    if (column >= 0 && plotCell(withChanges(pieceOfStage(stages.at(-1)!)!, []), column)) throw notATreatment(key);
  }
}

function resultColumns({ age, horizon }: Terms, product: Column): Column[] {
  const area = areaOf(product.unit ?? "");
  const [unit, yearly] = area ? [[`(per ${area})`], [`(per ${area}/yr)`]] : [[], ["(per yr)"]];
  const money = (key: string, ...lines: string[]): ResultColumn => ({ ...resultColumn(key, lines, 2), grouped: true });
  const ageUnit = age.unit ? [`(${age.unit})`] : [];
  return [
    horizon
      ? resultColumn("year", age.lines, age.decimals)
      : resultColumn("age", ["Rotation", "Age", ...ageUnit], age.decimals),
    horizon
      ? money("standingValue", "Standing", "Value", ...unit)
      : money("harvestRevenue", "Harvest", "Revenue", ...unit),
    horizon ? money("cutRevenue", "Cut", "Revenue", ...unit) : money("thinningRevenue", "Thinning", "Revenue", ...unit),
    money("npv", "NPV", ...unit),
    ...(horizon ? [] : [money("lev", "LEV", ...unit)]),
    money("eai", "EAI", ...yearly),
    resultColumn("best", [horizon ? "Horizon" : "Best"]),
  ];
}

export function appraise(scenarios: readonly Scenario[], given: unknown): Appraised {
  const options = checkOptions(given, ECONOMICS_OPTIONS, EXAMPLE);
  const missing = ["prices", "rate"].find((name) => !(name in options));
  if (missing) throw new GystError(`economics needs the option ${missing}. Write it like ${EXAMPLE}.`);
  const states = scenarios.map(({ state }) => state);
  const allTerms = new Map(states.map((state) => [state, termsOf(state, options)]));
  const terms = allTerms.get(states[0])!;
  const { age, rate, horizon } = terms;
  if ([...allTerms.values()].some((other) => other.horizon !== horizon)) {
    throw new GystError(
      "economics cannot rank a rotation against a series of cuts in a stand with no age. Value them separately.",
    );
  }
  requireLikeUnits(share(states, (state) => allTerms.get(state)!.age));
  const products = Object.keys(options.prices!);
  const [product] = products.map((_, i) =>
    requireLikeUnits(share(states, (state) => state.model.views.stand![allTerms.get(state)!.prices[i][0]])),
  );

  const study = studyOf(scenarios);
  const { series } = study;
  const cautions = new Cautions(study).checkEnds();
  const rotations = new Rotations();
  const origins = new Set<number>();
  const readingOf = (state: SessionState): Terms => allTerms.get(state)!;
  const sides = (state: SessionState): boolean =>
    [...readingOf(state).thinningPrices.keys()].some((at) => !readingOf(state).removals.has(at));
  eachCourse(
    series.map(({ run }) => run),
    { readingOf, sides, doing: "Valuing runs" },
    (course, i) => {
      const own = readingOf(course.run.state);
      cautions.checkWhole(course, i, "economics");
      checkCosts(course, own, (text) => cautions.add(i, text));
      // An even-aged stand is valued at planting, and any other when its run starts.
      const origin = horizon ? originOf(course, own, (text) => cautions.add(i, text)) : 0;
      origins.add(origin);
      rotations.addRun(course, own, origin);
    },
  );
  if (rotations.length === 0) {
    throw new GystError(
      `economics found no row with an age above 0 and a value for ${products.join(" or ")}. Give the stands their age, and initialize or grow them first.`,
    );
  }

  // Annual income ranks rotations as land value does, and needs no discounting. Over a horizon there is no age to choose.
  const ranked = horizon ? FIELDS.npv : FIELDS.eai;
  const better = (a: number, b: number): number => (rotations.get(b, ranked) > rotations.get(a, ranked) ? b : a);
  const bests = Int32Array.from(series, (_, i) => {
    const [start, end] = rotations.rowsOf(i);
    let best = horizon && end > start ? end - 1 : start;
    for (let row = best + 1, most = end > start ? rotations.get(best, ranked) : 0; row < end; row++) {
      if (rotations.get(row, ranked) > most) most = rotations.get((best = row), ranked);
    }
    if (end === start) cautions.add(i, "there is no age with a yield to value.");
    else if (horizon || end - start === 1) return best;
    else if (best === end - 1) cautions.add(i, "the best age is the last one grown, so a later one may be better.");
    else if (best === start)
      cautions.add(i, "the best age is the first one with a yield, so an earlier one may be better.");
    return end > start ? best : -1;
  });
  const best = Uint32Array.from(bests.filter((row) => row >= 0));
  const top = best.reduce(better);
  const runOf = (row: number): number => rotations.get(row, FIELDS.run);
  const warnings = [...new Set([...allTerms.values()].flatMap((own) => own.warnings)), ...cautions.warnings()];
  if (horizon && best.some((row) => rotations.get(row, FIELDS.age) !== rotations.get(top, FIELDS.age))) {
    warnings.push(
      "The runs end in different years, so their values are not over the same horizon. Grow them all to one year.",
    );
  }
  const starts = [...origins].sort((a, b) => a - b);
  if (starts.length > 1) {
    warnings.push(
      `The runs start in different years, from ${starts[0]} to ${starts.at(-1)}, and each is discounted to its own. Compare only those that start together.`,
    );
  }

  const columns = resultColumns(terms, firstOf(product));
  const cell = (row: number, column: number): Cell | boolean => {
    const { key } = columns[column];
    if (key === "best") return bests[runOf(row)] === row;
    if (key === "lev") return landValue(rotations.get(row, FIELDS.eai), rate);
    return rotations.get(row, key === "eai" ? FIELDS.eai : FIELDS.age + column);
  };
  const table = factorTable(study, { columns, length: rotations.length, cell }, (row) => series[runOf(row)]);

  const [measure, name] = horizon
    ? ["npv", "Net present value"]
    : rate === 0
      ? ["eai", "Equivalent annual income"]
      : ["lev", "Land expectation value"];
  const measured = columns.findIndex(({ key }) => key === measure);
  const percent = `${roundDecimal(rate * 100, 4)}%`;
  const when = (row: number): string =>
    `${horizon ? "to year" : "cut at age"} ${rotations.get(row, FIELDS.age)}${terms.agesInYear === 1 ? "" : ` ${age.unit ?? "months"}`}`;
  const winner = [nameOf(series[runOf(top)], varying(series, study.factors)), when(top)].filter(Boolean).join(", ");
  const values = Float64Array.from(bests, (row) => (row < 0 ? NaN : roundDecimal(cell(row, measured) as number, 2)));
  const contests = contestsOf(study, (run) => values[run]);
  const area = areaOf(firstOf(product).unit ?? "");
  const answer = (): string[] =>
    economicsAnswer({
      contests,
      measure: name.toLowerCase(),
      terms: `${area ? `per ${area === "ac" ? "acre" : "hectare"} ` : ""}at ${percent}`,
      valueOf: (run) => values[run],
      whenOf(run) {
        const isLast = !horizon && bests[run] === rotations.rowsOf(run)[1] - 1;
        return `${horizon ? "grown " : ""}${when(bests[run])}${isLast ? " or later" : ""}`;
      },
    });
  const several = series.length > 1;
  const shownAt = horizon
    ? "its last year, with the stand that is left; .rows has every year"
    : "its best age; .rows has every age";
  const basis = modelsOf(study) + (horizon && starts.length === 1 ? `. Discounted to year ${starts[0]}` : "");
  const section = {
    heading: `Highest ${name.toLowerCase()} at ${percent}: ${winner}`,
    note: several ? `${basis}. Each run is shown at ${shownAt}.` : basis,
    rows: several ? best : range(0, rotations.length),
    naming: table.naming,
    columns: [...table.naming, ...range(table.firstResult, columns.length - Number(several || horizon))],
    strong: contests.map((contest) => bests[contest.winner]),
  };
  const curveOf = (run: number): CurvePoint[] => {
    const [start, end] = rotations.rowsOf(run);
    return range(start, end - start).map((row) => ({
      x: rotations.get(row, FIELDS.age),
      ys: [roundDecimal(cell(row, measured) as number, 2)],
      best: row === bests[run],
    }));
  };
  const figure = (): Figure =>
    curvesFigure({
      ...chartOptions(options),
      title: options.title ?? `${name} at ${percent}`,
      study,
      x: columns[0].label,
      ys: [columns[measured].label],
      best: horizon ? "the horizon" : "the best rotation",
      curvesOf: (some) => some.map((one) => curveOf(series.indexOf(one))),
    });
  return { table, best, sections: [section], warnings, answer, figure };
}
