export { enterTable, literalColumns } from "./enter.js";
export type { EnterOptions, ReadOptions } from "./table/options.js";
export { readPaste } from "./paste.js";
