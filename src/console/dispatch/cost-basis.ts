import { graphql, type ResultOf } from '../api/graphql.js';

export const CostBasisFragment = graphql(`
  fragment CostBasis on DispatchRun {
    uncertainty {
      cvarWeight
    }
  }
`);

/** What the total of a run planned under uncertainty is. Undefined where it is simply the cost of the schedule. */
export function costBasis({ uncertainty }: ResultOf<typeof CostBasisFragment>) {
  if (!uncertainty) return undefined;
  return uncertainty.cvarWeight === 0 ? 'Expected cost' : 'Risk-weighted cost';
}
