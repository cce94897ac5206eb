import type { Balancer } from '../../decoder/balancer.js';
import type { SwitchedUnit } from '../../decoder/commitment-decoder.js';
import type { Ledger } from '../../ledger.js';
import type { Planner } from '../planner.js';
import type { Settler } from '../settler.js';
import { commitmentMoves } from './commitment-moves.js';
import { gridMoves } from './grid-moves.js';
import type { Move } from './move.js';
import { directionMoves, planStorageRoughly } from './storage-moves.js';
import { planValvesRoughly, valveMoves } from './valve-moves.js';

/** From nearly taking prices as given to nearly taking the other assets' plans as given. */
export const ROUGH_STIFFNESSES = [3, 30, 0.3, 1000];

/** Takes from each kind of move in turn, so that none uses up the budget before the others are tried. */
function* inTurn(kinds: Generator<Move>[]): Generator<Move> {
  for (let kind = kinds.shift(); kind; kind = kinds.shift()) {
    const next = kind.next();
    if (next.done) continue;
    yield next.value;
    kinds.push(kind);
  }
}

/** The discrete changes that can be made to the best schedule. A convex case has none. */
export class Neighbourhood {
  constructor(
    private readonly balancer: Balancer,
    private readonly switched: SwitchedUnit[],
    private readonly settler: Settler,
    private readonly ledger: Ledger,
  ) {}

  moves(): Generator<Move> {
    const { balancer, ledger, turning, valved } = this;
    balancer.aimAt(ledger.best!.setpoints);
    return inTurn([
      commitmentMoves(this.switched, this.settler.market, balancer.plant.stepHours, ledger),
      this.roughThenFine(turning, planStorageRoughly, turning.map(directionMoves)),
      this.roughThenFine(valved, planValvesRoughly, [valveMoves(valved)]),
      gridMoves(balancer.grid, () => ledger.best!.setpoints.gridMw),
    ]);
  }

  /** Lets the assets whose costs are not convex adapt to the present targets. */
  adaptations(stiffness: number): Move[] {
    return [
      () => this.settler.replanWith(this.turning, planStorageRoughly, stiffness),
      () => this.settler.replanWith(this.valved, planValvesRoughly, stiffness),
    ];
  }

  private get turning() {
    return this.settler.storage.filter((planner) => planner.mustChooseDirection.includes(1));
  }

  private get valved() {
    return this.settler.gas.filter((planner) => planner.bidder.unit.valvePoint);
  }

  /** Plans all the assets afresh, then each alone, and then goes on to the finer moves. */
  private *roughThenFine<Asset extends Planner>(
    assets: Asset[],
    plan: (asset: Asset) => void,
    finer: Generator<Move>[],
  ): Generator<Move> {
    if (assets.length === 0) return;
    for (const group of assets.length > 1 ? [assets, ...assets.map((asset) => [asset])] : [assets]) {
      for (const stiffness of ROUGH_STIFFNESSES) yield () => this.settler.replanWith(group, plan, stiffness);
    }
    for (const moves of finer) yield* moves;
  }
}
