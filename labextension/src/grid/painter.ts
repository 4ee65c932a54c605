import { CellRenderer, type GraphicsContext } from "@lumino/datagrid";
import type { Alignment } from "../../../src/engine/types.js";
import type { GridRow } from "../model/rows.js";
import { LABELS, NUMBERS, type SheetData } from "./data.js";
import type { Look } from "./look.js";
import { PADDING, textWidth } from "./measure.js";

type Config = CellRenderer.CellConfig;

interface Ink {
  font: string;
  color: string;
  alignment: Alignment;
}

function fill(gc: GraphicsContext, { x, y, width, height }: Config, color: string, alpha = 1): void {
  gc.globalAlpha = alpha;
  gc.fillStyle = color;
  gc.fillRect(x, y, width, height);
  gc.globalAlpha = 1;
}

function shortened(text: string, font: string, room: number): string {
  if (textWidth(text, font) <= room) return text;
  const letters = [...text.slice(0, 400)];
  let kept = Math.min(letters.length, Math.ceil((letters.length * room) / textWidth(letters.join(""), font)));
  while (kept > 0 && textWidth(`${letters.slice(0, kept).join("")}…`, font) > room) kept--;
  return `${letters.slice(0, kept).join("")}…`;
}

function write(
  gc: GraphicsContext,
  config: Config,
  text: string,
  ink: Ink,
  middle = config.y + config.height / 2,
): void {
  const { x, width } = config;
  const at = { left: x + PADDING, center: x + width / 2, right: x + width - PADDING }[ink.alignment];
  gc.font = ink.font;
  gc.fillStyle = ink.color;
  gc.textAlign = ink.alignment;
  gc.textBaseline = "middle";
  gc.fillText(shortened(text, ink.font, width - 2 * PADDING), Math.round(at), Math.round(middle) + 1);
}

/** Draws every cell of a sheet: headers, row numbers, labels and values. */
export class Painter extends CellRenderer {
  /** The row that the model refused. */
  failedRow?: number;

  constructor(
    private readonly data: SheetData,
    public look: Look,
  ) {
    super();
  }

  paint(gc: GraphicsContext, config: Config): void {
    const column = this.data.columnAt(config.region, config.column);
    if (config.region === "column-header" || config.region === "corner-header") this.paintHeader(gc, config, column);
    else if (column === NUMBERS) this.paintNumber(gc, config, config.value);
    else this.paintValue(gc, config, column, config.value);
  }

  private paintHeader(gc: GraphicsContext, config: Config, index: number): void {
    const { colors, headerFont, font, lineHeight } = this.look;
    fill(gc, config, colors.header);
    if (index === NUMBERS) return;
    const column = index === LABELS ? undefined : this.data.sheet.columns[index];
    const lines = column?.lines ?? ["Scenario"];
    const alignment = column ? this.look.alignment(column) : "left";
    lines.forEach((line, i) => {
      const isUnit = /^[([].*[)\]]$/.test(line);
      const ink = {
        font: isUnit ? font : headerFont,
        color: isUnit || column?.state ? colors.dim : colors.text,
        alignment,
      };
      write(gc, config, line, ink, config.y + config.height - 5 - (lines.length - i - 0.5) * lineHeight);
    });
  }

  private paintNumber(gc: GraphicsContext, config: Config, row?: GridRow): void {
    const { colors, font, headerFont } = this.look;
    const number = config.row + 1;
    const mark = number === this.failedRow ? colors.error : row?.selected ? colors.accent : undefined;
    fill(gc, config, colors.header);
    if (mark) fill(gc, { ...config, width: 4 }, mark);
    const ink: Ink = { font: mark ? headerFont : font, color: mark ? colors.text : colors.dim, alignment: "right" };
    write(gc, config, number === this.data.sheet.emptyRow ? "+" : String(number), ink);
  }

  private paintValue(gc: GraphicsContext, config: Config, column: number, row?: GridRow): void {
    const { colors, font } = this.look;
    const { sheet } = this.data;
    fill(gc, config, colors.paper);
    if (config.row + 1 === this.failedRow) fill(gc, config, colors.error, 0.14);
    else if (row?.selected) fill(gc, config, colors.accent, 0.13);
    else if (row?.computed) fill(gc, config, colors.text, 0.045);
    if (!row) return write(gc, config, "…", { font, color: colors.dim, alignment: "center" });
    if (column === LABELS) return write(gc, config, row.label ?? "", { font, color: colors.dim, alignment: "left" });
    let text = sheet.text(row, column);
    if (text === "") return;
    // Part of a number would be read as another number.
    if (typeof row.cells[column] === "number" && textWidth(text, font) > config.width - 2 * PADDING) text = "###";
    const color = row.computed ? colors.text : colors.input;
    write(gc, config, text, { font, color, alignment: this.look.alignment(sheet.columns[column]) });
  }
}
