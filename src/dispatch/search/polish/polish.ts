import { randomInteger, type Random } from '../../../core/random.js';
import type { Setpoints } from '../../plant/schedule.js';
import type { Balancer, Outcome } from '../decoder/balancer.js';
import type { SwitchedUnit } from '../decoder/commitment-decoder.js';
import type { Reference } from '../decoder/reference.js';
import type { Candidate, Ledger } from '../ledger.js';
import type { Move } from './moves/move.js';
import { Neighbourhood, ROUGH_STIFFNESSES } from './moves/neighbourhood.js';
import { MIN_SETTLE_EVALUATIONS, Settler } from './settler.js';

/** No one stiffness suits every case, so successive rounds take these in turn. */
const STIFFNESS_CYCLE = [1, 10, 0.1];
const ROUND_SWEEPS = 50;
const MAX_ROUNDS = 12;
const TRIAL_SWEEPS = 10;
/** An excursion makes up to this many moves at once, drawn from the first so many. */
const EXCURSION_MOVES = 3;
const EXCURSION_POOL = 2000;

/** Progress that is worth another round, as opposed to the last digits. */
function isProgress(outcome: Outcome, before: Outcome): boolean {
  if (before.breachMw > 0) return outcome.breachMw < 0.999 * before.breachMw;
  return outcome.breachMw === 0 && outcome.cost < before.cost - 1e-7 * Math.abs(before.cost) - 1e-9;
}

/** The local search that follows every method: settle the best schedule, then try discrete changes to it. */
export class Polish {
  private readonly settler: Settler;
  private readonly neighbourhood: Neighbourhood;

  constructor(
    private readonly balancer: Balancer,
    switched: SwitchedUnit[],
    private readonly reference: Reference,
    private readonly ledger: Ledger,
  ) {
    this.settler = new Settler(balancer, ledger, reference.typicalPrice);
    this.neighbourhood = new Neighbourhood(balancer, switched, this.settler, ledger);
  }

  /** One short round of settling, to make a schedule that keeps the limits out of the best that does not. */
  repair(): void {
    if (!this.canAfford()) return;
    this.startFrom(this.best.setpoints);
    this.settler.settle(STIFFNESS_CYCLE[1]!, TRIAL_SWEEPS);
  }

  /** Yields after each round of settling and each change that paid. */
  *improve(start: Setpoints, random: Random): Generator<void, 'converged' | 'iterationLimit'> {
    this.startFrom(start);
    yield* this.converge();
    while (this.canAfford()) {
      const before = this.best;
      for (const move of this.neighbourhood.moves()) {
        if (!this.canAfford()) break;
        if (this.attempt([move])) yield;
      }
      if (!isProgress(this.best, before) && !this.wander(random)) break;
      this.balancer.aimAt(this.best.setpoints);
      yield* this.converge();
    }
    yield;
    return this.canAfford() ? 'converged' : 'iterationLimit';
  }

  private get best(): Candidate {
    return this.ledger.best!;
  }

  private canAfford(): boolean {
    return this.ledger.left >= MIN_SETTLE_EVALUATIONS;
  }

  private startFrom(setpoints: Setpoints): void {
    this.balancer.aimAt(setpoints);
    this.settler.market.prices.set(this.reference.prices);
    this.settler.market.reservePrices.fill(0);
  }

  private *converge(): Generator<void> {
    for (let round = 0, idle = 0; round < MAX_ROUNDS && idle < STIFFNESS_CYCLE.length && this.canAfford(); round++) {
      const before = this.best;
      this.settler.settle(STIFFNESS_CYCLE[round % STIFFNESS_CYCLE.length]!, ROUND_SWEEPS);
      idle = isProgress(this.best, before) ? 0 : idle + 1;
      yield;
    }
  }

  /** Makes the moves one after the other, settling after each, and returns whether that led to a better schedule. */
  private attempt(moves: Move[]): boolean {
    const before = this.best;
    const restorePrices = this.settler.market.savePrices();
    this.ledger.poll();
    this.balancer.aimAt(before.setpoints);
    for (const move of moves) if (this.canAfford() && move()) this.settler.settle(1, TRIAL_SWEEPS);
    if (isProgress(this.best, before)) return true;
    restorePrices();
    return false;
  }

  /** Where no single move pays, tries a few random ones together, as many times as there are moves. */
  private wander(random: Random): boolean {
    const pick = <Item>(items: Item[]) => items[randomInteger(random, 0, items.length - 1)]!;
    const pool: Move[] = [];
    for (const move of this.neighbourhood.moves()) if (pool.push(move) === EXCURSION_POOL) break;
    for (let excursion = 0; excursion < pool.length && this.canAfford(); excursion++) {
      const moves = Array.from({ length: randomInteger(random, 1, EXCURSION_MOVES) }, () => pick(pool));
      const all = () => moves.map((move) => this.canAfford() && move()).includes(true);
      if (this.attempt([all, ...this.neighbourhood.adaptations(pick(ROUGH_STIFFNESSES))])) return true;
    }
    return false;
  }
}
