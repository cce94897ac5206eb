import type { CaseFile } from '../case/case-file.js';
import { resolveCase } from '../plant/resolve.js';
import type { ShouldStop } from '../exact/convex/solution.js';
import { findShortfalls } from '../explain/shortfalls.js';
import type { FoundNothing } from './finding.js';
import { trajectoryCase } from '../uncertainty/cases.js';

/** Names the first trajectory that cannot be met even by itself. */
export async function explainInfeasibility(
  caseFile: CaseFile,
  shouldStop: ShouldStop,
): Promise<Pick<FoundNothing, 'shortfalls' | 'remark'>> {
  for (const [index, trajectory] of caseFile.trajectories!.entries()) {
    const ordinary = trajectoryCase(caseFile, trajectory);
    const shortfalls = await findShortfalls(ordinary, resolveCase(ordinary), shouldStop);
    if (shortfalls.length > 0)
      return { shortfalls, remark: `That is in trajectories[${index}], and every one must be met.` };
    if (shouldStop()) return {};
  }
  return { remark: 'Each trajectory can be met by itself, but no one commitment of the gas units suits them all.' };
}
