// The members that a validation, a fit and a set of bands have beyond those of any result.
import { MEASURED_EXAMPLE } from "../../analysis/validate/validate.js";
import { PATH, type Description } from "../../shared/description.js";
import { WRITE_OPTIONS } from "./validation.js";

const VALIDATED = `${MEASURED_EXAMPLE}\nvalidate("eucalyptus", measured)`;
const FITTED = `${MEASURED_EXAMPLE}\nfit("eucalyptus", measured, { parameters: ["a0"] })`;

export const BANDS_MEMBERS: Record<string, Description> = {
  verdict: { about: "What was found, in plain words.", example: `${VALIDATED}.verdict` },
};

export const VALIDATION_MEMBERS: Record<string, Description> = {
  ...BANDS_MEMBERS,
  groups: {
    about: "The statistics by length of projection, and by each column that by names.",
    example: `${VALIDATED}.groups`,
  },
  pairs: {
    about: "Each pair of visits, with its starting, observed and projected values.",
    example: `${VALIDATED}.pairs`,
  },
  trees: { about: "The same as pairs, for each surviving tree of a list of trees.", example: `${VALIDATED}.trees` },
  skipped: { about: "The pairs that were left out, each with its cause.", example: `${VALIDATED}.skipped` },
  write: {
    parameters: "(path, options?)",
    about: "Writes one of the tables to a CSV, TSV or Excel file.",
    example: `${VALIDATED}.write("pairs.csv", { table: "pairs" })`,
    takes: [PATH, { options: WRITE_OPTIONS }],
  },
};

export const FIT_MEMBERS: Record<string, Description> = {
  ...BANDS_MEMBERS,
  converged: { about: "If false, there are no estimates, and verdict says why.", example: `${FITTED}.converged` },
  model: { about: "The model with the estimates. Pass it to session().", example: `${FITTED}.model` },
  statistics: {
    about: "Each column's RMSE at the start, as fitted, and cross-validated by plot.",
    example: `${FITTED}.statistics`,
  },
};
