import { partsOf } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import { endWithinReach } from '../reach/within-reach.js';
import { trajectoryCase } from '../uncertainty/cases.js';
import { Stopwatch } from './stopwatch.js';

/** Late in the day a battery may be unable to reach its final SOC. It then has to come as close as the plant allows. */
export async function withReachableFinalSoc(original: CaseFile): Promise<{ caseFile: CaseFile; warnings: string[] }> {
  const shouldStop = new Stopwatch({}).until(1);
  let caseFile = original;
  for (const trajectory of [undefined, ...(original.trajectories ?? [])]) {
    const { eased } = await endWithinReach(trajectoryCase(caseFile, trajectory), false, shouldStop);
    caseFile = { ...caseFile, ...eased };
  }
  return { caseFile, warnings: partsOf('reach').flatMap((reach) => reach.endWarnings(original, caseFile)) };
}
