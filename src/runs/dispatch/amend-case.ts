import {
  fitCarriedState,
  parseCase,
  withBidding,
  withImbalancePrices,
  withPosition,
  withState,
  type CaseFile,
  type withReachableFinalSoc,
} from '../../dispatch/index.js';
import type { Execution } from '../lifecycle/execution.js';
import type { PinnedOperations } from './operation-options.js';
import { runEngine } from '../../platform/engines/pool.js';
import type { ProfileValues } from './profile-uses.js';
import { withTrajectories } from './trajectories.js';

export interface AmendedCase {
  caseFile: CaseFile;
  warnings: string[];
}

/** The case starting from the parent's state, and from what was measured where that is given. */
export function withPinnedState(caseFile: CaseFile, { carriedState, state }: PinnedOperations): AmendedCase {
  if (!carriedState && !state) return { caseFile, warnings: [] };
  const { states, warnings } = fitCarriedState(caseFile, carriedState ?? [], state ?? []);
  return { caseFile: parseCase(withState(withState(caseFile, states), state ?? [])), warnings };
}

/** Adds the initial state, the position and the trajectories to a case that has just been frozen. */
export async function amendCase(
  execution: Execution,
  frozen: { caseFile: CaseFile; profiles: ProfileValues[] },
  pinned: PinnedOperations,
): Promise<AmendedCase> {
  const { positionMw, uncertainty, bidding } = pinned;
  let amended = withPinnedState(frozen.caseFile, pinned);
  if (positionMw || uncertainty) {
    const priced = withImbalancePrices(amended.caseFile);
    const traded = withPosition(priced.caseFile, positionMw ?? null);
    const drawn = uncertainty && (await withTrajectories(execution, traded, frozen.profiles, uncertainty));
    const warnings = [...amended.warnings, ...priced.warnings, ...(drawn?.warnings ?? [])];
    const uncertain = drawn?.caseFile ?? traded;
    amended = { caseFile: parseCase(bidding ? withBidding(uncertain, bidding) : uncertain), warnings };
  }
  if (!pinned.carriedState && !pinned.state) return amended;
  const { caseFile, warnings } = await runEngine<typeof withReachableFinalSoc>(
    'dispatch/index.js',
    'withReachableFinalSoc',
    amended.caseFile,
    { signal: execution.signal },
  );
  return { caseFile: parseCase(caseFile), warnings: [...warnings, ...amended.warnings] };
}
