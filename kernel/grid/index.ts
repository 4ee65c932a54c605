// The kernel's side of the grids: it shows sessions, and turns what is done in a grid into code.
export { answer } from "./answer.js";
export { startCell } from "./registry.js";
export { showFailure, showResult, takeWarnings } from "./show.js";
