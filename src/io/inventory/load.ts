// Reading a table as an inventory, from its plan to its rows.
import { GystError } from "../../engine/errors.js";
import { viewPhrase, type SessionState } from "../../engine/session/state.js";
import { rolesOf } from "../../shared/roles.js";
import { capitalized } from "../../shared/text.js";
import type { Cell } from "../../shared/types.js";
import { findHeader, isBaseAge } from "../table/header.js";
import { keepTests } from "../table/keep.js";
import { layoutOf, type Layout } from "../table/layout.js";
import type { Loaded } from "../table/load.js";
import type { Settings } from "../table/options.js";
import { textOf, type Source } from "../table/source.js";
import { idOf } from "./facts.js";
import { FIA } from "./fia.js";
import { looksTallied, tallyDoubt } from "./finish.js";
import { FVS_INPUT } from "./fvs.js";
import { headOfTable, headUnder, kindOf, type Head } from "./head.js";
import { isKnown } from "./kind.js";
import { inventoryDoubts, noteOf } from "./note.js";
import { planOf, type Plan } from "./plan.js";
import { rowsOf } from "./rows.js";
import { readStands, type Join, type Stands } from "./stands.js";
import { TreeReader } from "./trees.js";
import { visitsOf } from "./visits.js";

export interface Origin {
  /** What the note calls the whole, where the trees are only one of its tables. */
  name?: string;
  join?: Join;
}

/** A wider table is a whole export, whose many other columns nobody expects to be read. */
const WIDEST_EXTRACT = 25;

/** For a database, only the columns that the plan uses, and only the rows that can be kept. */
function narrowed(
  state: SessionState,
  source: Source,
  head: Head,
  plan: Plan,
  settings: Settings,
  stands?: Stands,
): Source {
  const named = Object.keys(settings.columns ?? {});
  if (!source.narrow || !isKnown(plan.kind) || named.some((name) => /^\d+$/.test(name))) return source;
  const { names } = head;
  const tests = keepTests(state, source, { names, targets: plan.targets }, settings.keep);
  const keys = plan.keys.map(({ at }) => at);
  const used = [
    ...plan.targets.flatMap((target, at) => (target >= 0 || isBaseAge(names[at]) ? at : [])),
    ...[keys, plan.samples, [...plan.facts.values()], tests.map(({ at }) => at)].flat(),
    ...named.map((name) => findHeader(names, name)),
    plan.status?.at ?? -1,
  ];
  const wanted = new Set([...(stands?.byKey.values() ?? [])].flatMap((stand) => (stand ? idOf(stand.texts[0]) : [])));
  const ofStand = { at: keys[0], passes: (cell: unknown) => wanted.has(idOf(textOf(cell))) };
  return source.narrow(
    used.filter((at) => at >= 0),
    stands?.isFiltered ? [ofStand] : [],
  );
}

/** With a plan, where the table was read as an inventory. */
export type Read = Loaded & { layout: Layout; plan?: Plan };

/** Gives nothing if the table turns out to need no more than to be read cell by cell. */
export function loadInventory(
  state: SessionState,
  whole: Source,
  head: Head & { number?: number },
  given: Settings,
  origin: Origin,
  agesAreVisits: boolean,
): Read | undefined {
  const { join } = origin;
  const roles = rolesOf(state.model, state.active);
  const isInUsUnits = !!join || kindOf(head.names)?.isExpanded || findHeader(head.names, "Basal_Area_Factor") >= 0;
  const withUnits = { ...given, units: given.units ?? (isInUsUnits ? "us" : undefined) };
  const stands = join && readStands(state, join, withUnits);
  const settings = stands?.settings ?? withUnits;
  const circumstances = { joined: join && { kind: join.kind, key: join.sides[0].table.key }, agesAreVisits };
  const lacking = circumstances.joined?.key.find((name) => findHeader(head.names, name) < 0);
  if (lacking)
    throw new GystError(`${whole.name} has no column ${lacking}, which joins it to ${join!.sides[0].source.name}.`);
  const draft = planOf(state, whole, head, settings, circumstances);
  if (!draft.isInventory) return undefined;
  if (settings.cruise && (roles.index("dbh") < 0 || roles.index("trees") < 0)) {
    throw new GystError(
      `${capitalized(viewPhrase(state))} has no dbh or no number of trees, so it cannot take a cruise.`,
    );
  }
  const doubts = new Set<string>();
  const context = { roles, settings, doubts, isJoined: !!stands, siteIndexHeader: stands?.siteIndexHeader };
  for (const stand of stands?.byKey.values() ?? []) if (stand) draft.kind.settle?.(stand, context);

  const source = narrowed(state, whole, head, draft, settings, stands);
  const top = source === whole ? head : headOfTable(state, source, settings, true)!;
  const { choices } = source === whole ? draft : planOf(state, source, top, settings, circumstances);
  const known = isKnown(draft.kind) && {
    header: settings.header ?? (source.kind === "file" ? top.number : undefined),
    ignoresUnknown: !!join || head.names.length > WIDEST_EXTRACT,
  };
  const columns = top.number === undefined ? settings.columns : { ...choices, ...settings.columns };
  const layout = layoutOf(state, source, { ...settings, ...known, columns })!;
  // The layout knows what the first look did not: a row of units, and R's row names, which move every header.
  const under = headUnder(state, source, layout);
  const plan = planOf(
    state,
    source,
    under,
    layout.header ? settings : { ...settings, columns: undefined },
    circumstances,
  );

  const reader = new TreeReader(state, source, layout, plan, settings, stands);
  const groups = reader.read();
  if (reader.groups.orphans.length > 0 && groups.every(({ numbers }) => numbers.length === 0)) {
    throw new GystError(
      `${source.name}, ${reader.groups.orphans}: the stand is not in ${join!.sides[0].source.name}. Spell each stand alike in both, with any leading zeros.`,
    );
  }
  if (reader.skipped.unmeasured > 0 && plan.kind === FIA && groups.every(({ numbers }) => numbers.length === 0)) {
    throw new GystError(
      `${source.name}: no living tree has both a dbh and a number of trees. Check those two columns.`,
    );
  }
  const siteIndexHeader = layout.names.find((_, at) => roles.of(layout.targets[at]) === "siteIndex");
  for (const group of stands ? [] : groups) plan.kind.settle?.(group, { ...context, siteIndexHeader });
  const outcome = { source, layout, plan, settings, reader, groups, stands };
  const trees = reader.columns.indexOf(roles.index("trees"));
  function* counts(): Iterable<Cell> {
    for (const { cells } of groups) for (let i = trees; i < cells.length; i += reader.columns.length) yield cells[i];
  }
  if (!plan.isTally && !plan.kind.isExpanded && trees >= 0 && looksTallied(counts(), plan.kind === FVS_INPUT))
    doubts.add(tallyDoubt(source.name, settings));
  const rows = rowsOf(state, outcome, doubts);
  const said = [
    noteOf(outcome, origin.name ?? source.name),
    stands?.warnings ?? [],
    reader.warnings(),
    inventoryDoubts(outcome),
    [...doubts],
    rows.warnings,
  ];
  return { ...rows, warnings: said.flat(), derived: true, visits: visitsOf(groups, plan, layout.names), layout, plan };
}
