// A table of measurements, through the same reader as `read`. That gives the rows that the model can take, and a second
// pass gives what the model has no column for: which plot, visit and tree each row is.
import { canCall } from "../../engine/actions/plan.js";
import { GystError } from "../../engine/errors.js";
import type { Model } from "../../engine/model/model.js";
import { activate, newState } from "../../engine/session/state.js";
import { copyRows } from "../../engine/store/copy.js";
import { LineBuffer } from "../../engine/store/lines.js";
import { segmentsOf, viewOf } from "../../engine/store/view.js";
import { importTable, treeView } from "../../io/import.js";
import { pathOf } from "../../io/input.js";
import { headOfTable, kindOf } from "../../io/inventory/head.js";
import type { Origin } from "../../io/inventory/load.js";
import { findHeader, handleOf, headerColumns } from "../../io/table/header.js";
import { objectSource } from "../../io/table/objects.js";
import type { Settings } from "../../io/table/options.js";
import { placeOf, textOf, type Source } from "../../io/table/source.js";
import { withTable } from "../../io/tables/open.js";
import { findColumn } from "../../shared/names.js";
import { rolesOf, type Roles } from "../../shared/roles.js";
import { capitalized, quote } from "../../shared/text.js";
import { VIEW_TITLES, type Column, type ViewName } from "../../shared/types.js";
import { headersOf, nameIn, requireHeader, yearIn, type Headers } from "./headers.js";

/** Every array has an item for each line. Between blocks there are blank lines, whose plot is undefined. */
export interface MeasuredTable {
  readonly name: string;
  readonly view: ViewName;
  /** The model's columns, unrounded, and after them any of ingrowth. */
  readonly roles: Roles;
  readonly lines: LineBuffer;
  /** The table's own number for each line. */
  readonly numbers: Int32Array;
  /** The columns that the table fills. */
  readonly filled: readonly number[];
  readonly plots: readonly (string | undefined)[];
  readonly years: Float64Array;
  /** None if the table does not name its trees. */
  readonly trees?: readonly string[];
  /** The rows that show a cut. A cut tree has no line, so each has its plot and its year or age, as the table gives them. */
  readonly cuts: readonly { line?: number; plot: string; year: number; age: number }[];
  /** Columns to group by, and those that the model does not read, by their headers. */
  readonly others: ReadonlyMap<string, readonly string[]>;
  readonly groups: readonly string[];
  readonly warnings: readonly string[];
}

export interface TableRequest {
  readonly settings: Settings;
  readonly view?: ViewName;
  readonly plot?: readonly string[];
  readonly by?: readonly string[];
}

const READ_DECIMALS = 8;
const MOST_OTHERS = 12;
const VISIT_EXAMPLE = '{ plot: "A", age: 10, basalArea: 80 }';

export const ingrowthKey = ({ key }: Column): string => `ingrowth${capitalized(key)}`;

/** A year above this is a calendar year. */
export const LAST_COUNTED_YEAR = 1000;

/** Whether a view's year is counted from the start, as a range that holds no calendar year shows. */
export function countsYears(roles: Roles): boolean {
  const year = roles.column("year");
  return (year?.max ?? year?.usual?.[1] ?? Infinity) <= LAST_COUNTED_YEAR;
}

/** The model as the reader should see it: it rounds no measurement, takes calendar years, and has a place for ingrowth. */
function modelToRead(model: Model, view: ViewName, names: readonly string[]): Model {
  const own = model.views[view]!.map((column): Column =>
    column.type === "char" ? column : { ...column, type: "float", decimals: Math.max(column.decimals, READ_DECIMALS) },
  );
  const roles = rolesOf(model, view);
  const year = roles.index("year");
  if (countsYears(roles)) own[year] = { ...own[year], max: undefined, usual: undefined };
  const ingrowth = (view === "stand" ? roles.measures : []).flatMap((column): Column[] => {
    const [key, { unit }] = [ingrowthKey(column), column];
    const added: Column = {
      key,
      label: key,
      lines: [key],
      unit,
      type: "float",
      decimals: READ_DECIMALS,
      projectable: false,
    };
    return findColumn(own, key) < 0 && headerColumns([added], names).includes(0) ? [added] : [];
  });
  return { ...model, views: { ...model.views, [view]: [...own, ...ingrowth] } };
}

