import type { Alignment } from "../../../src/shared/types.js";
import type { Box } from "../dom.js";
import type { GridRow } from "../model/rows.js";
import type { GridSheet } from "../model/sheet.js";
import { LABELS, NUMBERS } from "./data.js";
import type { Look } from "./look.js";
import { PADDING, textWidth } from "./measure.js";

/** A row or a column that is in sight, and where it lies. Row 0 is the header. */
export interface Strip {
  index: number;
  start: number;
  size: number;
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

/** Draws the cells of a sheet: headers, row numbers, labels and values. */
export class Painter {
  constructor(
    private readonly gc: CanvasRenderingContext2D,
    private readonly sheet: GridSheet,
    readonly look: Look,
    /** The row that the model refused. */
    private readonly failedRow?: number,
  ) {}

  /** Later strips cover earlier ones, so those that stay put come last. */
  paint(area: Box, rows: readonly Strip[], columns: readonly Strip[]): void {
    const { paper, line } = this.look.colors;
    this.fill(area, paper);
    for (const { index: number, start: top, size: height } of rows) {
      const row = number > 0 ? this.sheet.row(number, true) : undefined;
      for (const { index: column, start: left, size: width } of columns) {
        const box = { left, top, width, height };
        if (number === 0) this.paintHeader(box, column);
        else if (column === NUMBERS) this.paintNumber(box, number, row);
        else this.paintValue(box, number, column, row);
        this.fill({ ...box, left: left + width - 1, width: 1 }, line);
        this.fill({ ...box, top: top + height - 1, height: 1 }, line);
      }
    }
  }

  private paintHeader(box: Box, index: number): void {
    const { colors, headerFont, font, lineHeight } = this.look;
    this.fill(box, colors.header);
    if (index === NUMBERS) return;
    const column = index === LABELS ? undefined : this.sheet.columns[index];
    const lines = column?.lines ?? ["Scenario"];
    const alignment = column ? this.look.alignment(column) : "left";
    lines.forEach((line, i) => {
      const isUnit = /^[([].*[)\]]$/.test(line);
      const color = isUnit || column?.state ? colors.dim : colors.text;
      const top = box.top + box.height - 5 - (lines.length - i) * lineHeight;
      this.write({ ...box, top, height: lineHeight }, line, { font: isUnit ? font : headerFont, color, alignment });
    });
  }

  private paintNumber(box: Box, number: number, row?: GridRow): void {
    const { colors, font, headerFont } = this.look;
    const mark = number === this.failedRow ? colors.error : row?.selected ? colors.accent : undefined;
    this.fill(box, colors.header);
    if (mark) this.fill({ ...box, width: 4 }, mark);
    const ink: Ink = { font: mark ? headerFont : font, color: mark ? colors.text : colors.dim, alignment: "right" };
    this.write(box, number === this.sheet.emptyRow ? "+" : String(number), ink);
  }

  private paintValue(box: Box, number: number, column: number, row?: GridRow): void {
    const { sheet, look } = this;
    const { colors, font } = look;
    this.fill(box, colors.paper);
    if (number === this.failedRow) this.fill(box, colors.error, 0.14);
    else if (row?.selected) this.fill(box, colors.accent, 0.13);
    else if (row?.computed) this.fill(box, colors.text, 0.045);
    if (!row) return this.write(box, "…", { font, color: colors.dim, alignment: "center" });
    if (column === LABELS) return this.write(box, row.label ?? "", { font, color: colors.text, alignment: "left" });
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
