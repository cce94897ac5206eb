import type { Balancer } from '../decoder/balancer.js';
import type { SwitchedUnit } from '../decoder/commitment-decoder.js';
import type { Reference } from '../decoder/reference.js';
import { isBetter, type Candidate, type Ledger } from '../ledger.js';
import { MIN_SETTLE_EVALUATIONS, Settler } from './settler.js';

export class Polish {
  private readonly settler: Settler;
  private readonly stiffness: number;

  constructor(
    private readonly balancer: Balancer,
    private readonly switched: SwitchedUnit[],
    private readonly reference: Reference,
    private readonly ledger: Ledger,
  ) {
    this.settler = new Settler(balancer, ledger);
    this.stiffness = reference.typicalPrice / this.settler.sizeMw;
  }

  *improve(start: Candidate): Generator<void, 'converged' | 'iterationLimit'> {
    this.balancer.aimAt(start.setpoints);
    this.settler.market.prices.set(this.reference.prices);
    for (let round = 0; round < 4 && this.ledger.left >= MIN_SETTLE_EVALUATIONS; round++) {
      this.settler.settle(this.stiffness, 50);
      yield;
    }
    return 'converged';
  }
}
