// Seeded draws. They are all made on the caller's thread, so a seed gives the same result on any number of cores.
import type { Option } from "../../shared/description.js";

export const SEED: Option = {
  about: "Starts the random draws. The same seed gives the same result.",
  accepts: [(value) => (value as number) >>> 0 === value, "a whole number, from 0 to four billion"],
  default: 1,
};

const [SIZE, SHIFT] = [624, 397];

/** MT19937 (Matsumoto and Nishimura 1998), with its standard seeding from one integer. */
export class Random {
  private readonly state = new Int32Array(SIZE);
  private at = SIZE;

  constructor(seed: number) {
    const { state } = this;
    state[0] = seed;
    for (let i = 1; i < SIZE; i++) state[i] = Math.imul(1812433253, state[i - 1] ^ (state[i - 1] >>> 30)) + i;
  }

  /** A whole number from 0 to 2³² − 1. */
  next(): number {
    if (this.at === SIZE) this.twist();
    let x = this.state[this.at++];
    x ^= x >>> 11;
    x ^= (x << 7) & 0x9d2c5680;
    x ^= (x << 15) & 0xefc60000;
    return (x ^ (x >>> 18)) >>> 0;
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    return Math.floor((count * this.next()) / 2 ** 32);
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    return (this.next() + 0.5) / 2 ** 32;
  }

  /** Standard normal, by the Box-Muller transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  private twist(): void {
    const { state } = this;
    for (let i = 0; i < SIZE; i++) {
      const x = (state[i] & 0x80000000) | (state[i + 1 < SIZE ? i + 1 : 0] & 0x7fffffff);
      state[i] = state[i + SHIFT < SIZE ? i + SHIFT : i + SHIFT - SIZE] ^ (x >>> 1) ^ (-(x & 1) & 0x9908b0df);
    }
    this.at = 0;
  }
}
