import { partsOf } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import { withHoldableStart } from '../reach/reserve.js';
import { endWithinReach } from '../reach/within-reach.js';
import { trajectoryCase } from '../uncertainty/cases.js';
import { Stopwatch } from './stopwatch.js';

/** Late in the day a battery may be unable to reach its final SOC. It then has to come as close as the plant allows. */
export async function withReachableFinalSoc(original: CaseFile): Promise<{ caseFile: CaseFile; warnings: string[] }> {
  const shouldStop = new Stopwatch({}).until(1);
  let caseFile = original;
  const unheld = new Map<string, string>();
  for (const trajectory of [undefined, ...(original.trajectories ?? [])]) {
    const { reserveProducts, warnings } = await withHoldableStart(trajectoryCase(caseFile, trajectory), shouldStop);
    for (const [key, warning] of warnings) unheld.set(key, unheld.get(key) ?? warning);
    caseFile = { ...caseFile, reserveProducts };
    const { eased } = await endWithinReach(trajectoryCase(caseFile, trajectory), false, shouldStop);
    caseFile = { ...caseFile, ...eased };
  }
  return {
    caseFile,
    warnings: [...unheld.values(), ...partsOf('reach').flatMap((reach) => reach.endWarnings(original, caseFile))],
  };
}
