import { catalogueBundle, catalogueText } from "../display/index.js";
import { GystError } from "../engine/errors.js";
import { hooks } from "../engine/hooks.js";
import { parseDsc } from "../engine/model/dsc.js";
import { parseErr } from "../engine/model/err.js";
import { loadLibrary, modelOf, sha256 } from "../engine/model/load.js";
import type { EntryFunction, Model, ModelDescription } from "../engine/model/model.js";
import { applyNotes } from "../engine/model/notes.js";
import { badOption, knownOptions } from "../engine/options.js";
import { ENTRIES, VIEW_TITLES, type Column, type EntryPoint, type ViewName } from "../engine/types.js";
import { compileCached } from "./compile-cache.js";
import { DISPLAY, INSPECT } from "./show.js";

/** A row by column key. Which cells are numbers is up to the `.dsc` text, so the type cannot say. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type ModelRow = Record<string, any>;

/** Returns the output, or a code from the `err` text. Returning nothing keeps changes made to the input. */
export type ModelFunction<Input> = (input: Input, work: { text: string }) => ModelRow | ModelRow[] | number | void;

type ColumnNotes = Pick<
  Column,
  "help" | "unit" | "min" | "max" | "choices" | "aliases" | "input" | "state" | "removal"
>;

export type ModelDefinition = {
  /** Letters, digits, `_` and `-`. Default "model". */
  name?: string;
  description?: string;
  citation?: string;
  version?: string;
  /** The text of a `.dsc` file. */
  dsc: string;
  /** The text of an `.err` file. */
  err?: string;
  /** C source. It may include "gyst.h". */
  c?: string;
  /** Fortran source, in free or fixed form. It may use the module gyst. */
  fortran?: string;
  /** These three are as in a model's JSON file. */
  columns?: Partial<Record<ViewName, Record<string, ColumnNotes>>>;
  by?: string;
  independentRows?: boolean;
} & { [E in EntryPoint]?: ModelFunction<E extends `stand_${string}` ? ModelRow : ModelRow[]> };

/** A model written in a cell. Pass it to `session()`. */
export interface DefinedModel {
  readonly name: string;
  readonly description: string;
  readonly entryPoints: EntryPoint[];
}

const TEXTS = ["name", "description", "dsc", "err", "c", "fortran"] as const;
const FIELDS = [
  ...TEXTS,
  "citation",
  "version",
  "columns",
  "by",
  "independentRows",
  ...ENTRIES.map(({ name }) => name),
];
const EXAMPLE = "defineModel({ dsc: `[stand]\\nAge, int, , p`, stand_grow: (row) => ({ age: row.age + 1 }) })";

const defined = new WeakMap<object, Model>();

export function definedModelOf(value: unknown): Model | undefined {
  return defined.get(value as object);
}

function checkDefinition(given: unknown): ModelDefinition {
  const fields = knownOptions(given, FIELDS, EXAMPLE);
  for (const name of TEXTS) {
    const required = name === "dsc";
    if (typeof fields[name] !== "string" && (required || name in fields)) throw badOption(name, fields[name], "text");
  }
  for (const { name } of ENTRIES) {
    if (name in fields && typeof fields[name] !== "function") throw badOption(name, fields[name], "a function");
  }
  if ("name" in fields && !/^[\p{L}\p{N}_][\p{L}\p{N}_ -]{0,63}$/u.test(fields.name as string)) {
    throw badOption("name", fields.name, "up to 64 letters, digits, spaces, _ and -");
  }
  return fields as ModelDefinition;
}

function build(definition: ModelDefinition, described: ModelDescription): Model {
  const { c, fortran } = definition;
  const dsc = sha256(definition.dsc);
  const written = ENTRIES.map(({ name }) => name).filter((name) => definition[name]);
  const compiled = c !== undefined || fortran !== undefined;
  if (compiled === written.length > 0) {
    const found = compiled ? "was given both source text and functions" : "was given no equations";
    throw new GystError(`defineModel ${found}. Give either c or fortran, or functions such as stand_grow.`);
  }

  let found: readonly EntryPoint[] = written;
  let model: Model;
  if (compiled) {
    const { library, warnings } = compileCached(described.name, { c, fortran });
    if (warnings) hooks.print("stderr", warnings);
    const { code, hash, exported } = loadLibrary(library);
    model = modelOf(described, code, (found = exported), { library: hash, dsc });
  } else {
    const functions = Object.fromEntries(written.map((name) => [name, definition[name] as EntryFunction]));
    const library = sha256(written.map((name) => `${name}\n${String(definition[name])}`).join("\n"));
    model = modelOf(described, { kind: "functions", functions }, written, { library, dsc });
  }

  if (found.length === 0) {
    throw new GystError("The source has no entry point. Name a function stand_ini or stand_grow, for example.");
  }
  for (const { name, from, to } of ENTRIES.filter((entry) => found.includes(entry.name))) {
    const lacking = [from, to].find((view) => !described.views[view]);
    if (lacking) {
      throw new GystError(
        `${name} needs the ${VIEW_TITLES[lacking]} view. Add a [${lacking}] section to the dsc text.`,
      );
    }
  }
  return model;
}

/** A model from a `.dsc` text and either C or Fortran source or TypeScript functions, to be passed to `session()`. */
export function defineModel(definition: ModelDefinition): DefinedModel {
  definition = checkDefinition(definition);
  const { name = "model", description = "", dsc, err = "" } = definition;
  const model = build(definition, {
    name,
    description,
    errors: parseErr(err, "The err text"),
    ...applyNotes(parseDsc(dsc, "The dsc text"), definition, "defineModel"),
  });
  const listed = { name, description, entryPoints: [...model.entryPoints] };
  const result = Object.defineProperties(listed, {
    [DISPLAY]: { value: () => catalogueBundle([listed]) },
    [INSPECT]: { value: () => catalogueText([listed]) },
  });
  defined.set(result, model);
  return Object.freeze(result);
}
