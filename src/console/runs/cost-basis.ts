import { graphql, type ResultOf } from '../schema/graphql.js';

export const CostBasisFragment = graphql(`
  fragment CostBasis on DispatchRun {
    costBasis
  }
`);

const MARKS = { SCHEDULE: undefined, EXPECTED: 'Expected cost', RISK_WEIGHTED: 'Risk-weighted cost' };

/** What the total of a run planned under uncertainty is. Undefined where it is simply the cost of the schedule. */
export function costBasis(run: ResultOf<typeof CostBasisFragment>) {
  return MARKS[run.costBasis];
}
