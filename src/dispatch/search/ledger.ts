import type { Setpoints } from '../plant/schedule.js';
import { assetCount, type Balancer, type Outcome } from './decoder/balancer.js';

/** Asset-periods of work between two polls of `shouldStop`: a few milliseconds. */
const WORK_BETWEEN_POLLS = 20_000;

export interface Candidate extends Outcome {
  setpoints: Setpoints;
}

/** Unwinds an iteration that `shouldStop` cut short. */
export class Interrupted extends Error {}

/** A smaller breach wins, and then a lower cost, if by more than rounding. */
export function isBetter(outcome: Outcome, than: Outcome | undefined): boolean {
  if (!than) return true;
  if (outcome.breachMw !== than.breachMw) return outcome.breachMw < than.breachMw;
  return outcome.cost < than.cost - 1e-12 * Math.abs(than.cost);
}

/** Counts evaluations against the budget, keeps the best schedule, and polls for a stop by work done, not by time. */
export class Ledger {
  evaluations = 0;
  best: Candidate | undefined;
  private work = 0;

  constructor(
    private readonly balancer: Balancer,
    readonly budget: number,
    private readonly shouldStop: () => boolean,
  ) {}

  get left(): number {
    return this.budget - this.evaluations;
  }

  /** Books the balancer's last run, and returns it if it is the best so far. */
  record(outcome: Outcome): Candidate | undefined {
    this.evaluations++;
    if (!isBetter(outcome, this.best)) return undefined;
    return (this.best = { ...outcome, setpoints: this.balancer.setpoints() });
  }

  /** Call it before work on this many assets over the whole horizon, by default all. */
  poll(assets = assetCount(this.balancer.plant)): void {
    this.work += assets * this.balancer.plant.periods;
    if (this.work < WORK_BETWEEN_POLLS) return;
    this.work = 0;
    if (this.shouldStop()) throw new Interrupted();
  }
}
