import { catalogueBundle, catalogueText } from "../display/catalogue.js";
import { GystError } from "../engine/errors.js";
import { listModels, loadModel } from "../engine/model/load.js";
import type { Model } from "../engine/model/model.js";
import { PARAMETER_VALUES, withParameters } from "../engine/model/parameters.js";
import { checkOptions } from "../engine/options.js";
import { newState } from "../engine/session/state.js";
import { openSession } from "../io/gst/session.js";
import { PATH, type Description, type Options } from "../shared/description.js";
import { quote } from "../shared/text.js";
import type { CatalogueEntry } from "../shared/types.js";
import { definedModelOf, type DefinedModel } from "./define-model.js";
import { sessionOf, type Session } from "./session.js";
import { DISPLAY, INSPECT } from "./show.js";

/** The model behind a catalogue name, a path, or a result of `defineModel`; by default, the one in `moddflt.txt`. */
export function resolveModel(model: unknown): Model {
  if (model === undefined || typeof model === "string") return loadModel(model);
  const defined = definedModelOf(model);
  if (defined) return defined;
  throw new GystError(`${quote(model)} is not a model. Give a name like "loblolly", a path, or what defineModel gave.`);
}

export interface SessionOptions {
  parameters?: Readonly<Record<string, number>>;
}

const SESSION_OPTIONS: Options<SessionOptions> = {
  parameters: {
    about: "Values for the model's parameters, in place of their defaults: { a0: 2.1 }.",
    ...PARAMETER_VALUES,
  },
};

export const SESSION: Description = {
  parameters: "(model?, options?)",
  about:
    "An empty session on a model: a name from models(), the path of a library, or what defineModel gave. A session " +
    "never changes. Each action gives a new one, so any session can be branched.",
  example: `const planted = session("loblolly").enter(\`
  Stand | Site index | Age | Trees
  Ridge | 55         | 10  | 600
  Creek | 75         | 10  | 600
\`).initialize()`,
  takes: [{ text: "model" }, { options: SESSION_OPTIONS }],
  gives: "session",
};

/** An empty session on a model: a name from `models()`, the path of a library, or what `defineModel` gave. */
export function session(model?: string | DefinedModel, options?: SessionOptions): Session {
  // In `names.map(session)` the second argument is an index.
  const given = typeof options === "number" ? {} : options;
  const { parameters } = checkOptions(given, SESSION_OPTIONS, 'session("eucalyptus", { parameters: { a0: 2.1 } })');
  return sessionOf(newState(withParameters(resolveModel(model), parameters)));
}

const OPEN_OPTIONS: Options = {
  model: { about: "The model to use, if not the one that the file names.", text: "model" },
};

export const OPEN: Description = {
  parameters: "(path, options?)",
  about: "The session that save() wrote to a .gst file.",
  example: 'planted.save("planted.gst")\nconst reopened = open("planted.gst")',
  takes: [PATH, { options: OPEN_OPTIONS }],
  gives: "session",
};

/** The session that `save` put in a `.gst` file. Its model comes from the catalogue, unless `model` gives it. */
export function open(path: string, options?: { model?: string | DefinedModel }): Session {
  const { model } = checkOptions(options, OPEN_OPTIONS, 'open("estate.gst", { model: "loblolly" })');
  return sessionOf(openSession(path, model === undefined ? undefined : resolveModel(model)));
}

export const MODELS: Description = {
  parameters: "()",
  about: "The models on offer, with what each can do.",
  example: "models()",
};

/** The model library. In a notebook it shows as a table. */
export function models(): CatalogueEntry[] {
  const list = listModels();
  return Object.defineProperties(list, {
    [DISPLAY]: { value: () => catalogueBundle(list) },
    [INSPECT]: { value: () => catalogueText(list) },
  });
}
