// Bands ask for a few quantiles of very many draws. Sorting them all would take longer than growing them, so the values
// are counted in classes of equal width, and only the classes that hold a wanted rank are sorted.

/** Each value's class is kept in a byte. The last is for blanks. */
const CLASSES = 255;
const BLANK = CLASSES;

/** The classes span a sample of about this many values. The first and the last take those beyond it. */
const SAMPLE = 200;

function classesOf(values: Float64Array): { classes: Uint8Array; counts: Int32Array } {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i += Math.ceil(values.length / SAMPLE)) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  const hasWidth = most - least > 1e-300 && most - least < 1e300;
  const origin = hasWidth ? least : 0;
  const scale = hasWidth ? 1 / (most - least) : 1;
  const classes = new Uint8Array(values.length);
  const counts = new Int32Array(CLASSES + 1);
  for (let i = 0; i < values.length; i++) {
    const share = (values[i] - origin) * scale;
    const own = share <= 0 ? 0 : share < 1 ? (1 + share * (CLASSES - 2)) | 0 : share >= 1 ? CLASSES - 1 : BLANK;
    classes[i] = own;
    counts[own]++;
  }
  return { classes, counts };
}

function sortedIn(values: Float64Array, classes: Uint8Array, own: number, count: number): Float64Array {
  const members = new Float64Array(count);
  let areAlike = true;
  for (let k = 0, at = -1; k < count; k++) {
    members[k] = values[(at = classes[at + 1] === own ? at + 1 : classes.indexOf(own, at + 1))];
    areAlike &&= members[k] === members[0];
  }
  // A young stand has no sawtimber in any draw.
  return areAlike ? members : members.sort();
}

/** Quantiles of type 7, R's default. Blanks are left out. */
export function quantiles(values: Float64Array, probabilities: readonly number[]): number[] {
  const { classes, counts } = classesOf(values);
  const known = values.length - counts[BLANK];
  const sorted: Float64Array[] = [];
  const ranked = (rank: number): number => {
    let own = 0;
    while (rank >= counts[own]) rank -= counts[own++];
    return (sorted[own] ??= sortedIn(values, classes, own, counts[own]))[rank];
  };
  return probabilities.map((probability) => {
    if (known === 0) return NaN;
    const position = (known - 1) * probability;
    const [below, above] = [ranked(Math.floor(position)), ranked(Math.ceil(position))];
    return below === above ? below : below + (position % 1) * (above - below);
  });
}
