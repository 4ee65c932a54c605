// What a forester would call a run: the name that it was given, or else what was done to it.
import { capitalized } from "../../shared/text.js";
import type { Cell, Label } from "../../shared/types.js";
import type { Model } from "../model/model.js";
import { keptLabel, labelAlong, labelColumn, REGIME, valueText } from "./labels.js";
import { legsOf, type Leg } from "./lineage.js";
import { isCut, operationsIn } from "./operations.js";
import type { SessionState } from "./state.js";
import type { Operation } from "./steps.js";

export const UNTREATED = "Untreated";

export function phraseOf(model: Model, key: string, value: Cell): string {
  const column = labelColumn(model, key);
  return column.phrase?.replace("{}", () => String(value)) ?? valueText(column, value);
}

const usedIn = ({ treatments }: Operation): [string, Cell][] => Object.entries(treatments).filter(([, value]) => value);

/** "thinned to 250 at 15, then 200 lb of nitrogen at 20". */
function wordsFor(model: Model, operations: readonly Operation[]): string[] {
  const when = ({ age, inYears }: Operation): string =>
    age === null ? "" : inYears ? ` in year ${age}` : ` at ${age}`;
  const asked = operations.filter((operation) => usedIn(operation).length > 0);
  const words = asked.map(
    (operation) =>
      usedIn(operation)
        .map((used) => phraseOf(model, ...used))
        .join(", ") + when(operation),
  );
  // A standing rule cuts again and again with no treatment, and a list of all its cuts would be no name.
  const others = operations.filter((operation) => isCut(operation) && usedIn(operation).length === 0);
  if (others.length > 0) words.push(others.length === 1 ? `cut${when(others[0])}` : `cut ${others.length} times`);
  return words;
}

/** The operations since the run was last given a name; none if a step of an old file has no ledger. */
function unnamedOperations({ model }: SessionState, legs: readonly Leg[], label: Label): Operation[] | undefined {
  const named = REGIME in label ? legs.findLastIndex((_, i) => keptLabel(legs, i)?.[REGIME] !== undefined) : -1;
  const operations: Operation[] = [];
  for (const leg of legs.slice(named + 1)) {
    const more = operationsIn(model, leg);
    if ((leg.step.action === "grow" && !leg.step.ledger) || more.some(({ lost }) => lost)) return undefined;
    operations.push(...more);
  }
  return operations;
}

/** "Thin once", "Thinned to 250 at 15" or "Untreated"; `null` where what was done is not known. */
export function regimeAlong(state: SessionState, legs: readonly Leg[], label: Label): string | null {
  const operations = unnamedOperations(state, legs, label);
  const given = label[REGIME] as string | undefined;
  if (!operations?.length) return given ?? (operations ? UNTREATED : null);
  const words = wordsFor(state.model, operations);
  return (given ? [given, ...words].join(", then ") : capitalized(words.join(", then "))) || UNTREATED;
}

export function regimeOf(state: SessionState, id: number): string | null {
  const legs = legsOf(state, id);
  return regimeAlong(state, legs, labelAlong(state, legs));
}

/** Whether any run of a session has more to its name than "Untreated". */
export function hasNamedRuns({ steps }: SessionState): boolean {
  return steps.some(({ descent, ledger }) => descent?.labels || ledger?.anchors.length);
}

/** The whole name of the run that a row is in, for a grid: its regime, unless its labels say as much, and its labels. */
export function runNameOf(state: SessionState, id: number): string {
  const { model } = state;
  const legs = legsOf(state, id);
  const label = labelAlong(state, legs);
  const values = Object.entries(label).filter(([key]) => key !== REGIME);
  const isLabelled = ([key, value]: [string, Cell]): boolean =>
    values.some(([other, level]) => level === value && labelColumn(model, other).base === key);
  const unsaid = unnamedOperations(state, legs, label)?.some((operation) => !usedIn(operation).every(isLabelled));
  const grownPlain = values.length === 0 && legs.some(({ step }) => step.action === "grow");
  const regime = REGIME in label || unsaid || grownPlain ? regimeAlong(state, legs, label) : null;
  return [regime, ...values.map(([key, value]) => valueText(labelColumn(model, key), value))]
    .filter(Boolean)
    .join(", ");
}
