// The drawn inputs and parameters. Every run gets the same draws, so that a difference between runs is not blurred.
import { GystError } from "../../engine/errors.js";
import type { Model } from "../../engine/model/model.js";
import { allows, parameterNamed } from "../../engine/model/parameters.js";
import { checkOptions } from "../../engine/options.js";
import { namedColumn } from "../../engine/session/cells.js";
import { StandList } from "../../engine/session/stand-list.js";
import { columnsOf, viewPhrase, type SessionState } from "../../engine/session/state.js";
import type { LineBuffer } from "../../engine/store/lines.js";
import { roundDecimal } from "../../shared/decimal.js";
import { withoutUnit } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import { isRecord } from "../../shared/values.js";
import { cholesky, dot, type Square } from "../statistics/matrix.js";
import { Random } from "../statistics/random.js";
import { SPREAD_OPTIONS, type Spread } from "./options.js";

/** Each source has a stream of its own, so that adding one leaves the draws of the others as they were. */
export function streamOf(seed: number, source: string): Random {
  return new Random([...source].reduce((mixed, letter) => Math.imul(mixed ^ letter.charCodeAt(0), 0x01000193), seed));
}

/** For each of several variables, its draws from a normal distribution with means of 0 and this covariance. */
export function jointNormals(random: Random, covariance: Square, draws: number): Float64Array[] {
  const lower = cholesky(covariance);
  const values = lower.map(() => new Float64Array(draws));
  for (let draw = 0; draw < draws; draw++) {
    const normals = lower.map(() => random.normal());
    lower.forEach((row, i) => (values[i][draw] = dot(row, normals)));
  }
  return values;
}

export interface Input {
  readonly column: number;
  /** "site index (SD 1.5)". */
  readonly text: string;
  /** Whether a draw replaces the cell, so that it may be blank. */
  readonly replaces: boolean;
  valueOf(cell: number, draw: number): number;
}

export function inputsOf(
  state: SessionState,
  given: Readonly<Record<string, Spread>>,
  draws: number,
  seed: number,
): Input[] {
  const roles = rolesOf(state.model, state.active);
  return Object.entries(given).map(([name, spread]): Input => {
    const { index: column, factor } = namedColumn(columnsOf(state), name, viewPhrase(state));
    const { key, label, type } = roles.columns[column];
    if (type === "char" || ["age", "year", "step"].includes(roles.of(column)!)) {
      const reason = type === "char" ? "it holds text" : "bands are drawn along the same ages in every draw";
      throw new GystError(`"${label}" cannot be drawn, because ${reason}. Try its values with vary instead.`);
    }
    const { sd, logSd, min, max } = isRecord(spread)
      ? checkOptions(spread, SPREAD_OPTIONS, `inputs.${name}()`)
      : ({} as Spread);
    const kinds = [sd, logSd, min ?? max].filter((value) => value !== undefined);
    if (kinds.length !== 1 || ((min ?? max) !== undefined && !(min! <= max!))) {
      throw new GystError(`Give the input ${name} one spread: { sd: 1.5 }, { logSd: 0.1 }, or { min: 20, max: 30 }.`);
    }
    const random = streamOf(seed, `input ${key}`);
    const numbers = Float64Array.from({ length: draws }, () =>
      min === undefined ? random.normal() : random.uniform(),
    );
    const described = (words: string): string => `${withoutUnit(label)} (${words})`;
    if (sd !== undefined)
      return {
        column,
        text: described(`SD ${sd}`),
        replaces: false,
        valueOf: (cell, draw) => cell + factor * sd * numbers[draw],
      };
    if (logSd !== undefined)
      return {
        column,
        text: described(`log SD ${logSd}`),
        replaces: false,
        valueOf: (cell, draw) => cell * Math.exp(logSd * numbers[draw]),
      };
    if (state.active !== "stand" && !roles.belongsToPlot(column) && roles.of(column)) {
      throw new GystError(`A uniform draw would give every row of a plot the same "${label}". Give sd or logSd.`);
    }
    return {
      column,
      text: described(`${min} to ${max}`),
      replaces: true,
      valueOf: (_, draw) => factor * (min! + (max! - min!) * numbers[draw]),
    };
  });
}

export interface DrawnParameters {
  readonly values: Record<string, Float64Array>;
  /** The draws with a value outside its parameter's range. They count as refused. */
  readonly barred: readonly number[];
}

/** Together, since their estimates are correlated. `source` is the model that a fit gave. */
export function parametersOf(model: Model, { fitted, chosen }: Model, draws: number, seed: number): DrawnParameters {
  const normals = jointNormals(streamOf(seed, "parameters"), fitted!.covariance, draws);
  const barred = new Set<number>();
  const entries = fitted!.parameters.map((name, i) => {
    const parameter = parameterNamed(model, name);
    const values = normals[i].map((change, draw) => {
      if (allows(parameter, chosen![name] + change)) return chosen![name] + change;
      barred.add(draw);
      return chosen![name];
    });
    return [name, values] as const;
  });
  return { values: Object.fromEntries(entries), barred: [...barred] };
}

/** One stand, once for each of some draws. */
export class DrawnStands extends StandList {
  constructor(
    stands: StandList,
    unit: number,
    private readonly inputs: readonly Input[],
    private readonly firstDraw: number,
    draws: number,
    /** Columns to leave blank. */
    private readonly cleared: readonly number[] = [],
  ) {
    super(stands.view, stands.roles, stands.rangesOf(unit), { repeats: draws });
  }

  override copyTo(lines: LineBuffer, first: number, count = 1): Uint32Array {
    const top = lines.length;
    const size = super.copyTo(lines, 0)[0] - top;
    lines.open(size * (count - 1));
    const { cells, width } = lines;
    for (let at = top * width; at < (top + size) * width; at += width)
      for (const column of this.cleared) cells[at + column] = NaN;
    for (let i = 1; i < count; i++) cells.copyWithin((top + i * size) * width, top * width, (top + size) * width);
    for (const { column, valueOf } of this.inputs) {
      const { decimals } = this.roles.columns[column];
      for (let line = 0; line < size * count; line++) {
        const at = (top + line) * width + column;
        const value = valueOf(cells[at], this.firstDraw + first + Math.floor(line / size));
        if (value === value) cells[at] = roundDecimal(value, decimals);
      }
    }
    return Uint32Array.from({ length: count }, (_, i) => top + (i + 1) * size);
  }
}
