// From a tally to trees per acre or hectare.
import { GystError } from "../../engine/errors.js";
import { roundDecimal } from "../../shared/decimal.js";
import type { Roles } from "../../shared/roles.js";
import type { Column } from "../../shared/types.js";
import { conversionFactor, factorOfLabel, type UnitSystem } from "../../shared/units.js";
import type { Cruise, Settings } from "../table/options.js";
import type { Fact, FactHeaders, Facts } from "./kind.js";

/** The columns by which any table may give its design. */
export const DESIGN_FACTS: FactHeaders = {
  baf: ["BAF", "Basal area factor", "Prism factor"],
  plotArea: ["Plot area", "Plot size", "Plot acres"],
  smallPlotArea: ["Small plot area", "Small plot size"],
  smallBelow: ["Small below", "Break DBH", "Breakpoint DBH"],
  plots: ["Plots", "Points", "Num plots", "Num points", "N plots", "Number of plots", "Number of points"],
};

const UNITS = {
  us: { baf: "sq ft/ac", plotArea: "ac", smallPlotArea: "ac", smallBelow: "in", trees: "trees/ac" },
  metric: { baf: "sq m/ha", plotArea: "ha", smallPlotArea: "ha", smallBelow: "cm", trees: "trees/ha" },
};

/** In acres or hectares. A larger number is more likely square metres, or the 10 of a 1/10 acre plot. */
const LARGEST_PLOT = 3;

/** The factor that takes a design column's values from the unit in its header to the system's, if there is one. */
export function designFactor(fact: Fact, unit: string, system: UnitSystem): number | undefined {
  const own = (UNITS[system] as Partial<Record<Fact, string>>)[fact];
  if (own === undefined) return 1;
  const squareMetres = own === UNITS[system].plotArea ? conversionFactor(unit, "sq m") : undefined;
  return squareMetres ? (squareMetres / 10_000) * conversionFactor("ha", own)! : factorOfLabel(unit, own);
}

export const hasDesign = (design: Facts | Cruise = {}): boolean =>
  [design.baf, design.plotArea, design.smallPlotArea].some((value) => value !== undefined);

/** The trees per unit of area, in the model's unit, that one tallied tree stands for on its own plot. */
export class Expansion {
  private readonly units: (typeof UNITS)[UnitSystem];
  private readonly dbh: Column;
  /** From the system's units to the model's. */
  private readonly toDbh: number;
  private readonly toTrees: number;
  /** A prism's factor over this and over the square of the dbh is the number of trees. */
  private readonly circle: number;
  private readonly used = new Set<string>();
  private last: Cruise = {};

  constructor(
    roles: Roles,
    system: UnitSystem,
    private readonly settings: Settings,
  ) {
    this.units = UNITS[system];
    this.dbh = roles.column("dbh")!;
    this.toDbh = conversionFactor(this.units.smallBelow, this.dbh.unit ?? "") ?? 1;
    this.toTrees = conversionFactor(this.units.trees, roles.column("trees")!.unit ?? "") ?? 1;
    this.circle = Math.PI / 4 / ((system === "us" ? 12 : 100) * this.toDbh) ** 2;
  }

  /** The design that a table's facts give, under whatever the option `cruise` says. */
  designOf({ baf, plotArea, smallPlotArea, smallPlotsPerArea, smallBelow }: Facts): Cruise {
    const given = this.settings.cruise ?? {};
    const large = baf! > 0 ? { baf } : { plotArea: baf! < 0 ? -1 / baf! : plotArea };
    return {
      ...(given.baf || given.plotArea ? { baf: given.baf, plotArea: given.plotArea } : large),
      smallPlotArea: given.smallPlotArea ?? (smallPlotsPerArea ? 1 / smallPlotsPerArea : smallPlotArea),
      smallBelow: given.smallBelow ?? smallBelow,
    };
  }

  factor(design: Cruise, dbh: number, place: () => string): number {
    const { baf, plotArea, smallPlotArea, smallBelow } = design;
    if (design !== this.last) this.check((this.last = design), place);
    if (smallBelow && dbh < roundDecimal(smallBelow * this.toDbh, this.dbh.decimals))
      return this.toTrees / smallPlotArea!;
    if (plotArea! > 0) return this.toTrees / plotArea!;
    if (baf && dbh > 0) return (this.toTrees * baf) / (this.circle * dbh * dbh);
    throw new GystError(
      baf
        ? `${place()}: a tree that was tallied with a prism needs a dbh above 0. Give it one, or take the row out.`
        : `${place()}: the tree has no prism factor or plot area. Fill one in, or give ${this.settings.spell("cruise", { baf: 10 })} or the like.`,
    );
  }

  /** "a prism of 10 sq ft/ac, and plots of 0.01 ac under 5 in". */
  toString(): string {
    return this.used.size === 1 ? [...this.used][0] : "the prism factors and plot areas that the table gives";
  }

  private check({ baf, plotArea, smallPlotArea, smallBelow }: Cruise, place: () => string): void {
    const { units, settings } = this;
    if ((smallPlotArea === undefined) !== (smallBelow === undefined) || smallPlotArea! <= 0) {
      const example = settings.spell("cruise", { smallPlotArea: 0.01, smallBelow: 5 });
      throw new GystError(`${place()}: a plot for small trees needs both its area and its dbh limit, like ${example}.`);
    }
    const large = [plotArea, smallPlotArea].find((area) => area! > LARGEST_PLOT);
    if (large) {
      throw new GystError(
        `${place()}: a plot area of ${large} ${units.plotArea} is too large. Give it in ${units.plotArea}, like 0.1, or state ` +
          'its unit in the header, like "Plot area (sq m)".',
      );
    }
    if (this.used.size > 1) return;
    const plots = (area: number): string => `plots of ${Number(area.toPrecision(4))} ${units.plotArea}`;
    const parts = [
      baf ? `a prism of ${Number(baf.toPrecision(4))} ${units.baf}` : plotArea && plots(plotArea),
      smallBelow && `${plots(smallPlotArea!)} under ${Number(smallBelow.toPrecision(4))} ${units.smallBelow}`,
    ];
    this.used.add(parts.filter(Boolean).join(", and "));
  }
}
