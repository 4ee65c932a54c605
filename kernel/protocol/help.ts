// Tab and Shift+Tab. The protocol counts code points, and JavaScript counts UTF-16 units.
import type { MainThread } from "./main-thread.js";
import type { Json } from "./wire.js";

function codeAndCursor({ code, cursor_pos }: Json): [code: string, cursor: number] {
  const text = typeof code === "string" ? code : "";
  return [text, typeof cursor_pos === "number" ? [...text].slice(0, cursor_pos).join("").length : text.length];
}

export async function complete(main: MainThread, content: Json): Promise<Json> {
  const [code, cursor] = codeAndCursor(content);
  const found = await main.call("complete", code, cursor);
  const [start, end] = [found.start, found.end].map((offset) => [...code.slice(0, offset)].length);
  return {
    matches: found.matches.map(({ text }) => text),
    cursor_start: start,
    cursor_end: end,
    metadata: { _jupyter_types_experimental: found.matches.map((match) => ({ start, end, ...match })) },
  };
}

export async function inspect(main: MainThread, content: Json): Promise<Json> {
  const text = await main.call("inspect", ...codeAndCursor(content));
  return { found: text !== undefined, data: { "text/plain": text }, metadata: {} };
}
