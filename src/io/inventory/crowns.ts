// Crown ratios under 10, which are classes in FVS's input and percents nearly everywhere else.
import { fold } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import type { Table } from "../table/doubts.js";
import { RowList, type Source } from "../table/source.js";
import { FVS_INPUT } from "./fvs.js";
import { columnFor } from "./kind.js";
import type { Read } from "./load.js";

/** How many crown ratios are under 10, which FVS takes for classes, and how many are not. */
function crownCounts({ roles, rows, filled }: Table): { small: number[]; others: number } {
  const [ratio, percent] = ["crownRatio", "crownPercent"].map((name) => columnFor(roles, name));
  const counts = { small: [] as number[], others: 0 };
  if (!filled.includes(ratio) || percent < 0) return counts;
  for (let row = 0; row < rows.length; row++) {
    const value = rows.number(row, ratio);
    if (value >= 10) counts.others++;
    else if (value > 0 && Number.isNaN(rows.number(row, percent))) counts.small.push(row);
  }
  return counts;
}

/** A model that takes FVS's classes in `crownRatio` has `crownPercent` too, which is where a small percent must go. */
function markPercents({ roles, rows }: Table, small: readonly number[]): void {
  const [ratio, percent] = ["crownRatio", "crownPercent"].map((name) => columnFor(roles, name));
  for (const row of small) rows.put(row, percent, rows.number(row, ratio));
}

/** Sets the crown ratios under 10 apart from FVS's classes, where the table shows them to be percents. */
export function settleCrowns(table: Table, read: Read, source: Source): string[] {
  const { layout, plan, warnings } = read;
  const { small, others } = crownCounts(table);
  const header = layout.names[layout.targets.indexOf(columnFor(table.roles, "crownRatio"))] ?? "";
  if (small.length === 0 || plan?.kind === FVS_INPUT || fold(header) === "crratio") return [];
  const isPercent =
    plan?.kind.isExpanded || warnings.some((warning) => warning.includes(`${quote(header)} from fraction`));
  if (!isPercent && (others < 3 * small.length || (source.kind !== "file" && !plan))) return [];
  const rows = new RowList();
  for (const row of small) rows.add(table.rows.numbers[row]);
  if (!isPercent && !plan) {
    const remedy = table.settings.spell("columns", { [header]: "crownPercent" });
    return [
      `${source.name}, ${rows}: a crown ratio under 10 is taken for an FVS class, so 5 is 45%. If it is a percent like the rest, give ${remedy}.`,
    ];
  }
  markPercents(table, small);
  read.filled.push(columnFor(table.roles, "crownPercent"));
  read.derived = true;
  return isPercent
    ? []
    : [
        `${source.name}, ${rows}: a crown ratio under 10 was taken for a percent like the rest, and not for an FVS class.`,
      ];
}
