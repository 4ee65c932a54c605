// Enough about units to see that a header and a column disagree. Nothing is ever converted.

/** Spellings of each unit, by what it measures. Squares and cubes count as their length: m2 is never sq ft. */
const SPELLINGS: Record<string, string[]> = {
  amount: [
    "in inch inches",
    "ft feet foot sqft cuft cf ccf",
    "mm millimeter millimeters millimetre millimetres",
    "cm centimeter centimeters centimetre centimetres",
    "m meter meters metre metres sqm",
    "bf bdft",
    "mbf",
    "cord cords",
    "lb lbs pound pounds",
    "kg kilogram kilograms",
    "t ton tons tonne tonnes mg",
  ],
  land: ["ac acre acres tpa", "ha hectare hectares tph sph", "plot"],
  time: ["y yr yrs year years ano anos ans", "mo mos month months meses", "day days"],
  share: ["% pct percent", "deg degree degrees °", "fraction proportion"],
};

const UNITS = new Map(
  Object.entries(SPELLINGS).flatMap(([measure, units]) =>
    units.flatMap((unit) => unit.split(" ").map((word) => [word, { measure, unit }] as const)),
  ),
);

const FILLERS = new Set("per sq square cu cubic trees stems no n count number".split(" "));

function wordsOf(unit: string): string[] {
  const spelt = unit
    .toLowerCase()
    .replace(/^["″]$/, "in")
    .replace(/^['′]$/, "ft")
    .replace(/\b(?:bd|board)\W*f(?:ee|oo)?t/, "bf");
  const words: string[] = spelt.match(/\p{L}+|[%°]/gu) ?? [];
  // "in metres"
  return words[0] === "in" && /^in[ _.]+(?!per)/.test(spelt) && words.length > 1 ? words.slice(1) : words;
}

function unitsIn(text: string): { measure: string; unit: string }[] {
  return wordsOf(text).flatMap((word) => UNITS.get(word) ?? []);
}

/** Whether the text is a unit and nothing more: `sq ft/ac`, `(years)`. */
export function isUnit(text: string): boolean {
  const words = wordsOf(text);
  return words.length > 0 && !/^\W*\d/.test(text) && words.every((word) => UNITS.has(word) || FILLERS.has(word));
}

/** Whether `given` measures only what `own` does. Volume "per year" is not a way to write a volume. */
export function measuresAlike(given: string, own: string): boolean {
  const known = unitsIn(own);
  return known.length === 0 || unitsIn(given).every(({ measure }) => known.some((other) => other.measure === measure));
}

export function contradicts(given: string, own: string): boolean {
  const stated = unitsIn(given);
  return unitsIn(own).some(({ measure, unit }) => {
    const rivals = stated.filter((other) => other.measure === measure);
    return rivals.length > 0 && !rivals.some((other) => other.unit === unit);
  });
}
