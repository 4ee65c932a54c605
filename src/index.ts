// The public interface. Every value exported here is also a global in a notebook's cells.
export { models, open, session } from "./api/catalogue.js";
export { defineModel } from "./api/define-model.js";
export { compare, economics } from "./api/scenarios.js";
export { GystError, ModelError } from "./engine/errors.js";

export type { CompareOptions } from "./analysis/compare/compare.js";
export type { PlotOptions } from "./analysis/plot/plot.js";
export type { EconomicsOptions } from "./analysis/economics/terms.js";
export type { Chart } from "./api/chart.js";
export type { DefinedModel, ModelDefinition, ModelFunction, ModelRow } from "./api/define-model.js";
export type { Appraisal, Scenarios } from "./api/scenarios.js";
export type { Result, ResultRow } from "./api/result.js";
export type { Session } from "./api/session.js";
export type { Provenance } from "./engine/session/provenance.js";
export type { RowChoice, RowTest } from "./engine/session/selection.js";
export type { CatalogueEntry, Cell, Column, EntryPoint, Format, Role, Row, ViewName } from "./shared/types.js";
export type { EnterOptions, ReadOptions } from "./io/table/options.js";
export type { ChartOptions } from "./analysis/charts/options.js";
export type { ActionOptions, GrowOptions, Regimes, Treatment } from "./shared/action-options.js";
export type { Match } from "./engine/session/matching.js";
export type { SummarizeOptions } from "./analysis/summarize/summarize.js";
