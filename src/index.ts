// The public interface. Every value exported here is also a global in a notebook's cells.
export { models, open, session } from "./api/catalogue.js";
export { defineModel } from "./api/define-model.js";
export { compare, economics } from "./api/scenarios.js";
export { GystError, ModelError } from "./engine/errors.js";

export type { CompareOptions } from "./analysis/compare.js";
export type { ChartOptions, PlotOptions } from "./analysis/plot.js";
export type { EconomicsOptions } from "./analysis/terms.js";
export type { Chart } from "./api/chart.js";
export type { DefinedModel, ModelDefinition, ModelFunction, ModelRow } from "./api/define-model.js";
export type { Appraisal, Result, ResultRow, Scenarios } from "./api/scenarios.js";
export type { Session } from "./api/session.js";
export type { Provenance } from "./engine/provenance.js";
export type { RowChoice, RowTest } from "./engine/select.js";
export type {
  ActionOptions,
  CatalogueEntry,
  Cell,
  Column,
  EntryPoint,
  Format,
  GrowOptions,
  Row,
  ViewName,
} from "./engine/types.js";
export type { EnterOptions, ReadOptions } from "./io/table/options.js";
