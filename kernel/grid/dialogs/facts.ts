// What dialogs are told of sessions.
import { lacksAges } from "../../../src/analysis/columns.js";
import { session } from "../../../src/api/catalogue.js";
import { sessionOf, stateOf, type Session } from "../../../src/api/session.js";
import { GystError } from "../../../src/engine/errors.js";
import { labelOf, REGIME } from "../../../src/engine/session/labels.js";
import { standsAt } from "../../../src/engine/session/stand-list.js";
import { activate, newState, selectedPositions, type SessionState } from "../../../src/engine/session/state.js";
import type { GridRequests, SessionFacts } from "../../../src/shared/comm.js";
import { count } from "../../../src/shared/text.js";
import { variable } from "../../cells/scope.js";
import { isViewName, viewAfter } from "../source/chain.js";
import { constantOf } from "../source/parse.js";
import type { Subject } from "./recipe.js";

/** The regimes of a large sweep are looked for among its first runs. */
const MOST_RUNS_READ = 2000;

/** The calls that only choose rows or settings, and so can be made again with no cost and no effect. */
const HARMLESS = ["where", "select", "history", "options", "format"];

export function factsOf(state: SessionState, name: string): SessionFacts {
  const { model, active, steps } = state;
  const stands = standsAt(state, selectedPositions(state));
  const regimes = Array.from(
    { length: Math.min(stands.count, MOST_RUNS_READ) },
    (_, unit) => labelOf(state, stands.oldestId(unit))[REGIME],
  );
  return {
    name,
    model: { name: model.name, entryPoints: [...model.entryPoints] },
    view: active,
    views: model.views,
    regimes: [...new Set(regimes)].filter((regime) => typeof regime === "string"),
    isGrown: steps.some(({ action }) => action === "grow"),
    lacksAges: stands.count > 0 && lacksAges(state),
  };
}

/** The name that a subject has, or would have in a comparison. */
export const nameOfSubject = ({ name, root }: Subject): string =>
  name ?? (root.type === "Identifier" ? root.name : "runs");

/**
 * The session that some code stands for. Where that would take growing or reading, `isExact` is false, and the state has
 * only the right model and view. `shown` is the session that the cell ended in, if it did.
 */
export function sessionAt({ root, links }: Subject, shown?: SessionState): { state: SessionState; isExact: boolean } {
  const held = root.type === "Identifier" ? stateOf(variable(root.name)) : undefined;
  const [model] = root.type === "CallExpression" && !shown ? root.arguments.map(constantOf) : [];
  let state =
    held ?? (shown && newState(shown.model)) ?? (typeof model === "string" ? stateOf(session(model)) : undefined);
  if (!state) throw new GystError("The kernel does not hold this cell's sessions. Run the cell and those above it.");
  let isExact = held !== undefined;
  for (const link of links) {
    const args = link.args.map(constantOf);
    isExact &&= isViewName(link.name) || (HARMLESS.includes(link.name) && !args.includes(undefined));
    const methods = sessionOf(state) as unknown as Record<string, (...args: unknown[]) => Session>;
    const isCall: boolean = isExact && !isViewName(link.name);
    state = isCall ? stateOf(methods[link.name](...args)) : activate(state, viewAfter(link) ?? state.active);
  }
  return { state, isExact };
}

export function sessionsNamed(names: readonly string[]): GridRequests["sessions"]["reply"]["sessions"] {
  return names.flatMap((name) => {
    const state = stateOf(variable(name));
    const stands = state && standsAt(state, selectedPositions(state));
    if (!stands?.count) return [];
    const made = state!.steps.findLast(({ action }) => action === "grow");
    const words = [
      state!.model.name,
      count(stands.count, stands.noun === "row" ? "stand" : "plot"),
      made?.text ?? "not grown",
    ];
    return { name, words: words.join(", ") };
  });
}
