import { graphql, type ResultOf } from '../schema/graphql.js';
import { AssetsFragment } from '../assets/fragments.js';
import { COSTS_FRAGMENT, PERIOD_FRAGMENT, SCHEDULE_FRAGMENT } from '../generated/asset-kinds.js';

const ScheduleFragment = graphql(SCHEDULE_FRAGMENT);
export const PeriodFragment = graphql(PERIOD_FRAGMENT);
export const CostsFragment = graphql(COSTS_FRAGMENT);

export const ResultQuery = graphql(
  `
    query DispatchResult($id: ID!) {
      run(id: $id) {
        __typename
        ... on DispatchRun {
          stepMinutes
          totalCost
          lowerBound
          gap
          gapPercent
          optimal
          emissionsTonnes
          iterations
          evaluations
          solveMs
          stoppedBy
          version {
            assets {
              ...Assets
            }
          }
          periods {
            ...Period
          }
          costs {
            ...Costs
            byAsset {
              key
              cash
              penalties
            }
          }
          curtailment {
            total {
              curtailedMwh
              rate
            }
          }
          convergence {
            iteration
            bestCost
          }
          schedule {
            ...Schedule
          }
          uncertainty {
            cvarWeight
            cvarLevel
            expectedCost
            standardDeviation
            medianCost
            valueAtRisk
            tailCost
            scheduleTrajectory
            trajectories {
              cost
            }
          }
        }
      }
    }
  `,
  [AssetsFragment, ScheduleFragment, PeriodFragment, CostsFragment],
);

export type Period = ResultOf<typeof PeriodFragment>;
export type Costs = ResultOf<typeof CostsFragment>;
export type Result = Extract<ResultOf<typeof ResultQuery>['run'], { __typename: 'DispatchRun' }>;

type Solved = 'periods' | 'costs' | 'curtailment' | 'schedule';
export type Plan = Result & { [Field in Solved]: NonNullable<Result[Field]> };

export const isPlan = (result: Result): result is Plan =>
  !!(result.periods && result.costs && result.curtailment && result.schedule);
