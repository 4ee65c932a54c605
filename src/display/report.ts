// How a validation, a fit or a set of bands reads: its verdict, its tables, and then notes and warnings.
import type { Exhibit, Report } from "../analysis/report.js";
import type { Analysis } from "../analysis/result-table.js";
import { resultBundle, resultText } from "./result.js";
import { escapeHtml, htmlOutput, htmlWarnings, printable, type MimeBundle } from "./table.js";

function alone({ figure }: Report, { table, section }: Exhibit): Analysis {
  return { table, sections: [section], warnings: [], figure };
}

export function reportText(report: Report, exhibits = report.exhibits()): string {
  const { verdict, notes, warnings } = report;
  const tables = exhibits.map((exhibit) => resultText(alone(report, exhibit)));
  const parts = [verdict.join("\n"), ...tables, notes.join("\n"), ...warnings.map((warning) => `Warning: ${warning}`)];
  return printable(parts.filter(Boolean).join("\n\n"));
}

export function reportBundle(report: Report): MimeBundle {
  const exhibits = report.exhibits();
  const [lead, ...rest] = report.verdict.map(escapeHtml);
  const html = [
    `<p><b>${lead}</b></p>`,
    `<ul>${rest.map((line) => `<li>${line}</li>`).join("\n")}</ul>`,
    // The first and last line of each are its outer element, which the whole has once.
    ...exhibits.flatMap((exhibit) =>
      String(resultBundle(alone(report, exhibit))["text/html"])
        .split("\n")
        .slice(1, -1),
    ),
    `<p>${report.notes.map(escapeHtml).join("<br>\n")}</p>`,
    ...htmlWarnings(report.warnings),
  ];
  return { "text/html": htmlOutput(html), "text/plain": reportText(report, exhibits) };
}
