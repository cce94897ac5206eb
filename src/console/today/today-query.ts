import { graphql, type ResultOf } from '../schema/graphql.js';
import { CostBasisFragment } from '../runs/cost-basis.js';
import { RunNameFragment } from '../runs/run-name.js';
import { PortfolioFragment } from '../context/portfolio.js';
import { PagesFragment } from '../ui/table.js';

const DayFragment = graphql(
  `
    fragment Day on DayOverview {
      day
      bid {
        id
        day
        number
        status
        periodCount
        scenario {
          key
        }
      }
      clearings {
        id
        number
      }
      plansInForce {
        startsAt
        run {
          ...RunName
          ...CostBasis
          totalCost
          createdAt
          inputsChanged
          clearing {
            id
          }
        }
      }
      latestRun {
        ...RunName
        status
        createdAt
        clearing {
          id
        }
      }
    }
  `,
  [RunNameFragment, CostBasisFragment],
);

export const TodayQuery = graphql(
  `
    query Today($after: String) {
      portfolios(first: 20, after: $after) {
        nodes {
          ...Portfolio
          overview {
            today {
              ...Day
            }
            tomorrow {
              ...Day
            }
            month {
              planCount
              totals {
                totalCost
              }
              settledCount
              settledTotals {
                plannedCost
                realisedCost
              }
            }
            failedRunCount
            failedRuns {
              id
              kind
              error {
                message
              }
              ... on DispatchRun {
                day
                scenario {
                  name
                }
              }
            }
          }
          routines {
            enabled
            nextDay
            nextFireAt
            nextBidAt
            scenario {
              key
              name
            }
            currentTasks {
              id
              step
              day
              status
              waitingFor
              deadlineAt
              cure
              error {
                message
              }
              run {
                id
              }
            }
          }
          feeds {
            key
            enabled
            errorMessage
          }
          freshness {
            seriesKey
            staleSince
          }
          failingWebhooks {
            id
            enabled
            undeliveredCount
          }
        }
        pageInfo {
          ...Pages
        }
      }
    }
  `,
  [PortfolioFragment, DayFragment, PagesFragment],
);

export type PortfolioToday = ResultOf<typeof TodayQuery>['portfolios']['nodes'][number];
export type Day = ResultOf<typeof DayFragment>;
