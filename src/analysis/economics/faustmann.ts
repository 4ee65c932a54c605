// The value of a rotation, and of the land under an endless series of them (Faustmann 1849).

/** What 1, some years from now, is worth today. */
export function discount(years: number, rate: number): number {
  return (1 + rate) ** -years;
}

/** What 1 at the end of each year of a rotation is worth today, given the discount for its last year. */
export function annuity(years: number, lastDiscount: number, rate: number): number {
  return rate === 0 ? years : (1 - lastDiscount) / rate;
}

/** Land expectation value, from the equivalent annual income. With no discounting it has no limit. */
export function landValue(annualIncome: number, rate: number): number | null {
  return rate === 0 ? null : annualIncome / rate;
}
