/** Moves the value of this rank into its place, with none larger before it and none smaller after it. */
function place(values: Float64Array, rank: number, low: number, high: number): void {
  while (low < high) {
    const length = high - low + 1;
    if (length > 600) {
      // The same rank in a small sample is a pivot that leaves little to search (Floyd and Rivest 1975).
      const share = length ** (-1 / 3);
      place(values, rank, rank - Math.floor((rank - low) * share), rank + Math.floor((high - rank) * share));
    }
    const pivot = values[length > 600 ? rank : (low + high) >> 1];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (rank <= j) high = j;
    else if (rank >= i) low = i;
    else return;
  }
}

/** Moves the values that are not blank to the front, and gives those. */
function withoutBlanks(values: Float64Array): Float64Array {
  let length = 0;
  for (let i = 0; i < values.length; i++) if (values[i] === values[i]) values[length++] = values[i];
  return values.subarray(0, length);
}

function leastFrom(values: Float64Array, from: number): number {
  let least = Infinity;
  for (let i = from; i < values.length; i++) if (values[i] < least) least = values[i];
  return least;
}

/** Quantiles of type 7, R's default, for probabilities in rising order. Blanks are left out. It reorders the values. */
export function quantiles(values: Float64Array, probabilities: readonly number[]): number[] {
  const known = withoutBlanks(values);
  let settled = 0;
  return probabilities.map((probability) => {
    if (known.length === 0) return NaN;
    const position = (known.length - 1) * probability;
    const rank = Math.floor(position);
    place(known, rank, settled, known.length - 1);
    settled = rank;
    return position === rank
      ? known[rank]
      : known[rank] + (position - rank) * (leastFrom(known, rank + 1) - known[rank]);
  });
}
