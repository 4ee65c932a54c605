// The option `keep`: which of a table's rows are read.
import { GystError } from "../../engine/errors.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { isBlankText } from "../../shared/marks.js";
import { didYouMean, findColumn } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import type { Cell } from "../../shared/types.js";
import { asSeen } from "./blocks.js";
import { findHeader } from "./header.js";
import type { Layout } from "./layout.js";
import type { Settings } from "./options.js";
import { textOf, type CellTest, type RawRow, type Source } from "./source.js";

/** A cell as `keep` compares it: case and outer spaces do not count, and 2019, "2019" and "2019.0" are alike. */
function plain(cell: unknown): string {
  if (typeof cell === "number") return String(cell);
  const text = textOf(cell);
  if (isBlankText(text)) return "";
  return /^\d{1,15}(?:[.,]\d*)?$/.test(text)
    ? String(Number(text.replace(",", ".")))
    : asSeen(text)
        .toLowerCase()
        .replace(/^(\d+)\.0$/, "$1");
}

const SHOWN_VALUES = 8;

/** The test of one column. It remembers some of the values that it met, for the message that none passed. */
export class KeptValues implements CellTest {
  private readonly wanted: Set<string>;
  private readonly met = new Set<string>();

  constructor(
    readonly header: string,
    readonly at: number,
    values: Cell | readonly Cell[],
  ) {
    this.wanted = new Set([values].flat().map(plain));
  }

  passes(cell: unknown): boolean {
    if (this.met.size <= SHOWN_VALUES) this.met.add(textOf(cell));
    return this.wanted.has(plain(cell));
  }

  toString(): string {
    const values = [...this.met].slice(0, SHOWN_VALUES).map((value) => (value === "" ? "blanks" : quote(value)));
    if (values.length === 0) return "";
    return ` ${quote(this.header)} has ${values.join(", ")}${this.met.size > SHOWN_VALUES ? " and more" : ""}.`;
  }
}

export function nothingKept(name: string, tests: readonly KeptValues[]): GystError {
  return new GystError(`${name} has no row with the values that keep names.${tests.join("")}`);
}

/** The tests of `keep`, by the table's own headers or else by the model's columns. */
export function keepTests(
  state: SessionState,
  source: Source,
  { names, targets }: Pick<Layout, "names" | "targets">,
  keep: Settings["keep"] = {},
): KeptValues[] {
  return Object.entries(keep).map(([name, values]) => {
    const column = findColumn(columnsOf(state), name);
    const at = [findHeader(names, name), column < 0 ? -1 : targets.indexOf(column)].find((index) => index >= 0);
    if (at !== undefined) return new KeptValues(names[at] || name, at, values);
    throw new GystError(
      `${source.name}: keep names ${quote(name)}, which is not a header here.${didYouMean(name, names)}`,
    );
  });
}

/** `keep` for a table whose rows stand alone. */
export class Keep {
  private kept = 0;

  private constructor(
    private readonly name: string,
    private readonly tests: readonly KeptValues[],
  ) {}

  static of(state: SessionState, source: Source, layout: Layout, { keep }: Settings): Keep | undefined {
    return keep && new Keep(source.name, keepTests(state, source, layout, keep));
  }

  passes({ cells }: RawRow): boolean {
    const passes = this.tests.every((test) => test.passes(cells[test.at]));
    if (passes) this.kept++;
    return passes;
  }

  requireSome(): void {
    if (this.kept === 0) throw nothingKept(this.name, this.tests);
  }
}
