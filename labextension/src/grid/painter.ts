import { SCENARIO_KEY } from "../../../src/shared/shown-rows.js";
import type { Alignment, Arrangement } from "../../../src/shared/types.js";
import { own } from "../../../src/shared/values.js";
import type { Box } from "../dom.js";
import type { GridRow } from "../model/rows.js";
import type { ShownSheet } from "../model/shown.js";
import { LABELS, NUMBERS } from "./data.js";
import type { Look } from "./look.js";
import { PADDING, textWidth, unitOn } from "./measure.js";

/** A row or a column that is in sight, and where it lies. Row 0 is the header. */
export interface Strip {
  index: number;
  start: number;
  size: number;
}

export interface Marks {
  /** The line of the row that the model refused. */
  failedRow?: number;
  arrangement?: Arrangement;
}

interface Ink {
  font: string;
  color: string;
  alignment: Alignment;
}

function shortened(text: string, font: string, room: number): string {
  if (textWidth(text, font) <= room) return text;
  const letters = [...text.slice(0, 400)];
  let kept = Math.min(letters.length, Math.ceil((letters.length * room) / textWidth(letters.join(""), font)));
  while (kept > 0 && textWidth(`${letters.slice(0, kept).join("")}…`, font) > room) kept--;
  return `${letters.slice(0, kept).join("")}…`;
}

/** A text on at most some lines, of which the last has all that is left. It breaks at a comma where it can. */
function wrapped(text: string, font: string, room: number, most: number): string[] {
  const lines: string[] = [];
  const fits = (line: string): boolean => textWidth(line, font) <= room;
  for (const part of text.split(/(?<=,) /).flatMap((phrase) => (fits(phrase) ? phrase : phrase.split(" ")))) {
    const joined = `${lines.at(-1)} ${part}`;
    if (lines.length === most || (lines.length > 0 && fits(joined))) lines[lines.length - 1] = joined;
    else lines.push(part);
  }
  return lines;
}

/** Small signs for a header, as polygons in a box of 8 by 8 pixels. */
const SIGNS = {
  ascending: [0, 7, 4, 1, 8, 7],
  descending: [0, 1, 4, 7, 8, 1],
  filtered: [0, 0, 8, 0, 5, 4, 5, 8, 3, 7, 3, 4],
};

/** Draws the cells of a sheet: headers, row numbers, labels and values. */
export class Painter {
  constructor(
    private readonly gc: CanvasRenderingContext2D,
    private readonly sheet: ShownSheet,
    readonly look: Look,
    private readonly marks: Marks = {},
  ) {}

  /** Later strips cover earlier ones, so those that stay put come last. */
  paint(area: Box, rows: readonly Strip[], columns: readonly Strip[]): void {
    const { paper, line, divider } = this.look.colors;
    const end = Math.max(0, ...columns.map(({ start, size }) => start + size));
    const labels = this.labelsOf(rows, columns.find(({ index }) => index === LABELS)?.size);
    this.fill(area, paper);
    for (const { index: number, start: top, size: height } of rows) {
      const row = number > 0 ? this.sheet.row(number, true) : undefined;
      for (const { index: column, start: left, size: width } of columns) {
        const box = { left, top, width, height };
        if (number === 0) this.paintHeader(box, column);
        else if (column === NUMBERS) this.paintNumber(box, number, row);
        else this.paintValue(box, number, column, row, labels.get(number));
        this.fill({ ...box, left: left + width - 1, width: 1 }, line);
        if (column !== LABELS || !labels.has(number) || !this.continuesLabel(number + 1)) {
          this.fill({ ...box, top: top + height - 1, height: 1 }, line);
        }
      }
      if (number > 0 && this.sheet.startsRun(number))
        this.fill({ left: 0, top: top - 1, width: end, height: 2 }, divider);
    }
  }

  private continuesLabel(line: number): boolean {
    const label = this.sheet.row(line)?.label;
    return !!label && label === this.sheet.row(line - 1)?.label && !this.sheet.startsRun(line);
  }

