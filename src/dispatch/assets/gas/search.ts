import { largest, total } from '../../../core/numbers.js';
import type { Bidder, GeneRows, Reference, Search } from '../../parts/bidding.js';
import type { Horizon } from '../../parts/horizon.js';
import { otherStates } from './alternatives.js';
import { GasBid } from './bid.js';
import { CommitmentPlanner } from './commitment-planner.js';
import { averageCost, runningProfit, steepestCost } from './costs.js';
import type { GasColumns } from './model.js';
import type { GasPlant, GasSetpoints, ResolvedGasUnit } from './physics.js';
import { nearestValvePointMw, otherValvePoints, steepestRipple, valveRipple } from './valve-points.js';

/** Commits each unit where it would earn at its shifted price, and where the plant cannot do without it. */
function commitmentGenes(bids: GasBid[], plant: Horizon, reference: Reference<unknown>, priceCeiling: number) {
  const { periods, stepHours } = plant;
  // Dearest first, so that a unit is called indispensable only when all cheaper ones together fall short.
  const units = bids
    .filter(({ unit }) => unit.commitment)
    .sort((a, b) => averageCost(b.unit) - averageCost(a.unit))
    .map((bid) => ({
      bid,
      planner: new CommitmentPlanner(bid.unit, bid.unit.commitment!),
      profit: reference.prices.map((price, t) => runningProfit(bid.unit, t, price)),
      priceShift: new Float64Array(periods),
    }));
  const [leftMw, reward] = [new Float64Array(periods), new Float64Array(periods)];
  const apply = units.map((each) => (shifts: Float64Array) => each.priceShift.set(shifts));

  function commit(): void {
    leftMw.set(reference.marginMw);
    for (const { bid, planner, profit, priceShift } of units) {
      const { unit, on } = bid;
      const startCost = planner.coldestStartCost / stepHours;
      const overriding = startCost + 4 * periods * (priceCeiling * unit.maxMw + Math.abs(unit.noLoadCost));
      for (let t = 0; t < periods; t++) {
        reward[t] = leftMw[t]! < unit.ceilingMw[t]! - 1e-9 ? overriding : profit[t]! + priceShift[t]! * unit.maxMw;
      }
      planner.plan(reward, 1 / stepHours, on);
      bid.planStops();
      for (let t = 0; t < periods; t++) if (!on[t]) leftMw[t]! -= unit.ceilingMw[t]!;
    }
  }
  return { rows: { bits: 3, maxGenes: 300, valueOf: reference.priceShift, apply }, commit };
}

function valveGenes(bids: GasBid[], { gasMw }: GasSetpoints): GeneRows {
  const aim =
    ({ unit, targetMw }: GasBid, referenceMw: Float64Array) =>
    (shares: Float64Array) => {
      for (let t = 0; t < shares.length; t++) {
        targetMw[t] = nearestValvePointMw(unit, referenceMw[t]! + shares[t]! * (unit.maxMw - unit.minMw));
      }
    };
  const apply = bids.flatMap((bid, index) => (bid.unit.valvePoint ? [aim(bid, gasMw[index]!)] : []));
  return { bits: 5, maxGenes: 300, valueOf: (lean) => lean * Math.abs(lean), apply };
}

function gasBidder(plant: Horizon & GasPlant, priceCeiling: number): Bidder<GasSetpoints> {
  const bids = plant.gasUnits.map((unit) => new GasBid(unit, plant.stepHours));
  const rampsAhead = ({ unit }: GasBid) =>
    plant.periods > 1 && !unit.valvePoint && Math.min(unit.rampUpMw, unit.rampDownMw) < unit.maxMw - unit.minMw;
  let commit: (() => void) | undefined;
  return {
    // Each kink of a cost curve is one more offer.
    count: total(bids.map(({ unit }) => 1 + Math.ceil(unit.kinks.length / 2))),
    capacityMw: (t) => total(bids.map(({ unit }) => unit.ceilingMw[t]!)),
    genes(reference) {
      const commitment = commitmentGenes(bids, plant, reference, priceCeiling);
      commit = commitment.commit;
      const apply = bids.filter(rampsAhead).map((bid) => (shifts: Float64Array) => bid.priceShift.set(shifts));
      const ramps = { bits: 4, maxGenes: 100, valueOf: reference.priceShift, apply };
      return [ramps, commitment.rows, valveGenes(bids, reference.setpoints)];
    },
    prepare: () => commit?.(),
    offerWithReserve(book, t) {
      for (const bid of bids) {
        book.enter(bid.unit.key);
        book.reachMw += bid.offer(book, t);
      }
    },
    accept(book, t) {
      let cost = 0;
      for (const bid of bids) cost += bid.accept(book, t);
      book.costPerHour += cost;
    },
    setpoints: () => ({ gasMw: bids.map(({ powerMw }) => powerMw.slice()), gasOn: bids.map(({ on }) => on.slice()) }),
  };
}

/** Without valve points, and where it can be switched, as a unit that runs from zero at its full-load average cost. */
function smoothed(unit: ResolvedGasUnit): ResolvedGasUnit {
  if (!unit.commitment || unit.maxMw === 0) return { ...unit, valvePoint: undefined };
  return {
    ...unit,
    valvePoint: undefined,
    minMw: 0,
    initialMw: undefined,
    rampUpMw: Infinity,
    rampDownMw: Infinity,
    startLimitMw: unit.maxMw,
    linearCost: unit.linearCost.map((cost) => cost + unit.noLoadCost / unit.maxMw),
  };
}

export const gasSearch: Search<GasPlant, GasSetpoints, GasColumns> = {
  priceCeiling: ({ gasUnits }) => largest(gasUnits.map((unit) => steepestCost(unit) + steepestRipple(unit))),
  smoothed: ({ gasUnits }) => ({ gasUnits: gasUnits.map(smoothed) }),
  bidder: gasBidder,
  writeChoices({ commitment }, { gasOn }, values) {
    commitment.forEach((chain, index) => chain?.on.forEach((column, t) => (values[column] = gasOn[index]![t]!)));
  },
  *alternatives(plant, setpoints, prices) {
    yield* otherStates(plant, setpoints, prices);
    yield* otherValvePoints(plant, setpoints, prices);
  },
  ripple: valveRipple,
};
