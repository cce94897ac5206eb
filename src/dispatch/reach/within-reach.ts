import { partsOf, type PlantColumns, type ResolvedCase, type Setpoints } from '../assets/registry.js';
import { withoutOffers } from '../assets/reserve/physics.js';
import type { CaseFile } from '../case/case-file.js';
import type { ShouldStop } from '../exact/convex/solution.js';
import { negligibleCost } from '../exact/convex/units.js';
import { ProgrammeSolver } from '../exact/solve-programme.js';
import type { Clash, LeastMiss } from '../parts/behaviour.js';
import { evaluate, type ModelContext } from '../parts/model-context.js';
import { Expression, Programme } from '../parts/programme.js';
import { resolveCase } from '../plant/resolve.js';
import { addLacks } from '../programme/lacks.js';
import { addPlant, readSetpoints, type PlantModel } from '../programme/plant.js';

/** Counted in work, not in time, so that the limits that come out repeat exactly. */
const MAX_NODES = 200;
const TARGET_GAP_PERCENT = 1e-5;

/** Solves for the kinds, and notes whether it ever had to give up without an answer. It offers no reserve. */
export function asking(plants: ResolvedCase[], shouldStop: ShouldStop, holdsAwards = true) {
  function solve(programme: Programme, targetGapPercent?: number) {
    // Without an answer there may be no schedule at all, so one that takes only a moment is waited for.
    const isWaiting = () => !solver.best && solver.isSmall && programme.states.length === 0;
    const solver: ProgrammeSolver = new ProgrammeSolver(programme, {
      shouldStop: Object.assign(() => !isWaiting() && shouldStop(), { secondsLeft: shouldStop.secondsLeft }),
      targetGapPercent,
    });
    return solver.solve({ maxNodes: MAX_NODES });
  }

  const leastMiss: LeastMiss<ResolvedCase, PlantColumns, Setpoints> = async (changes, addMiss, options) => {
    const programme = new Programme();
    const models: PlantModel[] = [];
    const miss = new Expression();
    const extend = (context: ModelContext) => {
      if (options?.mayLack) miss.addExpression(addLacks(context).total, context.plant.periods);
    };
    for (const [copy, plant] of plants.entries()) {
      const reserve = holdsAwards ? withoutOffers(plant) : { reserveProducts: [] };
      models.push(
        addPlant(programme, { ...plant, ...changes[copy], ...reserve }, { commitment: models[0]?.commitment, extend }),
      );
    }
    for (const model of models) miss.addExpression(addMiss(programme, model));
    const closest = programme.copy();
    closest.squares.length = 0;
    closest.minimise(miss);
    const found = await solve(closest, TARGET_GAP_PERCENT);
    if (found.status === 'unknown') asker.gaveUp = true;
    if (found.status !== 'solved') return undefined;
    let { values } = found.solution;
    // A miss that is not the least leaves slack, which the cheapest schedule would spend on dawdling.
    const isLeast = found.solution.cost - found.lowerBound <= 10 * negligibleCost(closest) + 1e-6 * found.solution.cost;
    if (options?.thenCheapest && isLeast) {
      programme.addRow(plants[0]!.periods - 1, -Infinity, miss, evaluate(miss, values));
      for (const { cost } of models) programme.minimise(cost);
      const cheapest = await solve(programme);
      if (cheapest.status === 'solved') values = cheapest.solution.values;
    }
    return models.map((model) => readSetpoints(model, values));
  };
  const asker = { leastMiss, gaveUp: false };
  return asker;
}

/**
 * Copies of a plant that share their commitment, with the limits that their first state leaves in reach. When that could
 * not be found out in time they are returned as they came, and that no schedule keeps them proves nothing.
 */
export async function startWithinReach(copies: ResolvedCase[], shouldStop: ShouldStop) {
  let plants = copies;
  for (const reach of partsOf('reach')) {
    const asker = asking(plants, shouldStop, false);
    const eased = await reach.easeStart(plants, asker.leastMiss);
    if (asker.gaveUp) return { plants: copies, isKnown: false };
    if (eased !== plants) plants = plants.map((plant, copy) => ({ ...plant, ...eased[copy] }));
  }
  return { plants, isKnown: true };
}

/** The changes to a case that bring its ends within the plant's reach, and the ends that were not. */
export async function endWithinReach(caseFile: CaseFile, statedOnly: boolean, shouldStop: ShouldStop) {
  const eased: Partial<CaseFile> = {};
  const clashes: Clash[] = [];
  for (const reach of partsOf('reach')) {
    const soFar = { ...caseFile, ...eased };
    const plant = resolveCase(soFar);
    const found = await reach.easeEnd(soFar, plant, asking([plant], shouldStop).leastMiss, statedOnly);
    Object.assign(eased, found.eased);
    clashes.push(...found.clashes);
  }
  return { eased, clashes };
}
