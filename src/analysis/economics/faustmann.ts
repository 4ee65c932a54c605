// The value of a rotation, and of the land under an endless series of them (Faustmann 1849).

/** Money in (above zero) or out, some years after planting. */
export interface Flow {
  readonly years: number;
  readonly amount: number;
}

export interface Value {
  /** Net present value of one rotation, at planting. */
  readonly npv: number;
  /** Land expectation value. With no discounting it has no limit, and is `null`. */
  readonly lev: number | null;
  /** Equivalent annual income: the yearly payment that is worth the same. */
  readonly eai: number;
}

export function valueOf(flows: readonly Flow[], annualCost: number, rotation: number, rate: number): Value {
  const discount = (years: number): number => (1 + rate) ** -years;
  // What 1 at the end of each year of the rotation is worth today.
  const annuity = rate === 0 ? rotation : (1 - discount(rotation)) / rate;
  const npv = flows.reduce((sum, { years, amount }) => sum + amount * discount(years), 0) - annualCost * annuity;
  const eai = npv / annuity;
  return { npv, lev: rate === 0 ? null : eai / rate, eai };
}
