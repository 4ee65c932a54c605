import { catalogueBundle, catalogueText } from "../display/catalogue.js";
import { GystError } from "../engine/errors.js";
import { hooks } from "../engine/hooks.js";
import { parseDsc } from "../engine/model/dsc.js";
import { parseErr } from "../engine/model/err.js";
import { applyNotes, type ColumnNotes } from "../engine/model/json-file.js";
import { loadLibrary, modelOf, sha256 } from "../engine/model/load.js";
import type { EntryFunction, Model, ModelDescription, Work } from "../engine/model/model.js";
import type { ParameterNotes } from "../engine/model/parameters.js";
import { checkOptions, checkValue } from "../engine/options.js";
import { YES_OR_NO, type Description, type Option, type Options, type Shape } from "../shared/description.js";
import { ENTRIES, VIEW_TITLES, type EntryPoint, type ViewName } from "../shared/types.js";
import { compileCached } from "./compile-cache.js";
import { DISPLAY, INSPECT } from "./show.js";

/** A row by column key. Which cells are numbers is up to the `.dsc` text, so the type cannot say. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type ModelRow = Record<string, any>;

/** Returns the output, or a code from the `err` text. Returning nothing keeps changes made to the input. */
export type ModelFunction<Input> = (input: Input, work: Work) => ModelRow | ModelRow[] | number | void;

export type ModelDefinition = {
  dsc: string;
  name?: string;
  description?: string;
  citation?: string;
  version?: string;
  err?: string;
  c?: string;
  fortran?: string;
  columns?: Partial<Record<ViewName, Record<string, ColumnNotes>>>;
  parameters?: Record<string, ParameterNotes>;
  by?: string;
  independentRows?: boolean;
} & { [E in EntryPoint]?: ModelFunction<E extends `stand_${string}` ? ModelRow : ModelRow[]> };

/** A model that was written in a cell, or fitted. Pass it to `session()`. */
export interface DefinedModel {
  readonly name: string;
  readonly description: string;
  readonly entryPoints: EntryPoint[];
}

const SOURCE: Shape = { accepts: [(value) => typeof value === "string", "text"] };
const FUNCTION: Shape = { accepts: [(value) => typeof value === "function", "a function"] };

const FIELDS: Options<ModelDefinition> = {
  dsc: { about: "The columns of each view, as the text of a .dsc file.", ...SOURCE },
  name: {
    about: "The model's name.",
    accepts: [
      (name) => typeof name === "string" && /^[\p{L}\p{N}_][\p{L}\p{N}_ -]{0,63}$/u.test(name),
      "up to 64 letters, digits, spaces, _ and -",
    ],
  },
  description: { about: "What the model is for.", ...SOURCE },
  citation: { about: "Where its equations come from." },
  version: { about: "The model's version." },
  err: { about: "The message for each return code, as the text of an .err file.", ...SOURCE },
  c: { about: 'C source, instead of functions. It may include "gyst.h".', ...SOURCE },
  fortran: { about: "Fortran source, instead of functions. It may use the module gyst.", ...SOURCE },
  columns: { about: "Roles, help, ranges, choices and other names for columns, by view." },
  parameters: { about: "Numbers to set or fit, with their defaults: { rate: 0.03 }. Functions get work.parameters." },
  by: { about: "The column that splits a file's rows into blocks." },
  independentRows: { about: "The model keeps nothing between calls, so rows may run side by side.", ...YES_OR_NO },
  ...(Object.fromEntries(
    ENTRIES.map(({ name, from, to }) => [name, { about: `A function from ${from} rows to ${to} rows.`, ...FUNCTION }]),
  ) as Record<EntryPoint, Option>),
};

export const DEFINE_MODEL: Description = {
  parameters: "(definition)",
  about: "A model written in a cell, as functions or as C or Fortran source. Pass it to session().",
  example: `const toy = defineModel({
  dsc: "[stand]\\nAge, int, , p\\nHeight, float, 1, p",
  stand_grow: (row) => ({ age: row.age + 1, height: row.height + 2.5 }),
})
session(toy).enter([{ age: 5, height: 12 }]).grow({ for: 3 })`,
  takes: [{ options: FIELDS }],
};

const EXAMPLE = "defineModel({ dsc: `[stand]\\nAge, int, , p`, stand_grow: (row) => ({ age: row.age + 1 }) })";

const defined = new WeakMap<object, Model>();

export function definedModelOf(value: unknown): Model | undefined {
  return defined.get(value as object);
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
  definition = checkOptions(definition, FIELDS, EXAMPLE) as ModelDefinition;
  checkValue("dsc", definition.dsc, SOURCE);
  const { name = "model", description = "", dsc, err = "" } = definition;
  return asDefined(
    build(definition, {
      name,
      description,
      errors: parseErr(err, "The err text"),
      ...applyNotes(parseDsc(dsc, "The dsc text"), definition, "defineModel"),
    }),
  );
}

/** A model as a value that `session()` takes. */
export function asDefined(model: Model): DefinedModel {
  const { name, description } = model;
  const listed = { name, description, entryPoints: [...model.entryPoints] };
  const result = Object.defineProperties(listed, {
    [DISPLAY]: { value: () => catalogueBundle([listed]) },
    [INSPECT]: { value: () => catalogueText([listed]) },
  });
  defined.set(result, model);
  return Object.freeze(result);
}
