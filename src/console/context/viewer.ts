import { createContext, useContext } from 'react';
import { graphql, type ResultOf } from '../schema/graphql.js';

export const ViewerQuery = graphql(`
  query Viewer {
    viewer {
      id
      name
      subjects
      groups
      warnings
      grants {
        role
        portfolio {
          key
        }
      }
    }
  }
`);

export const ViewerContext = createContext<ResultOf<typeof ViewerQuery>['viewer']>({
  id: '',
  name: '',
  subjects: [],
  groups: [],
  warnings: [],
  grants: [],
});

/** Whether the viewer has a role, or is an admin, on a portfolio; without one, on all portfolios. */
export function useRole(wanted: 'PLANNER' | 'AUDITOR' | 'ADMIN', portfolioKey?: string): boolean {
  return useContext(ViewerContext).grants.some(
    ({ role, portfolio }) => (role === wanted || role === 'ADMIN') && (!portfolio || portfolio.key === portfolioKey),
  );
}

export function useAuditsAny(): boolean {
  return useContext(ViewerContext).grants.some(({ role }) => role === 'AUDITOR' || role === 'ADMIN');
}
