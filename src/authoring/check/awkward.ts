// What does the model do with rows that are blank, short or wild?
import { formatDecimal } from "../../shared/decimal.js";
import { count, quote } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import type { Findings } from "./findings.js";
import { isNumber } from "./output.js";
import type { Call, Probe, Table } from "./probe.js";
import { checkCode } from "./sample.js";

interface Variant {
  kind: "blank" | "short" | "wild" | "long";
  /** Completes "On ...". */
  what: string;
  input: Table;
}

/** Only rows that GYST can send: a line with nothing in it never reaches a model. */
function variantsOf(table: Table, columns: readonly Column[]): Variant[] {
  const width = Math.max(...table.map((row) => 1 + row.findLastIndex(Boolean)));
  const put = (index: number, cell: string): Table => table.map((row) => row.with(index, cell));
  const variants = columns.flatMap(({ label, type, decimals }, i): Variant[] => {
    const short = table.map((row) => row.slice(0, i));
    const cutShort: Variant[] = [
      { kind: "short", what: `a short row of ${count(i, "cell")}`, input: short },
      { kind: "blank", what: `a row with "${label}" blank`, input: put(i, "") },
    ];
    const values = type === "char" ? ["?"] : [0, -1, 99999].map((value) => formatDecimal(value, decimals));
    const long: Variant = { kind: "long", what: `255 letters in "${label}"`, input: put(i, "x".repeat(255)) };
    return [
      ...(i < width ? cutShort : []),
      ...values.map((value): Variant => ({ kind: "wild", what: `${value} in "${label}"`, input: put(i, value) })),
      ...(type === "char" ? [long] : []),
    ];
  });
  return variants.filter(({ input }) => input.every((row) => row.some(Boolean)));
}

/** Spoils one cell of a sound call at a time. The model should refuse it, with a code that its .err file explains. */
export function checkAwkwardRows(probe: Probe, sound: Call, findings: Findings): void {
  const { entry } = sound;
  const crashed = new Set<Variant["kind"]>();
  for (const { kind, what, input } of variantsOf(sound.input, probe.columns(entry.from))) {
    if (crashed.has(kind)) continue;
    const result = probe.call({ ...sound, input });
    const who = `On ${what}, ${entry.name}`;
    if (result.kind === "refused") checkCode(probe.model, result.code, `${who} returned it.`, findings);
    if (result.kind === "broken") {
      crashed.add(kind);
      const text = `${who} ${result.text.split(". ")[0].replace(/\.$/, "")}. It should return a code for such a row.`;
      findings.add(kind === "long" ? "note" : "problem", `${entry.name} ${kind}`, text);
    }
    if (result.kind !== "output") continue;
    probe.columns(entry.to).forEach(({ type, label }, i) => {
      const cell = type !== "char" && result.output.find((row) => row[i] !== "" && !isNumber(row[i]))?.[i];
      if (!cell) return;
      const text = `${who} printed ${quote(cell)} in "${label}". A return code would tell the user what to change.`;
      findings.add("note", `${entry.name} NaN`, text);
    });
  }
}
