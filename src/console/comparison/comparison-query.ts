import { graphql, type ResultOf } from '../schema/graphql.js';
import { ChangeFragment } from '../assets/fragments.js';
import { CostBasisFragment } from '../runs/cost-basis.js';
import { SourceFragment } from '../dispatch/provenance.js';
import { CostsFragment, PeriodFragment } from '../dispatch/result-query.js';
import { RunNameFragment } from '../runs/run-name.js';

export const ComparisonQuery = graphql(
  `
    query Comparison($runIds: [ID!]!) {
      runComparison(runIds: $runIds) {
        flags {
          code
          message
        }
        runs {
          ...RunName
          ...CostBasis
          portfolio {
            key
          }
          currency
          method
          totalCost
          gap
          emissionsTonnes
          costs {
            ...Costs
          }
          curtailment {
            total {
              curtailedMwh
            }
          }
          periods {
            ...Period
          }
        }
        differences {
          run {
            id
          }
          totalCost
          beyondGap
          costs {
            ...Costs
          }
          emissionsTonnes
          curtailment {
            total {
              curtailedMwh
            }
          }
          schedules {
            asset
            label
            baselineMwh
            runMwh
            differenceMwh
          }
          inputs {
            assets {
              ...Change
            }
            settings {
              field
              before
              after
            }
            series {
              ...InputChange
            }
            models {
              ...InputChange
            }
          }
        }
      }
    }
    fragment InputChange on InputChange {
      asset
      field
      before {
        ...Source
      }
      after {
        ...Source
      }
    }
  `,
  [RunNameFragment, CostBasisFragment, CostsFragment, PeriodFragment, ChangeFragment, SourceFragment],
);

export type Comparison = ResultOf<typeof ComparisonQuery>['runComparison'];
export type Difference = Comparison['differences'][number];
