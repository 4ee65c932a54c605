import { ellipsesIcon, launchIcon, redoIcon, undoIcon, type LabIcon } from "@jupyterlab/ui-components";
import { VIEW_TITLES, VIEWS, type ViewName } from "../../../src/shared/types.js";
import { button, el, iconNode, roveFocus } from "../dom.js";
import { tileIcon } from "../icons.js";
import { act, whyNot } from "./actions.js";
import { askGrow, askNewCell, changeCellOf } from "./dialog-cells.js";
import { openMainMenu } from "./menus.js";
import type { Frame } from "./frame.js";

interface Tool {
  label: string;
  /** In place of the label. */
  icon?: LabIcon;
  /** In place of the label, where the group's caption says the rest. */
  short?: string;
  hint?: string;
  /** Why it cannot be used now. */
  whyNot?(): string | undefined;
  isOn?(): boolean;
  run(button: HTMLElement): unknown;
}

/** Plots the columns that are highlighted from top to bottom, or else the model's default. */
function plot({ pane }: Frame): void {
  const { selection, sheet } = pane;
  const whole = selection.wholeColumns(sheet.length).map((index) => sheet.columns[index]);
  const chosen = whole.length < sheet.columns.length ? whole.filter(({ type }) => type !== "char") : [];
  act(pane, { kind: "plot", columns: chosen.map(({ key }) => key) });
}

function modelTools(view: Frame): Tool[][] {
  const { session } = view;
  const blocked = (): string | undefined =>
    session.obstacle?.text ??
    (session.payload.failure && !session.queue.isBusy
      ? "The cell stopped with an error. Fix that first."
      : undefined) ??
    (view.pane.sheet.whole.length === 0 && !view.pane.editor.isOpen
      ? `The ${VIEW_TITLES[view.pane.view]} view has no rows yet.`
      : undefined);
  const tool = (
    label: string,
    hint: string,
    entry: Parameters<typeof whyNot>[1] | undefined,
    run: Tool["run"],
  ): Tool => ({
    label,
    hint,
    whyNot: () => (entry && whyNot(view.pane, entry)) ?? blocked(),
    run,
  });
  // On the cell that it wrote, and with no row pointed at, the button opens that cell again.
  const scenarios = (): Promise<void> =>
    session.payload.cell?.dialog === "scenarios" && !view.pane.selection.isPointed
      ? changeCellOf(view.pane)
      : askNewCell(view.pane, "scenarios");
  const ofStands = (label: string, hint: string, kind: "compare" | "economics"): Tool => ({
    ...tool(label, hint, undefined, () => askNewCell(view.pane, kind)),
    whyNot: () => (view.pane.view === "stand" ? undefined : whyNot(view.pane, "stand")) ?? blocked(),
  });
  const conversionHint = (to: ViewName): string =>
    `Convert the rows to the ${VIEW_TITLES[to]} view${to === "stand" ? ". After Grow, it gives every age" : ""}`;
  return [
    [
      tool("Initialize", "Work out the blank values of the rows", "ini", () => act(view.pane, { kind: "initialize" })),
      tool("Grow", "Project the rows through time", "grow", () => askGrow(view.pane)),
      tool("Scenarios", "Grow the rows under several treatments, and compare them", "grow", scenarios),
    ],
    VIEWS.map((to) => ({
      ...tool(`Update ${VIEW_TITLES[to]}`, conversionHint(to), to, () => act(view.pane, { kind: "convert", to })),
      short: VIEW_TITLES[to],
    })),
    [
      tool("Plot", "Chart the rows and their history", undefined, () => plot(view)),
      ofStands("Compare", "Runs side by side, from this table and others", "compare"),
      ofStands("Economics", "Which run pays best, and when to cut", "economics"),
      tool("Summarize", "A stand and stock table, or a yield table", undefined, () =>
        askNewCell(view.pane, "summarize"),
      ),
    ],
  ];
}

function viewTools(view: Frame): Tool[] {
  const { session } = view;
  const travel = (label: string, icon: LabIcon, direction: "undo" | "redo"): Tool => ({
    label,
    icon,
    whyNot: () => (session.canTravel(direction) ? undefined : `There is nothing to ${direction}.`),
    run: () => session.travel(direction),
  });
  const tile: Tool = { label: "Tile views", icon: tileIcon, isOn: () => view.isTiled, run: () => view.toggleTiles() };
  return [
    travel("Undo", undoIcon, "undo"),
    travel("Redo", redoIcon, "redo"),
    ...(session.views.length > 1 ? [tile] : []),
    { label: "Maximize", icon: launchIcon, isOn: () => view.maximizer.isOpen, run: () => view.maximizer.toggle() },
    {
      label: "Menu",
      icon: ellipsesIcon,
      hint: "Files, sorting, options, format, print and help",
      run: (node) => openMainMenu(view, node),
    },
  ];
}

export class Toolbar {
  readonly node = el("div", { class: "gyst-Toolbar", role: "toolbar", "aria-label": "Session actions" });
  private readonly buttons = new Map<Tool, HTMLElement>();

  constructor(private readonly view: Frame) {
    const group = (tools: Tool[]): HTMLElement => {
      const caption = tools[0].short
        ? [el("span", { class: "gyst-ToolCaption", "aria-hidden": "true" }, "Update:")]
        : [];
      return el("div", { class: "gyst-ToolGroup" }, ...caption, ...tools.map((tool) => this.buttonFor(tool)));
    };
    this.node.append(...[...modelTools(view), viewTools(view)].map(group));
    roveFocus(this.node);
  }

  update(): void {
    for (const [tool, node] of this.buttons) {
      const reason = tool.whyNot?.();
      // A greyed button can still be reached and pressed, to learn why it is grey.
      node.setAttribute("aria-disabled", String(reason !== undefined));
      node.title = reason ?? tool.hint ?? tool.label;
      if (tool.isOn) node.setAttribute("aria-pressed", String(tool.isOn()));
    }
  }

  private buttonFor(tool: Tool): HTMLElement {
    const press = (): unknown => {
      const reason = tool.whyNot?.();
      return reason === undefined ? tool.run(node) : this.view.session.say(reason, "warning");
    };
    const content = [tool.icon ? iconNode(tool.icon) : (tool.short ?? tool.label)];
    const node = button(content, press, { "aria-label": tool.label, tabindex: this.buttons.size === 0 ? 0 : -1 });
    // As in a spreadsheet, a click leaves the keyboard in the grid.
    node.addEventListener("mousedown", (event) => {
      event.preventDefault();
      this.view.pane.focus();
    });
    this.buttons.set(tool, node);
    return node;
  }
}
