import { join, partsOf, type ResolvedCase } from '../assets/registry.js';
import type { CaseFile } from '../case/case-file.js';
import { Timeline } from '../parts/horizon.js';

/** Resolves the case's own numbers; its trajectories are not looked at. */
export function resolveCase(caseFile: CaseFile): ResolvedCase {
  const timeline = new Timeline(caseFile);
  const { periods, stepHours } = timeline;
  const assets = join(partsOf('physics').map((physics) => physics.resolve(caseFile, timeline)));
  return { periods, stepHours, ...assets };
}
