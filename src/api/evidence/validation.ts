import type { Trial } from "../../analysis/measured/trial.js";
import {
  validateModel,
  VALIDATION_TABLES,
  type Validated,
  type ValidateOptions,
} from "../../analysis/validate/validate.js";
import { checkOptions } from "../../engine/options.js";
import type { Options } from "../../shared/description.js";
import type { Cell } from "../../shared/types.js";
import { resolveModel } from "../catalogue.js";
import type { DefinedModel } from "../define-model.js";
import { Result, rowObjects, type ResultRow } from "../result.js";
import { Reported } from "./report.js";

/** A file, or rows: one for each plot and visit, or for each tree and visit. */
export type Measurements = string | readonly Readonly<Record<string, Cell | undefined>>[];

type TableName = (typeof VALIDATION_TABLES)[number];

export const WRITE_OPTIONS: Options<{ table?: TableName }> = {
  table: { about: `The table to write: ${VALIDATION_TABLES.join(", ")}.`, choices: VALIDATION_TABLES, default: "rows" },
};

const trials = new WeakMap<object, Trial>();

export const trialBehind = (value: unknown): Trial | undefined => trials.get(value as object);

/** How wrong a model is on some plots. Its rows are the columns that were scored. */
export class Validation extends Reported {
  readonly #validated: Validated;
  readonly #lists = new Map<TableName, ResultRow[]>();

  /** @internal */
  constructor(validated: Validated) {
    super(validated);
    this.#validated = validated;
    trials.set(this, validated.trial);
  }

  /** The same statistics by length of projection, and by each column that `by` names. */
  get groups(): ResultRow[] {
    return this.#list("groups");
  }

  /** Each pair of visits, with the starting, observed and projected value of each column. */
  get pairs(): ResultRow[] {
    return this.#list("pairs");
  }

  /** The same for each surviving tree, where trees were measured. */
  get trees(): ResultRow[] {
    return this.#list("trees");
  }

  /** The pairs that were left out, each with its cause. */
  get skipped(): ResultRow[] {
    return this.#list("skipped");
  }

  /** Writes `rows`, or another of the tables: `write("pairs.csv", { table: "pairs" })`. */
  override write(path: string, options?: { table?: TableName }): void {
    const { table = "rows" } = checkOptions(options, WRITE_OPTIONS, 'write("pairs.csv", { table: "pairs" })');
    new Result({ ...this.#validated, sections: [], table: this.#validated.tableNamed(table) }).write(path);
  }

  #list(name: TableName): ResultRow[] {
    const rows =
      this.#lists.get(name) ??
      rowObjects(this.#validated.tableNamed(name), undefined, "Use write to put them in a file.");
    this.#lists.set(name, rows);
    return rows.slice();
  }
}

/** Projects each visit of each plot to the next, and scores the result: `validate("loblolly", "plots.csv")`. */
export function validate(model: string | DefinedModel, measured: Measurements, options?: ValidateOptions): Validation {
  return new Validation(validateModel(resolveModel(model), measured, options));
}
