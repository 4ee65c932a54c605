// A value as Jupyter's MIME bundle.
import { inspect } from "node:util";
import { GystError } from "../../src/engine/errors.js";
import type { Bundle } from "../calls.js";

const DISPLAY = Symbol.for("Jupyter.display");

type Displayable = { [DISPLAY](): Bundle | Promise<Bundle> };

export function showsItself(value: unknown): value is Displayable {
  return typeof (value as Partial<Displayable> | null | undefined)?.[DISPLAY] === "function";
}

export function textBundle(value: unknown): Bundle {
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

/** A promise only if the value's own method gives one, so that most displays keep their place among the prints. */
export function bundleOf(value: unknown): Bundle | Promise<Bundle> {
  if (!showsItself(value)) return textBundle(value);
  const bundle = value[DISPLAY]();
  return bundle instanceof Promise ? bundle.then((late) => checked(late, value)) : checked(bundle, value);
}

export function toJson(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    // Only now, since a replacer makes every large output slow.
    return JSON.stringify(value, (_, part: unknown) => (typeof part === "bigint" ? String(part) : part));
  }
}
