import type { Put } from "../output.js";
import { guardFormula } from "../../shared/marks.js";
import { inQuotes } from "../../shared/delimited.js";
import { ByteSink, needsMark, type OutputColumn, type TableWriter } from "./writer.js";

export interface TextStyle {
  delimiter: "," | "\t";
  /** Excel needs a byte-order mark to show accents. Scripts are better off with none. */
  bom: boolean;
}

/** UTF-8 with LF line ends and a decimal point, on every system. */
export function textWriter(put: Put, columns: readonly OutputColumn[], { delimiter, bom }: TextStyle): TableWriter {
  const sink = new ByteSink(put);
  const field = (text: string, marked: boolean): string =>
    marked || /[",;|\t\r\n]/.test(text) ? inQuotes(guardFormula(text)) : guardFormula(text);
  // Excel takes a file that starts with a bare ID for its own SYLK format.
  const header = columns.map(({ label }, i) => field(label, i === 0 && label.startsWith("ID")));
  sink.text(`${bom ? "\ufeff" : ""}${header.join(delimiter)}\n`);
  const between = delimiter.charCodeAt(0);
  return {
    add(cells) {
      for (let i = 0; i < columns.length; i++) {
        const cell = cells[i];
        if (typeof cell === "number") sink.number(cell, columns[i].decimals);
        else if (cell !== null) sink.text(field(cell, needsMark(cell, cells)));
        sink.byte(i + 1 < columns.length ? between : 10);
      }
    },
    finish: () => sink.flush(),
  };
}