/** A table is one of trees if it has their dbh, and the model can grow such rows. */
function viewFor(model: Model, source: Source, { settings, view }: TableRequest, origin: Origin): ViewName {
  const state = newState(model);
  const grown = (["stand", "tree", "distribution"] as const).filter((name) => canCall(state, name, "grow"));
  if (view ? !grown.includes(view) : grown.length === 0) {
    throw new GystError(`${model.name} cannot grow ${view ? `its ${VIEW_TITLES[view]} view` : "anything"}.`);
  }
  if (view || grown.length === 1) return view ?? grown[0];
  const ofTrees = grown.find((name) => name !== "stand")!;
  const names = headOfTable(activate(state, ofTrees), source, settings, !!origin.join)?.names ?? [];
  const roles = rolesOf(model, ofTrees);
  const dbh = headerColumns(roles.columns, names, settings.columns).findIndex((at) => roles.of(at) === "dbh");
  const isMean =
    dbh >= 0 && findColumn(model.views.stand ?? [], names[dbh]) >= 0 && headersOf(names, []).tree.length === 0;
  return origin.join || kindOf(names) || settings.cruise || (dbh >= 0 && !isMean) ? ofTrees : grown[0];
}

function load(given: Model, source: Source, request: TableRequest, origin: Origin): MeasuredTable {
  const view = viewFor(given, source, request, origin);
  const head = headOfTable(activate(newState(given), view), source, request.settings, !!origin.join);
  if (!head) {
    const keys = given.views[view]!.map(({ key }) => key).slice(0, 12);
    throw new GystError(
      `${source.name} has no header that names a column of ${given.name}, such as ${keys.join(", ")}.`,
    );
  }
  const model = modelToRead(given, view, head.names);
  const roles = rolesOf(model, view);
  const find = (names: readonly string[]): Headers & { age: number } => {
    const targets = headerColumns(roles.columns, names, request.settings.columns);
    const named = targets.flatMap((target, at) => (roles.of(target) === "name" ? at : []));
    const chosen = request.plot?.map((name) => requireHeader(source.name, names, name, "to name its plots"));
    const headers = headersOf(names, named, chosen);
    const year = targets.findIndex((target) => roles.of(target) === "year");
    return { ...headers, ...(year >= 0 && { year }), age: targets.findIndex((target) => roles.of(target) === "age") };
  };

  const first = find(head.names);
  const isKnown = !!origin.join || !!kindOf(head.names);
  if (first.year < 0 && first.age < 0 && !origin.join) {
    throw new GystError(
      `${source.name} has no age or year, so its visits cannot be told apart. Add a column called age or year, or name ` +
        `the one that has it, like ${request.settings.spell("columns", { Time: roles.columns[roles.clock]?.key ?? "age" })}.`,
    );
  }
  if (
    view !== "stand" &&
    !isKnown &&
    roles.index("dbh") >= 0 &&
    !headerColumns(roles.columns, head.names, request.settings.columns).includes(roles.index("dbh"))
  ) {
    throw new GystError(
      `${given.name} grows lists of trees, and ${source.name} has no dbh. Give a row for each tree and visit.`,
    );
  }
  const keys = [...first.plot, first.year >= 0 ? first.year : first.age].map((at) => handleOf(head.names, at));
  const settings = {
    ...request.settings,
    ignoresUnknown: true,
    ignoresRounding: true,
    ...(view !== "stand" && !isKnown && { by: keys }),
  };
  const imported = importTable(activate(newState(model), view), source, settings, origin)!;
  if (imported.state.active !== view)
    throw new GystError(`${source.name} is a list of trees, which ${given.name} cannot grow.`);
  const { chunks, numbers, layout, filled } = imported;
  const lines = new LineBuffer(roles.columns);
  copyRows(viewOf(segmentsOf(chunks, 0, false)), 0, numbers.length, lines);

  // The reader may have taken only some of a database's columns, and R's row names move every header.
  const names = layout.names.length === head.names.length + 1 ? layout.names : head.names;
  const headers = find(names);
  const targets = headerColumns(roles.columns, names, settings.columns);
  const groups = (request.by ?? []).map((name) => {
    const column = findColumn(roles.columns, name);
    const at = findHeader(names, name) < 0 && column >= 0 ? targets.indexOf(column) : -1;
    return at >= 0 ? at : requireHeader(source.name, names, name, "to group by");
  });
  const spent = [...headers.plot, headers.year, ...headers.tree];
  const unread = names.flatMap((name, at) => (name && !isKnown && targets[at] < 0 && !spent.includes(at) ? at : []));
  const others = [...new Set([...groups, ...(view === "stand" ? unread.slice(0, MOST_OTHERS) : [])])].map((at) => ({
    at,
    texts: new Array<string>(numbers.length),
  }));

  const lineOf = new Map<number, number[]>();
  numbers.forEach((number, line) => number < 0 || lineOf.get(number)?.push(line) || lineOf.set(number, [line]));
  const plots = new Array<string | undefined>(numbers.length);
  const trees = view === "stand" || headers.tree.length === 0 ? undefined : new Array<string>(numbers.length);
  const years = new Float64Array(numbers.length).fill(NaN);
  const cuts: MeasuredTable["cuts"][number][] = [];
  const parts = headers.plot.map(() => "");
  let [year, age] = [NaN, NaN];
  for (const { cells, number } of source.rows()) {
    if (number <= layout.top || cells.every((cell) => textOf(cell) === "")) continue;
    // A field sheet names each plot once, and each visit to a list of trees once.
    for (let i = 0; i < parts.length; i++) parts[i] = nameIn(cells[headers.plot[i]]) || parts[i];
    const plot = parts.length === 1 ? parts[0] : parts.join(" ");
    const own = lineOf.get(number) ?? [];
    const dated = headers.year >= 0 && nameIn(cells[headers.year]) !== "";
    if (dated || view === "stand") year = dated ? yearIn(cells[headers.year]) : NaN;
    if (dated && Number.isNaN(year) && own.length > 0) {
      const place = `${placeOf(source, number)}, column ${quote(names[headers.year])}`;
      throw new GystError(
        `${place}: ${quote(textOf(cells[headers.year]))} is no year. Write it like 2019, 2019.5 or 2019-06-30.`,
      );
    }
    if (view !== "stand" && nameIn(cells[headers.age]) !== "") age = yearIn(cells[headers.age]);
    if (headers.showsCut(cells)) cuts.push({ line: own[0], plot, year, age });
    for (const line of own) {
      [plots[line], years[line]] = [plot, year];
      if (trees)
        trees[line] = nameIn(cells[headers.tree.at(-1)!]) && headers.tree.map((at) => nameIn(cells[at])).join(" ");
      for (const { at, texts } of others) texts[line] = nameIn(cells[at]);
    }
  }
  return {
    name: origin.name ?? source.name,
    view,
    roles,
    lines,
    numbers,
    filled,
    plots,
    years,
    trees,
    cuts,
    others: new Map(others.map(({ at, texts }) => [names[at], texts])),
    groups: groups.map((at) => names[at]),
    warnings: imported.warnings,
  };
}

/** `measured` is a path or a list of objects. */
export function readMeasured(model: Model, measured: unknown, request: TableRequest, example: string): MeasuredTable {
  if (Array.isArray(measured)) {
    if (measured.length === 0)
      throw new GystError(`The list of measurements is empty. Write each visit like ${VISIT_EXAMPLE}.`);
    return load(model, objectSource(measured, VISIT_EXAMPLE), request, {});
  }
  if (typeof measured !== "string") {
    const found = measured === undefined ? "no measurements" : quote(measured);
    throw new GystError(
      `${example.split("(")[0]} was given ${found}. Give a file's name or a list of rows, like ${example}.`,
    );
  }
  const columns = Object.values(model.views).flat();
  const wanted = { columns, settings: request.settings, takesTrees: treeView(newState(model)) !== undefined };
  return withTable(pathOf(measured, example), wanted, ({ source, join }, name) =>
    load(model, source, request, { join, name: join && name }),
  );
}
