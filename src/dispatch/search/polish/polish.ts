import type { Balancer, Outcome } from '../decoder/balancer.js';
import type { SwitchedUnit } from '../decoder/commitment-decoder.js';
import type { Reference } from '../decoder/reference.js';
import type { Candidate, Ledger } from '../ledger.js';
import { commitmentMoves } from './moves/commitment-moves.js';
import { gridMoves } from './moves/grid-moves.js';
import type { Move } from './moves/move.js';
import { directionMoves, planStorageRoughly } from './moves/storage-moves.js';
import { planValvesRoughly, valveMoves } from './moves/valve-moves.js';
import type { Planner } from './planner.js';
import { MIN_SETTLE_EVALUATIONS, Settler } from './settler.js';

/** No one stiffness suits every case, so successive rounds take these multiples of the usual one. */
const STIFFNESS_CYCLE = [1, 10, 0.1];
const ROUND_SWEEPS = 50;
const MAX_ROUNDS = 12;
const TRIAL_SWEEPS = 10;
const ROUGH_STIFFNESSES = [3, 30, 0.3, 1000];

/** Progress that is worth another round, as opposed to the last digits. */
function isProgress(outcome: Outcome, before: Outcome): boolean {
  if (before.breachMw > 0) return outcome.breachMw < 0.999 * before.breachMw;
  return outcome.breachMw === 0 && outcome.cost < before.cost - 1e-7 * Math.abs(before.cost) - 1e-9;
}

/** The local search that follows every method: settle the best schedule, then try one discrete change at a time. */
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

  /** Yields after each round of settling and each change that paid. */
  *improve(): Generator<void, 'converged' | 'iterationLimit'> {
    this.settler.market.prices.set(this.reference.prices);
    this.settler.market.reservePrices.fill(0);
    yield* this.converge();
    while (this.canAfford()) {
      const before = this.best;
      this.balancer.aimAt(before.setpoints);
      for (const move of this.moves()) {
        if (!this.canAfford()) break;
        if (this.attempt(move)) yield;
      }
      if (!isProgress(this.best, before)) break;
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

  private *converge(): Generator<void> {
    this.balancer.aimAt(this.best.setpoints);
    for (let round = 0, idle = 0; round < MAX_ROUNDS && idle < STIFFNESS_CYCLE.length && this.canAfford(); round++) {
      const before = this.best;
      this.settler.settle(this.stiffness * STIFFNESS_CYCLE[round % STIFFNESS_CYCLE.length]!, ROUND_SWEEPS);
      idle = isProgress(this.best, before) ? 0 : idle + 1;
      yield;
    }
  }

  private attempt(move: Move): boolean {
    const { market } = this.settler;
    const before = this.best;
    const restorePrices = market.savePrices();
    this.ledger.poll();
    this.balancer.aimAt(before.setpoints);
    if (move()) this.settler.settle(this.stiffness, TRIAL_SWEEPS);
    if (isProgress(this.best, before)) return true;
    restorePrices();
    return false;
  }

  private *moves(): Generator<Move> {
    const { balancer, settler } = this;
    const turning = settler.storage.filter((planner) => planner.mustChooseDirection.includes(1));
    const valved = settler.gas.filter((planner) => planner.bidder.unit.valvePoint);
    yield* inTurn([
      commitmentMoves(this.switched, settler.market, balancer.plant.stepHours),
      this.roughMoves(turning, planStorageRoughly, turning.map(directionMoves)),
      this.roughMoves(valved, planValvesRoughly, [valveMoves(valved)]),
      gridMoves(balancer.grid, () => this.best.setpoints.gridMw),
    ]);
  }

  /** Plans all the assets afresh, then each alone, and then goes on to the smaller moves. */
  private *roughMoves<Asset extends Planner>(
    assets: Asset[],
    plan: (asset: Asset) => void,
    smaller: Generator<Move>[],
  ): Generator<Move> {
    if (assets.length === 0) return;
    for (const group of assets.length > 1 ? [assets, ...assets.map((asset) => [asset])] : [assets]) {
      for (const factor of ROUGH_STIFFNESSES) yield () => this.settler.replanWith(group, plan, this.stiffness * factor);
    }
    for (const moves of smaller) yield* moves;
  }
}

/** Takes from each kind of move in turn, so that none uses up the budget before the others are tried. */
function* inTurn(kinds: Generator<Move>[]): Generator<Move> {
  for (let kind = kinds.shift(); kind; kind = kinds.shift()) {
    const next = kind.next();
    if (next.done) continue;
    yield next.value;
    kinds.push(kind);
  }
}
