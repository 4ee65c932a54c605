// How a validation, a fit or a set of bands reads: its verdict, its tables, and then notes and warnings.
import type { Report } from "../analysis/report.js";
import { RESULT_MIME, type ResultPayload } from "../shared/payload.js";
import { escapeHtml, htmlOutput, htmlWarnings } from "./html.js";
import { sectionHtml, sectionText, sectionValues } from "./result.js";
import { printable, type MimeBundle } from "./table.js";

export function reportText(report: Report, exhibits = report.exhibits()): string {
  const { verdict, notes, warnings } = report;
  const tables = exhibits.map(({ table, section }) => sectionText(table, section));
  const parts = [verdict.join("\n"), ...tables, notes.join("\n"), ...warnings.map((warning) => `Warning: ${warning}`)];
  return printable(parts.filter(Boolean).join("\n\n"));
}

export function reportBundle(report: Report): MimeBundle {
  const exhibits = report.exhibits();
  const [lead, ...rest] = report.verdict.map(escapeHtml);
  const html = [
    `<p><b>${lead}</b></p>`,
    `<ul>${rest.map((line) => `<li>${line}</li>`).join("\n")}</ul>`,
    ...exhibits.map(({ table, section }) => sectionHtml(table, section)),
    `<p>${report.notes.map(escapeHtml).join("<br>\n")}</p>`,
    ...htmlWarnings(report.warnings),
  ];
  const payload: ResultPayload = { tables: exhibits.map(({ table, section }) => sectionValues(table, section)) };
  return { [RESULT_MIME]: payload, "text/html": htmlOutput(html), "text/plain": reportText(report, exhibits) };
}
