import { total } from '../numbers.js';
import type { Balancer } from './balancer.js';
import { CommitmentPlanner, runningProfit } from './commitment-planner.js';
import type { GasBidder } from './gas-bidder.js';

export interface SwitchedUnit {
  bidder: GasBidder;
  planner: CommitmentPlanner;
  /** Per hour, at the reference prices. */
  profit: Float64Array;
  /** Added to the reference price: the unit's genes. */
  priceBias: Float64Array;
}

const averageCost = ({ unit }: GasBidder) =>
  total(unit.linearCost) / unit.linearCost.length +
  unit.quadraticCost * unit.maxMw +
  unit.noLoadCost / (unit.maxMw || 1);

/** Commits each unit where it would earn at its biased price, and where the plant cannot do without it. */
export class CommitmentDecoder {
  /** Dearest first, so that a unit is called indispensable only when all cheaper ones together fall short. */
  readonly units: SwitchedUnit[];
  /** By period: what the plant could give beyond demand and reserve with every unit on. */
  private readonly marginMw: Float64Array;
  private readonly leftMw: Float64Array;
  private readonly reward: Float64Array;

  constructor(
    private readonly balancer: Balancer,
    referencePrices: Float64Array,
  ) {
    const { plant, gas, feeders } = balancer;
    this.units = gas
      .filter((bidder) => bidder.unit.commitment)
      .sort((a, b) => averageCost(b) - averageCost(a))
      .map((bidder) => ({
        bidder,
        planner: new CommitmentPlanner(bidder.unit, bidder.unit.commitment!),
        profit: referencePrices.map((price, t) => runningProfit(bidder.unit, t, price)),
        priceBias: new Float64Array(plant.periods),
      }));
    this.marginMw = plant.demandMw.map((demandMw, t) => {
      const firmMw =
        total(plant.gasUnits.map((unit) => unit.ceilingMw[t]!)) +
        total(plant.storageUnits.map((unit) => unit.maxDischargeMw[t]!));
      const otherMw =
        plant.grid.importLimitMw[t]! +
        total(feeders.map((feeder) => feeder.ceilingMw[t]!)) +
        total(plant.interruptibleLoads.map((load) => load.maxInterruptionMw[t]!));
      return firmMw + otherMw - demandMw - plant.reserveMw[t]!;
    });
    this.leftMw = new Float64Array(plant.periods);
    this.reward = new Float64Array(plant.periods);
  }

  commit(): void {
    const { leftMw, reward } = this;
    const { plant, dearestPrice } = this.balancer;
    leftMw.set(this.marginMw);
    for (const { bidder, planner, profit, priceBias } of this.units) {
      const { unit, on } = bidder;
      const startCost = planner.rules.startupCost / plant.stepHours;
      const overriding = startCost + 4 * plant.periods * (dearestPrice * unit.maxMw + Math.abs(unit.noLoadCost));
      for (let t = 0; t < plant.periods; t++) {
        reward[t] = leftMw[t]! < unit.ceilingMw[t]! - 1e-9 ? overriding : profit[t]! + priceBias[t]! * unit.maxMw;
      }
      planner.plan(reward, startCost, on);
      bidder.planStops();
      for (let t = 0; t < plant.periods; t++) if (!on[t]) leftMw[t]! -= unit.ceilingMw[t]!;
    }
  }
}
