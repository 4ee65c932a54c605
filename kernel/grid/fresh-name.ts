import type { Step } from "../../src/engine/session/steps.js";
import type { ViewName } from "../../src/shared/types.js";
import { isReserved, provided } from "../cells/scope.js";

const ENTERED: Record<ViewName, string> = { stand: "stands", distribution: "classes", tree: "trees" };
const CONVERTED: Record<ViewName, string> = { stand: "summary", distribution: "distribution", tree: "treeList" };
const AFTER: Partial<Record<Step["action"], string>> = {
  read: "inventory",
  initialize: "initialized",
  grow: "grown",
  vary: "scenarios",
  set: "treated",
};

/** What to call a session after an action that ends in this view. */
export function nameAfter(action: Step["action"], view: ViewName): string {
  return AFTER[action] ?? (action === "convert" ? CONVERTED : ENTERED)[view];
}

/** The first of the names that is free, or else the first with a number. */
export function freshName(names: readonly string[], taken: readonly string[]): string {
  const isFree = (name: string): boolean => !taken.includes(name) && !provided.has(name) && !isReserved(name);
  let name = names.find(isFree);
  for (let n = 2; name === undefined; n++) name = [`${names[0]}${n}`].find(isFree);
  return name;
}

/** What to call the result of an analysis. */
export const RESULT_NAMES: Partial<Record<string, string>> = {
  compare: "comparison",
  economics: "value",
  summarize: "table",
};
