import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { usePortfolio } from '../context/portfolio.js';
import { AssetsFragment } from './fragments.js';
import { allAssets } from './kinds.js';

const AssetsQuery = graphql(
  `
    query HeadAssets($portfolio: String!, $scenario: String!) {
      portfolio(key: $portfolio) {
        scenario(key: $scenario) {
          head {
            assets {
              ...Assets
            }
          }
        }
      }
    }
  `,
  [AssetsFragment],
);

/** Those at a scenario's head; none while they load. */
export function useAssets(scenario: string) {
  const stored = useData(AssetsQuery, { portfolio: usePortfolio().key, scenario }).data?.portfolio?.scenario?.head
    .assets;
  return stored ? allAssets(stored) : [];
}
