import { partsOf, type Setpoints } from '../assets/registry.js';
import type { Candidate } from '../exact/directions.js';
import { lagrangian, priceChains } from '../exact/convex/duality.js';
import { unitsOf } from '../exact/convex/units.js';
import type { Programme } from '../parts/programme.js';
import type { PlantModel } from '../programme/plant.js';
import type { ShouldStop } from '../exact/convex/solution.js';

/** What is discrete: the states and valve points of the setpoints, and the sides of pairs that stay at 0. */
export interface Choices {
  setpoints: Setpoints;
  closed: number[];
}

/** Choices with the rest finished by the convex programme. */
export interface Finished {
  programme: Programme;
  candidate: Candidate;
  setpoints: Setpoints;
  /** With the costs that the programme leaves out. */
  cost: number;
}

/** The pairs that are turned round together, counted from one of those that had to be held. */
const TURNS = [[0, 1], [0], [0, 2], [0, 1, 2]];

/** Takes from each kind of move in turn, so that none uses up the budget before the others are tried. */
function* inTurn(kinds: Iterator<Choices>[]): Generator<Choices> {
  for (let kind = kinds.shift(); kind; kind = kinds.shift()) {
    const next = kind.next();
    if (next.done) continue;
    yield next.value;
    kinds.push(kind);
  }
}

/** The choices near a finished schedule's that its prices speak for. A convex case has none. */
export function* movesFrom(
  model: PlantModel,
  { programme, candidate, setpoints, cost }: Finished,
  shouldStop: ShouldStop,
): Generator<Choices> {
  const { bounds, solution } = candidate;
  const { costs } = lagrangian(programme, solution.rowDuals);
  const { typicalCost, powerMw } = unitsOf(programme);
  const pays = (price: number) => price * powerMw < -1e-7 * typicalCost;
  const isClosed = (column: number) => bounds.upper[column]! < programme.upper[column]!;
  const sides = programme.pairs.flatMap(([a, b]) =>
    isClosed(a) ? [{ shut: a, open: b }] : isClosed(b) ? [{ shut: b, open: a }] : [],
  );
  // Only where both sides at once would pay is there a choice to make; elsewhere the programme picks the side.
  const held = sides.filter(({ shut, open }) => pays(costs[shut]! + costs[open]!));
  const closed = held.map(({ shut }) => shut);
  const wouldOpen = sides.some(({ shut, open }) => pays(costs[shut]!) && !pays(costs[shut]! + costs[open]!));
  if (wouldOpen || cost !== solution.cost) yield { setpoints, closed };

  function* replans(): Generator<Choices> {
    for (const chain of programme.chains) {
      if (shouldStop()) return;
      const own = new Set(chain.pairs.flat());
      const plan =
        closed.some((column) => own.has(column)) &&
        priceChains(programme, solution.rowDuals, [chain], shouldStop)?.plans.get(chain);
      if (plan && !plan.closed.every(isClosed))
        yield { setpoints, closed: [...closed.filter((column) => !own.has(column)), ...plan.closed] };
    }
  }
  function* turns(): Generator<Choices> {
    for (const offsets of TURNS) {
      for (let first = 0; first + offsets.at(-1)! < held.length; first++) {
        yield { setpoints, closed: held.map(({ shut, open }, k) => (offsets.includes(k - first) ? open : shut)) };
      }
    }
  }
  const prices = Float64Array.from(
    model.demandRows,
    ([balance]) => solution.rowDuals[balance!]! / model.plant.stepHours,
  );
  function* alternatives(): Generator<Choices> {
    for (const kind of partsOf('search')) {
      for (const changes of kind.alternatives?.(model.plant, setpoints, prices) ?? [])
        yield { setpoints: { ...setpoints, ...changes }, closed };
    }
  }
  yield* inTurn([replans(), alternatives(), turns()]);
}
