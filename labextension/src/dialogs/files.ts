// Paths for code, which are relative to the notebook's folder so that the notebook can move with its files.
import { InputDialog } from "@jupyterlab/apputils";
import { PathExt } from "@jupyterlab/coreutils";
import { FileDialog } from "@jupyterlab/filebrowser";
import { el } from "../dom.js";
import type { Pane } from "../grid/pane.js";
import type { NotebookCell } from "../notebook/cell.js";
import type { Services } from "../services.js";
import { openDialog } from "./form.js";

const READING = {
  open: { title: "Open session", label: "A .gst file", endings: /\.gst$/i },
  read: {
    title: "Read data file",
    label: "A CSV, text or xlsx file, or an FVS or FIA database",
    endings: /\.(csv|tsv|tab|txt|dat|prn|xlsx|db|sqlite3?|zip)$/i,
  },
};
const WRITING = {
  save: { title: "Save session", label: "Every row of every view is saved. File name", ending: ".gst" },
  write: {
    title: "Export view",
    label: "Every row of this view goes to a .csv, .tsv or .xlsx file. File name",
    ending: ".csv",
  },
  result: {
    title: "Export result",
    label: "Every row of this result goes to a .xlsx, .csv or .tsv file beside the notebook. File name",
    ending: ".xlsx",
  },
};

function folderOf({ panel }: NotebookCell): string {
  return PathExt.dirname(panel.context.localPath);
}

export async function askPathToRead(
  kind: keyof typeof READING,
  pane: Pane,
  { files }: Services,
): Promise<string | undefined> {
  const { title, label, endings } = READING[kind];
  if (!files) return (await InputDialog.getText({ title, label })).value ?? undefined;
  const { value } = await FileDialog.getOpenFiles({
    manager: files.model.manager,
    title,
    label,
    defaultPath: folderOf(pane.session.cell!),
    filter: ({ name, type }) => (type === "directory" || endings.test(name) ? {} : null),
  });
  if (!value) return undefined;
  const file = value.find(({ type }) => type !== "directory");
  if (!file) pane.session.say("No file was chosen.", "info");
  return file && PathExt.relative(`/${folderOf(pane.session.cell!)}`, `/${file.path}`);
}

export async function askPathToWrite(
  kind: keyof typeof WRITING,
  cell: NotebookCell,
  stem: string,
  { app }: Services,
): Promise<string | undefined> {
  const { title, label, ending } = WRITING[kind];
  const { value } = await InputDialog.getText({ title, label, text: stem + ending, selectionRange: stem.length });
  const name = value?.trim();
  if (!name) return undefined;
  const path = PathExt.extname(name) ? name : name + ending;
  const found = app.serviceManager.contents.get(PathExt.join(folderOf(cell), path), { content: false });
  if (!(await found.catch(() => undefined))) return path;
  const question = el("div", {}, `${path} exists. The new cell will replace it each time that it runs.`);
  return (await openDialog(title, question, ["Replace"])) && path;
}
