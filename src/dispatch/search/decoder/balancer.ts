import type { ResolvedCase } from '../../plant/resolved.js';
import type { Setpoints } from '../../plant/schedule.js';
import { largest, total } from '../numbers.js';
import { FeederBidder, feederLinks } from './feeder-bidder.js';
import { GasBidder } from './gas-bidder.js';
import { GridBidder } from './grid-bidder.js';
import { InterruptionBidder } from './interruption-bidder.js';
import { OfferBook } from './offer-book.js';
import { StorageBidder } from './storage-bidder.js';

/** A tenth of what the verifier allows. */
const TOLERANCE_MW = 1e-7;

export interface Outcome {
  cost: number;
  /** Summed over the periods; 0 for a schedule that keeps every limit. */
  breachMw: number;
}

/** No asset's marginal cost is further from zero than this. */
function dearestPrice(plant: ResolvedCase): number {
  const magnitude = (prices: Float64Array) => largest(prices.map(Math.abs));
  const price = largest([
    magnitude(plant.grid.buyPrice),
    magnitude(plant.grid.sellPrice),
    ...plant.gasUnits.map(
      ({ linearCost, quadraticCost, maxMw, valvePoint }) =>
        magnitude(linearCost) +
        2 * quadraticCost * maxMw +
        (valvePoint ? valvePoint.amplitude * valvePoint.frequency : 0),
    ),
    ...plant.renewables.map((each) => Math.abs(each.operatingCost - each.curtailmentPenalty) / each.deliveredShare),
    ...plant.storageUnits.map((unit) => Math.abs(unit.chargeCost) + Math.abs(unit.dischargeCost)),
    ...plant.interruptibleLoads.map((load) => Math.abs(load.compensation)),
  ]);
  return price > 0 ? price : 1;
}

const beyondTolerance = (mw: number) => (mw > TOLERANCE_MW ? mw : 0);

/** Turns the bidders' targets and offsets into a schedule, one period after the other, each by equal marginal cost. */
export class Balancer {
  readonly gas: GasBidder[];
  readonly storage: StorageBidder[];
  readonly feeders: FeederBidder[];
  readonly interruptions: InterruptionBidder[];
  readonly grid: GridBidder;
  /** The price that cleared each period in the last run. */
  readonly prices: Float64Array;
  readonly dearestPrice: number;
  readonly hasReserve: boolean;
  private readonly renewableMw: Float64Array[];
  private readonly book: OfferBook;

  constructor(readonly plant: ResolvedCase) {
    this.dearestPrice = dearestPrice(plant);
    this.hasReserve = plant.reserveMw.some((mw) => mw > 0);
    this.prices = new Float64Array(plant.periods);
    this.renewableMw = plant.renewables.map(() => new Float64Array(plant.periods));
    this.gas = plant.gasUnits.map((unit) => new GasBidder(unit, plant, this.hasReserve));
    this.storage = plant.storageUnits.map((unit) => new StorageBidder(unit, plant));
    this.feeders = feederLinks(plant).map((link) => new FeederBidder(link, plant, this.renewableMw));
    this.interruptions = plant.interruptibleLoads.map((load) => new InterruptionBidder(load, plant));
    this.grid = new GridBidder(plant, this.dearestPrice);
    this.book = new OfferBook(2 * assetCount(plant), this.dearestPrice);
  }

  /** With `firm`, every asset that needs a plan is held to its target and no price offset applies. */
  run(firm: boolean, onCleared?: (book: OfferBook, t: number) => void): Outcome {
    const { book, plant } = this;
    let costPerHour = 0;
    let breachMw = 0;
    for (let t = 0; t < plant.periods; t++) {
      breachMw += this.collectOffers(t, firm);
      breachMw += beyondTolerance(Math.abs(this.grid.clear(book, t, plant.demandMw[t]!)));
      this.prices[t] = book.price;
      onCleared?.(book, t);
      costPerHour += this.grid.costPerHour(t);
      for (const bidder of this.feeders) costPerHour += bidder.settle(book, t);
      for (const bidder of this.interruptions) costPerHour += bidder.settle(book, t);
      for (const bidder of this.gas) {
        costPerHour += bidder.settle(book, t);
        breachMw += beyondTolerance(bidder.clashMw);
      }
      for (const bidder of this.storage) {
        costPerHour += bidder.settle(book, t);
        breachMw += beyondTolerance(bidder.clashMw);
      }
    }
    return { cost: costPerHour * plant.stepHours, breachMw };
  }

  /** A copy of the last run's schedule. */
  setpoints(): Setpoints {
    return {
      gridMw: this.grid.powerMw.slice(),
      gasMw: this.gas.map((bidder) => bidder.powerMw.slice()),
      gasOn: this.gas.map((bidder) => bidder.on.slice()),
      renewableMw: this.renewableMw.map((mw) => mw.slice()),
      storageMw: this.storage.map((bidder) => bidder.powerMw.slice()),
      interruptedMw: this.interruptions.map((bidder) => bidder.powerMw.slice()),
    };
  }

  /** Makes a schedule the bidders' targets. */
  aimAt(setpoints: Setpoints): void {
    this.gas.forEach((bidder, index) => {
      bidder.targetMw.set(setpoints.gasMw[index]!);
      bidder.on.set(setpoints.gasOn[index]!);
      bidder.planStops();
    });
    this.storage.forEach((bidder, index) => bidder.targetMw.set(setpoints.storageMw[index]!));
    this.interruptions.forEach((bidder, index) => bidder.targetMw.set(setpoints.interruptedMw[index]!));
    this.renewableMw.forEach((mw, index) => mw.set(setpoints.renewableMw[index]!));
    for (const { needsPlan, targetMw, plants, share } of this.feeders) {
      if (needsPlan) targetMw.set(targetMw.map((_, t) => share * total(plants.map(({ powerMw }) => powerMw[t]!))));
    }
  }

  /** Returns the reserve that is missing. */
  private collectOffers(t: number, firm: boolean): number {
    const { book, plant } = this;
    book.reset();
    let reachMw = 0;
    for (const bidder of this.gas) reachMw += bidder.offer(book, t, firm);
    for (const bidder of this.storage) if (bidder.unit.holdsReserve[t]) reachMw += bidder.offer(book, t);
    let spareMw = 0;
    if (plant.reserveMw[t]! > 0) {
      spareMw = reachMw - book.floorMw - plant.reserveMw[t]!;
      book.limit(0, spareMw);
    }
    for (const bidder of this.storage) if (!bidder.unit.holdsReserve[t]) bidder.offer(book, t);
    for (const bidder of this.feeders) bidder.offer(book, t, firm);
    const firstInterruption = book.count;
    for (const bidder of this.interruptions) bidder.offer(book, t, firm);
    book.limit(firstInterruption, plant.demandMw[t]!);
    return beyondTolerance(-spareMw);
  }
}

/** The assets that bid, the grid among them. */
export function assetCount(plant: ResolvedCase): number {
  const { gasUnits, renewables, storageUnits, interruptibleLoads } = plant;
  return gasUnits.length + renewables.length + storageUnits.length + interruptibleLoads.length + 1;
}
