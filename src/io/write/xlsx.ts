// A workbook of one sheet, written as it goes.
import { Buffer } from "node:buffer";
import { constants, deflateRawSync } from "node:zlib";
import { GystError } from "../../engine/errors.js";
import { MAX_DECIMALS } from "../../shared/decimal.js";
import { count } from "../../shared/text.js";
import { library } from "../libraries.js";
import { SHEET_ROWS } from "../limits.js";
import type { Put } from "../output.js";
import { ByteSink, needsMark, type OutputColumn, type TableWriter } from "./writer.js";

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Indexes of cell styles. That of a number with n decimals is `NUMBER + n`. */
const [HEADER, TEXT, MARKED_TEXT, NUMBER] = [1, 2, 3, 4];

/** A zip entry holds 4 GiB. */
const MOST_SHEET_BYTES = 2 ** 32 - 2 ** 20;

function escape(text: string): string {
  return text
    .replace(
      /_(?=x[\da-f]{4}_)|[\p{Cc}\ufffe\uffff]/giu,
      (c) => `_x${c.charCodeAt(0).toString(16).padStart(4, "0").toUpperCase()}_`,
    )
    .replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);
}

function lettersOf(column: number): string {
  return (column < 26 ? "" : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

function relationships(targets: Record<string, string>): string {
  const links = Object.entries(targets).map(
    ([type, target], i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links.join("")}</Relationships>`;
}

function styles(): string {
  const codes = Array.from({ length: MAX_DECIMALS + 1 }, (_, decimals) => (0).toFixed(decimals));
  const style = (format: number, more = "", font = 0): string =>
    `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"${more || "/>"}`;
  const cellStyles = [
    style(0),
    style(49, ' applyFont="1" applyAlignment="1"><alignment wrapText="1" horizontal="center"/></xf>', 1),
    style(49),
    style(49, ' quotePrefix="1"/>'),
    ...codes.map((_, decimals) => style(164 + decimals)),
  ];
  const font = '<sz val="11"/><name val="Calibri"/>';
  return `<styleSheet ${MAIN}>
<numFmts count="${codes.length}">${codes.map((code, i) => `<numFmt numFmtId="${164 + i}" formatCode="${code}"/>`).join("")}</numFmts>
<fonts count="2"><font>${font}</font><font><b/>${font}</font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="${cellStyles.length}">${cellStyles.join("")}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;
}

function fixedParts(sheetName: string): Record<string, string> {
  const override = (part: string, type: string): string =>
    `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  return {
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
${override("workbook", "sheet.main")}${override("worksheets/sheet1", "worksheet")}${override("styles", "styles")}
</Types>`,
    "_rels/.rels": relationships({ officeDocument: "xl/workbook.xml" }),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews>
<sheets><sheet name="${escape(sheetName)}" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationships({ worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }),
    "xl/styles.xml": styles(),
  };
}

/** The header row stays in view, and each column is wide enough for its decimals and its header's longest word. */
function sheetTop(columns: readonly OutputColumn[]): string {
  const widths = columns.map(({ label, type, decimals }, i) => {
    const width = Math.max(type === "char" ? 16 : 9 + decimals, ...label.split(" ").map(({ length }) => length + 2));
    return `<col min="${i + 1}" max="${i + 1}" width="${Math.min(width, 60)}" customWidth="1"/>`;
  });
  const pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  return `${XML}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">${pane}</sheetView></sheetViews><cols>${widths.join("")}</cols><sheetData>`;
}

export function tooLongForSheet(): GystError {
  return new GystError(
    `A sheet holds ${count(SHEET_ROWS - 1, "row")} under its header and 4 GiB, and this table is larger. Write a .csv file.`,
  );
}

/** Starts the archive. The function that it gives adds a part, and gives one that takes the part's bytes. */
function zipTo(put: Put): { part(name: string): (bytes: Uint8Array, last?: boolean) => void; end(): void } {
  const { Zip, ZipPassThrough } = library("fflate");
  // Node's own deflate is several times faster than the library's. Flushed pieces of it join into one stream.
  class Deflated extends ZipPassThrough {
    override compression = 8;
    // A fixed time, so that the same rows give the same file.
    override mtime = new Date(2001, 0, 1);
    protected override process(bytes: Uint8Array, last: boolean): void {
      const finishFlush = last ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
      this.ondata(null, deflateRawSync(bytes, { finishFlush, level: 3 }), last);
    }
  }
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    put(bytes);
  });
  return {
    part(name) {
      const entry = new Deflated(name);
      zip.add(entry);
      return (bytes, last) => entry.push(bytes, last);
    },
    end: () => zip.end(),
  };
}

export function xlsxWriter(put: Put, columns: readonly OutputColumn[], sheetName: string): TableWriter {
  const zip = zipTo(put);
  for (const [name, xml] of Object.entries(fixedParts(sheetName))) zip.part(name)(Buffer.from(XML + xml), true);
  const sheet = zip.part("xl/worksheets/sheet1.xml");
  let size = 0;
  const sink = new ByteSink((bytes) => {
    if ((size += bytes.length) > MOST_SHEET_BYTES) throw tooLongForSheet();
    sheet(bytes);
  });
  const starts = columns.map((_, i) => `<c r="${lettersOf(i)}`);
  const numberStyles = columns.map(({ decimals }) => `" s="${NUMBER + decimals}"><v>`);
  let row = 0;
  const add: TableWriter["add"] = (cells) => {
    if (++row > SHEET_ROWS) throw tooLongForSheet();
    sink.text(`<row r="${row}">`);
    cells.forEach((cell, i) => {
      if (cell === null) return;
      sink.text(starts[i]);
      sink.number(row, 0);
      if (typeof cell === "number") {
        sink.text(numberStyles[i]);
        sink.number(cell, columns[i].decimals);
        sink.text("</v></c>");
      } else {
        const style = row === 1 ? HEADER : needsMark(cell, cells) ? MARKED_TEXT : TEXT;
        sink.text(`" s="${style}" t="inlineStr"><is><t>${escape(cell)}</t></is></c>`);
      }
    });
    sink.text("</row>");
  };
  sink.text(sheetTop(columns));
  add(columns.map(({ label }) => label));
  return {
    add,
    finish() {
      sink.flush();
      sheet(Buffer.from("</sheetData></worksheet>"), true);
      zip.end();
    },
  };
}
