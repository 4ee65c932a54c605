/** Moves the value of this rank into its place, with none larger before it and none smaller after it (Hoare's FIND). */
function place(values: Float64Array, rank: number, low: number): void {
  for (let high = values.length - 1; low < high;) {
    const pivot = values[(low + high) >> 1];
    let [i, j] = [low, high];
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

/** Quantiles of type 7, R's default, for probabilities in rising order. Blanks are left out. It reorders the values. */
export function quantiles(values: Float64Array, probabilities: readonly number[]): number[] {
  let length = 0;
  for (let i = 0; i < values.length; i++) if (values[i] === values[i]) values[length++] = values[i];
  const known = values.subarray(0, length);
  let settled = 0;
  return probabilities.map((probability) => {
    if (length === 0) return NaN;
    const position = (length - 1) * probability;
    const rank = Math.floor(position);
    place(known, rank, settled);
    settled = rank;
    if (position === rank) return known[rank];
    let next = Infinity;
    for (let i = rank + 1; i < length; i++) if (known[i] < next) next = known[i];
    return known[rank] + (position - rank) * (next - known[rank]);
  });
}