  /** A run's name is written once, from the first of its rows that is wholly in sight, and wraps over those below. */
  private labelsOf(rows: readonly Strip[], width?: number): Map<number, string> {
    const texts = new Map<number, string>();
    const top = rows.find(({ index }) => index === 0)!.size;
    const runs: number[][] = [];
    for (const { index, start, size } of width === undefined ? [] : rows) {
      if (index === 0 || !this.sheet.row(index)?.label) continue;
      texts.set(index, "");
      if (start + size / 3 < top) continue;
      if (runs.length > 0 && this.continuesLabel(index)) runs.at(-1)!.push(index);
      else runs.push([index]);
    }
    for (const run of runs) {
      const lines = wrapped(this.sheet.row(run[0])!.label!, this.look.smallFont, width! - 2 * PADDING, run.length);
      lines.forEach((text, i) => texts.set(run[i], text));
    }
    return texts;
  }

  private paintSigns(box: Box, key: string): void {
    const { left, top } = box;
    const { sort, filter } = this.marks.arrangement ?? {};
    const signs = [own(sort, key), own(filter, key) === undefined ? undefined : ("filtered" as const)];
    const { gc } = this;
    if (signs.some(Boolean)) this.fill(box, this.look.colors.accent, 0.15);
    gc.fillStyle = this.look.colors.accent;
    signs
      .filter((sign) => sign !== undefined)
      .forEach((sign, i) => {
        const points = SIGNS[sign];
        gc.beginPath();
        for (let at = 0; at < points.length; at += 2)
          gc.lineTo(left + 2 + 10 * i + points[at], top + 1 + points[at + 1]);
        gc.fill();
      });
  }

  private paintHeader(box: Box, index: number): void {
    const { colors, headerFont, smallFont, lineHeight } = this.look;
    this.fill(box, colors.header);
    if (index === NUMBERS) return;
    const column = index === LABELS ? undefined : this.sheet.columns[index];
    const lines = column?.lines ?? ["Scenario"];
    const alignment = column ? this.look.alignment(column) : "left";
    this.paintSigns(box, column?.key ?? SCENARIO_KEY);
    lines.forEach((line, i) => {
      const unit = unitOn(line);
      const color = unit || column?.state ? colors.dim : colors.text;
      const top = box.top + box.height - 5 - (lines.length - i) * lineHeight;
      this.write({ ...box, top, height: lineHeight }, unit ?? line, {
        font: unit ? smallFont : headerFont,
        color,
        alignment,
      });
    });
  }

  private paintNumber(box: Box, number: number, row?: GridRow): void {
    const { colors, smallFont, headerFont } = this.look;
    const mark = number === this.marks.failedRow ? colors.error : row?.selected ? colors.accent : undefined;
    this.fill(box, colors.header);
    if (mark) this.fill({ ...box, width: 4 }, mark);
    const ink: Ink = {
      font: mark ? headerFont : smallFont,
      color: mark ? colors.text : colors.dim,
      alignment: "right",
    };
    this.write(box, number === this.sheet.emptyRow ? "+" : String(this.sheet.numberOf(number) || ""), ink);
  }

  private paintValue(box: Box, number: number, column: number, row?: GridRow, label = ""): void {
    const { sheet, look } = this;
    const { colors, font } = look;
    this.fill(box, colors.paper);
    if (number === this.marks.failedRow) this.fill(box, colors.error, 0.14);
    else if (row?.selected) this.fill(box, colors.accent, 0.13);
    else if (row?.computed) this.fill(box, colors.text, 0.045);
    if (!row) return this.write(box, "…", { font, color: colors.dim, alignment: "center" });
    if (column === LABELS)
      return this.write(box, label, { font: look.smallFont, color: colors.text, alignment: "left" });
    let text = sheet.text(row, column);
    if (text === "") return;
    // Part of a number would be read as another number.
    if (typeof row.cells[column] === "number" && textWidth(text, font) > box.width - 2 * PADDING) text = "###";
    const color = row.computed ? colors.text : colors.input;
    this.write(box, text, { font, color, alignment: look.alignment(sheet.columns[column]) });
  }

  private fill({ left, top, width, height }: Box, color: string, alpha = 1): void {
    const { gc } = this;
    gc.globalAlpha = alpha;
    gc.fillStyle = color;
    gc.fillRect(left, top, width, height);
    gc.globalAlpha = 1;
  }

  private write({ left, top, width, height }: Box, text: string, { font, color, alignment }: Ink): void {
    const { gc } = this;
    const at = { left: left + PADDING, center: left + width / 2, right: left + width - PADDING }[alignment];
    gc.font = font;
    gc.fillStyle = color;
    gc.textAlign = alignment;
    gc.textBaseline = "middle";
    gc.fillText(shortened(text, font, width - 2 * PADDING), Math.round(at), Math.round(top + height / 2) + 1);
  }
}
