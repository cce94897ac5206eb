import type { Bounds, Programme, SelfPlanner } from '../parts/programme.js';

/** A plan that has had no weight in so many mixes in a row is dropped. */
const MAX_IDLE_MIXES = 3;
const SOME_WEIGHT = 1e-5;

export interface Plan {
  /** Of the planner's columns. */
  values: Float64Array;
  cost: number;
  /** What it adds to each of the pool's `links`. */
  sums: Float64Array;
  weight: number;
  idleMixes: number;
}

/** The plans that one planner has proposed, and how they enter the rows that it shares with others. */
export class PlanPool {
  plans: Plan[] = [];
  /** The shared rows, as numbered in the programme of the mix. */
  readonly links: number[] = [];
  private readonly entries: { link: number; column: number; coefficient: number }[] = [];

  constructor(
    readonly planner: SelfPlanner,
    private readonly programme: Programme,
  ) {}

  /** Rows must come in order. */
  link(row: number, column: number, coefficient: number): void {
    if (this.links.at(-1) !== row) this.links.push(row);
    this.entries.push({ link: this.links.length - 1, column, coefficient });
  }

  /** Plans at the prices of the shared rows, and keeps the plan if it is new. Returns its cost at those prices. */
  propose(prices: Float64Array, bounds: Bounds, scratch: { costs: Float64Array; values: Float64Array }): number {
    const { planner, entries, links, programme } = this;
    const { costs, values } = scratch;
    for (const { column } of entries) costs[column] = programme.cost[column]!;
    for (const { link, column, coefficient } of entries) costs[column]! -= prices[links[link]!]! * coefficient;
    const pricedCost = planner.plan(costs, bounds, values);
    if (pricedCost === Infinity) return pricedCost;

    const sums = new Float64Array(links.length);
    for (const { link, column, coefficient } of entries) sums[link]! += coefficient * values[column]!;
    const { columns } = planner;
    let cost = 0;
    for (const column of columns) cost += programme.cost[column]! * values[column]!;
    const twin = this.plans.find((plan) => plan.cost === cost && plan.sums.every((sum, k) => sum === sums[k]));
    if (twin) twin.idleMixes = 0;
    else {
      const own = new Float64Array(columns.length);
      for (let k = 0; k < own.length; k++) own[k] = values[columns[k]!]!;
      this.plans.push({ values: own, cost, sums, weight: 0, idleMixes: 0 });
    }
    return pricedCost;
  }

  /** After a mix: puts the heaviest plan first, and forgets those that have long been idle. */
  review(): void {
    for (const plan of this.plans) plan.idleMixes = plan.weight > SOME_WEIGHT ? 0 : plan.idleMixes + 1;
    this.plans.sort((a, b) => b.weight - a.weight);
  }

  /** Before a mix: drops the plans that have long been idle. */
  prune(): void {
    this.plans = this.plans.filter(({ idleMixes }) => idleMixes < MAX_IDLE_MIXES);
  }

  /** Drops the plans that the bounds rule out. */
  keepWithin({ lower, upper }: Bounds): void {
    const { columns } = this.planner;
    const fits = (value: number, k: number) =>
      value >= lower[columns[k]!]! - 1e-6 && value <= upper[columns[k]!]! + 1e-6;
    this.plans = this.plans.filter(({ values }) => values.every(fits));
  }

  /** Writes the mix of the plans. */
  write(values: Float64Array): void {
    const { columns } = this.planner;
    const first = this.plans[0]!.values;
    for (let k = 0; k < columns.length; k++) values[columns[k]!] = first[k]!;
    for (const { weight, values: other } of this.plans.slice(1)) {
      for (let k = 0; weight > 0 && k < columns.length; k++) values[columns[k]!]! += weight * (other[k]! - first[k]!);
    }
  }
}
