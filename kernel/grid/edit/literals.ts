// Which of a view's rows come from table literals in the cell, and whether a change to the literal would show.
import { stepOf } from "../../../src/engine/session/lineage.js";
import { columnsOf, type SessionState } from "../../../src/engine/session/state.js";
import type { Step } from "../../../src/engine/session/steps.js";
import { changedCell, idAt } from "../../../src/engine/store/view.js";
import type { EnterOptions } from "../../../src/io/table/options.js";
import { findColumn } from "../../../src/shared/names.js";
import type { ViewName } from "../../../src/shared/types.js";
import type { Place } from "../place.js";
import { constantOf, descendantsOf, stringOf, type Node } from "../source/parse.js";
import { readObject } from "../source/print.js";
import type { History, Turn } from "./history.js";
import { Literal } from "./literal.js";

/** A literal in the cell, or one to be written. Rows can be added and removed only where its turn is known. */
export interface Source {
  literal: Literal;
  node?: Node;
  step?: Step;
  turn?: Turn;
}

export class Literals {
  private readonly byStep = new Map<Step, Source | undefined>();
  /** The source of each row that has been added to a literal. */
  readonly added = new Map<number, Source>();
  /** A literal for a view that had no rows. */
  started?: Source;

  constructor(
    private readonly place: Place,
    private readonly state: SessionState,
    private readonly view: ViewName,
    private readonly history: History,
  ) {}

  get changed(): Source[] {
    return [...this.byStep.values(), this.started].filter((source): source is Source => !!source?.literal.changed);
  }

  /** The source of the step that made a row, which may be a blank line that is not in the literal itself. */
  ofRow(id: number): Source | undefined {
    return this.added.get(id) ?? (id < this.state.nextId ? this.ofStep(stepOf(this.state, id)) : undefined);
  }

  ofStep(step: Step): Source | undefined {
    if (!this.byStep.has(step)) {
      const node = step.table === undefined ? undefined : this.nodeOf(step);
      const options = node && this.optionsOf(step, node);
      const literal = options && Literal.read(this.state, step, options);
      const turn = this.history.turns.find(({ link }) => link?.step === step);
      this.byStep.set(step, literal && { literal, node, step, turn });
    }
    return this.byStep.get(step);
  }

  /**
   * Whether a later call would hide a new value in the literal. `position` is where the row is in the session, unless
   * it is new, blank or edited, when the session no longer says whether a `set` reaches it.
   */
  isHidden({ step }: Source, column: number, position: number | undefined): boolean {
    const { state, view } = this;
    const later = step ? state.steps.slice(state.steps.indexOf(step)) : [];
    return later.some((each, i) => {
      if (each.view !== view) return false;
      if (each.action === "edit") return !this.history.turns.some(({ link }) => link?.step === each);
      if (each.action !== "set") return false;
      if (position !== undefined)
        return changedCell([each.changes ?? []].flat(), idAt(state.views[view], position), column) !== undefined;
      // After an action of the model, it is the output that is selected.
      if (later[i - 1].descent && this.place.ran.every(({ name }) => name !== "select" && name !== "history"))
        return false;
      const cells = readObject(this.place.chain.cell, this.place.ran.find((link) => link.step === each)?.args[0]);
      return cells?.properties.some(({ name }) => findColumn(columnsOf(state, view), name) === column) ?? true;
    });
  }

  /** The second argument of `enter`. Nothing if it is not written out. */
  private optionsOf(step: Step, literal: Node): EnterOptions | undefined {
    const { chain, ran } = this.place;
    const calls = [...descendantsOf(chain.cell.statements)].filter((node) => node.type === "CallExpression");
    const args =
      ran.find((link) => link.step === step)?.args ?? calls.find((call) => call.arguments[0] === literal)?.arguments;
    return args?.[1] ? (constantOf(args[1]) as EnterOptions | undefined) : {};
  }

  private nodeOf(step: Step): Node | undefined {
    const { chain, ran } = this.place;
    const link = ran.find((each) => each.step === step);
    if (link?.args[0] && stringOf(link.args[0]) === step.table) return link.args[0];
    // The literal may be in a variable, or in a call to a function. Its text finds it, if nothing else has that text.
    const isForeign = !link && chain.root.type === "Identifier";
    if (isForeign || this.state.steps.some((other) => other !== step && other.table === step.table)) return undefined;
    const all = [...descendantsOf(chain.cell.statements)];
    const tagged = all.flatMap((node) => (node.type === "TaggedTemplateExpression" ? [node.quasi as Node] : []));
    const found = all.filter((node) => stringOf(node) === step.table && !tagged.includes(node));
    return found.length === 1 ? found[0] : undefined;
  }
}
