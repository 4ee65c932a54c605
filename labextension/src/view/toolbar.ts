import {
  ellipsesIcon,
  fastForwardIcon,
  launchIcon,
  redoIcon,
  runIcon,
  undoIcon,
  type LabIcon,
} from "@jupyterlab/ui-components";
import { VIEW_TITLES, VIEWS } from "../../../src/shared/types.js";
import { askGrow } from "../dialogs/grow.js";
import { button, el, iconNode, roveFocus } from "../dom.js";
import { plotIcon, tileIcon, VIEW_ICONS } from "../icons.js";
import { act, codeFor, whyNot } from "./actions.js";
import { openMainMenu } from "./menus.js";
import type { Frame } from "./frame.js";

interface Tool {
  label: string;
  icon: LabIcon;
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
    (view.pane.sheet.length === 0 && !view.pane.editor.isOpen
      ? `The ${VIEW_TITLES[view.pane.view]} view has no rows yet.`
      : undefined);
  const tool = (
    label: string,
    icon: LabIcon,
    hint: string,
    entry: Parameters<typeof whyNot>[1],
    run: Tool["run"],
  ): Tool => ({
    label,
    icon,
    hint,
    whyNot: () => whyNot(view.pane, entry) ?? blocked(),
    run,
  });
  const grow = async (): Promise<void> => {
    const { pane } = view;
    if (!pane.editor.commit()) return;
    // The dialog's choices hold row numbers, which may change when the waiting edits run.
    await session.queue.idle();
    const options = await askGrow(pane, (options) => codeFor(pane, { kind: "grow", options }));
    if (options) act(pane, { kind: "grow", options });
  };
  return [
    [
      tool("Initialize", runIcon, "Work out the blank values of the rows", "ini", () =>
        act(view.pane, { kind: "initialize" }),
      ),
      tool("Grow", fastForwardIcon, "Project the rows through time", "grow", grow),
    ],
    VIEWS.map((to) =>
      tool(`Update ${VIEW_TITLES[to]}`, VIEW_ICONS[to], `Convert the rows to the ${VIEW_TITLES[to]} view`, to, () =>
        act(view.pane, { kind: "convert", to }),
      ),
    ),
    [
      {
        label: "Plot",
        icon: plotIcon,
        hint: "Chart the rows and their history",
        whyNot: blocked,
        run: () => plot(view),
      },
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
      hint: "Files, options, format, print and help",
      run: (node) => openMainMenu(view, node),
    },
  ];
}

export class Toolbar {
  readonly node = el("div", { class: "gyst-Toolbar", role: "toolbar", "aria-label": "Session actions" });
  private readonly buttons = new Map<Tool, HTMLElement>();

  constructor(private readonly view: Frame) {
    const group = (tools: Tool[], isLabelled: boolean): HTMLElement =>
      el("div", { class: "gyst-ToolGroup" }, ...tools.map((tool) => this.buttonFor(tool, isLabelled)));
    this.node.append(...modelTools(view).map((tools) => group(tools, true)), group(viewTools(view), false));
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

  private buttonFor(tool: Tool, isLabelled: boolean): HTMLElement {
    const press = (): unknown => {
      const reason = tool.whyNot?.();
      return reason === undefined ? tool.run(node) : this.view.session.say(reason, "warning");
    };
    const content = [iconNode(tool.icon), ...(isLabelled ? [el("span", {}, tool.label)] : [])];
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
