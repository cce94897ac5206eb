/** An asset whose periods are tied together. It can find its cheapest targets while all other assets keep theirs. */
export interface Planner {
  /** Its supply to the balance. */
  readonly targetMw: Float64Array;
  /** Adds the reserve that its targets hold, times `sign`, to each period. */
  countReserve?(reserveMw: Float64Array, sign: number): void;
  replan(): void;
}
