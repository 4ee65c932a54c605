// Whether a cell is running. A run that this page sends to its kernel is marked at once, but news of one that a
// collaborator or the server makes comes in pieces: the source changes, the outputs go, and only then is it marked.
import type { ICodeCellModel } from "@jupyterlab/cells";

/** How long a run may take to be marked, after the first sign of it. */
const START_MS = 2000;

/** Whoever ran the cell last has this long to write their next edit, so that two people never write at once. */
const TURN_MS = 400;

/** The part of a cell's Yjs map that tells this page's changes from those of others. */
interface SharedMap {
  get(key: "source" | "outputs"): { length: number };
  observeDeep(observer: (events: { target: unknown }[], transaction: { local: boolean }) => void): void;
}

export class RunWatch {
  /** The last run was started by a collaborator, or by the server on someone's command. */
  isOthers = false;
  private outputsAreNew = false;
  private ownRuns = 0;
  private starts = 0;
  private wasMarked: boolean;
  private onRemoteEnd?: () => void;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly model: ICodeCellModel,
    private readonly onChange: () => void,
  ) {
    this.wasMarked = this.outputsAreNew = this.isExecuting;
    model.outputs.changed.connect((_, { type }) => {
      if (type === "add") this.outputsAreNew = this.isExecuting;
    });
    const shared = (model.sharedModel as unknown as { ymodel: SharedMap }).ymodel;
    shared.observeDeep((events, { local }) => {
      const changed = (key: "source" | "outputs"): boolean => events.some(({ target }) => target === shared.get(key));
      this.note(!local, changed("source") || (changed("outputs") && shared.get("outputs").length === 0));
    });
  }

  /** The kernel has the cell's code, or this page is sending it. */
  get isExecuting(): boolean {
    return this.isMarked || this.ownRuns > 0;
  }

  /** It is executing, or is about to. */
  get isRunning(): boolean {
    return this.isExecuting || this.timer !== undefined;
  }

  /** The outputs came from the kernel while this page looked on, and not from a file. */
  get sawOutputsMade(): boolean {
    return this.isExecuting || this.outputsAreNew;
  }

  /** Counts the cell as running for a while, or until it is marked. */
  expect(milliseconds = START_MS): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.onChange();
    }, milliseconds);
    this.onChange();
  }

  /**
   * Wraps a run that this page starts. `run` says whether any code was sent. A server's answer to it can come well
   * before its changes to the cell, or well after them, so the changes are what count.
   */
  async own(run: () => Promise<boolean>): Promise<void> {
    const { starts } = this;
    const ended = new Promise<boolean>((resolve) => (this.onRemoteEnd = () => this.starts > starts && resolve(true)));
    this.ownRuns++;
    try {
      if ((await Promise.race([run(), ended])) && this.starts === starts) this.expect();
    } finally {
      this.ownRuns--;
      this.onChange();
    }
  }

  private get isMarked(): boolean {
    return !this.model.isDisposed && this.model.executionState === "running";
  }

  private note(isRemote: boolean, isSignOfRun: boolean): void {
    const { isMarked, wasMarked } = this;
    this.wasMarked = isMarked;
    if (isMarked && !wasMarked) {
      this.starts++;
      this.isOthers = isRemote && this.ownRuns === 0;
      clearTimeout(this.timer);
      this.timer = undefined;
    } else if (isRemote && isSignOfRun && !isMarked && this.ownRuns === 0) this.expect();
    else if (wasMarked && !isMarked) {
      if (this.isOthers) this.expect(TURN_MS);
      if (isRemote) this.onRemoteEnd?.();
    }
  }
}
