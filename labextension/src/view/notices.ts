// What a view has to tell its user.
import { count, figure } from "../../../src/shared/text.js";
import type { Pane } from "../grid/pane.js";
import type { Session } from "../model/session.js";
import { hasStaleDependents, isStale, runStale, staleCells } from "../notebook/stale.js";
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
  const { rows, result, length } = sheet.stored.view;
  const stored = rows.length + (result?.rows.length ?? 0);
  if (stored >= length || (session.cell && session.isLive !== false)) return undefined;
  return {
    tone: "info",
    text: `The notebook holds ${figure(stored)} of these ${count(length, "row")}. Run the cell to see the rest.`,
  };
}

function staleNotice({ cell }: Session): Notice | undefined {
  if (!cell || isStale(cell) || !hasStaleDependents(cell)) return undefined;
  const { length } = staleCells(cell);
  const remedy = { label: "Run stale cells", run: () => runStale(cell) };
  return { tone: "warning", text: `${count(length, "cell")} below ${length === 1 ? "is" : "are"} stale.`, remedy };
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
  return [
    isBlocked ? undefined : message,
    isBlocked ? { ...obstacle, tone: message.tone } : obstacle,
    failureNotice(session, isApart),
    ...warnings.map((text): Notice => ({ tone: "warning", text })),
    cutShortNotice(pane),
    staleNotice(session),
  ].filter((each) => each !== undefined);
}

/** "34 rows · actions use the 2 selected". It agrees with how the kernel chooses rows. */
export function summaryOf({ sheet, selection, view }: Pane): string {
  const { selectedCount } = sheet.stored.view;
  if (sheet.length === 0) return "No rows yet: type or paste some";
  const ranges = selection.isPointed ? selection.rows.filter(([from]) => from <= sheet.length) : [];
  const isBlank = selection.isOneCell && sheet.row(selection.cursor.row)?.cells.every((cell) => cell === null);
  let used = selectedCount > 0 ? `the ${figure(selectedCount)} selected` : "all";
  if (ranges.length > 1) used = "the highlighted rows";
  else if (ranges.length === 1 && !isBlank) {
    const [from, to] = [ranges[0][0], Math.min(ranges[0][1], sheet.length)];
    if (selection.isOneCell && view !== "stand") used = `row ${figure(from)} to the next blank line`;
    else used = from === to ? `row ${figure(from)}` : `rows ${figure(from)} to ${figure(to)}`;
  }
  return `${count(sheet.length, "row")} · actions use ${used}`;
}
