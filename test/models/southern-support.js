import { bundled, last } from "./support.js";

export const southern = bundled("southern");

/** The plots start at age 0 unless they have an age, so that the age is the number of years grown. */
export const rowsOf = ({ records, site }, plot = "A") =>
  records.map((row, i) => ({ plot, ...row, ...(i === 0 && { age: 0, ...site }) }));
export const plotOf = (plot, cells = {}) => southern.enter(rowsOf({ ...plot, site: { ...plot.site, ...cells } }));
export const at = (s, age) => s.grow({ to: { age } });
export const standOf = ([trees, basalArea, qmd, topHeight]) => ({ trees, basalArea, qmd, topHeight });

/** One tree's merchantable, whole-stem and sawlog cubic feet, and its board feet. */
export function volumes(species, dbh, height, cells) {
  const stand = last(southern.enter([{ species, dbh, height, trees: 1000, ...cells }]).toStand());
  return [stand.volume, stand.totalVolume, stand.sawlogVolume, stand.boardFeet].map((volume) => volume / 1000);
}
