import type { ModelCard } from "../shared/comm.js";
import { htmlOutput, htmlTable } from "./html.js";
import { textTable, type MimeBundle } from "./table.js";

type Listed = Pick<ModelCard, "name" | "description" | "species" | "region" | "kind" | "unavailable"> & {
  entryPoints: readonly string[];
  isDefault?: boolean;
};

const title = ({ name, isDefault }: Listed): string => (isDefault ? `${name} (default)` : name);
const abilities = ({ entryPoints, unavailable }: Listed): string =>
  unavailable ? `Unavailable. ${unavailable}` : entryPoints.join(", ");

const purpose = ({ species, region, kind }: Listed): string => [species, region, kind].filter(Boolean).join("; ");

const wrapped = (text: string): string[] => text.replace(/\s+/g, " ").match(/\S.{0,77}(?= |$)|\S+/g) ?? [];

/** The catalogue for a terminal: descriptions are too long to share a line with entry points. */
export function catalogueText(models: readonly Listed[]): string {
  return textTable({
    columns: ["Model", "Description and entry points"].map((line) => ({ lines: [line], left: true })),
    rows: models.flatMap((model) => {
      const lines = [purpose(model), model.description, abilities(model)].flatMap(wrapped);
      return [...lines.map((line, i) => ({ cells: [i === 0 ? title(model) : "", line] })), { cells: [] }];
    }),
  }).trimEnd();
}

export function catalogueBundle(models: readonly Listed[]): MimeBundle {
  const table = htmlTable({
    columns: ["Model", "Species, region and kind", "Description", "Entry points"].map((line) => ({
      lines: [line],
      left: true,
    })),
    rows: models.map((model) => ({ cells: [title(model), purpose(model), model.description, abilities(model)] })),
  });
  return { "text/html": htmlOutput([table]), "text/plain": catalogueText(models) };
}
