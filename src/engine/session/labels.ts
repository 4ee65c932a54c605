import { withoutUnit } from "../../shared/names.js";
import type { Column, Label } from "../../shared/types.js";

/** A `vary` label in words: "Site Index 55, Thin To none". */
export function labelText(label: Label, columns: readonly Column[]): string {
  const nameOf = (key: string): string => withoutUnit(columns.find((column) => column.key === key)?.label ?? key);
  return Object.entries(label)
    .map(([key, value]) => `${nameOf(key)} ${value ?? "none"}`)
    .join(", ");
}
