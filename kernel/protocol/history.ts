// The cells that this process has run, for `history_request`. Nothing is kept between launches.
import type { Json } from "./wire.js";

const SESSION = 1;
const MAX_ENTRIES = 1000;
const MAX_CHARACTERS = 2_000_000;

interface Entry {
  line: number;
  input: string;
  output: string | null;
}

const sizeOf = ({ input, output }: Entry): number => input.length + (output?.length ?? 0);

/** `*` is any text and `?` any character. */
function globToRegExp(glob: string): RegExp {
  const pattern = glob.replace(/\*+|[?.+^${}()|[\]\\]/g, (sign) =>
    sign[0] === "*" ? ".*" : sign === "?" ? "." : `\\${sign}`,
  );
  return new RegExp(`^${pattern}$`, "su");
}

export class InputHistory {
  readonly #entries: Entry[] = [];
  #characters = 0;

  add(entry: Entry): void {
    this.#entries.push(entry);
    this.#characters += sizeOf(entry);
    while (this.#entries.length > MAX_ENTRIES || (this.#characters > MAX_CHARACTERS && this.#entries.length > 1)) {
      this.#characters -= sizeOf(this.#entries.shift()!);
    }
  }

  answer(request: Json): unknown[] {
    const last = typeof request.n === "number" ? request.n : Infinity;
    const found = this.#find(request);
    return found
      .slice(Math.max(0, found.length - last))
      .map(({ line, input, output }) => [SESSION, line, request.output ? [input, output] : input]);
  }

  #find({ hist_access_type: access, session, start, stop, pattern, unique }: Json): Entry[] {
    if (access === "range") {
      // Session 0 is the current one.
      if (session && session !== SESSION) return [];
      return this.#entries.filter(({ line }) => line >= Number(start ?? 0) && line < Number(stop ?? Infinity));
    }
    if (access !== "search") return this.#entries;
    const glob = globToRegExp(String(pattern ?? "*"));
    const found = this.#entries.filter(({ input }) => glob.test(input));
    const latest = new Map(found.map((entry) => [entry.input, entry]));
    return unique ? found.filter((entry) => latest.get(entry.input) === entry) : found;
  }
}
