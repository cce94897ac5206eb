import { graphql, type ResultOf } from '../api/graphql.js';
import { AssetsFragment } from '../assets/fragments.js';

export const PeriodFragment = graphql(`
  fragment Period on DispatchPeriod {
    start
    demandMw
    gasMw
    windMw
    pvMw
    linkLossMw
    gridMw
    chargeMw
    dischargeMw
    interruptedMw
    windCurtailedMw
    pvCurtailedMw
    buyPrice
    sellPrice
    marginalPrice
  }
`);

export const CostsFragment = graphql(`
  fragment Costs on CostBreakdown {
    cash
    penalties
    byCategory {
      gasRunning
      fuel
      carbon
      startup
      renewableOperating
      storage
      gridPurchases
      gridSales
      imbalance
      interruption
    }
  }
`);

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
            grid {
              powerMw
            }
            loads {
              key
              demandMw
            }
            gasUnits {
              key
              powerMw
            }
            windFarms {
              key
              powerMw
              curtailedMw
            }
            pvPlants {
              key
              powerMw
              curtailedMw
            }
            hvdcLinks {
              key
              capacityMw
              sentMw
              deliveredMw
              lossesMwh
              valuePerMw
              savingOfOneMoreMw
            }
            storageUnits {
              key
              capacityMwh
              initialSoc
              chargeMw
              dischargeMw
              soc
            }
            interruptibleLoads {
              key
              interruptedMw
            }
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
  [AssetsFragment, PeriodFragment, CostsFragment],
);

export type Period = ResultOf<typeof PeriodFragment>;
export type Costs = ResultOf<typeof CostsFragment>;
export type Result = Extract<ResultOf<typeof ResultQuery>['run'], { __typename: 'DispatchRun' }>;

type Solved = 'periods' | 'costs' | 'curtailment' | 'schedule';
export type Plan = Result & { [Field in Solved]: NonNullable<Result[Field]> };

export const isPlan = (result: Result): result is Plan =>
  !!(result.periods && result.costs && result.curtailment && result.schedule);
