import { total } from '../../core/numbers.js';
import { partsOf, type ResolvedCase } from '../assets/registry.js';
import type { GeneRows, Reference } from '../parts/bidding.js';
import { Balancer, type Evaluation } from './balancer.js';

/** Beyond this many periods a gene spans an hour. */
const MAX_FINE_PERIODS = 50;
/** A gene within this share of its range around the middle changes nothing. */
const DEAD_BAND = 0.25;

/** A gene from 0 to 1 as a lean from −1 to 1, with a dead band around the middle. */
function leanOf(gene: number): number {
  const lean = 2 * gene - 1;
  return (Math.sign(lean) * Math.max(0, Math.abs(lean) - DEAD_BAND)) / (1 - DEAD_BAND);
}

function referenceFor(
  { plant, bidders, priceCeiling, toleranceMw }: Balancer,
  onShares?: Float64Array[],
): Reference<object> {
  const smoothed = partsOf('search').reduce(
    (soFar: ResolvedCase, kind) => ({ ...soFar, ...kind.smoothed?.(soFar) }),
    plant,
  );
  const plain = new Balancer(smoothed, toleranceMw);
  plain.run();
  const sizes = plain.prices.map(Math.abs).sort();
  const typicalPrice = Math.max(sizes[sizes.length >> 1]! || total(sizes) / sizes.length, plain.priceCeiling / 100);
  // Geometric, so that the same gene can nudge a unit or overrule any price.
  const smallest = typicalPrice / 50;
  const growth = Math.log1p((2 * priceCeiling) / smallest);
  return {
    onShares,
    prices: plain.prices,
    setpoints: plain.setpoints(),
    marginMw: plant.demandMw.map(
      (mw, t) => total(bidders.map((bidder) => bidder.capacityMw(t))) - mw - plant.reserveMw[t]!,
    ),
    priceShift: (lean) => lean && Math.sign(lean) * smallest * Math.expm1(growth * Math.abs(lean)),
  };
}

/** The one decoder of all methods: genes from 0 to 1 in, a schedule out. Genes of 0.5 give the plain merit order, or the relaxation rounded. */
export class Decoder {
  /** The resolution of each gene, for methods that work on bits. */
  readonly geneBits: number[] = [];
  /** For each gene of one bit that starts from the relaxation, its chance of being 1. */
  readonly geneChances: (number | undefined)[] = [];
  /** Each has one gene for each block of periods. */
  private readonly rows: Pick<GeneRows, 'valueOf' | 'apply'>[] = [];
  private readonly blockPeriods: number;
  private readonly values: Float64Array;

  constructor(
    readonly balancer: Balancer,
    onShares?: Float64Array[],
  ) {
    const { periods, stepHours } = balancer.plant;
    this.blockPeriods = periods > MAX_FINE_PERIODS ? Math.max(1, Math.round(1 / stepHours)) : 1;
    this.values = new Float64Array(periods);
    const blocks = Math.ceil(periods / this.blockPeriods);
    const reference = referenceFor(balancer, onShares);
    for (const { bits, maxGenes, valueOf, apply, chances } of balancer.bidders.flatMap(
      (bidder) => bidder.genes?.(reference) ?? [],
    )) {
      const rows = Math.min(apply.length, Math.max(1, Math.floor(maxGenes / blocks)));
      for (let row = 0; row < rows; row++) {
        this.rows.push({
          valueOf,
          apply: apply.filter((_, index) => Math.floor((index * rows) / apply.length) === row),
        });
        this.geneBits.push(...new Array<number>(blocks).fill(bits));
        for (let t = 0; t < periods; t += this.blockPeriods) this.geneChances.push(chances?.[row]![t]);
      }
    }
  }

  /** Leaves the schedule in the balancer. */
  decode(genes: Float64Array): Evaluation {
    const { values, blockPeriods } = this;
    let gene = 0;
    for (const { valueOf, apply } of this.rows) {
      for (let t = 0; t < values.length; t++) {
        values[t] = t % blockPeriods === 0 ? valueOf(leanOf(genes[gene++]!)) : values[t - 1]!;
      }
      for (const applyToAsset of apply) applyToAsset(values);
    }
    return this.balancer.run();
  }
}
