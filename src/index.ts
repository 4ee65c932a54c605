export { GystError, ModelError } from "./engine/errors.js";
export type { ActionOptions, Cell, Column, EntryPoint, Format, GrowOptions, Row, ViewName } from "./engine/types.js";
