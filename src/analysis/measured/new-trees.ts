// Whether a model has ingrowth of its own. If so, what it projects is more than the starting cohort.
import { textAt } from "../../engine/store/texts.js";
import type { Roles } from "../../shared/roles.js";
import type { Stands } from "./calls.js";
import { firstOf, type Pair } from "./pairs.js";
import { idColumn, type Projected } from "./project.js";

/** Deaths can hide new trees in a total, so a new row that carries no starting tree's name counts too. */
export function addsTrees(roles: Roles, pairs: readonly Pair[], { start, end, causes }: Projected): boolean {
  const [id, trees] = [idColumn(roles), roles.index("trees")];
  const tally = ({ lines: { cells, width, texts }, starts, ends }: Stands, pair: number): [number, number] => {
    const { from, to } = firstOf(pairs[pair]);
    let [total, unnamed] = [0, 0];
    for (let at = starts[pair] * width; at < ends[pair] * width; at += width) {
      // A plot with no living tree has one line, with no trees on it.
      if (trees >= 0 && cells[at + trees] === 0) continue;
      const cell = id < 0 ? NaN : cells[at + id];
      const place = cell > 0 && roles.columns[id].type === "char" ? Number(textAt(texts, cell)) : cell;
      total += trees < 0 ? 1 : cells[at + trees];
      if (!(place >= 1 && place <= to - from)) unnamed++;
    }
    return [total, unnamed];
  };
  return pairs.some((_, pair) => {
    if (causes.has(pair)) return false;
    const [before, after] = [tally(start, pair), tally(end, pair)];
    return after[0] > 1.001 * before[0] || after[1] > before[1];
  });
}
