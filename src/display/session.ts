import { viewNames } from "../engine/model/model.js";
import type { SessionState } from "../engine/session/state.js";
import { SESSION_MIME, type SessionPayload } from "../shared/payload.js";
import type { ViewName } from "../shared/types.js";
import { excerpt, viewSummary } from "./excerpt.js";
import { escapeHtml, htmlOutput, htmlTable, htmlWarnings } from "./html.js";
import { sessionPayload } from "./page.js";
import { printable, textTable, type MimeBundle } from "./table.js";

// Every output stores its fallbacks beside the payload, so they are kept short.
const HTML_ROWS = 100;
const FOLDED_HTML_ROWS = 20;
const TEXT_ROWS = 40;

function otherViews(state: SessionState): ViewName[] {
  return viewNames(state.model).filter((name) => name !== state.active && state.views[name].length > 0);
}

function sessionHtml(state: SessionState, warnings: readonly string[]): string {
  return htmlOutput([
    `<p><b>${escapeHtml(state.model.name)}</b>, ${viewSummary(state, state.active)}</p>`,
    ...htmlWarnings(warnings),
    htmlTable(excerpt(state, state.active, HTML_ROWS)),
    ...otherViews(state).map((name) => {
      const table = htmlTable(excerpt(state, name, FOLDED_HTML_ROWS));
      return `<details><summary>${viewSummary(state, name)}</summary>\n${table}</details>`;
    }),
  ]);
}

/** A session for a terminal. */
export function sessionText(state: SessionState, warnings: readonly string[] = state.warnings): string {
  return printable(
    [
      `${state.model.name}, ${viewSummary(state, state.active)}`,
      textTable(excerpt(state, state.active, TEXT_ROWS)),
      ...otherViews(state).map((name) => viewSummary(state, name)),
      ...warnings.map((warning) => `Warning: ${warning}`),
    ].join("\n"),
  );
}

/** A session for a notebook. The kernel passes a payload to which it has added what it knows of the cell. */
export function sessionBundle(state: SessionState, payload: SessionPayload = sessionPayload(state)): MimeBundle {
  return {
    [SESSION_MIME]: payload,
    "text/html": sessionHtml(state, payload.warnings),
    "text/plain": sessionText(state, payload.warnings),
  };
}
