import type { DialogAction, SessionFacts } from "../../../src/shared/comm.js";
import { withoutUnit } from "../../../src/shared/names.js";
import { rolesOf } from "../../../src/shared/roles.js";
import { columnOrder } from "../../../src/shared/shown-columns.js";
import { el } from "../dom.js";
import { checkBox, dropDown, field, fieldset, filledIn } from "./form.js";
import type { Form } from "./preview.js";
import { sessionChoice, type OtherSession } from "./sessions.js";

type Action = Extract<DialogAction, { others: string[] }>;

export function compareForm(facts: SessionFacts, offered: readonly OtherSession[], start?: Action): Form<Action> {
  const roles = rolesOf(facts, "stand");
  const sessions = sessionChoice(offered, start?.others);
  const written = [start?.options.columns ?? []].flat() as string[];
  const isOffered = (at: number): boolean => {
    const { type, projectable, folded } = roles.columns[at];
    const role = roles.of(at);
    if (type === "char" || folded || at === roles.clock || role === "year") return false;
    return role === "product" || role === "removal" || projectable || !roles.declared;
  };
  const keys = columnOrder(roles)
    .order.filter(isOffered)
    .map((at) => roles.columns[at].key);
  const columns = [...new Set([...keys, ...written])].map((key) => {
    const label = roles.columns.find((column) => column.key === key)?.label;
    return { key, ...checkBox(label ? withoutUnit(label) : key, written.includes(key)) };
  });

  // A baseline of varied values has no name, so it can only be kept or replaced.
  const given = start?.options.baseline;
  const AS_WRITTEN = "\t";
  const baseline = dropDown([]);
  const offerBaselines = (chosen: string): void => {
    const others = sessions.read();
    const names = [...new Set([...(others.length > 0 ? [facts.name, ...others] : []), ...facts.regimes])];
    const choices: [string, string][] = [["", "The first"], ...names.map((name): [string, string] => [name, name])];
    if (given !== undefined && !names.includes(given as string)) choices.push([AS_WRITTEN, "As it is written"]);
    baseline.replaceChildren(...dropDown(choices, chosen).options);
    baseline.value = choices.some(([value]) => value === chosen) ? chosen : given === chosen ? AS_WRITTEN : "";
  };
  offerBaselines(given === undefined ? "" : typeof given === "string" ? given : AS_WRITTEN);
  for (const node of sessions.nodes) node.addEventListener("input", () => offerBaselines(baseline.value));

  const list = el("div", { class: "gyst-Choices gyst-mod-columns" }, ...columns.map(({ node }) => node));
  return {
    title: "Compare",
    verb: "Compare",
    focus: "input",
    node: el(
      "div",
      {},
      ...sessions.nodes,
      fieldset("Columns to compare and chart (none: all)", list),
      field("Baseline", baseline),
    ),
    read() {
      const ticked = columns.filter(({ input }) => input.checked).map(({ key }) => key);
      const chosen = [
        ...written.filter((key) => ticked.includes(key)),
        ...ticked.filter((key) => !written.includes(key)),
      ];
      const options = filledIn({
        ...start?.options,
        columns: chosen.length > 0 ? chosen : undefined,
        baseline: baseline.value === AS_WRITTEN ? given : baseline.value || undefined,
      });
      return { kind: "compare", others: sessions.read(), options: options ?? {} };
    },
  };
}
