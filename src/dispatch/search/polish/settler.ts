import type { Balancer, Outcome } from '../decoder/balancer.js';
import { EITHER_SIDE } from '../decoder/grid-bidder.js';
import type { Ledger } from '../ledger.js';
import { largest, total } from '../numbers.js';
import { FeederPlanner } from './feeder-planner.js';
import { GasPlanner } from './gas-planner.js';
import { InterruptionPlanner } from './interruption-planner.js';
import { Market } from './market.js';
import { PathFinder } from './paths.js';
import type { Planner } from './planner.js';
import { StoragePlanner } from './storage-planner.js';

/** A sweep that moves less than this share of the plant's size has found its end. */
const AT_REST = 1e-10;
/** The fictitious supplier is squeezed out by raising its stiffness this much a sweep. */
const SQUEEZE = 4;
const SQUEEZE_SWEEPS = 5;
/** Further rounds of squeezing while a breach is left and shrinking. */
const MAX_SQUEEZE_ROUNDS = 12;
const MAX_STIFFENING = 1e6;
/** Replanning an asset takes about as long as this many bids over the horizon. */
const REPLAN_WORK = 6;

/** A rough sweep is that much slower than an exact one, and is charged accordingly. */
const ROUGH_EVALUATIONS = 10;

/** The fewest evaluations that settling can do with. */
export const MIN_SETTLE_EVALUATIONS = 3;

const planned = <Bidder extends { needsPlan: boolean }>(bidders: Bidder[]) => bidders.filter((each) => each.needsPlan);

/**
 * Replans the assets in turn, with their on/off states fixed, until they agree on a balanced schedule. A stiffness of 1
 * moves the price by a typical price for all the power that the plant can move.
 */
export class Settler {
  readonly market: Market;
  readonly storage: StoragePlanner[];
  readonly gas: GasPlanner[];
  /** The power that the plant can move. */
  private readonly sizeMw: number;
  private readonly planners: Planner[];
  private readonly previousMw: Float64Array;
  private readonly reserveChangeMw: Float64Array;

  constructor(
    private readonly balancer: Balancer,
    private readonly ledger: Ledger,
    private readonly typicalPrice: number,
  ) {
    const { plant } = balancer;
    const market = (this.market = new Market(plant.periods));
    const paths = new PathFinder(plant.periods);
    this.storage = balancer.storage.map((bidder) => new StoragePlanner(bidder, market, paths));
    this.gas = planned(balancer.gas).map((bidder) => new GasPlanner(bidder, market, paths));
    this.planners = [
      ...this.storage,
      ...this.gas,
      ...planned(balancer.feeders).map((bidder) => new FeederPlanner(bidder, market, paths)),
      ...planned(balancer.interruptions).map((bidder) => new InterruptionPlanner(bidder, plant, market, paths)),
    ];
    this.sizeMw =
      total([
        ...plant.storageUnits.map((unit) => largest(unit.maxDischargeMw) + largest(unit.maxChargeMw)),
        ...plant.gasUnits.map((unit) => unit.maxMw),
        ...planned(balancer.feeders).map((feeder) => largest(feeder.ceilingMw)),
        ...planned(balancer.interruptions).map(({ load }) => largest(load.maxInterruptionMw)),
      ]) || 1;
    this.previousMw = new Float64Array(plant.periods);
    this.reserveChangeMw = new Float64Array(plant.periods);
  }

  /** Starts from the bidders' targets and states. The ledger gets the schedules, and the market keeps their prices. */
  settle(stiffness: number, sweeps: number): void {
    const { market, ledger } = this;
    this.open(stiffness);
    if (this.planners.length === 0) {
      market.prices.set(this.balancer.prices);
      return;
    }
    for (let sweep = 0; sweep < sweeps && ledger.left > SQUEEZE_SWEEPS + 1; sweep++) if (this.sweep()) break;

    const stiffest = market.stiffness * MAX_STIFFENING;
    const restorePrices = market.savePrices();
    for (let round = 0, breachMw = Infinity; round < MAX_SQUEEZE_ROUNDS && ledger.left > 1; round++) {
      for (let sweep = 0; sweep < SQUEEZE_SWEEPS && ledger.left > 1; sweep++) {
        market.stiffness = Math.min(market.stiffness * SQUEEZE, stiffest);
        if (this.sweep()) break;
      }
      const outcome = this.balance();
      if (outcome.breachMw === 0 || outcome.breachMw > 0.9 * breachMw) break;
      breachMw = outcome.breachMw;
    }
    restorePrices();
  }

  /** One sweep over some assets with a rough way of planning. Returns whether any moved. */
  replanWith<Asset extends Planner>(assets: Asset[], plan: (asset: Asset) => void, stiffness: number): boolean {
    if (assets.length === 0 || this.ledger.left < ROUGH_EVALUATIONS + MIN_SETTLE_EVALUATIONS) return false;
    this.open(stiffness);
    this.ledger.evaluations += ROUGH_EVALUATIONS;
    const movedMw = assets.map((asset) => {
      this.ledger.poll(Infinity);
      return this.replan(asset, plan);
    });
    return largest(movedMw) > AT_REST * this.sizeMw;
  }

  private open(stiffness: number): void {
    const { market, balancer } = this;
    const { demandMw, reserveMw } = balancer.plant;
    this.balance((book, t) => market.readMeritOrder(book, t));
    balancer.grid.side.fill(EITHER_SIDE);
    market.stiffness = (stiffness * this.typicalPrice) / this.sizeMw;
    market.residualMw.set(demandMw);
    market.spareReserveMw.set(reserveMw.map((mw) => (mw > 0 ? -mw : Infinity)));
    for (const planner of this.planners) {
      planner.targetMw.forEach((mw, t) => (market.residualMw[t]! -= mw));
      planner.countReserve?.(market.spareReserveMw, 1);
    }
  }

  private balance(onCleared?: Parameters<Balancer['run']>[1]): Outcome {
    this.ledger.poll();
    const outcome = this.balancer.run(true, onCleared);
    this.ledger.record(outcome);
    return outcome;
  }

  /** Replans every asset once, which counts as one evaluation. Returns whether all are at rest. */
  private sweep(): boolean {
    let movedMw = 0;
    for (const planner of this.planners) movedMw = Math.max(movedMw, this.replan(planner, replanExactly));
    this.ledger.evaluations++;
    return Math.max(movedMw, this.market.updatePrices()) < AT_REST * this.sizeMw;
  }

  /** Keeps the market's totals in step with the asset's new targets, and returns the most that one moved. */
  private replan<Asset extends Planner>(asset: Asset, plan: (asset: Asset) => void): number {
    const { market, previousMw, reserveChangeMw } = this;
    const { hasReserve } = this.balancer;
    const { targetMw } = asset;
    this.ledger.poll(REPLAN_WORK);
    previousMw.set(targetMw);
    if (hasReserve) asset.countReserve?.(reserveChangeMw.fill(0), -1);
    plan(asset);
    let movedMw = 0;
    for (let t = 0; t < targetMw.length; t++) {
      const changeMw = targetMw[t]! - previousMw[t]!;
      market.residualMw[t]! -= changeMw;
      movedMw = Math.max(movedMw, Math.abs(changeMw));
    }
    if (hasReserve && asset.countReserve) {
      asset.countReserve(reserveChangeMw, 1);
      reserveChangeMw.forEach((mw, t) => (market.spareReserveMw[t]! += mw));
    }
    return movedMw;
  }
}

const replanExactly = (planner: Planner) => planner.replan();
