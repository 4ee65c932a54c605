import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { defineModel } from "gyst-kernel";
import { expect } from "vitest";
import { SHARED } from "../../models/support.js";

export const dataFile = (name) => join(SHARED, "data", `${name}.csv`);
export const hasData = existsSync(dataFile("eucalyptus_brazil"));

export function rowsIn(name) {
  const [keys, ...lines] = readFileSync(dataFile(name), "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const cellOf = (text) => (text === "" ? null : Number.isNaN(Number(text)) ? text : Number(text));
  return lines.map((cells) => Object.fromEntries(keys.map((key, i) => [key, cellOf(cells[i])])));
}

/** Each of some values agrees with its expected one to so many significant digits. */
export function expectDigits(found, expected, digits) {
  for (const [key, value] of Object.entries(expected)) {
    expect(Math.abs(found[key] / value - 1), `${key} is ${found[key]}, not ${value}`).toBeLessThan(10 ** -digits);
  }
}

/** An invented model whose height grows by `rate` in each year. `step` is the years in one call. */
export const linear = ({ step = 1, ...changes } = {}) =>
  defineModel({
    name: "linear",
    dsc: "[stand]\nPlot, char\nAge^(yr), int, , p\nHeight^(m), float, 6, p\nTrees^(stems/ha), float, 1, p\nThin To, float, 1",
    err: "1 Too tall.",
    parameters: { rate: 1, spare: 0 },
    stand_grow: (row, { parameters }) =>
      row.height > 90
        ? 1
        : {
            ...row,
            age: row.age + step,
            height: row.height + step * parameters.rate,
            trees: row.thinTo ?? row.trees,
            thinTo: null,
          },
    ...changes,
  });

/** Visits from `{ plot: [[age, height], ...] }`. */
export const visits = (plots) =>
  Object.entries(plots).flatMap(([plot, own]) => own.map(([age, height, rest]) => ({ plot, age, height, ...rest })));
