// Which of an inventory's headers holds what.
import { isBlankNumber } from "../../shared/marks.js";
import { fold, LONGEST_HEADER, readHeader } from "../../shared/names.js";
import type { Roles } from "../../shared/roles.js";
import type { Column } from "../../shared/types.js";
import { systemOf } from "../../shared/units.js";
import { findHeader, headerColumns } from "../table/header.js";
import type { Settings } from "../table/options.js";
import { textOf } from "../table/source.js";
import type { Head } from "./head.js";
import { columnFor, type Fact, type FactHeaders, type Meanings } from "./kind.js";

/** Assigns a table's headers, each at most once. Those that the option `columns` names are the user's. */
export class HeaderUse {
  readonly targets: number[];
  private readonly folded: string[];
  private readonly chosen: Set<number>;

  constructor(
    readonly roles: Roles,
    readonly head: Head,
    settings: Settings,
    /** Whether a header is read only where the table's kind gives it a meaning. */
    isStrict: boolean,
  ) {
    const { names } = head;
    this.folded = names.map((name) => fold(name.slice(0, LONGEST_HEADER)));
    this.chosen = new Set(Object.keys(settings.columns ?? {}).map((name) => findHeader(names, name)));
    const targets = headerColumns(roles.columns, names, settings.columns);
    this.targets = targets.map((target, at) => (isStrict && this.isFree(at) ? -1 : target));
  }

  isFree(at: number): boolean {
    return !this.chosen.has(at);
  }

  matching(test: (folded: string, at: number) => boolean): number[] {
    return this.folded.flatMap((name, at) => (this.isFree(at) && test(name, at) ? at : []));
  }

  /** The columns with these headers, with or without a unit. Those that have values come first. */
  find(headers: readonly string[]): number[] {
    const { names, data } = this.head;
    const isNamed = (header: string, at: number): boolean => {
      if (!this.folded[at].startsWith(fold(header))) return false;
      const { column, unit } = readHeader([{ key: header, label: header, type: "float" } as Column], names[at]);
      return this.folded[at] === fold(header) || (column === 0 && systemOf(unit ?? "") !== undefined);
    };
    const found = [...new Set(headers.flatMap((header) => this.matching((_, at) => isNamed(header, at))))];
    const isFilled = (at: number): number => Number(data.some(({ cells }) => !isBlankNumber(textOf(cells[at]))));
    return found.sort((a, b) => isFilled(b) - isFilled(a));
  }

  assign(meanings: Meanings): void {
    for (const [meaning, headers] of Object.entries(meanings)) {
      const target = columnFor(this.roles, meaning);
      const found = this.find(headers);
      const isTaken = this.targets.some((other, at) => other === target && !found.includes(at));
      if (target < 0 || isTaken || (meaning === "name" && this.targets.includes(target))) continue;
      found.forEach((at, i) => (this.targets[at] = i === 0 ? target : -1));
    }
  }

  facts(headers: FactHeaders, mayBeTaken: boolean): Map<Fact, number> {
    const facts = new Map<Fact, number>();
    for (const [fact, spellings] of Object.entries(headers) as [Fact, string[]][]) {
      const at = this.find(spellings).find((index) => mayBeTaken || this.targets[index] < 0);
      if (at === undefined) continue;
      facts.set(fact, at);
      this.targets[at] = -1;
    }
    return facts;
  }
}
