// A value as Jupyter's MIME bundle.
import { inspect } from "node:util";
import { GystError } from "../../src/engine/errors.js";
import type { Bundle } from "../calls.js";
import { showResult, withCell } from "../grid/show.js";

const DISPLAY = Symbol.for("Jupyter.display");

type Displayable = { [DISPLAY](): unknown };

export function showsItself(value: unknown): value is Displayable {
  return typeof (value as Partial<Displayable> | null | undefined)?.[DISPLAY] === "function";
}

function textBundle(value: unknown): Bundle {
  return { "text/plain": inspect(value, { depth: 4, breakLength: 100 }) };
}

/** A bundle of the user's making, made fit to store: images in base64, and always some plain text. */
export function checked(bundle: unknown, value: unknown = bundle): Bundle {
  const entries = typeof bundle === "object" && bundle !== null ? Object.entries(bundle) : [];
  if (entries.length === 0 || entries.some(([type]) => !type.includes("/"))) {
    throw new GystError('A display must be an object by MIME type, such as { "text/html": "<b>Hi</b>" }.');
  }
  const stored = entries.map(([type, data]): [string, unknown] => {
    if (data instanceof Uint8Array) return [type, Buffer.from(data).toString("base64")];
    return [type, /[/+]json$/.test(type) ? data : String(data)];
  });
  const hasText = entries.some(([type]) => type === "text/plain");
  return { ...Object.fromEntries(stored), ...(hasText || value === bundle ? {} : textBundle(value)) };
}

/**
 * The outputs that show a value: several for a comparison's table and chart. A promise only if the value's own method
 * gives one, so that most displays keep their place among the prints. `cell` is given for the value of a cell.
 */
export function bundlesOf(value: unknown, cell?: { source: string; name?: string }): Bundle[] | Promise<Bundle[]> {
  const grid = showResult(value, cell);
  if (grid) return [grid];
  if (!showsItself(value)) return [textBundle(value)];
  const shown = value[DISPLAY]();
  const checkAll = (bundles: unknown): Bundle[] =>
    [bundles].flat().map((bundle) => withCell(checked(bundle, value), value, cell));
  return shown instanceof Promise ? shown.then(checkAll) : checkAll(shown);
}

export function toJson(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    // Only now, since a replacer makes every large output slow.
    return JSON.stringify(value, (_, part: unknown) => (typeof part === "bigint" ? String(part) : part));
  }
}
