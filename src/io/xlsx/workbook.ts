// What a workbook's sheets share: their names, their texts and their cell styles.
import { GystError } from "../../engine/errors.js";
import { FREE_SHEET_BYTES, MAX_SHARED_TEXT_BYTES } from "../limits.js";
import { readXml, type Archive } from "./archive.js";

export interface Style {
  /** Typed after an apostrophe, which makes it plain text. */
  quoted: boolean;
  shows?: "date" | "percent";
  /** The digits to which a format such as `000` pads a number. */
  digits?: number;
}

export interface Workbook {
  archive: Archive;
  sheets: { name: string; path: string; hidden: boolean }[];
  texts: string[];
  styles: Style[];
  /** The time of day 0, in milliseconds from 1970. */
  epoch: number;
  /** The program that wrote it left its formulas for Excel to work out, and may have stored 0 for each. */
  uncalculated: boolean;
}

/** Undoes `_x000D_`, by which a workbook holds what XML cannot. */
export function unescapeText(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function sharedTexts(archive: Archive, path: string | undefined): string[] {
  const texts: string[] = [];
  let text = "";
  let inText = false;
  let phonetic = false;
  readXml(archive.part(path, MAX_SHARED_TEXT_BYTES), {
    open(tag) {
      phonetic ||= tag === "rPh";
      inText = tag === "t" && !phonetic;
    },
    text: (part) => void (inText && (text += part)),
    close(tag) {
      inText = false;
      if (tag === "rPh") phonetic = false;
      if (tag !== "si") return;
      texts.push(unescapeText(text));
      text = "";
    },
  });
  return texts;
}

const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);

function formatOf(id: number, code: string | undefined): Omit<Style, "quoted"> {
  if (code === undefined)
    return isBuiltInDate(id) ? { shows: "date" } : id === 9 || id === 10 ? { shows: "percent" } : {};
  if (/^0{2,30}$/.test(code)) return { digits: code.length };
  // Words in quotes, as in `0.0 "yd"`, and colours in brackets are no part of the pattern.
  const pattern = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|General/gi, "");
  return /[dmyhs]/i.test(pattern) ? { shows: "date" } : pattern.includes("%") ? { shows: "percent" } : {};
}

const isTrue = (flag: string | undefined): boolean => flag === "1" || flag === "true";

function cellStyles(archive: Archive, path: string | undefined): Style[] {
  const styles: Style[] = [];
  const codes = new Map<string, string>();
  let inCellStyles = false;
  readXml(archive.part(path, 4 * FREE_SHEET_BYTES), {
    open(tag, { numFmtId, formatCode, quotePrefix }) {
      inCellStyles ||= tag === "cellXfs";
      if (tag === "numFmt") codes.set(numFmtId, formatCode);
      if (tag === "xf" && inCellStyles) {
        styles.push({ quoted: isTrue(quotePrefix), ...formatOf(Number(numFmtId), codes.get(numFmtId)) });
      }
    },
    close: (tag) => void (inCellStyles &&= tag !== "cellXfs"),
  });
  return styles;
}

export function openWorkbook(archive: Archive): Workbook {
  const main = archive.relations("").find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  const relations = archive.relations(main);
  const sheets: Workbook["sheets"] = [];
  let epoch = Date.UTC(1899, 11, 30);
  let uncalculated = false;
  readXml(archive.part(main, FREE_SHEET_BYTES), {
    open(tag, attributes) {
      if (tag === "workbookPr" && isTrue(attributes.date1904)) epoch = Date.UTC(1904, 0, 1);
      if (tag === "calcPr") uncalculated = isTrue(attributes.fullCalcOnLoad);
      if (tag !== "sheet") return;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(":id"))?.[1];
      const { path } = relations.find((other) => other.id === id && other.type === "worksheet") ?? {};
      if (path) sheets.push({ name: attributes.name ?? "", path, hidden: /hidden/i.test(attributes.state ?? "") });
    },
  });
  if (sheets.length === 0) {
    throw new GystError(`${archive.name} is a zip archive, but not an xlsx workbook. Save the table as xlsx or CSV.`);
  }
  const pathOf = (type: string): string | undefined => relations.find((other) => other.type === type)?.path;
  const texts = sharedTexts(archive, pathOf("sharedStrings"));
  return { archive, sheets, texts, styles: cellStyles(archive, pathOf("styles")), epoch, uncalculated };
}
