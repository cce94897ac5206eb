import { createContext, useContext } from 'react';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { formatTime } from '../text/times.js';
import { portfolioPath } from './addresses.js';
import { useRole } from './viewer.js';

export const PortfolioFragment = graphql(`
  fragment Portfolio on Portfolio {
    key
    name
    timeZone
    currency
    scenarios {
      key
      name
    }
  }
`);

export const PortfolioQuery = graphql(
  `
    query OnePortfolio($key: String!) {
      portfolio(key: $key) {
        ...Portfolio
      }
    }
  `,
  [PortfolioFragment],
);

export const PortfolioContext = createContext<ResultOf<typeof PortfolioQuery>['portfolio']>(null);

/** The portfolio in the address, and what follows from it. */
export function usePortfolio() {
  const portfolio = useContext(PortfolioContext)!;
  return {
    ...portfolio,
    canPlan: useRole('PLANNER', portfolio.key),
    scenarioChoices: portfolio.scenarios.map(({ key, name }) => [key, name] as const),
    path: (...keys: string[]) => portfolioPath(portfolio.key, ...keys),
    time: (instant: string) => formatTime(instant, portfolio.timeZone),
  };
}

/** Hides what was found by its id under another portfolio's address, where the zone and currency would be wrong. */
export function ownedBy<Thing extends { portfolio: { key: string } }>(key: string, thing: Thing | null) {
  return thing?.portfolio.key === key ? thing : null;
}
