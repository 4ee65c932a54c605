// F1. All of it is here or in the output, so it needs no network and no kernel.
import { VIEW_TITLES } from "../../../src/shared/types.js";
import { el } from "../dom.js";
import type { Pane } from "../grid/pane.js";
import { IS_MAC } from "../input/keys.js";
import { columnNotes } from "../model/values.js";
import { openDialog } from "./form.js";

type Entry = [term: string, meaning: string];

const INTRODUCTION =
  "Whatever you do in a grid is written into the notebook as code, so running the notebook again gives the same tables. " +
  "An edit changes this cell's code and runs it. A toolbar button adds a cell below.";

const STEPS: Entry[] = [
  ["Enter data", "Type in the row marked +, or paste from a spreadsheet, with or without its headers."],
  [
    "Choose rows",
    "The words beside the tabs say what a button acts on: the rows that you highlight or have just typed in, or else the selected rows, which have a blue bar. In the Distribution and Tree views a lone cursor means its whole plot.",
  ],
  ["Initialize", "The model works out the values that you left blank."],
  ["Grow", "Projects the rows for some steps, to a value, or to a column's highest or lowest point."],
  [
    "Scenarios",
    "Grows the rows under each of several treatments, and compares them. Type a list, such as 12, 15, 18, to try each value.",
  ],
  [
    "Economics",
    "Takes prices, costs and a discount rate, and says which run pays best and when to cut. It is also over each comparison.",
  ],
  [
    "Compare; Summarize",
    "Puts runs from this table and others side by side; gives a stand and stock table, or a yield table for the tract.",
  ],
  ["Change…", "Opens a cell again in the dialog that wrote it. Copy and Export take a result to a spreadsheet."],
  [
    "Thin one row",
    "Type the treatment into its column, if the model has one, in the row where it happens. Then press Grow.",
  ],
  ["Update", "Converts the rows to another view: stand totals, diameter classes or a tree list."],
  ["Plot", "Charts the rows and their history. Highlight whole columns first to choose what is drawn."],
  [
    "Right-click",
    "Sorts, filters, hides columns and changes decimals. These change only what is shown. The line under the grid has a rounded value in full, the count, sum and mean of the highlight, and a button for the columns that are folded away.",
  ],
  ["Menu", "Imports and writes files, sets options and formats, prints, and shows a plain table for screen readers."],
  [
    "Colours",
    "Blue values were entered or edited. Shaded rows were computed. A red row is one that the model refused.",
  ],
];

const KEYS: Entry[] = [
  ["Any character; F2", "Replace the value; amend it"],
  ["Enter; Tab", "Keep the value and go down; go right. After Tabs, Enter returns to where they began"],
  ["Arrows, Page Up, Page Down", "Move. With Shift, highlight. Ctrl+arrow goes to the end of the data"],
  ["Home, End; Ctrl+Home, Ctrl+End", "Ends of the row; ends of the view"],
  ["Shift+Space; Ctrl+Space; Ctrl+A", "Highlight the row; the column; everything"],
  ["Ctrl+X, Ctrl+C, Ctrl+V; Delete", "Cut, copy, paste; clear"],
  [
    "Ctrl+D; Ctrl+Enter",
    "Fill down; put what you are typing in every highlighted cell. Or drag the highlight's corner",
  ],
  ["Ctrl+Plus; Ctrl+Minus", "Insert rows; delete rows, when whole rows are highlighted"],
  ["Ctrl+Z; Ctrl+Y", "Undo; redo"],
  ["Shift+F10", "The context menu"],
  ["Shift+Tab in the first column", "Go to the tabs, and then to the toolbar. Arrows move within each"],
  ["Esc", "Drop what you are typing, or else leave the grid"],
  ["Ctrl+S; Shift+Enter; Ctrl+P", "Save the notebook; run the cell; print the view"],
];

function section(title: string, entries: Entry[]): HTMLElement[] {
  const items = entries.flatMap(([term, meaning]) => [el("dt", {}, term), el("dd", {}, meaning)]);
  return [el("h2", {}, title), el("dl", {}, ...items)];
}

export async function showHelp({ session, sheet, view }: Pane): Promise<void> {
  const forSystem = (text: string): string => (IS_MAC ? text.replaceAll("Ctrl", "Cmd") : text);
  const columns = sheet.whole.columns.map((column): Entry => [
    column.label,
    [...columnNotes(column), `In code: ${column.key}`].join(" "),
  ]);
  const text = el(
    "div",
    { class: "gyst-Scroller gyst-Help", role: "region", "aria-label": "Help", tabindex: 0 },
    el("p", {}, INTRODUCTION),
    ...section("Making a projection", STEPS),
    ...section(
      "Keys",
      KEYS.map(([keys, meaning]) => [forSystem(keys), forSystem(meaning)]),
    ),
    ...section(`Columns of the ${VIEW_TITLES[view]} view of ${session.payload.model.name}`, columns),
  );
  await openDialog("GYST help", el("div", {}, text), [], { focus: ".gyst-Scroller" });
}
