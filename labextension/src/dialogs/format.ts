import { MAX_DECIMALS } from "../../../src/shared/decimal.js";
import { count, messageOf } from "../../../src/shared/text.js";
import type { Alignment, Format } from "../../../src/shared/types.js";
import { el, uniqueId } from "../dom.js";
import { lookOf, settingsOf } from "../grid/look.js";
import type { Pane } from "../grid/pane.js";
import type { Defaults } from "../preferences.js";
import { checkBox, dropDown, field, numberBox, openDialog } from "./form.js";

const ALIGNMENTS: [string, string][] = [
  ["auto", "Automatic"],
  ["left", "Left"],
  ["center", "Centre"],
  ["right", "Right"],
];
const FONTS = ["Arial", "Calibri", "Courier New", "Georgia", "Times New Roman", "Verdana", "monospace"];
const SAVE = "Save as default";

/** The format that makes these changes, for all columns or for those with the given keys. */
function formatOf(changes: Partial<Defaults>, keys?: string[]): Format {
  const { autofit, columnWidth, rowHeight, fontFamily: family, fontSize: size, bold, italic } = changes;
  const align = changes.align as Alignment | undefined;
  const byKey = <T>(value: T | undefined): Record<string, T> | undefined =>
    value === undefined ? undefined : Object.fromEntries(keys!.map((key) => [key, value]));
  const font = { family, size, bold, italic };
  const columns = keys ? { widths: byKey(columnWidth), alignments: byKey(align) } : { autofit, columnWidth, align };
  // Through JSON, to drop what is undefined.
  return JSON.parse(JSON.stringify({ ...columns, rowHeight, font: JSON.stringify(font) === "{}" ? undefined : font }));
}

/** Applying writes only what was changed, so the code stays short and the rest still follows the defaults. */
export async function askFormat(pane: Pane): Promise<void> {
  const { session, selection, sheet, preferences } = pane;
  const now = settingsOf(session.format, preferences.defaults);
  const columns = selection.columns.map((index) => sheet.columns[index]);
  const some = columns.length === 1 ? columns[0].label : `The ${count(columns.length, "highlighted column")}`;
  const scope = dropDown([
    ["all", "All columns"],
    ["some", some],
  ]);
  const autofit = checkBox("Autofit columns", now.autofit);
  const width = numberBox(now.columnWidth, { min: 20, max: 1000, required: true });
  const align = dropDown(ALIGNMENTS, now.align);
  const decimals = numberBox(undefined, { min: 0, max: MAX_DECIMALS, step: 1, placeholder: "As they are" });
  const height = numberBox(now.rowHeight || undefined, { min: 12, max: 200, placeholder: "Automatic" });
  const fonts = el("datalist", { id: uniqueId() }, ...FONTS.map((value) => el("option", { value })));
  const family = el("input", {
    type: "text",
    value: now.fontFamily,
    list: fonts.id,
    placeholder: "The theme's",
    maxlength: 200,
  });
  const size = numberBox(now.fontSize || undefined, { min: 6, max: 72, placeholder: "The theme's" });
  const [bold, italic] = [checkBox("Bold", now.bold), checkBox("Italic", now.italic)];
  width.addEventListener("input", () => (autofit.input.checked = false));
  const body = el(
    "div",
    {},
    el(
      "fieldset",
      {},
      el("legend", {}, "Columns"),
      el(
        "div",
        {},
        field("Apply to", scope),
        field("Decimals", decimals),
        field("Column width", width),
        field("Alignment", align),
        autofit.node,
      ),
    ),
    el(
      "fieldset",
      {},
      el("legend", {}, "Rows and font"),
      el(
        "div",
        {},
        field("Row height", height),
        field("Font", family),
        field("Font size", size),
        bold.node,
        italic.node,
        fonts,
      ),
    ),
  );

  const pressed = await openDialog("Format", body, [SAVE, "Apply"], { focus: "select" });
  if (!pressed) return;
  const chosen: Partial<Defaults> = {
    autofit: autofit.input.checked,
    columnWidth: width.valueAsNumber,
    align: align.value as Defaults["align"],
    rowHeight: height.valueAsNumber || 0,
    fontFamily: family.value.trim(),
    fontSize: size.valueAsNumber || 0,
    bold: bold.input.checked,
    italic: italic.input.checked,
  };
  if (pressed === SAVE) return preferences.save(chosen).catch((error) => session.say(messageOf(error)));
  const changes: Partial<Defaults> = Object.fromEntries(
    Object.entries(chosen).filter(([name, value]) => value !== now[name as keyof Defaults]),
  );
  const keys = scope.value === "some" ? columns.map(({ key }) => key) : undefined;
  if (changes.autofit === false) changes.columnWidth = chosen.columnWidth;
  // `format` has no value for "automatic", so the code gets the size or alignment that automatic works out to.
  const { rowHeight, fontSize, align: alignment } = changes;
  const automatic = lookOf(
    { font: { size: chosen.fontSize } },
    { ...preferences.defaults, rowHeight: 0, align: "auto" },
  );
  if (rowHeight === 0) changes.rowHeight = automatic.rowHeight;
  if (fontSize === 0) changes.fontSize = automatic.fontSize;
  if (alignment === "auto") delete changes.align;
  const format = formatOf(changes, keys);
  if (alignment === "auto") {
    format.alignments = Object.fromEntries(
      (keys ? columns : sheet.columns).map((column) => [column.key, automatic.alignment(column)]),
    );
  }
  if (decimals.value !== "") {
    const numbers = (keys ? columns : sheet.columns).filter(({ type }) => type === "float");
    format.decimals = Object.fromEntries(numbers.map(({ key }) => [key, decimals.valueAsNumber]));
  }
  if (Object.keys(format).length > 0) session.setFormat(format);
}
