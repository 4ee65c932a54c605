// Does a call's result depend on anything but its two strings?
import { isDeepStrictEqual } from "node:util";
import { quote } from "../../shared/text.js";
import type { Findings } from "./findings.js";
import type { Call, Probe, Result } from "./probe.js";

type Recorded = Call & { result: Result };

function difference(probe: Probe, { entry, result: first }: Recorded, again: Result): string {
  if (first.kind === "output" && again.kind === "output") {
    for (const [row, cells] of first.output.entries()) {
      const i = cells.findIndex((cell, column) => cell !== again.output[row]?.[column]);
      if (i < 0 || !again.output[row]) continue;
      return `"${probe.columns(entry.to)[i].label}" was ${quote(cells[i])}, then ${quote(again.output[row][i])}`;
    }
    return isDeepStrictEqual(first.output, again.output) ? "the work string differed" : "the number of rows differed";
  }
  const outcome = (result: Result): string =>
    result.kind === "output" ? "rows" : result.kind === "refused" ? `code ${result.code}` : "a crash";
  return `${outcome(first)}, then ${outcome(again)}`;
}

/** Repeats the calls: backwards in a fresh process, which shows what an earlier call left, then forwards again. */
export function checkState(probe: Probe, calls: readonly Recorded[], findings: Findings): void {
  const { name, independentRows } = probe.model;
  const sound = calls.filter(({ result }) => result.kind !== "broken");
  const writer = sound.find(({ result }) => result.kind === "output" && result.work.some(Boolean));
  if (writer && independentRows) {
    const text = `${writer.entry.name} writes to the work string, but ${name}.json declares independentRows. Take that out.`;
    findings.add("problem", "work", text);
  }

  probe.restart();
  for (const call of [...sound.toReversed(), ...sound]) {
    const again = probe.call(call);
    if (isDeepStrictEqual(again, call.result)) continue;
    return findings.add(
      "problem",
      "static",
      `Hidden static state: ${call.entry.name} gave two results for the same input ` +
        `(${difference(probe, call, again)}). Look for a static, global, SAVE or uninitialized variable, or random ` +
        "numbers. Keep state in a column or in the work string, so that sessions can be branched and run again.",
    );
  }
}
