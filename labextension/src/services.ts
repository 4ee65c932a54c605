// What the grids need of the application around them.
import type { JupyterFrontEnd } from "@jupyterlab/application";
import type { IDefaultFileBrowser } from "@jupyterlab/filebrowser";
import type { INotebookCellExecutor } from "@jupyterlab/notebook";
import type { Preferences } from "./preferences.js";

export interface Services {
  app: JupyterFrontEnd;
  /** JupyterLab has had it since 4.2. */
  executor: INotebookCellExecutor | null;
  preferences: Preferences;
  files: IDefaultFileBrowser | null;
}
