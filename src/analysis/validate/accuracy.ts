// How far projections are from measurements. An error is observed minus projected, so a positive bias means too low.
import type { Scored } from "../measured/trial.js";
import { quantiles } from "../statistics/quantiles.js";
import { Random } from "../statistics/random.js";
import { quantileOfT, tailOfT } from "../statistics/student.js";

const RESAMPLES = 2000;

/** Beyond this many plots, resampling is slow and adds only its own noise to what the standard error gives. */
const MOST_RESAMPLED = 2000;

/** How far from 1 the slope may be, to count as equivalent. */
const SLOPE_TOLERANCE = 0.25;

export interface Intervals {
  readonly bias: readonly number[];
  readonly rmse: readonly number[];
}

/** The statistics of some items of one quantity. Any that cannot be had is NaN. */
export class Accuracy {
  readonly n: number;
  readonly plots: number;
  readonly meanObserved: number;
  readonly bias: number;
  readonly rmse: number;
  readonly mae: number;
  readonly efficiency: number;
  readonly noChangeRmse: number;
  readonly skill: number;
  readonly growthEfficiency: number;
  readonly biasError: number;
  readonly slope: number;
  readonly slopeError: number;
  /** The 95th percentile of t, for the plots. */
  private readonly t: number;
  /** For each plot: its number of items, and the sums of their errors and squared errors. */
  private readonly sums: Float64Array;
  private resampled?: Intervals;

  constructor(
    readonly quantity: Scored,
    items: ArrayLike<number>,
    plotOfPair: Int32Array,
    private readonly settings: { readonly tolerance: number; readonly seed: number },
  ) {
    const { observed, predicted, start, pairs } = quantity;
    const n = (this.n = items.length);
    const numbers = new Int32Array(plotOfPair.at(-1)! + 1).fill(-1);
    let [plots, sumObserved, sumPredicted, started, sumChange] = [0, 0, 0, 0, 0];
    for (let k = 0; k < n; k++) {
      const i = items[k];
      if (numbers[plotOfPair[pairs[i]]] < 0) numbers[plotOfPair[pairs[i]]] = plots++;
      sumObserved += observed[i];
      sumPredicted += predicted[i];
      if (Number.isNaN(start[i])) continue;
      started++;
      sumChange += observed[i] - start[i];
    }
    const [meanObserved, meanPredicted] = [sumObserved / n, sumPredicted / n];
    const sums = (this.sums = new Float64Array(3 * plots));
    let [squares, absolute, total, spread, products, changes, changeTotal, startedSquares] = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let k = 0; k < n; k++) {
      const i = items[k];
      const error = observed[i] - predicted[i];
      const at = 3 * numbers[plotOfPair[pairs[i]]];
      sums[at]++;
      sums[at + 1] += error;
      sums[at + 2] += error ** 2;
      squares += error ** 2;
      absolute += Math.abs(error);
      total += (observed[i] - meanObserved) ** 2;
      spread += (predicted[i] - meanPredicted) ** 2;
      products += (predicted[i] - meanPredicted) * (observed[i] - meanObserved);
      if (Number.isNaN(start[i])) continue;
      changes += (observed[i] - start[i]) ** 2;
      changeTotal += (observed[i] - start[i] - sumChange / started) ** 2;
      startedSquares += error ** 2;
    }
    [this.plots, this.meanObserved, this.bias] = [plots, meanObserved, meanObserved - meanPredicted];
    [this.rmse, this.mae, this.efficiency] = [Math.sqrt(squares / n), absolute / n, 1 - squares / total];
    this.noChangeRmse = Math.sqrt(changes / started);
    [this.skill, this.growthEfficiency] = [1 - startedSquares / changes, 1 - startedSquares / changeTotal];
    this.t = plots > 1 ? quantileOfT(0.95, plots - 1) : NaN;
    this.biasError = this.errorOfMean(1, this.bias);

    this.slope = spread > (1e-12 * meanPredicted) ** 2 * n ? products / spread : NaN;
    const scores = new Float64Array(plots);
    for (let k = 0; k < n; k++) {
      const i = items[k];
      const x = predicted[i] - meanPredicted;
      scores[numbers[plotOfPair[pairs[i]]]] += x * (observed[i] - meanObserved - this.slope * x);
    }
    const factor = plots > 1 && n > 2 ? ((plots / (plots - 1)) * (n - 1)) / (n - 2) : NaN;
    this.slopeError = Math.sqrt(factor * scores.reduce((sum, score) => sum + score ** 2, 0)) / spread;
  }

  percent(value: number): number {
    return (100 * value) / Math.abs(this.meanObserved);
  }

  /** The least tolerance, in percent, under which the means would be shown to be equivalent. */
  get smallestTolerance(): number {
    return this.percent(Math.abs(this.bias) + this.t * this.biasError);
  }

  get equivalenceP(): number {
    const margin = (this.settings.tolerance / 100) * Math.abs(this.meanObserved) - Math.abs(this.bias);
    return Number.isNaN(margin / this.biasError) ? NaN : tailOfT(margin / this.biasError, this.plots - 1);
  }

  get isEquivalent(): boolean {
    return this.smallestTolerance < this.settings.tolerance;
  }

  get hasEquivalentSlope(): boolean {
    return Math.abs(this.slope - 1) + this.t * this.slopeError < SLOPE_TOLERANCE;
  }

  /** At 95%. They are worked out when they are first asked for. */
  get intervals(): Intervals {
    if (this.plots < 2) return { bias: [NaN, NaN], rmse: [NaN, NaN] };
    return (this.resampled ??= this.plots > MOST_RESAMPLED ? this.fromErrors() : this.resample());
  }

  /** The standard error by plot of the mean error (1) or of the mean squared error (2). */
  private errorOfMean(power: 1 | 2, mean: number): number {
    const { sums, plots } = this;
    let squares = 0;
    for (let at = 0; at < sums.length; at += 3) squares += (sums[at + power] - sums[at] * mean) ** 2;
    return plots > 1 ? Math.sqrt((plots / (plots - 1)) * squares) / this.n : NaN;
  }

  private fromErrors(): Intervals {
    const t = quantileOfT(0.975, this.plots - 1);
    const around = (power: 1 | 2, mean: number): number[] =>
      [-t, t].map((by) => mean + by * this.errorOfMean(power, mean));
    return {
      bias: around(1, this.bias),
      rmse: around(2, this.rmse ** 2).map((square) => Math.sqrt(Math.max(0, square))),
    };
  }

  private resample(): Intervals {
    const { sums, plots } = this;
    const random = new Random(this.settings.seed);
    const [biases, rmses] = [new Float64Array(RESAMPLES), new Float64Array(RESAMPLES)];
    for (let draw = 0; draw < RESAMPLES; draw++) {
      let [n, errors, squares] = [0, 0, 0];
      for (let k = 0; k < plots; k++) {
        const at = 3 * random.below(plots);
        n += sums[at];
        errors += sums[at + 1];
        squares += sums[at + 2];
      }
      [biases[draw], rmses[draw]] = [errors / n, Math.sqrt(squares / n)];
    }
    return { bias: quantiles(biases, [0.025, 0.975]), rmse: quantiles(rmses, [0.025, 0.975]) };
  }
}
