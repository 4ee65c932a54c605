// The dialogs that write cells, each joined to the cell that it writes or changes.
import type { DialogAction, GridAction, PasteDoubt, SessionFacts } from "../../../src/shared/comm.js";
import { messageOf } from "../../../src/shared/text.js";
import { compareForm } from "../dialogs/compare.js";
import { economicsForm } from "../dialogs/economics.js";
import { growForm } from "../dialogs/grow.js";
import { importForm, type ImportAction } from "../dialogs/import.js";
import { askWithPreview, type Destination, type Form } from "../dialogs/preview.js";
import { scenariosForm } from "../dialogs/scenarios.js";
import { summarizeForm } from "../dialogs/summarize.js";
import { targetField } from "../dialogs/target.js";
import type { Pane } from "../grid/pane.js";
import type { NotebookCell } from "../notebook/cell.js";
import { dependents, namesTaken } from "../notebook/names.js";
import { addCells, runAndFollow } from "../notebook/results.js";
import { sessionsIn, type HeldSession } from "../notebook/sessions.js";
import { markDependents } from "../notebook/stale.js";
import { act, codeFor } from "./actions.js";

type Kind = DialogAction["kind"];

interface Subject {
  cell: NotebookCell;
  facts: SessionFacts;
  /** The key of the cell's grid, if it has one. */
  key?: string;
  /** The sessions that it could be compared with. */
  others: readonly HeldSession[];
}

function formOf(kind: Kind, { cell, facts, key = "", others }: Subject, start?: DialogAction): Form<DialogAction> {
  // Each form is only ever started from an action that it could have made, or from the runs of a comparison.
  const from = start as never;
  if (kind === "scenarios") return scenariosForm(facts, from);
  if (kind === "compare") return compareForm(facts, others, from);
  if (kind === "economics") return economicsForm(facts, others, from);
  if (kind === "summarize") return summarizeForm(facts, from);
  return importForm(facts, from, (action) => cell.link.ask("import", { key, view: facts.view, action }));
}

async function subjectOf(
  cell: NotebookCell,
  kind: Kind,
  facts: SessionFacts,
  among: NotebookCell[],
  key?: string,
): Promise<Subject> {
  const held = kind === "compare" || kind === "economics" ? await sessionsIn(cell, among) : [];
  return { cell, facts, key, others: held.filter(({ name }) => name !== facts.name) };
}

/** The lowest of a subject's cell and those of the sessions that an action names. */
function lowestFor(action: GridAction, { cell, others }: Subject): NotebookCell {
  const used = others.filter(({ name }) => "others" in action && action.others.includes(name));
  return cell.neighbours.findLast((each) => each === cell || used.some((other) => other.cell === each))!;
}

/** The choices of a dialog hold row numbers, which may change when the waiting edits run. */
async function whenSettled(pane: Pane, open: () => Promise<void>): Promise<void> {
  if (!pane.editor.commit()) return;
  await pane.session.queue.idle();
  await open().catch((error) => pane.session.say(messageOf(error)));
}

const newCellFor = (pane: Pane): Destination<GridAction> => ({ preview: (action) => codeFor(pane, action) });

export function askGrow(pane: Pane): Promise<void> {
  return whenSettled(pane, async () => {
    const action = await askWithPreview<GridAction>(growForm(pane), { ...newCellFor(pane), lead: targetField(pane) });
    if (action) act(pane, action);
  });
}

/** A dialog for a new cell, on what a grid points at or, for an import, on its session. */
export function askNewCell(
  pane: Pane,
  kind: Kind,
  start?: ImportAction,
  otherwise?: Destination<never>["otherwise"],
): Promise<void> {
  return whenSettled(pane, async () => {
    const { session, view } = pane;
    const [cell, key = ""] = [session.cell!, session.payload.key];
    const subject = await subjectOf(cell, kind, await cell.link.ask("facts", { key, view }), cell.neighbours, key);
    const destination = { ...newCellFor(pane), lead: start ? undefined : targetField(pane), otherwise };
    const action = await askWithPreview(formOf(kind, subject, start), destination);
    if (action) act(pane, action, lowestFor(action, subject));
  });
}

export function askAboutPaste(pane: Pane, text: string, { options, refusal }: PasteDoubt, pasteAsIs: () => void): void {
  const otherwise = refusal ? undefined : { label: "Paste as it is", run: pasteAsIs };
  void askNewCell(pane, "enter", { kind: "enter", text, options }, otherwise);
}

/** The comparison that the Scenarios dialog put under a cell, if it is still there. */
async function comparisonUnder(cell: NotebookCell): Promise<NotebookCell | undefined> {
  const next = cell.neighbours[cell.neighbours.indexOf(cell) + 1];
  if (!next || !(await dependents(cell)).has(next)) return undefined;
  const recipe = await cell.link.ask("recipe", { source: next.source }).catch(() => undefined);
  return recipe?.action.kind === "compare" ? next : undefined;
}

/** Opens a cell in the dialog that can change it. It throws, with the reason, if none can. */
export async function changeCell(cell: NotebookCell, key?: string): Promise<void> {
  const { source, link } = cell;
  const { action: start, facts } = await link.ask("recipe", { source, key });
  const subject = await subjectOf(
    cell,
    start.kind,
    facts,
    cell.neighbours.slice(0, cell.neighbours.indexOf(cell)),
    key,
  );
  const preview = (action: DialogAction): Promise<{ code: string }> => link.ask("amend", { source, key, action });
  const action = await askWithPreview(formOf(start.kind, subject, start), { isChange: true, preview });
  if (!action) return;
  const { code } = await preview(action);
  if (cell.source !== source) throw new Error("The cell's code changed meanwhile. Run the cell, and try again.");
  cell.source = code;
  // The marks come first, so that a cell that fails does not leave its old results below it looking current.
  if (code !== source) await markDependents(cell);
  await runAndFollow(cell, cell, () => (action.kind === "scenarios" ? comparisonUnder(cell) : undefined));
}

export function changeCellOf(pane: Pane): Promise<void> {
  const { session } = pane;
  return whenSettled(
    pane,
    async () => void (session.mayWrite() && (await changeCell(session.cell!, session.payload.key))),
  );
}

/** Economics of the runs that a cell compares, in a new cell. */
export async function appraiseCompared(cell: NotebookCell): Promise<void> {
  const { source, link } = cell;
  const { action: compared, facts } = await link.ask("recipe", { source });
  const subject = await subjectOf(cell, "economics", facts, cell.neighbours);
  const taken = await namesTaken(link, cell.neighbours);
  const preview = (action: DialogAction): ReturnType<typeof link.ask<"follow">> =>
    link.ask("follow", { source, action, taken });
  const action = await askWithPreview(formOf("economics", subject, compared), { preview });
  if (action) await addCells(await preview(action), cell, lowestFor(action, subject));
}
