/** A method under this symbol returns the MIME bundle that shows a value in a notebook. Deno uses the same one. */
export const DISPLAY: unique symbol = Symbol.for("Jupyter.display");

/** A method under this symbol returns what `console.log` prints. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");
