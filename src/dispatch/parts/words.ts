/** A quantity for a message: no more digits than a planner can use, and never rounded to nothing. */
export function amount(value: number): string {
  return String(Number(Math.abs(value) >= 1 ? value.toFixed(3) : value.toPrecision(3)));
}

export const mw = (value: number) => `${amount(value)} MW`;

/** A power this close to a limit is said to be at it. */
export const CLOSE_MW = 1e-6;
export const IN_OUTAGE = 'is in an outage';
