// Prices, costs and a discount rate. Money has no currency, and no amount is filled in but those that were used last.
import type { DialogAction, PlainOptions, SessionFacts } from "../../../src/shared/comm.js";
import { roundDecimal } from "../../../src/shared/decimal.js";
import { withoutUnit } from "../../../src/shared/names.js";
import { rolesOf } from "../../../src/shared/roles.js";
import type { Column } from "../../../src/shared/types.js";
import { areaOf } from "../../../src/shared/units.js";
import { isRecord, own } from "../../../src/shared/values.js";
import { button, el } from "../dom.js";
import { addPart, fieldset, filledIn, FormFault, numberIn, textBox } from "./form.js";
import type { Form } from "./preview.js";
import { sessionChoice, type OtherSession } from "./sessions.js";

type Action = Extract<DialogAction, { others: string[] }>;
type Amounts = Record<string, unknown>;

/** Below this many percent, a rate is surely a fraction that was typed for one. */
const LEAST_PERCENT = 0.2;

const storeKey = ({ model }: SessionFacts): string => `gyst-economics:${model.name}`;

/** A browser may refuse to store anything, and the dialog then starts blank. */
function lastUsed(facts: SessionFacts): PlainOptions {
  try {
    const stored: unknown = JSON.parse(localStorage.getItem(storeKey(facts)) ?? "{}");
    return isRecord(stored) ? stored : {};
  } catch {
    return {};
  }
}

const amountsIn = (given: unknown): Amounts => (isRecord(given) ? given : {});
const amountBox = (value: unknown, label: string): HTMLInputElement =>
  textBox(value, { "aria-label": label, inputmode: "decimal", class: "gyst-Amount" });
const line = (words: Node | string, ...boxes: HTMLElement[]): HTMLElement =>
  el("tr", {}, el("th", { scope: "row" }, words), ...boxes.map((box) => el("td", {}, box)));
const amountsOf = (boxes: readonly (readonly [string, HTMLInputElement])[]): Amounts | undefined =>
  filledIn(Object.fromEntries(boxes.map(([key, box]) => [key, numberIn(box, box.ariaLabel!)])));

