import { useContext } from 'react';
import { graphql, type ResultOf, type Schema } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { useRole, ViewerContext } from '../context/viewer.js';
import { sentence } from '../text/words.js';
import { Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

const ROLES: Record<Schema<'Role'>, string> = {
  VIEWER: 'Viewer: reads and downloads',
  PLANNER: 'Planner: also edits, plans and publishes',
  AUDITOR: 'Auditor: reads, also the audit log',
  ADMIN: 'Admin: everything, also keys and grants',
};

export const RoleFragment = graphql(`
  fragment HeldRole on PortfolioRole {
    role
    portfolio {
      key
    }
  }
`);

const KeysOfPortfoliosQuery = graphql(`
  query KeysOfPortfolios {
    portfolios(first: 500) {
      nodes {
        key
      }
    }
  }
`);

export function describeRole({ role, portfolio }: ResultOf<typeof RoleFragment>): string {
  return `${sentence(role)} on ${portfolio ? portfolio.key : 'all portfolios'}`;
}

/** A key can be any text, so the choice of all portfolios is the one value that is no JSON string. */
const ALL = 'null';

export function roleOf({ required }: Values): Schema<'PortfolioRoleInput'> {
  return { role: required('role') as Schema<'Role'>, portfolio: JSON.parse(required('portfolio')) as string | null };
}

/** Offers only the portfolios on which the viewer may give a role. */
export function RoleFields() {
  const isAdminOfAll = useRole('ADMIN');
  const { grants } = useContext(ViewerContext);
  const keys = (useData(KeysOfPortfoliosQuery, {}).data?.portfolios.nodes ?? [])
    .map(({ key }) => key)
    .filter((key) => isAdminOfAll || grants.some(({ role, portfolio }) => role === 'ADMIN' && portfolio?.key === key));
  const choices = keys.map((key): [string, string] => [JSON.stringify(key), key]);
  if (isAdminOfAll) choices.push([ALL, 'All portfolios, also future ones']);
  return (
    <>
      <Select name="role" label="Role" wide choices={ROLES} />
      <Select name="portfolio" label="Portfolio" wide required blank="Choose…" choices={choices} />
    </>
  );
}
