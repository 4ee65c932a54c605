// What has help in a notebook: the public interface, and the functions that only a notebook has.
import {
  BEST,
  CHART_MEMBERS,
  FUNCTIONS,
  RESULT_MEMBERS,
  SESSION_PROPERTIES,
  VERBS,
} from "../../src/api/descriptions.js";
import { BANDS_MEMBERS, FIT_MEMBERS, VALIDATION_MEMBERS } from "../../src/api/evidence/descriptions.js";
import { YES_OR_NO, type Description, type Options } from "../../src/shared/description.js";

/** What has topics: the notebook's scope, or a kind of value. */
export type Owner = "global" | "session" | (typeof RESULT_KINDS)[number];

/** The kinds of value that show themselves, each named as its class is. */
export const RESULT_KINDS = ["result", "appraisal", "validation", "fit", "bands", "chart"] as const;

/** The functions whose result has members of its own. */
export const OWN_RESULTS = new Map<Description, Owner>([
  [FUNCTIONS.validate, "validation"],
  [FUNCTIONS.fit, "fit"],
  [FUNCTIONS.bands, "bands"],
]);

const DISPLAY_OPTIONS: Options = {
  raw: { about: "The value is an object by MIME type.", ...YES_OR_NO },
  display_id: { about: "A name for the output, so that it can be updated." },
  update: { about: "Replace the output of that name.", ...YES_OR_NO },
};

const NOTEBOOK: Record<string, Description> = {
  display: {
    parameters: "(value, options?)",
    about: "Shows a value now. A cell shows its last value by itself.",
    example: "for (const age of [15, 25]) display(planted.grow({ to: { age }, intermediate: false }))",
    takes: [{}, { options: DISPLAY_OPTIONS }],
  },
  clearOutput: {
    parameters: "(options?)",
    about: "Clears what the cell has shown so far.",
    example: 'console.log("Working...")\nclearOutput()',
    takes: [{ options: { wait: { about: "Clear only when the next output comes.", ...YES_OR_NO } } }],
  },
  prompt: {
    parameters: "(question, options?)",
    about: "Asks for a line of text. A notebook that uses it cannot run unattended.",
    example: 'const age = Number(prompt("Rotation age? "))',
    takes: [{}, { options: { password: { about: "Hide what is typed.", ...YES_OR_NO } } }],
  },
};

export const TOPICS: Record<Owner, ReadonlyMap<string, Description>> = {
  global: new Map(Object.entries({ ...FUNCTIONS, ...NOTEBOOK })),
  session: new Map(Object.entries({ ...VERBS, ...SESSION_PROPERTIES })),
  result: new Map(Object.entries(RESULT_MEMBERS)),
  appraisal: new Map(Object.entries({ ...RESULT_MEMBERS, best: BEST })),
  validation: new Map(Object.entries({ ...RESULT_MEMBERS, ...VALIDATION_MEMBERS })),
  fit: new Map(Object.entries({ ...RESULT_MEMBERS, ...FIT_MEMBERS })),
  bands: new Map(Object.entries({ ...RESULT_MEMBERS, ...BANDS_MEMBERS })),
  chart: new Map(Object.entries(CHART_MEMBERS)),
};
