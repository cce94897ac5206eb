import { largest } from '../../core/numbers.js';
import type { Bounds, Programme, StateChain } from '../parts/programme.js';
import type { BestKnown } from './best-known.js';
import { copyBounds, type Solution } from './convex/solution.js';
import { PlanMix, sharedRows } from './plan-mix.js';

/** So few states are relaxed in one piece, and branched on all at once. */
export const FEW_STATES = 250;
/** With fewer units, or more periods for each, the relaxation is solved sooner in one piece. */
const WORTH_DECOMPOSING = { units: 8, periodsPerUnit: 8, periods: 400, sharedRows: 0.25 };
const BOUNDING = { gap: 5e-5, rounds: 120 };
const ROUNDING = { gap: 3e-4, rounds: 25, steps: 30 };
/** Each step of a dive decides this share of the undecided units, and takes at most so many rounds. */
const DIVING = { share: 0.2, rounds: 4, freeSteps: 10 };
const WHOLE = 1e-7;

function isWorthDecomposing(programme: Programme): boolean {
  const { states, planners, rowCount } = programme;
  const { units, periodsPerUnit, sharedRows: share } = WORTH_DECOMPOSING;
  const periods = states[0]?.on.length ?? 0;
  return (
    states.length >= Math.max(units, periods / periodsPerUnit) &&
    states.length * periods > FEW_STATES &&
    periods <= WORTH_DECOMPOSING.periods &&
    // Copies of a plant share their states, and so cannot plan apart.
    planners.filter((planner) => planner.states).length === states.length &&
    sharedRows(programme).reduce((count, isShared) => count + isShared, 0) <= share * rowCount
  );
}

/**
 * Bounds the programme by the best mix of each unit's own plans, which is the tightest bound that prices can prove. False
 * where that is not worth while, or finds no balance.
 */
export function relaxByPlans(known: BestKnown): boolean {
  const { programme, options } = known;
  if (!isWorthDecomposing(programme)) return false;
  const isLate = options.shouldHurry ?? options.shouldStop;
  let rounds = 0;
  // The first mix is always made, so that there is one to round.
  const mix = new PlanMix(programme, () => (known.mix ? known.options.shouldStop() : rounds > 0 && isLate()));
  if (!mix.within(programme)) return false;
  mix.solve(BOUNDING.gap, () => {
    known.beginIteration('bounding');
    return ++rounds > BOUNDING.rounds || isLate();
  });
  known.raiseBound(mix.bound);
  if (!mix.isBalanced && !(rounds > 0 && isLate())) return false;
  [known.relaxed, known.mix] = [mix.solution(), mix];
  return true;
}

const doubtOf = ({ on }: StateChain, values: Float64Array) =>
  on.reduce((most, column) => Math.max(most, Math.min(values[column]!, 1 - values[column]!)), 0);

/** The largest of the units, but one of each set of twins, which would otherwise all swing the same way. */
function nextToDecide(undecided: StateChain[], values: Float64Array): StateChain[] {
  const seen = new Set<string>();
  const isFirstTwin = ({ on }: StateChain) => seen.size < seen.add(on.map((j) => values[j]!.toFixed(3)).join()).size;
  return undecided.filter(isFirstTwin).slice(0, Math.ceil(DIVING.share * undecided.length));
}

/**
 * Makes the mix's states whole, and undoes that afterwards. For some steps the largest undecided units take their heaviest
 * plan, and smaller ones make up for it. After those steps, and at a dead end, a unit that is partly on must be on.
 */
export function diveInPlans(known: BestKnown, mix: PlanMix, steps: number): Solution | undefined {
  const { planners, upper } = known.programme;
  const sized = planners.map(({ states, output }) => ({ states, mw: largest(output.map((j) => upper[j]!)) }));
  const bySize = sized.sort((a, b) => b.mw - a.mw).flatMap(({ states }) => states ?? []);
  let bounds = copyBounds(known.programme);
  const settles = (within: Bounds) => {
    let rounds = 0;
    const isEnough = () => {
      known.beginIteration('choosing states');
      return ++rounds > (mix.isBalanced ? DIVING.rounds : ROUNDING.rounds);
    };
    return mix.within(within) && mix.solve(ROUNDING.gap, isEnough) && mix.isBalanced;
  };

  const isCalledOff = () => known.options.shouldStop() || (known.best !== undefined && known.mustWindUp);
  const restore = mix.checkpoint();
  let whole: Solution | undefined;
  for (let step = 0, solution = mix.solution(); solution && step < steps + ROUNDING.steps; step++) {
    const { values } = solution;
    const undecided = bySize.filter((chain) => doubtOf(chain, values) > WHOLE);
    if (undecided.length === 0 && mix.isBalanced) {
      whole = solution;
      break;
    }
    const chosen = step < steps ? nextToDecide(undecided, values) : undecided;
    if (step < steps && chosen[0]) {
      const [trial, back, heaviest] = [copyBounds(bounds), mix.checkpoint(), mix.heaviestPlans()];
      // Late in a dive, larger units are not called into doubt again.
      const larger = step < DIVING.freeSteps ? [] : bySize.slice(0, bySize.indexOf(chosen[0]));
      for (const { on } of [...larger, ...chosen]) for (const j of on) trial.lower[j] = trial.upper[j] = heaviest[j]!;
      if (!isCalledOff() && settles(trial)) {
        [bounds, solution] = [trial, mix.solution()];
        continue;
      }
      back();
    }
    for (const chain of step < steps ? chosen : bySize) {
      const least = Math.max(WHOLE, doubtOf(chain, values) / 2);
      for (const j of chain.on) if (values[j]! > least) bounds.lower[j] = 1;
    }
    solution = !isCalledOff() && settles(bounds) ? mix.solution() : undefined;
  }
  restore();
  return whole;
}
