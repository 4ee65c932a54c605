// A list of objects as a table.
import { GystError } from "../../engine/errors.js";
import { quote } from "../../shared/text.js";
import { isRecord } from "../../shared/values.js";
import type { RawRow, Source } from "./source.js";

/** `example` shows a row, for the error. The header is row 0, so that messages count rows as the grid does. */
export function objectSource(objects: readonly unknown[], example = "{ age: 10, trees: 600 }"): Source {
  const names = new Set<string>();
  for (const [i, object] of objects.entries()) {
    if (!isRecord(object))
      throw new GystError(`The table, row ${i + 1}: ${quote(object)} is not a row. Write each like ${example}.`);
    for (const name in object) names.add(name);
  }
  const header = [...names];
  const isQuoted = (): boolean => true;
  function* rows(): Iterable<RawRow> {
    yield { cells: header, number: 0, isQuoted };
    for (const [i, object] of (objects as Record<string, unknown>[]).entries()) {
      yield {
        cells: header.map((name) => (Object.hasOwn(object, name) ? object[name] : null)),
        number: i + 1,
        isQuoted,
      };
    }
  }
  return { kind: "objects", name: "The table", delimiter: "|", rows };
}
