import { beforeAll, expect, it } from "vitest";
import { code, openNotebook } from "./notebook.js";

let cell, empty;
beforeAll(async () => {
  ({ cell } = await openNotebook());
  empty = await cell("session(toy)");
});

const paste = (text, column = "stand", into = empty) => into.ask("paste", { view: "stand", column, text });

it.each([
  ["Excel", "Ridge\t55\r\nCreek\t75.5\r\n"],
  ["LibreOffice with decimal commas", "Ridge\t55\nCreek\t75,5\n"],
  ["Google Sheets, with a header and quotes", 'Stand\tSI\n"Ridge"\t55\nCreek\t75.5'],
])("reads a block from %s", async (_, text) => {
  const { columns, rows } = await paste(text);
  expect(columns).toEqual(["stand", "siteIndex"]);
  expect(rows.flat()).toEqual(["Ridge", 55, "Creek", 75.5]);
});

it("reads from the cursor's column on, unless a header says otherwise", async () => {
  expect((await paste("10\t2\n", "age")).columns).toEqual(["age", "volume"]);
  expect(await paste("Age\tColour\tStand\n10\tred\tA\n", "volume")).toEqual({
    columns: ["age", "stand"],
    doubt: { options: { header: true } },
    rows: [[10, "A"]],
    warnings: [expect.stringContaining('"Colour"')],
  });
});

it("refuses a value that does not suit its column", async () => {
  await expect(paste("A\t55\nB\ttall")).rejects.toThrow(/row 2.*"tall" is not a number/);
  await expect(paste("A\t55\nB\t900")).rejects.toThrow(/row 2.*900 is out of range/);
});

it("grows a literal by thousands of rows in one edit", async () => {
  const c = await cell(code("session(toy).enter(´", "  Stand | Age", "  first | 1", "´).initialize()"));
  const text = Array.from({ length: 5000 }, (_, i) => `S${i}\t${i % 90}\t7`).join("\r\n");
  const { columns, rows } = await paste(text, "stand", c);
  const cells = rows.flatMap((row, i) => row.map((value, j) => ({ row: 3 + i, column: columns[j], value })));
  const { moved } = await c.edit({ kind: "cells", cells });
  expect(moved.at(-1)).toEqual({ view: "stand", from: 5002, to: 5001 });
  expect(c.source.endsWith("\n  S4999 | 7   | 49\n`).initialize()")).toBe(true);
  expect(c.payload.views[0].length).toBe(10_002);
});
