// What a view has to tell its user.
import { count, figure } from "../../../src/shared/text.js";
import type { Pane } from "../grid/pane.js";
import { STALE } from "../model/obstacle.js";
import type { Session } from "../model/session.js";
import { hasStaleDependents, isStale, staleCells, staleRemedy, usesRowNumbers } from "../notebook/stale.js";
import type { Notice } from "../notice.js";

const MOST_WARNINGS = 20;

function failureNotice({ payload: { failure, cell } }: Session, isApart: boolean): Notice | undefined {
  if (!failure) return undefined;
  // Under its cell, the error itself comes next.
  const what = isApart
    ? failure.message
    : failure.row
      ? `The model stopped at row ${figure(failure.row)}.`
      : "The cell stopped here.";
  return { tone: "error", text: cell ? `${what} Complete or fix the rows, and the cell will run again.` : what };
}

function cutShortNotice({ session, sheet }: Pane): Notice | undefined {
  const { rows, result, length } = sheet.whole.stored.view;
  const stored = rows.length + (result?.rows.length ?? 0);
  if (stored >= length || (session.cell && session.isLive !== false)) return undefined;
  const arranged = session.format.views?.[sheet.name] && !sheet.order ? ", and to sort or filter them" : "";
  return {
    tone: "info",
    text: `The notebook holds ${figure(stored)} of these ${count(length, "row")}. Run the cell to see the rest${arranged}.`,
  };
}

function staleNotice({ cell }: Session): Notice | undefined {
  if (!cell || isStale(cell) || !hasStaleDependents(cell)) return undefined;
  const { length } = staleCells(cell);
  const numbers = staleCells(cell).some(usesRowNumbers)
    ? " Code there names rows by number: check that they are still the right rows."
    : "";
  const text = `${count(length, "cell")} below ${length === 1 ? "is" : "are"} stale.${numbers}`;
  return { tone: "warning", text, remedy: staleRemedy(cell) };
}

/** `isApart`: the view is in a panel of its own. */
export function noticesFor(pane: Pane, isApart: boolean): Notice[] {
  const { session } = pane;
  const { obstacle, message, payload } = session;
  const warnings = payload.warnings.slice(0, MOST_WARNINGS);
  if (payload.warnings.length > MOST_WARNINGS)
    warnings.push(`And ${count(payload.warnings.length - MOST_WARNINGS, "more warning")}.`);
  // An obstacle that the user has just run into is shown once, in the tone of the message.
  const isBlocked = obstacle && message?.text === obstacle.text;
  // The banner above a stale cell's output says the same, so the grid adds its own line only when it is needed.
  const isSaidAbove = obstacle?.text === STALE && !isApart;
  return [
    isBlocked ? undefined : message,
    isBlocked ? { ...obstacle, tone: message.tone } : isSaidAbove ? undefined : obstacle,
    failureNotice(session, isApart),
    ...warnings.map((text): Notice => ({ tone: "warning", text })),
    cutShortNotice(pane),
    staleNotice(session),
  ].filter((each) => each !== undefined);
}

/** "Acts on Creek at age 15". */
export function summaryOf({ sheet, target, targetWords }: Pane): string {
  return sheet.whole.length === 0 ? "No rows yet: type or paste some" : `Acts on ${targetWords.of(target)}`;
}
