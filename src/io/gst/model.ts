// The model in a .gst file: what is recorded of it, and finding it again.
import { GystError } from "../../engine/errors.js";
import { findListed } from "../../engine/model/catalogue.js";
import { applyNotes } from "../../engine/model/json-file.js";
import { loadModelAt } from "../../engine/model/load.js";
import { viewNames, type Model } from "../../engine/model/model.js";
import { MAX_DECIMALS } from "../../shared/decimal.js";
import { VIEW_TITLES, VIEWS, type Column, type ViewName } from "../../shared/types.js";
import { isRecord } from "../../shared/values.js";
import { changedParameters, savedParameters, withSavedParameters } from "./parameters.js";
import { isCount, type RecordReader } from "./records.js";

/** One session must always give the same bytes, however its model's notes were put together. */
const inOneOrder = (column: Column): object =>
  Object.fromEntries(Object.entries(column).sort(([a], [b]) => (a < b ? -1 : 1)));

export function describeModel(model: Model): object {
  const { name, description, citation, version, by, hashes, chosen, fitted } = model;
  const views = viewNames(model).map((view) => ({ name: view, columns: model.views[view]!.map(inOneOrder) }));
  return {
    name,
    description,
    citation,
    version,
    by,
    libraryHash: hashes.library,
    dscHash: hashes.dsc,
    views,
    parameters: chosen,
    fit: fitted,
  };
}

const isText = (value: unknown): value is string => typeof value === "string";

function savedColumn(file: RecordReader, saved: unknown): Column {
  file.require(isRecord(saved), "a column is not described");
  const { key, label, lines, type, decimals, projectable } = saved;
  const named =
    isText(key) && /^[\p{L}\p{N}\p{M}]+$/u.test(key) && isText(label) && Array.isArray(lines) && lines.every(isText);
  const typed =
    (type === "char" || type === "int" || type === "float") && isCount(decimals) && decimals <= MAX_DECIMALS;
  file.require(named && typed && lines.length > 0 && typeof projectable === "boolean", "a column is wrongly described");
  return { key, label, lines, type, decimals, projectable };
}

/** The model as the file describes it: enough to view the rows, with no code. */
export function savedModel(file: RecordReader, saved: unknown, fileName: string): Model {
  file.require(isRecord(saved), "it names no model");
  const { name, description, citation, version, by, libraryHash, dscHash } = saved;
  const listed = saved.views;
  const identified = isText(name) && isText(description) && isText(libraryHash) && isText(dscHash);
  file.require(identified && Array.isArray(listed) && listed.length > 0, "its model is wrongly described");
  const views: Partial<Record<ViewName, Column[]>> = {};
  const notes: Record<string, object> = {};
  for (const view of listed) {
    const { name, columns } = isRecord(view) ? view : ({} as Record<string, unknown>);
    const known = VIEWS.find((other) => other === name && !views[other]);
    file.require(
      known && Array.isArray(columns) && columns.length > 0 && columns.length <= 10_000,
      "a view is wrongly described",
    );
    views[known] = columns.map((column) => savedColumn(file, column));
    notes[known] = Object.fromEntries(columns.map((column) => [column.key, column]));
    file.require(Object.keys(notes[known]).length === columns.length, "two columns have one key");
  }
  return {
    name,
    description,
    ...applyNotes(views, { citation, version, by, columns: notes }, `${fileName} is damaged`),
    ...savedParameters(file, saved),
    errors: new Map(),
    entryPoints: [],
    hashes: { library: libraryHash, dsc: dscHash },
    code: { kind: "missing", reason: "" },
  };
}

/** What keeps the saved rows from standing in a model's columns, if anything. Added and moved columns do not. */
function misfit(saved: Model, model: Model): string | undefined {
  for (const view of viewNames(saved)) {
    for (const { key, label, type, unit, decimals } of saved.views[view]!) {
      const now = model.views[view]?.find((column) => column.key === key);
      const column = `"${label}" of the ${VIEW_TITLES[view]} view`;
      if (!now) return `it has no column ${column}`;
      if ((now.type === "char") !== (type === "char") || now.decimals < decimals)
        return `${column} has another type or fewer decimals`;
      if (unit && now.unit && unit !== now.unit) return `${column} is now in ${now.unit}`;
    }
  }
  return undefined;
}

/** The caller's model, or else the catalogue's of that name. The file never chooses a path to load from. */
export function findModelFor(
  saved: Model,
  given: Model | undefined,
  fileName: string,
): { model: Model; warnings: string[] } {
  const viewOnly = (cause: string): ReturnType<typeof findModelFor> => {
    const reason =
      `${fileName} is open for viewing only. ${cause} To grow it, put its model, ${saved.name}, in the catalogue, ` +
      `or pass the model: open(${JSON.stringify(fileName)}, { model }).`;
    return { model: { ...saved, code: { kind: "missing", reason } }, warnings: [reason] };
  };
  let model = given;
  try {
    model ??= loadModelAt(findListed(saved.name));
  } catch (error) {
    if (error instanceof GystError) return viewOnly(error.message);
    throw error;
  }
  const restored = withSavedParameters(model, saved);
  const fault = typeof restored === "string" ? restored : misfit(saved, (model = restored));
  if (fault && given)
    throw new GystError(`${fileName} was saved with ${saved.name}, and does not fit the model given: ${fault}.`);
  if (fault) return viewOnly(`The model ${model.name} has changed since: ${fault}.`);

  const changes = [
    model.name !== saved.name && `it is ${model.name}, not ${saved.name}`,
    model.version !== saved.version &&
      `its version is ${model.version ?? "not given"}, and was ${saved.version ?? "not given"}`,
    model.hashes.dsc !== saved.hashes.dsc && "its .dsc differs",
    model.hashes.library !== saved.hashes.library &&
      "its code differs, or was built by another compiler or for another system",
    ...changedParameters(model, saved),
  ].filter(Boolean);
  const warning = `The model ${model.name} has changed since ${fileName} was saved: ${changes.join("; ")}. The saved rows are as they were, but new results may differ.`;
  return { model, warnings: changes.length > 0 ? [warning] : [] };
}
