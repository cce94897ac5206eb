import { total } from '../../core/numbers.js';
import type { Decoder } from './decoder.js';
import { isBetter, type Evaluated, type Ledger } from './ledger.js';
import type { Landscape } from './methods/method.js';

/** A breach is priced at this multiple of the highest price. */
const BREACH_WEIGHT = 100;

/** The cost of the decoded schedule, plus a penalty that ranks one which breaks a limit below those that do not. */
export class DecodedLandscape implements Landscape {
  readonly geneBits: readonly number[];
  readonly geneChances: readonly (number | undefined)[];
  /** The best that genes have given, which the polish may have overtaken in the ledger. */
  fittest: Evaluated | undefined;
  private readonly penaltyPerMw: number;
  private readonly totalDemandMw: number;

  constructor(
    private readonly decoder: Decoder,
    private readonly ledger: Ledger,
  ) {
    const { plant, priceCeiling } = decoder.balancer;
    this.geneBits = decoder.geneBits;
    this.geneChances = decoder.geneChances;
    this.penaltyPerMw = BREACH_WEIGHT * priceCeiling * plant.stepHours;
    this.totalDemandMw = total(plant.demandMw.map(Math.abs));
  }

  fitness(genes: Float64Array): number {
    const { decoder, ledger } = this;
    const { balancer } = decoder;
    // The first schedule is always built, so that even a run that is stopped at once has one.
    if (this.fittest) ledger.poll(balancer.assetCount * balancer.plant.periods);
    const evaluation = decoder.decode(genes);
    const { cost, tieCost, breachMw } = evaluation;
    ledger.evaluations++;
    if (isBetter(evaluation, this.fittest))
      ledger.offer((this.fittest = { ...evaluation, setpoints: balancer.setpoints() }));
    return cost + tieCost + (breachMw > 0 ? this.penaltyPerMw * (this.totalDemandMw + breachMw) : 0);
  }
}
