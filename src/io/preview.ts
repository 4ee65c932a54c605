// What the reader makes of a table, for the Import dialog. It is the real reader, so the cell gives what was previewed.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { GystError } from "../engine/errors.js";
import { activate, columnsOf, type SessionState } from "../engine/session/state.js";
import { chunkCell } from "../engine/store/chunk.js";
import { filledPositions, segmentsOf, viewOf } from "../engine/store/view.js";
import type { ImportPreview } from "../shared/comm.js";
import { count } from "../shared/text.js";
import { sheetSource } from "./enter.js";
import { importTable, treeView, type Imported } from "./import.js";
import { headOfTable } from "./inventory/head.js";
import { titleOfPlan } from "./inventory/note.js";
import { handleOf, headerColumns } from "./table/header.js";
import { headOf } from "./table/layout.js";
import { asCode, READ_OPTIONS, settingsOf, type Settings, type Spelling } from "./table/options.js";
import { sheetsOfferedBy, textOf, type RawRow, type Source } from "./table/source.js";
import { withTable } from "./tables/open.js";
import type { Found } from "./tables/tables.js";

const SHOWN_ROWS = 8;
const SAMPLES = 3;
const MOST_HEADERS = 300;
/** The kernel cannot be interrupted during a preview, so that of a large file reads only its top. */
const LARGE_BYTES = 5_000_000;
const TOP_ROWS = 2000;

const DIALOG_NAMES: Partial<Record<string, string>> = {
  by: "Plots by",
  decimal: "Decimal mark",
  units: "Units",
  header: "Header row",
  sheet: "Sheet",
  baf: "Prism factor",
  plotArea: "Plot area",
  plots: "Number of plots",
};

/** An option in the Import dialog's words: “Units: metric”. One that the dialog lacks stays as code. */
export const asSetting: Spelling = (name, value) => {
  const pair = (left: string, right: unknown): string => `“${left}: ${[right].flat().join(" and ")}”`;
  if (name === "columns" || name === "cruise") {
    const pairs = Object.entries(value as object).map(([left, right]) =>
      name === "cruise"
        ? pair(DIALOG_NAMES[left] ?? left, right)
        : pair(/^\d+$/.test(left) ? `Column ${left}` : left, right === "COLUMN" ? "a column" : (right ?? "Leave out")),
    );
    return pairs.join(" and ");
  }
  const words = value === false ? (name === "by" ? "Empty rows" : "none") : value === "us" ? "US" : value;
  return DIALOG_NAMES[name] ? pair(DIALOG_NAMES[name], words) : asCode(name, value);
};

function topOf(source: Source): Source {
  function* rows(): Iterable<RawRow> {
    let left = TOP_ROWS;
    for (const row of source.rows()) {
      yield row;
      if (--left === 0) return;
    }
  }
  const { kind, untidy, name, delimiter } = source;
  return { kind, untidy, name, delimiter, rows };
}

function headersOf(state: SessionState, source: Source, settings: Settings, read?: Imported): ImportPreview["headers"] {
  const columns = columnsOf(state);
  const head = headOfTable(state, source, settings, true);
  const data = head?.data ?? headOf(source.rows());
  const width = Math.max(0, ...data.map(({ cells }) => cells.length));
  const names = head && (read?.layout.header || !read) ? head.names : Array<string>(width).fill("");
  // A database is read through only the columns that are used, so the layout's places are not the table's.
  const isWhole = read && (!read.layout.header || read.layout.names.length === names.length);
  const matched = headerColumns(columns, names, settings.columns);
  return names.slice(0, MOST_HEADERS).map((name, at) => {
    const place = isWhole ? at : (read?.layout.names.indexOf(name) ?? -1);
    const target = columns[read ? read.layout.targets[place] : matched[at]]?.key;
    const handle = handleOf(names, at);
    const isUsed = target !== undefined || (!!read?.plan && Object.hasOwn(read.plan.choices, handle));
    const samples = (names === head?.names ? data : headOf(source.rows()))
      .map(({ cells }) => textOf(cells[at]).slice(0, 30))
      .filter(Boolean);
    return { name, handle, samples: samples.slice(0, SAMPLES), target, isUsed };
  });
}

function takenFor({ state, chunks, plan }: Imported, isTop: boolean): string {
  const view = viewOf(segmentsOf(chunks, 0, false));
  const rows = count(view.length - view.blankCount, "row");
  const kind = plan
    ? titleOfPlan(plan)
    : { stand: "a list of stands", distribution: "diameter classes", tree: "a tree list" }[state.active];
  if (isTop) return `${kind}. The file is large, so only its top was read for this preview`;
  const blocks = state.active === "stand" ? "" : ` in ${count(filledPositions(view).length / 2, "plot")}`;
  return `${kind}: ${rows}${blocks}`;
}

function previewOf(state: SessionState, found: Found, settings: Settings, name: string, isTop = false): ImportPreview {
  const source = isTop ? topOf(found.source) : found.source;
  const blank = { warnings: [], rows: [], sheets: [...(found.sheets ?? [])] };
  try {
    const read = importTable(state, source, settings, { join: found.join, name });
    if (!read) throw new GystError(`${name} is empty. It should hold a header, and a row for each stand or tree.`);
    const [first] = read.chunks;
    const rows = Array.from({ length: Math.min(first?.length ?? 0, SHOWN_ROWS) }, (_, row) =>
      columnsOf(read.state).map((_, column) => chunkCell(first, row, column)),
    );
    return {
      ...blank,
      takenFor: takenFor(read, isTop),
      // What is said of the top alone, such as that most plots are empty, is not true of the file.
      warnings: isTop ? [] : read.warnings,
      view: read.state.active,
      headers: headersOf(read.state, source, settings, read),
      rows,
    };
  } catch (error) {
    if (!(error instanceof GystError)) throw error;
    const view = (settings.cruise && treeView(state)) || state.active;
    return { ...blank, error: error.message, view, headers: headersOf(activate(state, view), source, settings) };
  }
}

function sizeOnDisk(path: string): number {
  const stats = statSync(path);
  return stats.isDirectory()
    ? readdirSync(path).reduce(
        (sum, name) => sum + (statSync(join(path, name), { throwIfNoEntry: false })?.size ?? 0),
        0,
      )
    : stats.size;
}

export function previewImport(
  state: SessionState,
  table: { path: string } | { text: string },
  options: unknown,
): ImportPreview {
  try {
    const settings = settingsOf(options, READ_OPTIONS, "read(path, options)", asSetting);
    if ("text" in table) return previewOf(state, { source: sheetSource(table.text) }, settings, "The table");
    const wanted = { columns: columnsOf(state), settings, takesTrees: treeView(state) !== undefined };
    return withTable(table.path, wanted, (found, name) =>
      previewOf(state, found, settings, name, sizeOnDisk(table.path) > LARGE_BYTES),
    );
  } catch (error) {
    if (!(error instanceof GystError)) throw error;
    const sheets = [...sheetsOfferedBy(error)];
    return { error: error.message, warnings: [], view: state.active, headers: [], rows: [], sheets };
  }
}
