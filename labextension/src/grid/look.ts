// A session's format over the user's defaults over the theme. A canvas cannot read CSS variables, so they are read here.
import type { Alignment, Column, Format } from "../../../src/shared/types.js";
import { clamp, own } from "../../../src/shared/values.js";
import type { Defaults } from "../preferences.js";

export interface Look {
  colors: Record<"paper" | "header" | "line" | "divider" | "text" | "dim" | "input" | "accent" | "error", string>;
  font: string;
  headerFont: string;
  /** For units, row numbers and the names of runs. */
  smallFont: string;
  fontSize: number;
  lineHeight: number;
  rowHeight: number;
  /** Undefined for a column that is fitted to its contents. */
  width(column: Column): number | undefined;
  alignment(column: Column): Alignment;
}

/** The settings in force, in the shape of the defaults. */
export function settingsOf(format: Format, defaults: Defaults): Defaults {
  return {
    ...defaults,
    autofit: format.autofit ?? (format.columnWidth === undefined && defaults.autofit),
    columnWidth: format.columnWidth ?? defaults.columnWidth,
    rowHeight: format.rowHeight ?? defaults.rowHeight,
    align: format.align ?? defaults.align,
    fontFamily: format.font?.family ?? defaults.fontFamily,
    fontSize: format.font?.size ?? defaults.fontSize,
    bold: format.font?.bold ?? defaults.bold,
    italic: format.font?.italic ?? defaults.italic,
  };
}

export function lookOf(format: Format, defaults: Defaults): Look {
  const style = getComputedStyle(document.body);
  const theme = (name: string): string => style.getPropertyValue(`--jp-${name}`).trim();
  const settings = settingsOf(format, defaults);
  const size = clamp(settings.fontSize || parseFloat(theme("ui-font-size1")) || 13, 4, 200);
  const chosen = settings.fontFamily && CSS.supports("font-family", settings.fontFamily) ? [settings.fontFamily] : [];
  const faceAt = (share: number): string =>
    `${Math.round(size * share)}px ${[...chosen, theme("ui-font-family") || "sans-serif"].join(", ")}`;
  const lineHeight = Math.round(size * 1.2);
  const isDark = document.body.dataset.jpThemeLight === "false";
  return {
    colors: {
      paper: theme("layout-color1"),
      header: isDark ? theme("layout-color0") : theme("cell-editor-background"),
      line: theme("border-color2"),
      divider: theme("ui-font-color2"),
      text: theme("ui-font-color1"),
      dim: theme("ui-font-color2"),
      input: theme(isDark ? "brand-color2" : "brand-color0"),
      accent: theme("brand-color1"),
      error: theme("error-color1"),
    },
    font: `${settings.italic ? "italic " : ""}${settings.bold ? "bold " : ""}${faceAt(1)}`,
    headerFont: `600 ${faceAt(0.88)}`,
    smallFont: faceAt(0.85),
    fontSize: size,
    lineHeight,
    rowHeight: Math.round(clamp(settings.rowHeight || lineHeight + 8, 8, 1000)),
    width({ key }) {
      const width = own(format.widths, key) ?? (settings.autofit ? undefined : settings.columnWidth);
      return width === undefined ? undefined : Math.round(clamp(width, 10, 5000));
    },
    alignment({ key, type }) {
      const alignment = own(format.alignments, key) ?? settings.align;
      return alignment !== "auto" ? alignment : type === "char" ? "left" : "right";
    },
  };
}
