// `.options` and `.format`, each merged into the call that is already there.
import type { EditPoint } from "../edit-point.js";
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

/** The calls to add at the end of the chain, if the settings could not be merged. */
export function writeSettings(
  name: "options" | "format",
  settings: readonly object[],
  { chain, ran, tail }: EditPoint,
  rewriter: Rewriter,
): CallCode[] {
  // Options earlier in the chain steer the actions after them, which must go on giving what they gave.
  const mergeable = name === "options" ? tail : ran.filter(({ statement }) => statement === chain.statement);
  const link = mergeable.findLast((each) => each.name === name);
  const existing = readObject(chain.cell, link?.args[0]);
  const object = settings.reduce(mergeInto, existing ?? emptyObject());
  if (!existing) return object.properties.length > 0 ? [objectCall(name, object)] : [];
  rewriter.replaceLink(link!, [objectCall(name, object)], commentsInside(object));
  return [];
}
