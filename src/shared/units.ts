// The one vocabulary of units: how each is spelled, what it measures, and how large it is.

type Temperature = "celsius" | "fahrenheit" | "kelvin";
type Measure =
  | "length"
  | "boardFeet"
  | "cords"
  | "mass"
  | "land"
  | "plot"
  | "time"
  | "share"
  | "angle"
  | "energy"
  | "power"
  | Temperature;

export type UnitSystem = "metric" | "us";

/** By definition, in metres, kilograms and hectares. */
const [FOOT, POUND, ACRE] = [0.3048, 0.45359237, 0.40468564224];
const SHORT_TON = 2000 * POUND;

const VOCABULARY: [measure: Measure, size: number, spellings: string, system?: UnitSystem][] = [
  ["length", FOOT / 12, "in inch inches", "us"],
  ["length", FOOT, "ft feet foot", "us"],
  ["length", 0.001, "mm millimeter millimeters millimetre millimetres", "metric"],
  ["length", 0.01, "cm centimeter centimeters centimetre centimetres", "metric"],
  ["length", 0.1, "dm", "metric"],
  ["length", 1, "m meter meters metre metres", "metric"],
  // A board foot and a cord hold no fixed volume of wood, so each is a measure of its own.
  ["boardFeet", 1, "bf bdft", "us"],
  ["boardFeet", 1000, "mbf", "us"],
  ["cords", 1, "cord cords", "us"],
  ["mass", POUND, "lb lbs pound pounds", "us"],
  ["mass", SHORT_TON, "shortton", "us"],
  ["mass", 0.001, "gram grams", "metric"],
  ["mass", 1, "kg kilogram kilograms", "metric"],
  ["mass", 1000, "tonne tonnes mg", "metric"],
  ["land", ACRE, "ac acre acres", "us"],
  ["land", 1, "ha hectare hectares", "metric"],
  ["land", 0.1, "daa dekar decare decares", "metric"],
  ["plot", 1, "plot"],
  ["time", 1, "y yr yrs year years ano anos ans"],
  ["time", 1 / 12, "mo mos month months meses"],
  ["time", 1 / 365.25, "day days"],
  ["time", 1 / 8766, "hr hrs hour hours"],
  ["share", 0.01, "% pct percent"],
  ["share", 1, "fraction proportion"],
  ["angle", 1, "deg degree degrees °"],
  // No factor leads from one scale of temperature to another, so each is a measure of its own.
  ["celsius", 1, "celsius"],
  ["fahrenheit", 1, "fahrenheit"],
  ["kelvin", 1, "kelvin"],
  ["energy", 0.001, "kj"],
  ["energy", 1, "mj"],
  ["energy", 3.6, "kwh"],
  ["power", 1, "watt watts"],
];

interface Term {
  readonly measure: Measure;
  /** Of one such unit, before its power is taken. */
  readonly size: number;
  readonly system?: UnitSystem;
  power: number;
}

const TERMS = new Map(
  VOCABULARY.flatMap(([measure, size, spellings, system]) =>
    spellings.split(" ").map((word) => [word, { measure, size, system }] as const),
  ),
);

