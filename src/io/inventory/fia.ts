// The tables of the Forest Inventory and Analysis database.
import { wrongBaseAge } from "../table/base-age.js";
import {
  doubtBaseAge,
  putValue,
  type Context,
  type FactHeaders,
  type Facts,
  type Kind,
  type Meanings,
  type SideTable,
  type Stand,
} from "./kind.js";

const CONDITION_MEANINGS: Meanings = {
  age: ["STDAGE"],
  siteIndex: ["SICOND"],
  siteSpecies: ["SISP"],
  planted: ["STDORGCD"],
  slope: ["SLOPE"],
  aspect: ["ASPECT"],
};

const PLOT_MEANINGS: Meanings = {
  year: ["MEASYEAR"],
  ecounit: ["ECOSUBCD"],
  latitude: ["LAT"],
  longitude: ["LON"],
  elevation: ["ELEV"],
};

const SHARES: FactHeaders = {
  landUse: ["COND_STATUS_CD"],
  share: ["CONDPROP_UNADJ"],
  subplotShare: ["SUBPPROP_UNADJ"],
  microplotShare: ["MICRPROP_UNADJ"],
  macroplotShare: ["MACRPROP_UNADJ"],
};

const PLACE: FactHeaders = { state: ["STATECD"], county: ["COUNTYCD"], plot: ["PLOT"], year: ["INVYR"] };

export const FIA_CONDITIONS: SideTable = {
  key: ["PLT_CN", "CONDID"],
  meanings: CONDITION_MEANINGS,
  facts: {
    ...SHARES,
    ...PLACE,
    condition: ["CONDID"],
    baseAge: ["SIBASE"],
    otherSiteIndex: ["SICOND_FVS"],
    otherBaseAge: ["SIBASE_FVS"],
    otherSiteSpecies: ["SISP_FVS"],
  },
};

export const FIA_PLOTS: SideTable = { key: ["CN"], meanings: PLOT_MEANINGS, facts: PLACE };

/** `TPA_UNADJ` is 74.965 on the microplots, 6.018 on the subplots and 0.999 on the macroplots. */
const [MICROPLOT_FACTOR, MACROPLOT_FACTOR] = [74.965282, 0.999188];

/** The part of a tree's plot that lies in its condition, if the tables give it. */
export function conditionShare(facts: Facts, treesPerAcre: number): number | undefined {
  const isNear = (factor: number): boolean => Math.abs(treesPerAcre / factor - 1) < 0.005;
  const own = isNear(MICROPLOT_FACTOR)
    ? facts.microplotShare
    : isNear(MACROPLOT_FACTOR)
      ? facts.macroplotShare
      : facts.subplotShare;
  return own || facts.share || undefined;
}

function settle(stand: Stand, context: Context): void {
  const { roles, settings, siteIndexHeader, isJoined } = context;
  const { facts, values } = stand;
  const column = roles.column("siteIndex");
  if (column?.baseAge === undefined || !siteIndexHeader || (isJoined && !values.has(roles.index("siteIndex")))) return;
  if (!facts.baseAge) return siteIndexHeader.toUpperCase() === "SICOND" ? doubtBaseAge(context, "FIA") : undefined;
  if (facts.baseAge === column.baseAge || !isJoined) return;
  if (facts.otherBaseAge !== column.baseAge || !facts.otherSiteIndex) {
    throw wrongBaseAge(`${stand.table}, row ${stand.row}`, "SIBASE", column, facts.baseAge, siteIndexHeader, settings);
  }
  putValue(stand, roles, "siteIndex", facts.otherSiteIndex);
  putValue(stand, roles, "siteSpecies", facts.otherSiteSpecies);
  context.doubts.add(`Where SICOND has another base age than ${column.baseAge}, SICOND_FVS was read in its place.`);
}

export const FIA: Kind = {
  title: "FIA data",
  recognizes: (has) => has("DIA", "DBH") && (has("PLT_CN") || (has("TPA_UNADJ", "STATUSCD") && has("SPCD"))),
  trees: {
    name: ["PLT_CN"],
    treeId: ["TREE"],
    trees: ["TPA_UNADJ"],
    species: ["SPCD"],
    dbh: ["DIA"],
    height: ["HT"],
    crownRatio: ["CR"],
  },
  stands: { ...CONDITION_MEANINGS, ...PLOT_MEANINGS },
  facts: { ...SHARES, baseAge: ["SIBASE"] },
  keys: {
    STATECD: " ",
    UNITCD: "-",
    COUNTYCD: "-",
    PLOT: "-",
    INVYR: " ",
    CONDID: " c",
    PLT_CN: " ",
    CONDPROP_UNADJ: " share ",
  },
  unused: /^(?:cn|subp|prevtrecn|prevdia|actualht|diahtcd|spgrpcd|cycle|subcycle)$/,
  isExpanded: true,
  counts: (dbh, trees) => !Number.isNaN(dbh) && !Number.isNaN(trees),
  settle,
  nameOf: ({ state, county, plot, year, condition }) =>
    plot && [[state, county, plot].filter(Boolean).join("-"), year, `c${condition}`].filter(Boolean).join(" "),
};
