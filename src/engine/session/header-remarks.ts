// Words in a name's brackets that are no unit may change what its values mean: "Age (BH)", "Nitrogen (lb urea/ac)".
import { quote } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { measuresAlike, remarksIn } from "../../shared/units.js";

/** Words that change nothing. */
const HARMLESS = "at above from of in and measured observed estimated est predicted total live living ob g";
const OF_SITE_INDEX = "base age index h";

export const REMARK_REMEDY = "If the words in brackets mean something else, convert the values.";

/** A clause that says how `name` was read, if its remark has words or measures that the model's column does not. */
export function doubtOf(name: string, remark: string | undefined, column: Column): string | undefined {
  const { label, aliases = [], help = "", unit = "", baseAge } = column;
  if (!remark || column.type === "char" || label.includes(remark)) return undefined;
  const own = [HARMLESS, baseAge === undefined ? "" : OF_SITE_INDEX, label, ...aliases, help.split(/[,.;:]/)[0]];
  const known = own
    .join(" ")
    .toLowerCase()
    .split(/\P{L}+/u);
  const isPlain =
    remarksIn(remark).every((word) => known.includes(word)) && (baseAge !== undefined || measuresAlike(remark, unit));
  return isPlain ? undefined : `${quote(name)} was read as ${label}${help && ` ("${help}")`}`;
}
