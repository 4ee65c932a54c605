// The input tables and the tree list of the Forest Vegetation Simulator.
import { GystError } from "../../engine/errors.js";
import { otherBaseAge } from "../../engine/session/cells.js";
import {
  columnFor,
  doubtBaseAge,
  putValue,
  type Context,
  type FactHeaders,
  type Kind,
  type Meanings,
  type SideTable,
  type Stand,
} from "./kind.js";

const STAND_MEANINGS: Meanings = {
  age: ["Age"],
  year: ["Inv_Year"],
  siteSpecies: ["Site_Species"],
  siteIndex: ["Site_Index"],
  ecounit: ["Ecoregion"],
  planted: ["StdOrgCd"],
  slope: ["Slope"],
  aspect: ["Aspect"],
  latitude: ["Latitude"],
  longitude: ["Longitude"],
  growthYears: ["DG_Measure"],
};

const STAND_FACTS: FactHeaders = {
  baf: ["Basal_Area_Factor"],
  smallPlotsPerArea: ["Inv_Plot_Size"],
  smallBelow: ["Brk_DBH"],
  plots: ["Num_Plots"],
  variant: ["Variant"],
  elevationFeet: ["ElevFt"],
  elevationHundreds: ["Elevation"],
  habitat: ["PV_Code"],
  growthKind: ["DG_Trans"],
  stockable: ["Stk_Pcnt"],
  unstockablePlots: ["NonStk_Plots"],
};

/** What the Southern variant assumes for a design that is left blank. */
export const FVS_DESIGN = { baf: 40, smallPlotsPerArea: 300, smallBelow: 5 };

export const FVS_STANDS: SideTable = { key: ["Stand_ID"], meanings: STAND_MEANINGS, facts: STAND_FACTS };
export const FVS_PLOTS: SideTable = { ...FVS_STANDS, key: ["StandPlot_ID"] };

/** No land is higher than this many hundreds of feet, so a larger Elevation is in feet. */
const HIGHEST_HUNDREDS = 200;

function checkBaseAge(stand: Stand, context: Context): void {
  const { roles, siteIndexHeader, settings, isJoined } = context;
  const column = roles.column("siteIndex");
  if (siteIndexHeader === undefined || (isJoined && !stand.values.has(roles.index("siteIndex")))) return;
  if (!/^(?:sn|cs|ls|ne)$/i.test(stand.facts.variant ?? "")) return doubtBaseAge(context, "FVS");
  if ((column?.baseAge ?? 50) === 50) return;
  throw new GystError(
    `${stand.table}, row ${stand.row}: in the FVS variant ${stand.facts.variant}, ${otherBaseAge(column!, 50)}, or leave it ` +
      `out with ${settings.spell("columns", { [siteIndexHeader]: null })}.`,
  );
}

function settle(stand: Stand, context: Context): void {
  const { roles, doubts } = context;
  const { values, facts } = stand;
  checkBaseAge(stand, context);
  const { elevationFeet, elevationHundreds: hundreds } = facts;
  const feet = hundreds ? hundreds * (hundreds > HIGHEST_HUNDREDS ? 1 : 100) : undefined;
  putValue(stand, roles, "elevation", elevationFeet || feet);
  if (!values.has(columnFor(roles, "ecounit"))) putValue(stand, roles, "ecounit", facts.habitat);
  if (facts.growthKind) stand.growthColumn = facts.growthKind === 1 ? columnFor(roles, "pastDbh") : -1;
  if (facts.stockable ? facts.stockable !== 1 && facts.stockable < 100 : facts.unstockablePlots) {
    doubts.add(
      "Some stands have land that cannot hold trees. Their trees are spread over the whole stand, as in FVS's summary, " +
        "but FVS grows them at the density of the stockable part.",
    );
  }
}

export const FVS_INPUT: Kind = {
  title: "FVS input",
  recognizes: (has) =>
    has("Stand_ID", "Stand_CN", "StandPlot_ID") &&
    has("DBH", "Diameter") &&
    has("Tree_Count", "History", "Basal_Area_Factor", "Inv_Plot_Size"),
  trees: {
    name: ["Stand_ID", "StandPlot_ID", "Stand_CN"],
    treeId: ["Tree_ID"],
    trees: ["Tree_Count"],
    species: ["Species"],
    dbh: ["DBH", "Diameter"],
    height: ["Ht"],
    crownRatio: ["CrRatio"],
    dbhGrowth: ["DG"],
  },
  stands: STAND_MEANINGS,
  facts: STAND_FACTS,
  keys: { Stand_ID: " ", Inv_Year: " ", Stand_CN: " " },
  unused:
    /^(?:standplotcn|plotcn|treecn|htg|httopk|(?:damage|severity)\d|treevalue|prescription|topocode|siteprep|groups|samwt)$/,
  unrecorded: ["age", "siteIndex", "latitude", "longitude", "growthYears", "height", "dbhGrowth"],
  counts: (dbh) => dbh === undefined || dbh > 0,
  settle,
};

export const FVS_TREE_LIST: Kind = {
  title: "an FVS tree list",
  recognizes: (has) => has("StandID") && has("Year") && has("TPA") && has("SpeciesFVS", "MortPA", "PctCr"),
  trees: {
    name: ["StandID"],
    year: ["Year"],
    treeId: ["TreeId"],
    trees: ["TPA"],
    species: ["SpeciesFVS", "Species", "SpeciesFIA", "SpeciesPLANTS"],
    dbh: ["DBH"],
    height: ["Ht"],
    crownRatio: ["PctCr"],
  },
  stands: {},
  facts: {},
  keys: { StandID: " ", Year: " ", MgmtID: " ", CaseID: " " },
  // DG here is the growth that FVS predicted, which must not calibrate a model.
  unused: /^(?:dg|htg|mortpa|prdlen|treeindex|treeage|actpt|species(?:fia|plants)|[tms]cuft|s?bdft)$/,
  isExpanded: true,
  counts: (_, trees) => trees !== 0,
};
