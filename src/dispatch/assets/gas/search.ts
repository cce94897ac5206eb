import { largest, total } from '../../../core/numbers.js';
import type { Bidder, GeneRows, Reference, Search } from '../../parts/bidding.js';
import type { Horizon } from '../../parts/horizon.js';
import { GasBid } from './bid.js';
import { CommitmentPlanner } from './commitment-planner.js';
import { averageCost, runningProfit, steepestCost } from './costs.js';
import type { GasColumns } from './model.js';
import type { GasPlant, GasSetpoints, ResolvedGasUnit } from './physics.js';
import { nearestValvePointMw, otherValvePoints, steepestRipple, valveRipple } from './valve-points.js';

/** Up to so many states all get a gene; beyond, only those of the units that the relaxation left undecided. */
const MAX_STATE_GENES = 1200;

/**
 * Commits each unit where its genes speak for it, and where the plant cannot do without it. A gene shifts the price that the
 * unit would earn or, in a search that starts from the relaxation, is the unit's state itself.
 */
function commitmentGenes(bids: GasBid[], plant: Horizon, reference: Reference<unknown>, priceCeiling: number) {
  const { periods, stepHours } = plant;
  const { onShares, prices } = reference;
  // Dearest first, so that a unit is called indispensable only when all cheaper ones together fall short.
  const units = bids
    .filter(({ unit }) => unit.commitment)
    .map((bid, index) => ({
      bid,
      planner: new CommitmentPlanner(bid.unit, bid.unit.commitment!),
      profit:
        onShares?.[index]!.map((share) => share - 0.5) ?? prices.map((price, t) => runningProfit(bid.unit, t, price)),
      shift: new Float64Array(periods),
    }))
    .sort((a, b) => averageCost(b.bid.unit) - averageCost(a.bid.unit));
  const [leftMw, reward] = [new Float64Array(periods), new Float64Array(periods)];

  function commit(): void {
    leftMw.set(reference.marginMw);
    for (const { bid, planner, profit, shift } of units) {
      const { unit, on } = bid;
      const startCost = planner.coldestStartCost / stepHours;
      const overriding = startCost + 4 * periods * (1 + priceCeiling * unit.maxMw + Math.abs(unit.noLoadCost));
      const weight = onShares ? 1 : unit.maxMw;
      for (let t = 0; t < periods; t++) {
        reward[t] = leftMw[t]! < unit.ceilingMw[t]! - 1e-9 ? overriding : profit[t]! + shift[t]! * weight;
      }
      planner.plan(reward, onShares ? 0 : 1 / stepHours, on);
      bid.planStops();
      for (let t = 0; t < periods; t++) if (!on[t]) leftMw[t]! -= unit.ceilingMw[t]!;
    }
  }

  const isFew = !onShares || units.length * periods <= MAX_STATE_GENES;
  const steered = units.filter(({ profit }) => isFew || profit.some((lean) => Math.abs(lean) < 0.499));
  const apply = steered.map((each) => (shifts: Float64Array) => each.shift.set(shifts));
  const chances = onShares && steered.map(({ profit }) => profit.map((lean) => lean + 0.5));
  const rows: GeneRows = chances
    ? { bits: 1, maxGenes: Infinity, valueOf: (lean) => lean, apply, chances }
    : { bits: 3, maxGenes: 300, valueOf: reference.priceShift, apply };
  return { rows, commit };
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
    // Each kink of a cost curve is one more offer, and so more work.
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
  alternatives: otherValvePoints,
  ripple: valveRipple,
};