/** "Pulpwood, per ton" for a column in tons/ac. */
function perUnit({ label, unit }: Column): string {
  const [amount] = unit?.split(/\s*\//) ?? [];
  return `${withoutUnit(label)}${amount ? `, per ${amount.replace(/^(ton|tonne|tree|stem)s$/, "$1")}` : ""}`;
}

function priceTable(facts: SessionFacts, from: PlainOptions): { node: HTMLElement; read(): PlainOptions } {
  const roles = rolesOf(facts, "stand");
  const products = roles.declared ? roles.all("product").map((at) => roles.columns[at]) : roles.measures;
  const [prices, thinned] = [amountsIn(from.prices), amountsIn(from.thinningPrices)];
  const keys = new Set([...products.map(({ key }) => key), ...Object.keys(prices), ...Object.keys(thinned)]);
  const rows = [...keys].map((key) => {
    const column = roles.columns.find((each) => each.key === key);
    const name = column ? withoutUnit(column.label) : key;
    const [price, ofThinning] = [
      amountBox(own(prices, key), `${name} price`),
      amountBox(own(thinned, key), `${name} from thinnings`),
    ];
    ofThinning.placeholder = "the same";
    return { key, price, ofThinning, node: line(column ? perUnit(column) : key, price, ofThinning) };
  });
  const head = el("tr", {}, el("td"), el("th", {}, "Price"), el("th", {}, "Thinnings"));
  return {
    node: el("table", { class: "gyst-Amounts" }, head, ...rows.map(({ node }) => node)),
    read() {
      const prices = amountsOf(rows.map(({ key, price }) => [key, price]));
      if (!prices) throw new FormFault("Type a price for at least one product.", rows[0]?.price);
      return { prices, thinningPrices: amountsOf(rows.map(({ key, ofThinning }) => [key, ofThinning])) };
    },
  };
}

function costTable(
  facts: SessionFacts,
  costs: Amounts,
  isHorizon: boolean,
): { nodes: HTMLElement[]; read(): Amounts | undefined } {
  const roles = rolesOf(facts, facts.view);
  const isDate = (key: string): boolean => /^\d+(\.\d+)?$/.test(key);
  const unit = rolesOf(facts, "stand").column("age")?.unit;
  const when = isHorizon ? "In year" : `At age${unit ? ` (${unit})` : ""}`;
  const datedRows = el("tbody");
  const dated: [age: HTMLInputElement, amount: HTMLInputElement][] = [];
  const addDated = (age?: number, amount?: unknown): HTMLInputElement => {
    const isPlanting = age === 0 && !isHorizon;
    const boxes = [
      amountBox(age, `${when}, for a cost`),
      amountBox(amount, isPlanting ? "Establishment cost" : "Dated cost"),
    ] as const;
    dated.push([...boxes]);
    addPart(
      datedRows,
      line(isPlanting ? "Establishment, at age 0" : el("span", { class: "gyst-Row" }, when, boxes[0]), boxes[1]),
    );
    return boxes[0];
  };
  const ages = Object.keys(costs).filter(isDate).map(Number);
  for (const age of new Set([...(isHorizon ? [] : [0]), ...ages])) addDated(age, costs[age]);

  const bought = roles.all("treatment").filter((at) => !roles.cuts(at) && roles.columns[at].type !== "char");
  const named = new Map<string, string>([
    ["annual", "Each year"],
    ["thinning", isHorizon ? "Each cut" : "Each thinning"],
    ...(isHorizon ? [] : [["harvest", "The final cut"] as const]),
    ...bought.map((at) => [roles.columns[at].key, perUnit(roles.columns[at])] as const),
  ]);
  for (const key of Object.keys(costs)) if (!isDate(key) && !named.has(key)) named.set(key, key);
  const boxes = [...named].map(([key, words]) => [key, amountBox(own(costs, key), `Cost: ${words}`)] as const);
  const namedRows = el("tbody", {}, ...boxes.map(([key, box]) => line(named.get(key)!, box)));
  return {
    nodes: [
      el("table", { class: "gyst-Amounts" }, datedRows, namedRows),
      button([isHorizon ? "Add a cost in a year" : "Add a cost at an age"], () => addDated().focus()),
    ],
    read() {
      const byAge: Amounts = {};
      for (const [ageBox, box] of dated) {
        const [age, amount] = [numberIn(ageBox, "The age of a cost", { min: 0 }), numberIn(box, "A cost")];
        if (amount === undefined) continue;
        if (age === undefined) throw new FormFault(`Type when the cost of ${amount} is paid.`, ageBox);
        byAge[age] = roundDecimal(Number(byAge[age] ?? 0) + amount, 10);
      }
      return filledIn({ ...byAge, ...amountsOf(boxes) });
    },
  };
}

export function economicsForm(facts: SessionFacts, offered: readonly OtherSession[], start?: Action): Form<Action> {
  const roles = rolesOf(facts, "stand");
  const from = start?.kind === "economics" ? start.options : lastUsed(facts);
  const isHorizon = facts.lacksAges || (roles.declared && roles.of(roles.clock) === "year");
  const sessions = sessionChoice(offered, start?.others);
  const prices = priceTable(facts, from);
  const costs = costTable(facts, amountsIn(from.costs), isHorizon);
  const rate = amountBox(typeof from.rate === "number" ? roundDecimal(from.rate * 100, 8) : undefined, "Discount rate");
  const area = areaOf(roles.column("product")?.unit ?? "");
  const rateLine = el("div", { class: "gyst-Goal" }, el("b", {}, "Discount rate"), rate, "% a year, after inflation");
  const horizon = "These stands have no age, so their cuts and the stand that is left are valued over the years grown.";
  return {
    title: "Economics",
    verb: "Calculate",
    focus: ".gyst-Amount",
    node: el(
      "div",
      {},
      el(
        "div",
        { class: "gyst-Sides" },
        fieldset("Stumpage prices", el("div", {}, prices.node)),
        fieldset(`Costs${area ? `, per ${area === "ac" ? "acre" : "hectare"}` : ""}`, el("div", {}, ...costs.nodes)),
      ),
      rateLine,
      ...(isHorizon ? [el("p", {}, el("small", {}, horizon))] : []),
      ...sessions.nodes,
    ),
    read() {
      const priced = prices.read();
      const percent = numberIn(rate, "The discount rate", { min: 0, max: 99 });
      if (percent === undefined) throw new FormFault("Type the discount rate, such as 5 for 5%.", rate);
      if (percent > 0 && percent < LEAST_PERCENT) {
        throw new FormFault(`The rate is in percent. For ${roundDecimal(percent * 100, 6)}%, type that number.`, rate);
      }
      const options = {
        ...(start?.kind === "economics" && start.options),
        ...priced,
        costs: costs.read(),
        rate: roundDecimal(percent / 100, 10),
        ...(facts.lacksAges && { age: roles.column("year")?.key }),
      };
      return { kind: "economics", others: sessions.read(), options: filledIn(options)! };
    },
    remember({ options: { prices, thinningPrices, costs, rate } }) {
      try {
        localStorage.setItem(storeKey(facts), JSON.stringify({ prices, thinningPrices, costs, rate }));
      } catch {
        // The cell has them all the same.
      }
    },
  };
}
