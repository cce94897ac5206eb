import { graphql, type ResultOf } from '../schema/graphql.js';

const BidsFragment = graphql(`
  fragment Bids on Bids {
    gateClosesAt
    pricePoints
    priceStep
    volumeStepMw
    curves {
      start
      volumesMw
      forecastPrice
      lowestPrice
      highestPrice
    }
  }
`);
const ClearingFragment = graphql(`
  fragment Clearing on Clearing {
    id
    prices
    positionMw
    seriesKey
    reason
    warnings
    recordedAt
    recordedBy {
      name
    }
    bidRun {
      id
    }
  }
`);

export const BidQuery = graphql(
  `
    query Bid($id: ID!, $portfolio: String!, $day: Date!) {
      run(id: $id) {
        __typename
        ... on DispatchRun {
          costBasis
          totalCost
          bids {
            ...Bids
          }
        }
      }
      portfolio(key: $portfolio) {
        marketDays(fromDay: $day, toDay: $day) {
          clearings {
            ...Clearing
          }
        }
      }
    }
  `,
  [BidsFragment, ClearingFragment],
);

export type Bids = ResultOf<typeof BidsFragment>;
export type Clearing = ResultOf<typeof ClearingFragment>;
