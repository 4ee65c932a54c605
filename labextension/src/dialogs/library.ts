import type { ModelCard } from "../../../src/shared/comm.js";
import { ENTRIES, VIEW_TITLES, VIEWS } from "../../../src/shared/types.js";
import { el, uniqueId } from "../dom.js";
import { checkBox, openDialog } from "./form.js";

function viewsOf({ entryPoints }: ModelCard): string {
  const used = ENTRIES.filter(({ name }) => entryPoints.includes(name)).flatMap(({ from, to }) => [from, to]);
  return VIEWS.filter((view) => used.includes(view))
    .map((view) => VIEW_TITLES[view])
    .join(", ");
}

/** A description's lines are wrapped for a text editor. Blank lines and indented ones keep their breaks. */
const paragraphs = (text: string): HTMLElement[] =>
  text.split(/\n\s*\n/).map((paragraph) => el("p", {}, paragraph.replace(/\n(?=\S)/g, " ")));

/** The model library. */
export async function chooseModel(models: ModelCard[]): Promise<{ model: string; sample: boolean } | undefined> {
  const usable = models.filter(({ unavailable }) => !unavailable);
  const first = usable.find(({ isDefault }) => isDefault) ?? usable[0] ?? models[0];
  if (!first) throw new Error('There are no models. Run "gyst models" to see where they are looked for.');
  const group = uniqueId();
  const radios = models.map((model, i) =>
    el("input", {
      type: "radio",
      name: group,
      checked: model === first,
      "aria-label": model.name,
      "aria-describedby": `${group}-${i}`,
    }),
  );
  const cards = models.map((model, i) =>
    el(
      "label",
      { class: "gyst-ModelCard" },
      radios[i],
      el("span", {}, el("b", {}, model.name), " ", el("small", {}, model.region ?? "")),
      el("small", { id: `${group}-${i}` }, model.unavailable ? "Not available" : (model.species ?? viewsOf(model))),
    ),
  );
  const description = el("div", {
    class: "gyst-Description",
    role: "region",
    "aria-label": "Description",
    "aria-live": "polite",
    tabindex: 0,
  });
  const sample = checkBox("Start with sample rows", true);
  const chosen = (): ModelCard => models[radios.findIndex(({ checked }) => checked)];
  const describe = (): void => {
    const { unavailable, hasSample, kind, species, region, description: text } = chosen();
    const warning = unavailable ? [el("p", { class: "gyst-Notice gyst-mod-error" }, unavailable)] : [];
    const about = [species, region, `Views: ${viewsOf(chosen()) || "none"}`].filter(Boolean).join(". ");
    const facts = kind ? [el("p", {}, el("b", {}, kind), `. ${about}.`)] : [];
    description.replaceChildren(...warning, ...facts, ...paragraphs(text || "This model has no description."));
    sample.input.disabled = !hasSample;
    // The dialog greys its button while anything in it is invalid.
    radios[0].setCustomValidity(unavailable ?? "");
  };
  const list = el("div", { class: "gyst-Models", role: "radiogroup", "aria-label": "Model" }, ...cards);
  list.addEventListener("input", describe);
  describe();
  const body = el("div", {}, el("div", { class: "gyst-Library" }, list, description), sample.node);
  if (!(await openDialog("Model library", body, ["Start"], { focus: "input[type=radio]:checked" }))) return undefined;
  return { model: chosen().name, sample: chosen().hasSample && sample.input.checked };
}
