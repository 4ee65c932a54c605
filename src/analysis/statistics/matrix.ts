// The little linear algebra that a fit needs.

/** A small square matrix, by rows. */
export type Square = readonly (readonly number[])[];

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const norm = (a: ArrayLike<number>): number => Math.sqrt(dot(a, a));

export function square(size: number, cell: (row: number, column: number) => number): number[][] {
  return Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, column) => cell(row, column)));
}

function backSubstitute(upper: Square, right: readonly number[]): number[] {
  const x = right.map(() => 0);
  for (let i = x.length - 1; i >= 0; i--) x[i] = (right[i] - dot(upper[i], x)) / upper[i][i];
  return x;
}

/** Least squares with a ridge: the QR factors of [A; diag(ridge)], by Gram-Schmidt in its stable, modified form. */
export class LeastSquares {
  private readonly q: Float64Array[] = [];
  private readonly r: number[][];

  /** Each of `ridge` must be above zero. */
  constructor(columns: readonly Float64Array[], ridge: readonly number[]) {
    this.r = square(columns.length, () => 0);
    columns.forEach((given, j) => {
      const column = this.padded(given);
      column[given.length + j] = ridge[j];
      this.project(column).forEach((share, i) => (this.r[i][j] = share));
      const length = (this.r[j][j] = norm(column));
      this.q.push(column.map((value) => value / length));
    });
  }

  /** The x that brings Ax nearest to `target`, and the length of the part of `target` that it accounts for. */
  solve(target: Float64Array): { x: number[]; explained: number } {
    const shares = this.project(this.padded(target));
    return { x: backSubstitute(this.r, shares), explained: norm(shares) };
  }

  /** The inverse of AᵀA. */
  inverse(): number[][] {
    const { length } = this.r;
    const columns = square(length, (i, j) => Number(i === j)).map((unit) => backSubstitute(this.r, unit));
    return square(length, (i, j) => columns.reduce((sum, column) => sum + column[i] * column[j], 0));
  }

  private padded(values: Float64Array): Float64Array {
    const longer = new Float64Array(values.length + this.r.length);
    longer.set(values);
    return longer;
  }

  /** Takes the columns so far out of `vector`, and returns how much of each it had. */
  private project(vector: Float64Array): number[] {
    return this.q.map((column) => {
      const share = dot(column, vector);
      for (let i = 0; i < vector.length; i++) vector[i] -= share * column[i];
      return share;
    });
  }
}

/** The lower triangle L for which LLᵀ is a covariance matrix. A direction with no variance gets a column of zeros. */
export function cholesky(covariance: Square): number[][] {
  const lower = square(covariance.length, () => 0);
  for (let i = 0; i < lower.length; i++) {
    for (let j = 0; j <= i; j++) {
      const rest = covariance[i][j] - dot(lower[i], lower[j]);
      if (i === j) lower[i][i] = rest > 1e-14 * covariance[i][i] ? Math.sqrt(rest) : 0;
      else lower[i][j] = lower[j][j] > 0 ? rest / lower[j][j] : 0;
    }
  }
  return lower;
}
