// Which of an inventory's columns tell its blocks apart, and which its sample plots.
import { fold } from "../../shared/names.js";
import { findHeader } from "../table/header.js";
import type { Settings } from "../table/options.js";
import type { HeaderUse } from "./header-use.js";
import { isKnown, type Kind } from "./kind.js";

const NUMBERED = "(?:id|no|nr|num|number|name|code|cn)?$";
const STAND = new RegExp(`^(?:stand|tract|compartment)${NUMBERED}`);
/** What plots are numbered within. They say nothing of a table whose blocks are stands. */
const GROUP = new RegExp(`^(?:site|block|unit|trial|installation|location)${NUMBERED}`);
const PLOT = new RegExp(`^(?:stand|sample)?plot${NUMBERED}`);
const POINT = new RegExp(`^(?:sample)?(?:point|pt)${NUMBERED}`);
const VISIT =
  /^(?:(?:inv|inventory|meas|measurement|survey)?(?:year|yr|date)|visit|census|(?:re)?measurement)(?:no|number)?$/;

/** A column whose value tells blocks apart. */
export interface Key {
  readonly at: number;
  /** What comes before its value in a block's name. */
  readonly joint: string;
  /** It divides a stand, as a plot or a stratum does. The other keys tell stands and visits apart. */
  readonly divides: boolean;
}

export interface Circumstances {
  /** For a table that is joined to one of stands: its kind, and the headers that join it. */
  readonly joined?: { kind: Kind; key: readonly string[] };
  /** The rows showed that each age of a plot is a visit. */
  readonly agesAreVisits?: boolean;
}

export interface BlockKeys {
  /** In the order in which they stand in a block's name. */
  readonly keys: readonly Key[];
  /** The keys that are a year, a date, an age or the number of a visit. */
  readonly visits: readonly number[];
  /** The columns that tell sample plots apart. */
  readonly samples: readonly number[];
}

/** `chosen` has the columns that the option `by` names. */
export function blockKeys(
  kind: Kind,
  use: HeaderUse,
  nameAt: number,
  chosen: readonly number[],
  { by }: Settings,
  { joined, agesAreVisits }: Circumstances,
): BlockKeys {
  const { targets, roles } = use;
  const { names } = use.head;
  const isName = (at: number): boolean => nameAt >= 0 && targets[at] === targets[nameAt];
  const spare = (pattern: RegExp): number[] =>
    use.matching((name, at) => pattern.test(name) && (targets[at] < 0 || isName(at)));
  const isVisit = (at: number): boolean =>
    roles.of(targets[at]) === "year" || (targets[at] < 0 && VISIT.test(fold(names[at])));
  const nameIsPlot = nameAt >= 0 && !joined && PLOT.test(fold(names[nameAt]));
  const averages = !kind.isExpanded && roles.index("trees") >= 0;
  const points = averages ? spare(POINT) : [];
  const plots = averages ? spare(PLOT).filter((at) => at !== nameAt) : [];
  const nameIsSample = nameIsPlot && averages && (points.length === 0 || (!!by && !chosen.includes(nameAt)));

  const keys = new Map<number, Key>();
  const add = (columns: readonly number[], joint = " ", divides = false): void => {
    for (const at of columns) if (at >= 0 && !keys.has(at)) keys.set(at, { at, joint, divides });
  };
  if (joined) add(joined.key.map((header) => findHeader(names, header)));
  else if (by !== false || isKnown(kind)) {
    const own = Object.entries(kind.keys).map(([header, joint]) => ({ columns: use.find([header]), joint }));
    const owned = own.flatMap(({ columns }) => columns);
    add(
      [...(nameIsPlot ? spare(GROUP) : []), ...spare(STAND)]
        .filter((at) => !/cn$/.test(fold(names[at])))
        .sort((a, b) => a - b),
    );
    if (!owned.includes(nameAt) && (!by || (isKnown(kind) && !nameIsSample))) add([nameAt], " ", nameIsSample);
    for (const { columns, joint } of own) add(columns, joint);
    if (!owned.some(isVisit)) add(use.matching((_, at) => isVisit(at)));
    if (agesAreVisits) add([targets.indexOf(roles.index("age"))], " at age ");
  }
  add(chosen, " ", true);
  const within = [...plots, ...points].filter((at) => keys.get(at)?.divides ?? true);
  return {
    keys: [...keys.values()],
    visits: [...keys.keys()].filter((at) => isVisit(at) || roles.of(targets[at]) === "age"),
    samples: nameIsSample ? [nameAt, ...within] : within,
  };
}
