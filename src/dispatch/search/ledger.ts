import type { Setpoints } from '../assets/registry.js';
import type { Evaluation } from './balancer.js';

/** Asset-periods of work between two polls of `shouldStop`: a few milliseconds. */
const WORK_BETWEEN_POLLS = 20_000;

export interface Evaluated extends Evaluation {
  setpoints: Setpoints;
}

/** Unwinds an iteration that `shouldStop` cut short. */
export class Interrupted extends Error {}

/** A smaller breach wins, and then a lower cost, if by more than rounding. */
export function isBetter(evaluation: Evaluation, than: Evaluation | undefined): boolean {
  if (!than) return true;
  if (evaluation.breachMw !== than.breachMw) return evaluation.breachMw < than.breachMw;
  return evaluation.cost + evaluation.tieCost < than.cost + than.tieCost - 1e-14 * Math.abs(than.cost);
}

/** Counts evaluations against the budget, keeps the best schedule, and polls for a stop by work done, not by time. */
export class Ledger {
  evaluations = 0;
  best: Evaluated | undefined;
  private work = 0;

  constructor(
    readonly budget: number,
    private readonly shouldStop: () => boolean,
  ) {}

  get left(): number {
    return this.budget - this.evaluations;
  }

  offer(evaluated: Evaluated): void {
    if (isBetter(evaluated, this.best)) this.best = evaluated;
  }

  /** Books work in asset-periods. Without an amount it polls at once. */
  poll(work = Infinity): void {
    this.work += work;
    if (this.work < WORK_BETWEEN_POLLS) return;
    this.work = 0;
    if (this.shouldStop()) throw new Interrupted();
  }
}
