import type { Setpoints } from '../assets/registry.js';
import { holding } from '../assets/reserve/physics.js';
import type { CaseFile } from '../case/case-file.js';
import { resolveCase } from '../plant/resolve.js';
import type { ShouldStop } from '../exact/convex/solution.js';
import { ProgrammeSolver } from '../exact/solve-programme.js';
import { holdChoices } from '../exact/hold.js';
import { modelPlant, readSetpoints } from '../programme/plant.js';
import { startWithinReach } from '../reach/within-reach.js';
import { toSchedule } from '../plant/schedule.js';
import type { Schedule } from '../result/schedule.js';

/** The best schedule for an ordinary case that holds the position, with the states and offers of `shared`. */
export async function solveRecourse(
  caseFile: CaseFile,
  shared: Setpoints,
  shouldStop: ShouldStop,
): Promise<Schedule | undefined> {
  const eased = (await startWithinReach([resolveCase(caseFile)], shouldStop)).plants[0]!;
  const plant = { ...eased, ...holding(eased, shared.offeredMw) };
  const { programme, model } = modelPlant(plant);
  const solver = new ProgrammeSolver(programme, { shouldStop });
  await solver.complete(holdChoices(programme, model, shared, []));
  const solved = await solver.finish();
  return solved.status === 'solved' ? toSchedule(plant, readSetpoints(model, solved.solution.values)) : undefined;
}
