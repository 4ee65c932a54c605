// What an inventory's table of trees is taken for, and what each of its columns is used for.
import { GystError } from "../../engine/errors.js";
import type { SessionState } from "../../engine/session/state.js";
import { findColumn, fold } from "../../shared/names.js";
import { rolesOf, type Roles } from "../../shared/roles.js";
import { quote } from "../../shared/text.js";
import { areaOf } from "../../shared/units.js";
import { chosenKeys } from "../table/blocks.js";
import { statedUnit } from "../table/fields.js";
import { handleOf, headerColumns, rank } from "../table/header.js";
import type { Settings } from "../table/options.js";
import { textOf, type Source } from "../table/source.js";
import { blockKeys, type BlockKeys, type Circumstances } from "./block-keys.js";
import { DESIGN_FACTS, hasDesign } from "./cruise.js";
import { FVS_INPUT, FVS_TREE_LIST } from "./fvs.js";
import { kindOf, type Head } from "./head.js";
import { HeaderUse } from "./header-use.js";
import { TREE_LIST, type Fact, type Kind } from "./kind.js";
import { statusReader, type StatusReader } from "./status.js";
import { speciesColumns } from "./wide.js";

const COUNT = /^(?:count|tally|treecount|n|number|freq|frequency|(?:n|no|num|number)(?:of)?(?:trees|stems))$/;

export interface Plan extends BlockKeys {
  readonly kind: Kind;
  /** The table needs more than to be read cell by cell. */
  readonly isInventory: boolean;
  /** What the plan adds to the option `columns`. */
  readonly choices: Record<string, string | null>;
  /** For each of the table's columns, the model's, or -1. */
  readonly targets: readonly number[];
  readonly nameAt: number;
  readonly facts: ReadonlyMap<Fact, number>;
  readonly status?: { at: number; read: StatusReader };
  /** For a stand table, the columns that hold a species each. */
  readonly species: readonly number[];
  /** Its numbers of trees are counts on a plot. */
  readonly isTally: boolean;
}

/** The column that names the blocks. Of several that the model knows for it, the model's own order decides. */
function nameColumn(state: SessionState, roles: Roles, names: readonly string[], use: HeaderUse): number {
  const target = state.model.by ? findColumn(roles.columns, state.model.by) : roles.index("name");
  const rivals = use.targets.flatMap((other, at) => (other === target && target >= 0 ? at : []));
  const order = (at: number): number => rank(roles.columns[target], names[at]);
  return rivals.sort((a, b) => order(a) - order(b))[0] ?? -1;
}

/** Whether a header says that its trees are per acre or hectare. */
export function isPerArea(header: string): boolean {
  return !!areaOf(statedUnit([], { names: [header] }, 0) ?? "") || /tp[ah]|density|exp/.test(fold(header));
}

/** Whether the numbers of trees are counts on a plot, as opposed to trees per acre or hectare. */
function isTallied(
  source: Source,
  kind: Kind,
  head: Head,
  columns: readonly number[],
  facts: Plan["facts"],
  settings: Settings,
  isJoined: boolean,
): boolean {
  const perArea = columns.find((at) => isPerArea(head.names[at]));
  if (hasDesign(settings.cruise) && perArea !== undefined) {
    const remedy = settings.spell("columns", { [handleOf(head.names, perArea)]: null });
    throw new GystError(
      `${source.name}: ${quote(head.names[perArea])} already gives trees per acre or hectare, and cruise would expand it again. ` +
        `Leave out cruise, or leave out the column with ${remedy}.`,
    );
  }
  if (perArea !== undefined || kind.isExpanded) return false;
  if (hasDesign(settings.cruise) || isJoined) return true;
  if (!(["baf", "plotArea", "smallPlotsPerArea"] as const).some((fact) => facts.has(fact))) return false;
  const isWhole = (cell: unknown): boolean => !/[.,]\d*[1-9]/.test(textOf(cell));
  return kind === FVS_INPUT || head.data.every(({ cells }) => columns.every((at) => isWhole(cells[at])));
}

export function planOf(
  state: SessionState,
  source: Source,
  head: Head,
  settings: Settings,
  circumstances: Circumstances,
): Plan {
  const { names, data } = head;
  const { joined } = circumstances;
  const roles = rolesOf(state.model, state.active);
  const hasSizes = roles.index("dbh") >= 0;
  const kind = joined?.kind ?? ((hasSizes && kindOf(names)) || TREE_LIST);
  const use = new HeaderUse(roles, head, settings, !!joined);
  const { targets } = use;
  const matched = headerColumns(roles.columns, names, settings.columns);

  const unused = use.matching((name) => !!kind.unused?.test(name));
  for (const at of unused) if (kind === FVS_TREE_LIST || joined) targets[at] = -1;
  const facts = joined
    ? new Map<Fact, number>()
    : new Map([...use.facts(DESIGN_FACTS, false), ...use.facts(kind.facts, true)]);
  use.assign(joined ? { ...kind.trees, name: [joined.key[0]] } : { ...kind.trees, ...kind.stands });
  const [statusAt] = use.matching((_, at) => targets[at] < 0 && !!statusReader(names[at], kind === FVS_INPUT));
  const nameAt = nameColumn(state, roles, names, use);
  const chosen = chosenKeys(
    state,
    source,
    names,
    targets.map((target, at) => (target === targets[nameAt] && at !== nameAt ? -1 : target)),
    settings.by,
  );
  const { keys, visits, samples } = blockKeys(kind, use, nameAt, chosen, settings, circumstances);
  const spent = new Set([...keys.map(({ at }) => at), ...samples, ...facts.values(), statusAt, ...unused]);
  for (const at of spent) if (at !== nameAt && targets[at] === targets[nameAt] && nameAt >= 0) targets[at] = -1;

  const isSpare = (at: number): boolean => use.isFree(at) && !spent.has(at);
  const wide = speciesColumns(
    roles,
    names,
    targets,
    kind === TREE_LIST ? data : [],
    (at) => kind === TREE_LIST && isSpare(at),
  );
  for (const at of wide.species) targets[at] = -1;
  const trees = roles.index("trees");
  const [countAt] = targets.includes(trees) ? [] : use.matching((name, at) => targets[at] < 0 && COUNT.test(name));
  const amounts = [...wide.species, trees < 0 ? -1 : targets.indexOf(trees), countAt].filter((at) => at >= 0);
  const isTally = hasSizes && trees >= 0 && isTallied(source, kind, head, amounts, facts, settings, !!joined);
  if (isTally && countAt !== undefined) targets[countAt] = trees;

  const choices: Plan["choices"] = {};
  const silent = new Set([...spent, ...wide.species, ...wide.totals]);
  targets.forEach((target, at) => {
    const isNews = target !== matched[at] || (target < 0 && silent.has(at));
    if (isNews && use.isFree(at)) choices[handleOf(names, at)] = roles.columns[target]?.key ?? null;
  });
  const given = settings.by ? chosen : [nameAt];
  const regroups = settings.by !== false && [...keys.map(({ at }) => at), ...samples].some((at) => !given.includes(at));
  const reshapes = isTally || wide.species.length > 0 || statusAt !== undefined || facts.has("plots");
  return {
    kind,
    isInventory: kind !== TREE_LIST || regroups || reshapes || !!settings.cruise || !!settings.keep,
    choices,
    targets,
    nameAt,
    keys,
    visits,
    samples,
    facts,
    status:
      statusAt === undefined ? undefined : { at: statusAt, read: statusReader(names[statusAt], kind === FVS_INPUT)! },
    species: wide.species,
    isTally,
  };
}
