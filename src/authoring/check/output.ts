// Does what the model prints agree with its .dsc?
import { viewNames, type Model } from "../../engine/model/model.js";
import { fixedText } from "../../shared/decimal.js";
import { count, quote } from "../../shared/text.js";
import { ENTRIES, type Column } from "../../shared/types.js";
import type { Findings } from "./findings.js";
import type { Success } from "./probe.js";

export const decimalsIn = (cell: string): number => /\.(\d*)/.exec(cell)?.[1].length ?? 0;

export const isNumber = (cell: string): boolean => fixedText(cell, 0) !== undefined;

function checkNumbers(dsc: string, column: Column, index: number, calls: Success[], findings: Findings): void {
  const { label, type, decimals } = column;
  const cells = calls.flatMap(({ entry, output }) =>
    output.filter((row) => row[index] !== "").map((row) => ({ entry, cell: row[index] })),
  );
  const report = (level: "problem" | "note", example: (typeof cells)[number], text: string): void =>
    findings.add(level, `${example.entry.to} ${label}`, `${example.entry.name} printed ${quote(example.cell)} ${text}`);

  const word = cells.find(({ cell }) => !isNumber(cell));
  if (word) {
    const remedy = /nan|inf|\*/i.test(word.cell)
      ? "Check the equation, and in Fortran the width of the format."
      : "Print the columns in that file's order.";
    return report("problem", word, `in "${label}", which ${dsc} says is a number. ${remedy}`);
  }
  const fraction = type === "int" && cells.find(({ cell }) => !Number.isInteger(Number(fixedText(cell, 15))));
  if (fraction) {
    report("problem", fraction, `in "${label}", which ${dsc} says is an int. Make it a float, or check the order.`);
  }
  const printed = new Set(cells.map(({ cell }) => decimalsIn(cell)));
  if (printed.size === 1 && decimalsIn(cells[0].cell) < decimals) {
    report("note", cells[0], `in "${label}", where ${dsc} keeps ${count(decimals, "decimal")}. Print as many.`);
  }
}

/** Trailing blanks are allowed, so a line that is too short shows only as last columns that nothing ever fills. */
function checkLastColumns({ name }: Model, columns: readonly Column[], calls: Success[], findings: Findings): void {
  const rows = calls.flatMap(({ output }) => output);
  const printed = 1 + columns.findLastIndex((_, i) => rows.some((row) => row[i] !== ""));
  // A target of grow must be filled, but a model may keep a year only for stands that have no age.
  const missing = columns
    .slice(printed)
    .filter(({ help, state, projectable, role }) => (projectable && role !== "year") || !(help || state));
  if (missing.length === 0) return;
  findings.add(
    "problem",
    `short ${calls[0].entry.to}`,
    `${calls[0].entry.name} printed only ${printed} of the ${count(columns.length, "column")} in ${name}.dsc: ` +
      `${missing.map(({ label }) => `"${label}"`).join(", ")} stayed blank. Print every column. If one is blank on ` +
      `purpose, add a sample row that fills it, or give it a help text in ${name}.json.`,
  );
}

export function checkOutput(model: Model, successes: readonly Success[], findings: Findings): void {
  for (const view of viewNames(model)) {
    const calls = successes.filter(({ entry }) => entry.to === view);
    if (calls.length === 0) continue;
    const columns = model.views[view]!;
    columns.forEach((column, i) => {
      if (column.type !== "char") checkNumbers(`${model.name}.dsc`, column, i, calls, findings);
    });
    const writers = ENTRIES.filter(({ name, to }) => to === view && model.entryPoints.includes(name));
    const allRan = writers.every((writer) => calls.some(({ entry }) => entry === writer));
    if (allRan) checkLastColumns(model, columns, calls, findings);
  }
}
