// The keys of the row at hand. A blank key is the one above, as in a field sheet that names each plot once.
import { isBlankText } from "../../shared/marks.js";
import { RowList, textOf, type RawRow } from "../table/source.js";
import type { Field, ValueReader } from "../table/values.js";
import { plainField } from "./facts.js";
import type { Plan } from "./plan.js";

export class RowKeys {
  readonly texts: string[];
  /** Rows whose name is blank. */
  readonly unnamed = new RowList();
  private readonly fields: Field[];
  private readonly raws: unknown[];

  constructor(
    private readonly names: readonly string[],
    readonly columns: readonly number[],
    private readonly plan: Pick<Plan, "visits" | "nameAt">,
    private readonly values: ValueReader,
  ) {
    this.fields = columns.map((at) => plainField(names, at, "char"));
    this.texts = columns.map(() => "");
    this.raws = columns.map(() => undefined);
  }

  /** Moves on to a row, and says whether any key changed. */
  read(row: RawRow): boolean {
    const { columns, raws, texts } = this;
    let changed = false;
    for (let i = 0; i < columns.length; i++) {
      const raw = row.cells[columns[i]];
      if (raw === raws[i] && raw !== undefined) continue;
      const text = this.textOf(row, i);
      raws[i] = text === "" ? undefined : raw;
      if (text === "" && columns[i] === this.plan.nameAt && texts[i] !== "") this.unnamed.add(row.number);
      if (text !== "" && text !== texts[i]) [texts[i], changed] = [text, true];
    }
    return changed;
  }

  /** A new stand does not inherit the last one's plot. */
  forget(): void {
    this.texts.fill("");
    this.raws.fill(undefined);
  }

  private textOf(row: RawRow, i: number): string {
    const at = this.columns[i];
    if (!this.plan.visits.includes(at)) return textOf(this.values.read(row, this.fields[i]));
    const text = textOf(row.cells[at]);
    if (isBlankText(text)) return "";
    // One visit may take several days, so of a date only the year counts.
    return /date/i.test(this.names[at]) ? (/(?:19|20)\d\d|\d\d$/.exec(text)?.[0] ?? "") : text;
  }
}
