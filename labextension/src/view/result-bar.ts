// The buttons over the result of an analysis.
import type { ResultPayload } from "../../../src/shared/payload.js";
import { count, messageOf } from "../../../src/shared/text.js";
import { askPathToWrite } from "../dialogs/files.js";
import { button, el, roveFocus } from "../dom.js";
import { browserClipboard } from "../input/clipboard.js";
import { obstacleOf } from "../model/obstacle.js";
import { tabSeparated } from "../model/tsv.js";
import { usesDecimalComma } from "../model/values.js";
import type { NotebookCell } from "../notebook/cell.js";
import { namesTaken } from "../notebook/names.js";
import { notice, type Notice } from "../notice.js";
import type { Services } from "../services.js";
import { appraiseCompared, changeCell } from "./dialog-cells.js";

const NO_EDITS = { isUnanswered: false, isBusy: false };

async function copyTables({ tables }: ResultPayload): Promise<string> {
  const rows = tables.flatMap(({ heading, headers, rows }, i) => [
    ...(i > 0 ? [[]] : []),
    ...(tables.length > 1 ? [[heading]] : []),
    headers,
    ...rows,
  ]);
  await browserClipboard("C").writeText(tabSeparated(rows, (cell) => String(cell ?? ""), usesDecimalComma()).text);
  const more = tables.reduce((sum, table) => sum + table.more, 0);
  return `Copied, with all decimals.${more > 0 ? ` That leaves out ${count(more, "row")} not shown here; Export writes them all.` : ""}`;
}

async function exportRows(cell: NotebookCell, stem: string, services: Services): Promise<string | undefined> {
  const path = await askPathToWrite("result", cell, stem, services);
  if (!path) return undefined;
  const taken = await namesTaken(cell.link, cell.neighbours);
  const { code, source, rerun } = await cell.link.ask("follow", {
    source: cell.source,
    action: { kind: "write", path },
    taken,
  });
  cell.source = source;
  if (rerun && !(await cell.run())) return undefined;
  return (await cell.addBelow(code).run())
    ? `Wrote ${path}. The new cell below writes it again whenever it runs.`
    : undefined;
}

export function resultBar(
  payload: ResultPayload,
  isTrusted: boolean,
  services: Services,
  cell?: NotebookCell,
): HTMLElement {
  const status = el("div", { class: "gyst-Notices", role: "status" });
  const say = (said?: Notice): void => status.replaceChildren(...(said ? [notice(said)] : []));
  const tool = (label: string, title: string, run: () => Promise<string | void>, writesCode = true): HTMLElement =>
    button(
      [label],
      async () => {
        const asked = { cell, payload, queue: NO_EDITS, isResult: false, isTrusted, isLive: cell?.link.isUp };
        const obstacle = writesCode ? obstacleOf(asked) : undefined;
        say(obstacle);
        if (obstacle) return;
        try {
          const text = await run();
          if (text) say({ tone: "info", text });
        } catch (error) {
          say({ tone: "error", text: messageOf(error) });
        }
      },
      { title, tabindex: -1 },
    );
  const { name, dialog } = payload.cell ?? {};
  const tools = [
    dialog && tool("Change…", "Open this cell in its dialog", () => changeCell(cell!)),
    dialog === "compare" &&
      tool("Economics", "Which of these runs pays best, and when to cut", () => appraiseCompared(cell!)),
    tool("Copy", "Copy the tables for a spreadsheet", () => copyTables(payload), false),
    payload.cell && tool("Export…", "Write every row to a file", () => exportRows(cell!, name ?? "result", services)),
  ].filter((each) => !!each);
  tools[0].tabIndex = 0;
  const bar = el("div", { class: "gyst-Toolbar", role: "toolbar", "aria-label": "Result actions" }, ...tools);
  roveFocus(bar);
  // Enter and Space on a button would otherwise be notebook commands.
  for (const each of tools) each.dataset.lmSuppressShortcuts = "true";
  return el("div", { class: "gyst-ResultBar" }, bar, status);
}
