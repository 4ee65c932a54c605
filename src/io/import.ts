// The one path by which `read`, `enter` and paste turn a table into rows, whether it is an inventory or not.
import { GystError } from "../engine/errors.js";
import { activate, type SessionState } from "../engine/session/state.js";
import { fold } from "../shared/names.js";
import { rolesOf } from "../shared/roles.js";
import { VIEW_TITLES, type ViewName } from "../shared/types.js";
import { settleCrowns } from "./inventory/crowns.js";
import { agesAreVisits, looksTallied, markEmptyPlots, tallyDoubt } from "./inventory/finish.js";
import { headOfTable, headUnder, kindOf, type Head } from "./inventory/head.js";
import { isKnown } from "./inventory/kind.js";
import { loadInventory, type Origin, type Read } from "./inventory/load.js";
import { isPerArea, type Plan } from "./inventory/plan.js";
import { readPlotColumns } from "./inventory/plot-columns.js";
import { disagreements, doubtsOf, type Table } from "./table/doubts.js";
import { layoutOf, type Layout } from "./table/layout.js";
import { loadTable, type Loaded } from "./table/load.js";
import { LoadedRows } from "./table/loaded-rows.js";
import type { Settings } from "./table/options.js";
import type { Source } from "./table/source.js";

export interface Imported extends Loaded {
  /** The session, on the view that the rows belong in. */
  state: SessionState;
  layout: Layout;
  /** For a table that was read as an inventory. */
  plan?: Plan;
}

/** The view that holds trees by size, if the model has one. */
export function treeView({ model }: SessionState): ViewName | undefined {
  return (["tree", "distribution"] as const).find((view) => rolesOf(model, view).index("dbh") >= 0);
}

function load(
  state: SessionState,
  source: Source,
  settings: Settings,
  origin: Origin,
  head: Head | undefined,
  agesAreVisits: boolean,
): Read | undefined {
  const isOurs =
    !settings.cruise && !!head?.names.some((name) => /^gyst(?:block|row|from|record|plot)$/.test(fold(name)));
  const mayBeInventory = state.active !== "stand" && !isOurs;
  const inventory = mayBeInventory && head && loadInventory(state, source, head, settings, origin, agesAreVisits);
  if (inventory) return inventory;
  const layout = layoutOf(state, source, settings);
  if (!layout) return undefined;
  if (mayBeInventory && !head && (settings.cruise || settings.keep)) {
    return loadInventory(state, source, headUnder(state, source, layout), settings, origin, false);
  }
  return { ...loadTable(state, source, layout, settings), layout };
}

/** Gives nothing for a table with nothing in it. */
export function importTable(
  start: SessionState,
  source: Source,
  settings: Settings,
  origin: Origin = {},
): Imported | undefined {
  let state = start;
  let head =
    source.kind === "paste" && settings.header === false
      ? undefined
      : headOfTable(state, source, settings, !!origin.join);
  const moves: string[] = [];
  if (state.active === "stand" && (origin.join || settings.cruise || (head && kindOf(head.names) && treeView(state)))) {
    const view = treeView(state);
    if (!view)
      throw new GystError(
        `${state.model.name} takes whole stands, and has no view for a list of trees. Give a row for each stand.`,
      );
    if (source.kind === "paste")
      throw new GystError(`${source.name} is a list of trees. Paste it into the ${VIEW_TITLES[view]} view.`);
    state = activate(state, view);
    head = headOfTable(state, source, settings, !!origin.join);
    moves.push(`The rows are trees, so they went into the ${VIEW_TITLES[view]} view.`);
  }
  const roles = rolesOf(state.model, state.active);
  const inBlocks = state.active !== "stand";
  const examine = (read: Read): [Table, Map<number, string>] => {
    const table = {
      name: source.name,
      roles,
      rows: new LoadedRows(read.chunks, read.numbers),
      filled: read.filled,
      layout: read.layout,
      settings,
    };
    return [table, disagreements(table, inBlocks ? read.layout.targets.filter((target) => target >= 0) : [])];
  };
  let read = load(state, source, settings, origin, head, false);
  if (!read) return undefined;
  let [table, disputed] = examine(read);
  const maySplit =
    settings.by === undefined && !!head && (source.untidy || !!read.plan) && !(read.plan && isKnown(read.plan.kind));
  if (maySplit && disputed.has(roles.index("age")) && agesAreVisits(table)) {
    read = load(state, source, settings, origin, head, true)!;
    [table, disputed] = examine(read);
    const name = read.layout.names[read.plan?.nameAt ?? -1];
    if (read.plan && name)
      read.warnings.push(
        `Each age of a plot was taken for a visit. If the ages are the trees' own, give ${settings.spell("by", name)}.`,
      );
  }
  const said = [...read.warnings, ...moves];
  if (inBlocks) said.push(...settleCrowns(table, read, source));
  if (inBlocks && !read.plan && source.untidy) {
    markEmptyPlots(table);
    const trees = roles.index("trees");
    const counts = Array.from({ length: Math.min(table.rows.length, 1000) }, (_, row) =>
      table.rows.cell(row, trees),
    ).filter((cell) => cell !== null);
    const header = read.layout.names[read.layout.targets.indexOf(trees)] ?? "";
    if (!isPerArea(header) && looksTallied(counts)) said.push(tallyDoubt(source.name, settings));
  }
  return {
    ...read,
    state,
    visits: read.visits ?? readPlotColumns(source, table),
    warnings: [...said, ...doubtsOf(table, state.active, disputed)],
    derived: read.derived || moves.length > 0,
  };
}
