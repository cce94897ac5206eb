import type { CaseFile } from '../case/case-file.js';
import { resolveCase } from '../plant/resolve.js';
import type { ShouldStop } from '../exact/solution.js';
import { ProgrammeSolver } from '../exact/solve-programme.js';
import { fixStates } from '../exact/states.js';
import { modelPlant, readSetpoints } from '../programme/plant.js';
import { startWithinReach } from '../reach/within-reach.js';
import { toSchedule, type Schedule } from '../plant/schedule.js';

/** The best schedule for an ordinary case that holds the position, with each gas unit's states fixed as `gasOn`. */
export async function solveRecourse(
  caseFile: CaseFile,
  gasOn: readonly Uint8Array[],
  shouldStop: ShouldStop,
): Promise<Schedule | undefined> {
  const plant = (await startWithinReach([resolveCase(caseFile)], shouldStop)).plants[0]!;
  const { programme, model } = modelPlant(plant);
  const solver = new ProgrammeSolver(programme, { shouldStop });
  await solver.complete(fixStates(programme, (chain) => gasOn[model.commitment.indexOf(chain)]!));
  const solved = await solver.finish();
  return solved.status === 'solved' ? toSchedule(plant, readSetpoints(model, solved.solution.values)) : undefined;
}
