// "New GYST projection": from the model library to a first cell.
import { showErrorMessage } from "@jupyterlab/apputils";
import { NotebookPanel } from "@jupyterlab/notebook";
import { messageOf } from "../../src/shared/text.js";
import { chooseModel } from "./dialogs/library.js";
import { logoIcon } from "./icons.js";
import type { Services } from "./services.js";
import { KERNEL_NAME, NotebookCell } from "./notebook/cell.js";
import { KernelLink } from "./notebook/link.js";
import { namesTaken } from "./notebook/names.js";

export const START_COMMAND = "gyst:new-projection";
const TITLE = "New GYST projection";

async function startIn(panel: NotebookPanel, services: Services): Promise<void> {
  await panel.context.ready;
  await panel.sessionContext.ready;
  const link = KernelLink.of(panel.sessionContext);
  const choice = await chooseModel((await link.ask("models", {})).models);
  if (!choice) return;
  const cells = NotebookCell.allIn(panel, services);
  const { code } = await link.ask("starter", { ...choice, taken: await namesTaken(link, cells) });
  const { activeCell, activeCellIndex } = panel.content;
  const empty = cells.find(({ widget, source }) => widget === activeCell && source.trim() === "");
  const cell = empty ?? NotebookCell.insert(panel, activeCellIndex + 1, code, services);
  cell.source = code;
  await cell.run();
  await cell.visit();
}

export function addStartCommand(services: Services): void {
  const { commands, shell, serviceManager } = services.app;
  const notebookInFront = (): NotebookPanel | undefined => {
    const panel = shell.currentWidget;
    if (!(panel instanceof NotebookPanel)) return undefined;
    const { session, kernelPreference } = panel.sessionContext;
    return (session?.kernel?.name ?? kernelPreference.name) === KERNEL_NAME ? panel : undefined;
  };

  // The toolbar's button is for GYST notebooks only, and a notebook learns its kernel after it opens.
  const recheck = (): void => commands.notifyCommandChanged(START_COMMAND);
  shell.currentChanged?.connect((_, { newValue }) => {
    if (newValue instanceof NotebookPanel) newValue.sessionContext.kernelChanged.connect(recheck);
    recheck();
  });

  commands.addCommand(START_COMMAND, {
    label: TITLE,
    caption: `${TITLE}: choose a growth and yield model`,
    icon: ({ palette }) => (palette ? undefined : logoIcon),
    describedBy: { args: { type: "object", properties: { cwd: { type: "string" } } } },
    isVisible: ({ toolbar }) => !toolbar || notebookInFront() !== undefined,
    async execute({ cwd }) {
      const report = (error: unknown): Promise<unknown> => showErrorMessage(TITLE, messageOf(error));
      await serviceManager.kernelspecs.ready;
      if (!serviceManager.kernelspecs.specs?.kernelspecs[KERNEL_NAME]) {
        return void report(
          'The GYST kernel is not installed in this Jupyter. Run "gyst install", and reload the page.',
        );
      }
      const panel: NotebookPanel | undefined =
        (cwd === undefined ? notebookInFront() : undefined) ??
        (await commands.execute("notebook:create-new", { cwd, kernelName: KERNEL_NAME }));
      // Notebook 7 opens a new notebook in another browser tab, whose toolbar has this command.
      if (panel?.isAttached) startIn(panel, services).catch(report);
      // The launcher gives its place to the widget that a command returns.
      return panel;
    },
  });
}
