import type { Balancer, Outcome } from '../decoder/balancer.js';
import { EITHER_SIDE } from '../decoder/grid-bidder.js';
import type { Ledger } from '../ledger.js';
import { FeederPlanner } from './feeder-planner.js';
import { GasPlanner } from './gas-planner.js';
import { InterruptionPlanner } from './interruption-planner.js';
import { Market } from './market.js';
import { PathFinder } from './paths.js';
import type { Planner } from './planner.js';
import { StoragePlanner } from './storage-planner.js';
import { largest } from '../numbers.js';

/** A sweep that moves less than this share of the plant's size has found its end. */
const AT_REST = 1e-9;
/** The fictitious supplier is squeezed out by raising its stiffness this much a sweep. */
const SQUEEZE = 4;
const SQUEEZE_SWEEPS = 5;
/** Further rounds of squeezing while a breach is left and shrinking. */
const MAX_SQUEEZE_ROUNDS = 8;
const MAX_STIFFENING = 1e6;

/** The fewest evaluations that settling can do with. */
export const MIN_SETTLE_EVALUATIONS = 3;

/** Replans the assets in turn, with their on/off states fixed, until they agree on a balanced schedule. */
export class Settler {
  readonly market: Market;
  readonly storage: StoragePlanner[];
  /** The usual power of a planned asset. */
  readonly sizeMw: number;
  private readonly planners: Planner[];
  private readonly previousMw: Float64Array;
  private readonly reserveChangeMw: Float64Array;

  constructor(
    private readonly balancer: Balancer,
    private readonly ledger: Ledger,
  ) {
    const { plant } = balancer;
    const market = (this.market = new Market(plant.periods));
    const paths = new PathFinder(plant.periods);
    const planned = <Bidder extends { needsPlan: boolean }>(bidders: Bidder[]) =>
      bidders.filter((each) => each.needsPlan);
    this.storage = balancer.storage.map((bidder) => new StoragePlanner(bidder, market, paths));
    this.planners = [
      ...this.storage,
      ...planned(balancer.gas).map((bidder) => new GasPlanner(bidder, market, paths)),
      ...planned(balancer.feeders).map((bidder) => new FeederPlanner(bidder, market, paths)),
      ...planned(balancer.interruptions).map((bidder) => new InterruptionPlanner(bidder, plant, market, paths)),
    ];
    this.sizeMw =
      [
        ...plant.storageUnits.map((unit) => largest(unit.maxDischargeMw) + largest(unit.maxChargeMw)),
        ...plant.gasUnits.map((unit) => unit.maxMw),
        ...planned(balancer.feeders).map((feeder) => largest(feeder.ceilingMw)),
        ...planned(balancer.interruptions).map(({ load }) => largest(load.maxInterruptionMw)),
      ].reduce((sum, mw) => sum + mw, 0) || 1;
    this.previousMw = new Float64Array(plant.periods);
    this.reserveChangeMw = new Float64Array(plant.periods);
  }

  /** Takes the bidders' targets and on/off states as the place to start from. Uses one evaluation. */
  open(): Outcome {
    const { market, balancer } = this;
    const { plant } = balancer;
    const outcome = this.balance((book, t) => market.readMeritOrder(book, t));
    market.residualMw.set(plant.demandMw);
    market.spareReserveMw.set(plant.reserveMw.map((mw) => (mw > 0 ? -mw : Infinity)));
    for (const planner of this.planners) {
      planner.targetMw.forEach((mw, t) => (market.residualMw[t]! -= mw));
      planner.countReserve?.(market.spareReserveMw, 1);
    }
    return outcome;
  }

  /** Leaves its schedule in the balancer, and the prices that go with it in the market. */
  settle(stiffness: number, sweeps: number): Outcome {
    const { market, ledger } = this;
    let outcome = this.open();
    this.balancer.grid.side.fill(EITHER_SIDE);
    if (this.planners.length === 0) {
      market.prices.set(this.balancer.prices);
      return outcome;
    }
    market.stiffness = stiffness;
    for (let sweep = 0; sweep < sweeps && ledger.left > SQUEEZE_SWEEPS + 1; sweep++) if (this.sweep()) break;

    const prices = market.prices.slice();
    const reservePrices = market.reservePrices.slice();
    for (let round = 0, breachMw = Infinity; round < MAX_SQUEEZE_ROUNDS && ledger.left > 1; round++) {
      for (let sweep = 0; sweep < SQUEEZE_SWEEPS && ledger.left > 1; sweep++) {
        market.stiffness = Math.min(market.stiffness * SQUEEZE, stiffness * MAX_STIFFENING);
        if (this.sweep()) break;
      }
      outcome = this.balance();
      if (outcome.breachMw === 0 || outcome.breachMw > 0.9 * breachMw) break;
      breachMw = outcome.breachMw;
    }
    market.prices.set(prices);
    market.reservePrices.set(reservePrices);
    return outcome;
  }

  private balance(onCleared?: Parameters<Balancer['run']>[1]): Outcome {
    this.ledger.poll();
    const outcome = this.balancer.run(true, onCleared);
    this.ledger.record(outcome);
    return outcome;
  }

  /** Replans every asset once, which counts as one evaluation. Returns whether all are at rest. */
  private sweep(): boolean {
    const { market, previousMw, reserveChangeMw } = this;
    const { hasReserve } = this.balancer;
    let movedMw = 0;
    for (const planner of this.planners) {
      this.ledger.poll(4);
      const { targetMw } = planner;
      previousMw.set(targetMw);
      if (hasReserve) planner.countReserve?.(reserveChangeMw.fill(0), -1);
      planner.replan();
      for (let t = 0; t < targetMw.length; t++) {
        const changeMw = targetMw[t]! - previousMw[t]!;
        market.residualMw[t]! -= changeMw;
        movedMw = Math.max(movedMw, Math.abs(changeMw));
      }
      if (!hasReserve || !planner.countReserve) continue;
      planner.countReserve(reserveChangeMw, 1);
      reserveChangeMw.forEach((mw, t) => (market.spareReserveMw[t]! += mw));
    }
    this.ledger.evaluations++;
    return Math.max(movedMw, market.updatePrices()) < AT_REST * this.sizeMw;
  }
}
