// `.options` and `.format`, each merged into the call that is already there.
import { stateOf } from "../../../src/api/session.js";
import { EDITS } from "../../../src/engine/session/state.js";
import type { Format } from "../../../src/shared/types.js";
import { variable } from "../../cells/scope.js";
import type { EditPoint } from "../edit-point.js";
import { isViewName, type Link } from "../source/chain.js";
import {
  commentsInside,
  emptyObject,
  mergeInto,
  objectCode,
  readObject,
  type CallCode,
  type ObjectCode,
} from "../source/print.js";
import type { Rewriter } from "../source/rewriter.js";

const objectCall =
  (name: string, object: ObjectCode): CallCode =>
  (indent, room) =>
    `${name}(${objectCode(object, indent, room - name.length - 3)})`;

const ARRANGING = ["sort", "filter"];

const arranges = (settings: object): boolean => [...ARRANGING, "views"].some((name) => name in settings);

/** A sort or a filter replaces the one before it, where other settings join those that are there. */
function mergeFormatInto(object: ObjectCode, { views = {}, ...format }: Format): ObjectCode {
  const without = (code: ObjectCode, given: object): void => {
    code.properties = code.properties.filter(({ name }) => !(ARRANGING.includes(name) && name in given));
  };
  const inner = (code: ObjectCode | string | undefined, name: string): ObjectCode | string | undefined =>
    typeof code === "object" ? code.properties.findLast((each) => each.name === name)?.value : undefined;
  without(object, format);
  for (const [view, arrangement] of Object.entries(views)) {
    const code = inner(inner(object, "views"), view);
    if (typeof code === "object") without(code, arrangement);
  }
  return mergeInto(object, Object.keys(views).length > 0 ? { ...format, views } : format);
}

function withoutEmpty(object: ObjectCode): ObjectCode {
  const properties = object.properties
    .map((each) => (typeof each.value === "object" ? { ...each, value: withoutEmpty(each.value) } : each))
    .filter(
      ({ value, above = [], beside = [] }) =>
        typeof value === "string" || value.properties.length + value.below.length + above.length + beside.length > 0,
    );
  return { ...object, properties };
}

/** Whether a sort or filter may come from somewhere other than this link, so that an empty one must be written. */
function inheritsArrangement({ chain, ran }: EditPoint, link: Link): boolean {
  const since = ran.findLastIndex(({ step }) => step && !EDITS.includes(step.action));
  const held = chain.root.type === "Identifier" ? stateOf(variable(chain.root.name)) : undefined;
  const hasOthers = ran.some((other) => other !== link && other.name === "format");
  return hasOthers || (held ? held.format.views !== undefined : since < 0);
}

/** The calls to add at the end of the chain, if the settings could not be merged. */
export function writeSettings(
  name: "options" | "format",
  settings: readonly object[],
  point: EditPoint,
  rewriter: Rewriter,
): CallCode[] {
  const { chain, ran, tail } = point;
  // Options earlier in the chain steer the actions after them, which must go on giving what they gave. A sort is for
  // the view that is active where it stands, and ends at the next action.
  const mergeable =
    name === "options"
      ? tail
      : settings.some(arranges)
        ? tail.slice(tail.findLastIndex((each) => isViewName(each.name)) + 1)
        : ran.filter(({ statement }) => statement === chain.statement);
  const link = mergeable.findLast((each) => each.name === name);
  const existing = readObject(chain.cell, link?.args[0]);
  let object = settings.reduce<ObjectCode>(name === "format" ? mergeFormatInto : mergeInto, existing ?? emptyObject());
  if (existing && !inheritsArrangement(point, link!)) object = withoutEmpty(object);
  const calls = object.properties.length > 0 ? [objectCall(name, object)] : [];
  if (!existing) return calls;
  rewriter.replaceLink(link!, calls, calls.length > 0 ? commentsInside(object) : []);
  return [];
}
