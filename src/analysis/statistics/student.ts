// Student's t distribution, for whole degrees of freedom.

/** The beta function of df/2 and 1/2, which follows from its values at 1 and 2 degrees of freedom. */
function beta(df: number): number {
  let value = df % 2 === 1 ? Math.PI : 2;
  for (let n = 2 - (df % 2); n < df; n += 2) value *= n / (n + 1);
  return value;
}

/** The continued fraction of the incomplete beta function (Abramowitz and Stegun 26.5.8), by Lentz's method. */
function fraction(x: number, a: number, b: number): number {
  let [value, c, d] = [1, 1, 0];
  for (let i = 1; i < 10_000; i++) {
    const m = i >> 1;
    const term = (x * (i % 2 === 1 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + i - 1) * (a + i));
    d = 1 / (1 + term * d || 1e-300);
    c = 1 + term / c || 1e-300;
    value *= c * d;
    if (Math.abs(c * d - 1) < 1e-15) break;
  }
  return 1 / value;
}

/** The probability of a value above `t`. */
export function tailOfT(t: number, df: number): number {
  if (t < 0) return 1 - tailOfT(-t, df);
  if (t === Infinity) return 0;
  const [x, rest, a] = [df / (df + t * t), (t * t) / (df + t * t), df / 2];
  const front = (x ** a * Math.sqrt(rest)) / beta(df);
  return x < (a + 1) / (a + 2.5) ? (front * fraction(x, a, 0.5)) / df : 0.5 - front * fraction(rest, 0.5, a);
}

/** The value that has this probability below it, which must be above one half and at most 0.995. */
export function quantileOfT(probability: number, df: number): number {
  let [low, high] = [0, 64];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (tailOfT(middle, df) > 1 - probability) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