/** Abbreviations and signs, rewritten as the words above. */
const REWRITES: [RegExp, string][] = [
  [/^["″]$|^′′$/, "in"],
  [/^['′]$/, "ft"],
  [/_/g, " "],
  [/(?:°|\bdeg(?:rees?)?)\W*c(?:elsius)?\b/g, "celsius"],
  [/(?:°|\bdeg(?:rees?)?)\W*f(?:ahrenheit)?\b/g, "fahrenheit"],
  [/\bw(?= *(?:\/|per|m[\d -]))/g, "watt"],
  [/\bh(?= *(?:\/|per))/g, "hour"],
  [/^in[ .]+(?!per|at\b)(?=\p{L})/u, ""],
  [/\b(?:bd|board)\W*f(?:ee|oo)?t/g, "bf"],
  [/\bmetric\W*ton(?:ne)?s?\b/g, "tonne"],
  [/\b(?:short|us)\W*tons?\b/g, "shortton"],
  [/\b(sq|cu)(ft|in|m|cm)\b/g, "$1 $2"],
  [/^1,?000(?= *\p{L})/u, "thousand "],
  [/^100(?= *(?:cu|cf|m|b|lb|kg))/, "hundred "],
  [/\bmcf\b/g, "thousand cu ft"],
  [/\bcf\b/g, "cu ft"],
  [/\b(?:ccf|cunits?)\b/g, "hundred cu ft"],
  [/\btpa\b/g, "per ac"],
  [/\b[ts]ph\b/g, "per ha"],
  [/\//g, " per "],
];

const COUNTS = new Set("trees stems no n count number".split(" "));
const POWERS: Record<string, number> = { sq: 2, square: 2, cu: 3, cubic: 3 };

interface Unit {
  readonly terms: Term[];
  readonly multiple: number;
  /** Words and numbers that are no unit: the "Doyle" of a board foot, the "at 50" of a site index. */
  readonly others: string[];
  /** Whether it is per some number of a unit, as in "trees per 0.1 ha". */
  readonly isPerSeveral: boolean;
  readonly isEmpty: boolean;
}

/** A "ton" or "t" is a tonne beside metric units, and a short ton beside US ones. Alone, it follows `usual`. */
function parse(text: string, usual?: UnitSystem): Unit {
  const spelled = REWRITES.reduce(
    (words, [pattern, plain]) => words.replace(pattern, plain),
    text.normalize("NFKC").toLowerCase().trim(),
  );
  const words: string[] = spelled.match(/\p{L}+|[%°]|[-−]?\d+/gu) ?? [];
  const system = words.map((word) => TERMS.get(word)?.system).find(Boolean) ?? usual;
  const terms: Term[] = [];
  const others: string[] = [];
  let [multiple, power, divides, follows] = [1, 1, false, false];
  for (const word of words) {
    const isTon = /^t(?:ons?)?$/.test(word);
    const term = TERMS.get(isTon ? (system === "metric" || (!system && word === "t") ? "tonne" : "shortton") : word);
    if (term) {
      // In "m3 ha" and "trees ha", the "per" is understood.
      const isRate = ["land", "plot", "time"].includes(term.measure) && word !== words[0];
      terms.push({ ...term, power: divides || isRate ? -power : power });
      power = 1;
    } else if (follows && /^[-−]?[1-3]$/.test(word)) {
      const last = terms.at(-1)!;
      last.power = Number(word.at(-1)) * (word.length > 1 ? -1 : Math.sign(last.power));
    } else if (follows && word === "squared") terms.at(-1)!.power *= 2;
    else if (Object.hasOwn(POWERS, word)) power = POWERS[word];
    else if (word === "per") divides = true;
    else if (word === "hundred") multiple *= 100;
    else if (word === "thousand") multiple *= 1000;
    else if (!COUNTS.has(word)) others.push(word);
    follows = term !== undefined;
  }
  const isPerSeveral = /\bper +(?!1 *(?!per)\p{L}[^\d]*$)[\d.]/u.test(spelled);
  return { terms, multiple, others, isPerSeveral, isEmpty: words.length === 0 };
}

const kindOf = (terms: readonly Term[]): string => String(terms.map(({ measure, power }) => measure + power).sort());
const sizeOf = ({ terms, multiple }: Unit): number =>
  terms.reduce((all, term) => all * term.size ** term.power, multiple);

function ratio(from: Unit, to: Unit): number | undefined {
  if (kindOf(from.terms) !== kindOf(to.terms)) return undefined;
  const factor = sizeOf(from) / sizeOf(to);
  const whole = Math.round(factor);
  return Math.abs(factor - whole) < factor * 1e-13 ? whole : factor;
}

/** Whether two spellings are one unit: `sq ft/acre` and `ft²/ac`, or `cf/ac` and `cu ft/ac`. */
export function sameUnit(a: string, b: string): boolean {
  const [first, second] = [parse(a), parse(b)];
  if (first.terms.length + first.others.length === 0) return a.trim().toLowerCase() === b.trim().toLowerCase();
  return String(first.others) === String(second.others) && ratio(first, second) === 1;
}

/** What a value in `from` is multiplied by to be in `to`. None if they measure different things, or are not known. */
export function conversionFactor(from: string, to: string): number | undefined {
  const [given, wanted] = [parse(from), parse(to)];
  return given.terms.length > 0 && String(given.others) === String(wanted.others) ? ratio(given, wanted) : undefined;
}

/** The years in one unit of age: 1 for years and 1/12 for months. */
export function yearsIn(unit: string): number | undefined {
  return [1, 1 / 12].find((_, i) => sameUnit(unit, ["yr", "months"][i]));
}

/** The area that an amount is given for: "ac" for `tons/ac/yr`. */
export function areaOf(unit: string): "ac" | "ha" | undefined {
  const land = parse(unit).terms.find(({ measure }) => measure === "land");
  return land && (land.system === "us" ? "ac" : "ha");
}

export function systemOf(unit: string): UnitSystem | undefined {
  return parse(unit).terms.find(({ system }) => system)?.system;
}

const COUNTERPARTS: [us: string, metric: string][] = [
  ["in", "cm"],
  ["ft", "m"],
  ["sq in", "sq cm"],
  ["sq ft", "sq m"],
  ["cu ft", "cu m"],
  ["lb", "kg"],
  ["tons", "tonnes"],
  ["trees", "trees"],
];

/** The unit that foresters use for the same thing in a system: `cm` for `in`. Board feet have none in metric. */
export function counterpart(unit: string, system: UnitSystem): string | undefined {
  if ((systemOf(unit) ?? system) === system) return unit;
  const rates = [
    ["", ""],
    ["/yr", "/yr"],
    ["/ac", "/ha"],
    ["/ac/yr", "/ha/yr"],
  ];
  const pairs = COUNTERPARTS.flatMap(([us, metric]) => rates.map((rate) => [us + rate[0], metric + rate[1]]));
  const side = system === "us" ? 0 : 1;
  return pairs.find((pair) => sameUnit(pair[1 - side], unit))?.[side];
}

/** Whether the text is a unit and nothing more: `sq ft/ac`, `(years)`. */
export function isUnit(text: string): boolean {
  const { others, isEmpty } = parse(text);
  return !isEmpty && !/^\W*\d/.test(text) && others.every((word) => /\d/.test(word));
}

/** Whether `given` measures only what `own` does. Volume "per year" is not a way to write a volume. */
export function measuresAlike(given: string, own: string): boolean {
  const known = parse(own).terms.map(({ measure }) => familyOf(measure));
  return known.length === 0 || parse(given).terms.every(({ measure }) => known.includes(familyOf(measure)));
}

/** Units of one family are rivals for the same place in a label, even where no factor leads from one to the other. */
function familyOf(measure: Measure): string {
  if (measure === "plot") return "land";
  if (measure === "angle") return "share";
  return ["land", "time", "share"].includes(measure) ? measure : "amount";
}

export function isPerPlot(unit: string): boolean {
  return parse(unit).terms.some(({ measure }) => measure === "plot");
}

/** Over a column of any other measure, a G is the symbol of basal area. */
const GRAM = /^g\b/;

/** The words of a label that are no unit, such as the "urea" of "lb urea/ac". */
export function remarksIn(label: string): string[] {
  return parse(label.replace(GRAM, "gram")).others.filter((word) => !/\d/.test(word));
}

/**
 * The factor from the unit in a header to a column's own. A header may say less than the whole unit, or remark on it,
 * as long as it agrees: "sq ft" is a way to write "sq ft/ac". To be converted, it must say all of it.
 */
export function factorOfLabel(label: string, own: string): number | undefined {
  const wanted = parse(own.replace(GRAM, "gram"));
  if (wanted.terms[0]?.measure === "mass") label = label.replace(GRAM, "gram");
  if (wanted.terms.some(({ power }) => power < 0) && parse(label).isPerSeveral) return undefined;
  if (wanted.terms[0]?.measure === "celsius" && /^\W*[fk]\W*$/i.test(label)) return undefined;
  const stated = label.split(/[,;@]|\b(?:at|to|base|over|above|from)\b/i).find((part) => parse(part).terms.length > 0);
  if (stated === undefined || wanted.terms.length === 0) return 1;
  const given = parse(stated, systemOf(own));
  const rivalsOf = ({ measure }: Term): Term[] =>
    wanted.terms.filter((term) => familyOf(term.measure) === familyOf(measure));
  const agrees = (term: Term): boolean =>
    rivalsOf(term).some(
      ({ measure, size, power }) =>
        measure === term.measure && size === term.size && [1, Math.abs(power)].includes(Math.abs(term.power)),
    );
  const relevant = given.terms.filter((term) => rivalsOf(term).length > 0);
  const isRemark = given.others.length > 0 && (relevant.length === 0 || relevant.some(agrees));
  const counted = isRemark ? relevant : given.terms;
  if (given.multiple === wanted.multiple && counted.every(agrees)) return 1;
  if (given.others.some((word) => !wanted.others.includes(word))) return undefined;
  // "Trees (ha)" is per hectare.
  const [only, ...rest] = given.terms;
  if (rest.length === 0 && only.measure === "land" && rivalsOf(only)[0]?.power === -1) only.power = -1;
  return ratio(given, wanted);
}
