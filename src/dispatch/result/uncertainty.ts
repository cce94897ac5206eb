import type { Schedule } from './schedule.js';

export interface TrajectoryResult {
  probability: number;
  /** What the day costs if it goes this way: the position, the deviations from it and the assets. */
  cost: number;
  curtailedMwh: number;
  imbalanceMwh: number;
  /** Only with bids: what they clear at in this trajectory. */
  positionMw?: number[];
  schedule: Schedule;
}

export interface CostDistribution {
  expectedCost: number;
  standardDeviation: number;
  minCost: number;
  medianCost: number;
  maxCost: number;
  /** The cost that is not exceeded with the probability `cvarLevel`. */
  valueAtRisk: number;
  /** CVaR: the mean cost of the worst 1 − `cvarLevel` of outcomes. */
  tailCost: number;
}

/**
 * What a result gains when its case has trajectories. Its `totalCost` is then
 * (1 − cvarWeight)·expectedCost + cvarWeight·tailCost, and `lowerBound` bounds that.
 */
export interface UncertaintyResult extends CostDistribution {
  cvarWeight: number;
  cvarLevel: number;
  /**
   * The day-ahead position that all trajectories share, import positive; null for an island. With bids, what they clear
   * at for the prices of the result's own `schedule`.
   */
  positionMw: number[] | null;
  /** The trajectory that the result's own `schedule` is for; null when it is for the case's own numbers. */
  scheduleTrajectory: number | null;
  trajectories: TrajectoryResult[];
}
