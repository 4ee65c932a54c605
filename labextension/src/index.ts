import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { ICommandPalette, IThemeManager } from "@jupyterlab/apputils";
import { IDefaultFileBrowser } from "@jupyterlab/filebrowser";
import { ILauncher } from "@jupyterlab/launcher";
import { INotebookCellExecutor, INotebookTracker } from "@jupyterlab/notebook";
import { IRenderMimeRegistry } from "@jupyterlab/rendermime";
import { ISettingRegistry } from "@jupyterlab/settingregistry";
import { RESULT_MIME, SESSION_MIME } from "../../src/shared/payload.js";
import { logoIcon } from "./icons.js";
import { addStartCommand, START_COMMAND } from "./start.js";
import { NotebookCell } from "./notebook/cell.js";
import { restoreMarks } from "./notebook/stale.js";
import { SessionOutput } from "./output/renderer.js";
import { ResultOutput } from "./output/result.js";
import { Preferences } from "./preferences.js";
import type { Services } from "./services.js";

const ID = "gyst-labextension:plugin";

function activate(
  app: JupyterFrontEnd,
  rendermime: IRenderMimeRegistry,
  notebooks: INotebookTracker | null,
  settings: ISettingRegistry | null,
  themes: IThemeManager | null,
  files: IDefaultFileBrowser | null,
  launcher: ILauncher | null,
  palette: ICommandPalette | null,
  executor: INotebookCellExecutor | null = null,
): void {
  const preferences = new Preferences();
  const services: Services = { app, executor, preferences, files };
  void settings?.load(ID).then((loaded) => preferences.use(loaded));
  themes?.themeChanged.connect(() => preferences.changed.emit());
  preferences.watchPixelDensity();

  // Safe, so that untrusted notebooks show grids too; ranked before HTML (50), which is the fallback.
  const createRenderer = (): SessionOutput => new SessionOutput(services);
  rendermime.addFactory({ safe: true, mimeTypes: [SESSION_MIME], createRenderer }, 40);
  rendermime.addFactory(
    { safe: true, mimeTypes: [RESULT_MIME], createRenderer: (options) => new ResultOutput(options, services) },
    40,
  );

  notebooks?.widgetAdded.connect(
    (_, panel) => void panel.context.ready.then(() => restoreMarks(NotebookCell.allIn(panel, services))),
  );

  addStartCommand(services);
  // A tile among the notebooks shows a kernel's picture, or else the first letter of its label.
  const kernelIconUrl = `data:image/svg+xml,${encodeURIComponent(logoIcon.svgstr.replace('width="16"', 'width="64"'))}`;
  launcher?.add({ command: START_COMMAND, category: "Notebook", rank: 0, kernelIconUrl });
  palette?.addItem({ command: START_COMMAND, category: "GYST", args: { palette: true } });
}

const plugin: JupyterFrontEndPlugin<void> = {
  id: ID,
  description: "Shows GYST sessions as spreadsheets that write the notebook's code.",
  autoStart: true,
  requires: [IRenderMimeRegistry],
  optional: [
    INotebookTracker,
    ISettingRegistry,
    IThemeManager,
    IDefaultFileBrowser,
    ILauncher,
    ICommandPalette,
    // An older JupyterLab lacks this token, and its grids should still show.
    ...(INotebookCellExecutor ? [INotebookCellExecutor] : []),
  ],
  activate,
};

export default plugin;
