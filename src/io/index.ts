export { enterTable, literalColumns } from "./enter.js";
export { openSession, saveSession } from "./gst/session.js";
export { readPaste } from "./paste.js";
export { readTable } from "./read.js";
export { writeTable, writeView } from "./write/table.js";
export { writeWhole } from "./output.js";
