import { clamp } from '../../../core/numbers.js';
import type { Balancer, Outcome } from './balancer.js';
import { CommitmentDecoder } from './commitment-decoder.js';
import type { Reference } from './reference.js';
import { nearestValvePointMw } from './valve-points.js';

/** Beyond this many periods a gene spans an hour. */
const MAX_FINE_PERIODS = 50;
/** A gene within this share of its range around the middle changes nothing. */
const DEAD_BAND = 0.25;
/** A storage gene within this share of either end asks for full power. */
const FULL_BAND = 0.15;

/** One gene for each block of periods, shared by a group of assets of one kind. */
interface Row {
  /** Turns a gene, as a lean from −1 to 1, into the row's own quantity. */
  valueOf: (lean: number) => number;
  apply: ((values: Float64Array) => void)[];
}

/** A gene from 0 to 1 as a lean from −1 to 1, with a dead band around the middle. */
function leanOf(gene: number): number {
  const lean = 2 * gene - 1;
  return (Math.sign(lean) * Math.max(0, Math.abs(lean) - DEAD_BAND)) / (1 - DEAD_BAND);
}

/** The one decoder of all methods: genes from 0 to 1 in, a schedule out. Genes of 0.5 give the plain merit order. */
export class Decoder {
  /** The resolution of each gene, for methods that work on bits. */
  readonly geneBits: number[] = [];
  readonly commitment: CommitmentDecoder;
  private readonly rows: Row[] = [];
  private readonly blockPeriods: number;
  private readonly blocks: number;
  private readonly values: Float64Array;

  constructor(
    private readonly balancer: Balancer,
    reference: Reference,
  ) {
    const { plant, gas, storage, feeders, interruptions, dearestPrice } = balancer;
    this.blockPeriods = plant.periods > MAX_FINE_PERIODS ? Math.max(1, Math.round(1 / plant.stepHours)) : 1;
    this.blocks = Math.ceil(plant.periods / this.blockPeriods);
    this.values = new Float64Array(plant.periods);
    this.commitment = new CommitmentDecoder(balancer, reference.prices);

    // Geometric, so that the same gene can nudge a unit or overrule any price.
    const smallest = reference.typicalPrice / 50;
    const growth = Math.log1p((2 * dearestPrice) / smallest);
    const priceShift = (lean: number) => Math.sign(lean) * smallest * Math.expm1(growth * Math.abs(lean));

    this.addRows(
      storage,
      { maxGenes: 100, bits: 6 },
      (lean) => clamp(lean / (1 - FULL_BAND), -1, 1),
      (bidder, shares) => {
        const { maxChargeMw, maxDischargeMw } = bidder.unit;
        for (let t = 0; t < shares.length; t++) {
          bidder.targetMw[t] = shares[t]! * (shares[t]! > 0 ? maxDischargeMw[t]! : maxChargeMw[t]!);
        }
      },
    );
    const ramped = gas.filter((bidder) => bidder.isRampLimited && !bidder.unit.valvePoint);
    for (const bidders of [ramped, feeders, interruptions]) {
      const planned = bidders.filter((bidder) => bidder.needsPlan);
      this.addRows(planned, { maxGenes: 100, bits: 4 }, priceShift, (bidder, shifts) => bidder.priceOffset.set(shifts));
    }
    this.addRows(this.commitment.units, { maxGenes: 300, bits: 3 }, priceShift, (unit, shifts) =>
      unit.priceBias.set(shifts),
    );
    const valved = [...gas.keys()].filter((index) => gas[index]!.unit.valvePoint);
    this.addRows(
      valved,
      { maxGenes: 300, bits: 5 },
      (lean) => lean * Math.abs(lean),
      (index, shares) => {
        const { unit, targetMw } = gas[index]!;
        for (let t = 0; t < shares.length; t++) {
          targetMw[t] = nearestValvePointMw(unit, reference.gasMw[index]![t]! + shares[t]! * (unit.maxMw - unit.minMw));
        }
      },
    );
  }

  /** Leaves the schedule in the balancer. */
  decode(genes: Float64Array): Outcome {
    const { values, blockPeriods } = this;
    let gene = 0;
    for (const { valueOf, apply } of this.rows) {
      for (let t = 0; t < values.length; t++) {
        values[t] = t % blockPeriods === 0 ? valueOf(leanOf(genes[gene++]!)) : values[t - 1]!;
      }
      for (const applyToAsset of apply) applyToAsset(values);
    }
    this.commitment.commit();
    return this.balancer.run(false);
  }

  /** A row for each asset while `maxGenes` allows it; in a fleet, neighbours share one. */
  private addRows<Asset>(
    assets: Asset[],
    { maxGenes, bits }: { maxGenes: number; bits: number },
    valueOf: Row['valueOf'],
    apply: (asset: Asset, values: Float64Array) => void,
  ): void {
    const rows = Math.min(assets.length, Math.max(1, Math.floor(maxGenes / this.blocks)));
    for (let row = 0; row < rows; row++) {
      const group = assets.filter((_, index) => Math.floor((index * rows) / assets.length) === row);
      this.rows.push({ valueOf, apply: group.map((asset) => (values) => apply(asset, values)) });
      this.geneBits.push(...new Array<number>(this.blocks).fill(bits));
    }
  }
}
