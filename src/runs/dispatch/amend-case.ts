import {
  parseCase,
  withImbalancePrices,
  withPosition,
  withReachableFinalSoc,
  withState,
  type CaseFile,
} from '../../dispatch/index.js';
import type { Execution } from '../lifecycle/execution.js';
import type { PinnedOperations } from './operation-options.js';
import type { ProfileValues } from './profile-uses.js';
import { withTrajectories } from './trajectories.js';

export interface AmendedCase {
  caseFile: CaseFile;
  warnings: string[];
}

/** The case starting from the parent's state, and from what was measured where that is given. */
export function withPinnedState(caseFile: CaseFile, { carriedState, state }: PinnedOperations): AmendedCase {
  if (!carriedState && !state) return { caseFile, warnings: [] };
  return withReachableFinalSoc(parseCase(withState(withState(caseFile, carriedState ?? []), state ?? [])));
}

/** Adds the initial state, the position and the trajectories to a case that has just been frozen. */
export async function amendCase(
  execution: Execution,
  frozen: { caseFile: CaseFile; profiles: ProfileValues[] },
  pinned: PinnedOperations,
): Promise<AmendedCase> {
  const { positionMw, uncertainty } = pinned;
  const started = withPinnedState(frozen.caseFile, pinned);
  if (!positionMw && !uncertainty) return started;
  const priced = withImbalancePrices(started.caseFile);
  const traded = withPosition(priced.caseFile, positionMw ?? null);
  const drawn = uncertainty && (await withTrajectories(execution, traded, frozen.profiles, uncertainty));
  return {
    caseFile: parseCase(drawn?.caseFile ?? traded),
    warnings: [...started.warnings, ...priced.warnings, ...(drawn?.warnings ?? [])],
  };
}
