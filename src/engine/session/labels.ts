// The values by which `vary` and regimes tell runs apart.
import { withoutUnit } from "../../shared/names.js";
import { rolesOf } from "../../shared/roles.js";
import { capitalized } from "../../shared/text.js";
import type { Cell, Column, Label } from "../../shared/types.js";
import { viewNames, type Model } from "../model/model.js";
import { changedCell } from "../store/view.js";
import { changesBefore, legsOf, outputAt, type Leg } from "./lineage.js";
import type { SessionState } from "./state.js";

/** The key of a run's name. */
export const REGIME = "regime";

export const NO_LABEL: Label = {};

/** The first of `key`, `key2`, `key3` and so on that a label lacks. */
export function freeKey(label: Label, key: string): string {
  let free = key;
  for (let n = 2; Object.hasOwn(label, free); n++) free = `${key}${n}`;
  return free;
}

export const prefixedKey = (prefix: "earlier" | "when" | "at" | "varied", key: string): string =>
  prefix + capitalized(key);

export interface LabelColumn extends Column {
  /** The key of the model's column that it holds a value of. */
  readonly base?: string;
  /** Whether it says what was done to the stand, or when. */
  readonly treats: boolean;
}

function describeLabel(model: Model, key: string): LabelColumn {
  for (const view of viewNames(model)) {
    const at = model.views[view]!.findIndex((column) => column.key === key);
    if (at >= 0) return { ...model.views[view]![at], base: key, treats: rolesOf(model, view).of(at) === "treatment" };
  }
  const [, prefix, rest, number] = /^(earlier|when|at)?(.+?)(\d*)$/s.exec(key) ?? [];
  if (!prefix && !number) {
    const label = capitalized(key);
    return { key, label, lines: [label], type: "char", decimals: 0, projectable: false, treats: true };
  }
  const inner = describeLabel(model, prefix ? rest[0].toLowerCase() + rest.slice(1) : rest);
  const words = inner.lines.filter((line) => withoutUnit(line) !== "");
  const lines = [
    ...(prefix ? [capitalized(prefix)] : []),
    ...words,
    ...(number ? [`#${number}`] : []),
    ...inner.lines.slice(words.length),
  ];
  const isTrigger = prefix === "when" || prefix === "at";
  return { ...inner, key, lines, label: lines.join(" "), ...(isTrigger && { base: undefined, treats: true }) };
}

const described = new WeakMap<Model, Map<string, LabelColumn>>();

/** How a label's key reads as a column: `thinTo` as the model's own, and `earlierThinTo` or `atAge2` after it. */
export function labelColumn(model: Model, key: string): LabelColumn {
  if (!described.has(model)) described.set(model, new Map());
  const known = described.get(model)!;
  if (!known.has(key)) known.set(key, describeLabel(model, key));
  return known.get(key)!;
}

/** "Site Index 55", "Thin To none". */
export function valueText({ label }: Column, value: Cell): string {
  return `${withoutUnit(label)} ${value ?? "none"}`;
}

export function ownLabel({ step: { descent }, unit }: Leg): Label | undefined {
  return unit < 0 ? undefined : descent!.labels?.[unit % descent!.labels.length];
}

/** A run that branches off part-way through a regime has not had all its treatments, so it does not keep its label. */
export function keptLabel(legs: readonly Leg[], index: number): Label | undefined {
  const { step, unit, last } = legs[index];
  const label = ownLabel(legs[index]);
  if (!label || step.action !== "grow") return label;
  const isEnd = outputAt(step, last)[1] === step.firstId + step.descent!.outputEnds[unit];
  return isEnd || legs.slice(index + 1).every((later) => later.step.action === "convert") ? label : undefined;
}

/**
 * The label of the row at the end of some legs. A value that was replaced before the model saw it is gone. One that
 * the model had used stays, under a key such as `earlierThinTo`.
 */
export function labelAlong(state: SessionState, legs: readonly Leg[]): Label {
  let label = NO_LABEL;
  let used = NO_LABEL;
  const relabel = (key: string, value: Cell): void => {
    if (!Object.hasOwn(used, key)) label = { ...label, [key]: value };
    else if (key === REGIME) label = { ...label, [key]: `${label[key]}, then ${value}` };
    else {
      const { [key]: earlier, ...others } = label;
      label = { ...others, [freeKey(label, prefixedKey("earlier", key))]: earlier, [key]: value };
      used = Object.fromEntries(Object.entries(used).filter(([other]) => other !== key));
    }
  };
  legs.forEach((leg, i) => {
    const { action, view } = leg.step;
    const own = keptLabel(legs, i);
    if (own && (label === NO_LABEL || action === "read")) label = own;
    else if (own) for (const [key, value] of Object.entries(own)) relabel(key, value);
    if (action !== "vary" && action !== "convert") used = label;
    if (label === NO_LABEL) return;

    const next = legs[i + 1];
    const changes = changesBefore(state, leg, next);
    if (changes.length === 0) return;
    const roles = rolesOf(state.model, view);
    roles.columns.forEach(({ key }, column) => {
      const value = Object.hasOwn(label, key) ? changedCell(changes, leg.id, column) : undefined;
      if (value === undefined || value === label[key]) return;
      // A new treatment is no new value of an old one, and a change that nothing was grown from has no results yet.
      if (!Object.hasOwn(used, key) || (next && roles.of(column) !== "treatment")) relabel(key, value);
    });
  });
  return label;
}

/** What `vary` or a regime gave this row or its ancestors. */
export function labelOf(state: SessionState, id: number): Label {
  return labelAlong(state, legsOf(state, id));
}
