import type { Run } from '../../platform/database.js';
import { requestOf } from './request.js';

export type CostBasis = 'SCHEDULE' | 'EXPECTED' | 'RISK_WEIGHTED';

/** What a run's total cost is. Two totals are like for like only if `words` are the same. */
export function costBasisOf(run: Run): { basis: CostBasis; words: string } {
  const { basis, words } = weighingOf(run);
  return { basis, words: run.isBid ? `${words} before prices are known` : words };
}

function weighingOf(run: Run): { basis: CostBasis; words: string } {
  const { uncertainty } = requestOf(run).operations;
  if (!uncertainty || uncertainty.trajectories === 1) return { basis: 'SCHEDULE', words: 'the cost of one schedule' };
  const { cvarWeight, cvarLevel } = uncertainty;
  if (cvarWeight === 0) return { basis: 'EXPECTED', words: 'an expected cost' };
  return { basis: 'RISK_WEIGHTED', words: `a cost with weight ${cvarWeight} on its tail beyond ${cvarLevel}` };
}
