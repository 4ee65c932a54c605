// Opening libraries, and the bookkeeping that lets an action be interrupted at any point.
import { parse } from "node:path";
import { GystError } from "../errors.js";
import { hooks } from "../hooks.js";
import type { EntryPoint } from "../../shared/types.js";
import { receive, request, tell } from "./channel.js";
import { unpack } from "./frame.js";
import type { FromRelay, LibraryFile, Opened } from "./protocol.js";

/** Says where the action is, given what the relay reports as it kills the processes. */
type Locator = (next: () => FromRelay | undefined) => string | undefined;

/** Set while an action runs. An interrupt skips `finally` blocks, so it is still set after one. */
let unfinished: Locator | undefined;

/**
 * Call after the thread's JavaScript was terminated. Kills the model calls that were under way, and says where they
 * were: "stand_grow of loblolly was interrupted at row 3." Nothing if no model was running.
 */
export function interruptModels(): string | undefined {
  const locate = unfinished;
  if (!locate) return undefined;
  unfinished = undefined;
  tell({ type: "cancel" });
  tell({ type: "rest" });
  return locate(() => receive(3000));
}

/** Runs `action`, which talks to model processes, and leaves none of them at work however it ends. */
export function supervise<T>(locate: Locator, action: () => T): T {
  if (unfinished) tell({ type: "cancel" });
  unfinished = locate;
  try {
    return action();
  } catch (error) {
    tell({ type: "cancel" });
    throw error;
  } finally {
    unfinished = undefined;
    tell({ type: "rest" });
  }
}

export function loadFailure({ path, hash }: LibraryFile, reason: string): GystError {
  // The remedy may be a file put in place, which only a new process will see.
  tell({ type: "cancel", hash });
  const detail = reason.replace(/^Failed to load shared library:\s*/, "").trim();
  const dependency = /([^\s:]+): cannot open shared object|Library not loaded: (\S+)/.exec(detail);
  const needed = dependency?.[1] ?? dependency?.[2];
  const remedy = "Install it, or put it beside the model, or build the model with it linked in.";
  let why = detail;
  if (needed) why = `It depends on ${needed}, which is missing. ${remedy}`;
  else if (/module (could )?not (be )?found/i.test(detail)) why = `A DLL that it depends on is missing. ${remedy}`;
  else if (/undefined symbol|symbol not found/i.test(detail)) {
    why = `A dependency is missing (${detail.replace(/^.*?: (?=undefined)/, "")}). Build it with the code that has that.`;
  }
  return new GystError(`${path} cannot be loaded. ${why}`);
}

export function startFailure({ path }: LibraryFile, why: string): GystError {
  return new GystError(`The model ${parse(path).name} cannot start, because ${why}.`);
}

function open(library: LibraryFile): EntryPoint[] {
  const ticket = request(library, 0, null);
  for (;;) {
    const message = receive()!;
    if (message.ticket !== ticket) continue;
    if (message.type === "print") hooks.print(message.stream, message.text);
    if (message.type === "unstarted") throw startFailure(library, message.why);
    if (message.type === "death") throw loadFailure(library, `While loading, it ${message.how.split(". ")[0]}`);
    if (message.type === "reply") {
      const opened = unpack<Opened>(message.frame);
      if ("failure" in opened) throw loadFailure(library, opened.failure);
      return opened.entryPoints;
    }
  }
}

const known = new Map<string, EntryPoint[]>();

/** The entry points that a library exports. The first time, this starts its process. */
export function entryPointsOf(library: LibraryFile): EntryPoint[] {
  const key = `${library.hash} ${library.path}`;
  const locate = (): string => `Loading ${library.path} was interrupted.`;
  const entryPoints = known.get(key) ?? supervise(locate, () => open(library));
  known.set(key, entryPoints);
  return entryPoints;
}
