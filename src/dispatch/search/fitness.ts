import type { Balancer } from './decoder/balancer.js';
import type { Decoder } from './decoder/decoder.js';
import { isBetter, type Candidate, type Ledger } from './ledger.js';
import type { Landscape } from './methods/method.js';
import { total } from './numbers.js';

/** A breach is priced at this multiple of the dearest price. */
const BREACH_WEIGHT = 100;

/** The cost of the decoded schedule, plus a penalty that ranks one which breaks a limit below those that do not. */
export class DecodedLandscape implements Landscape {
  readonly geneBits: readonly number[];
  /** The best that genes have given, which a repair may have overtaken in the ledger. */
  fittest: Candidate | undefined;
  private readonly penaltyPerMw: number;
  private readonly fixedPenalty: number;

  constructor(
    private readonly balancer: Balancer,
    private readonly decoder: Decoder,
    private readonly ledger: Ledger,
  ) {
    const { plant, dearestPrice } = balancer;
    this.geneBits = decoder.geneBits;
    this.penaltyPerMw = BREACH_WEIGHT * dearestPrice * plant.stepHours;
    this.fixedPenalty =
      this.penaltyPerMw * total(plant.demandMw) +
      total(plant.gasUnits.map((unit) => unit.commitment?.startupCost ?? 0));
  }

  fitness(genes: Float64Array): number {
    // The first schedule is always built, so that even a run that is stopped at once has one.
    if (this.fittest) this.ledger.poll();
    const outcome = this.decoder.decode(genes);
    const record = this.ledger.record(outcome);
    if (isBetter(outcome, this.fittest)) this.fittest = record ?? { ...outcome, setpoints: this.balancer.setpoints() };
    return outcome.cost + (outcome.breachMw > 0 ? this.fixedPenalty + this.penaltyPerMw * outcome.breachMw : 0);
  }
}
