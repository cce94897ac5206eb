import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { StartDispatch } from '../dispatch/start-dispatch.js';
import { RecentRuns } from '../runs/run-table.js';
import { usePortfolio } from '../context/portfolio.js';
import { Card, Page } from '../ui/layout.js';
import { Badge, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { VersionStampFragment } from './version-stamp.js';

const ScenariosQuery = graphql(
  `
    query Scenarios($portfolio: String!) {
      portfolio(key: $portfolio) {
        scenarios(includeArchived: true) {
          key
          name
          archivedAt
          forkedFrom {
            number
            scenario {
              name
            }
          }
          head {
            ...VersionStamp
          }
        }
      }
    }
  `,
  [VersionStampFragment],
);

export function ScenariosPage() {
  const { key, canPlan, path, time } = usePortfolio();
  const answer = useData(ScenariosQuery, { portfolio: key });
  return (
    <Page
      title="Scenarios"
      about="Each is a line of versions of the plant. Open one to see its assets, edit it or fork it."
      actions={canPlan && <StartDispatch />}
    >
      <div className="card">
        <Loaded answer={answer}>
          {({ portfolio }) => (
            <Table
              rows={portfolio?.scenarios.toSorted((a, b) => Number(!!a.archivedAt) - Number(!!b.archivedAt)) ?? []}
              columns={[
                {
                  title: 'Scenario',
                  cell: (row) => (
                    <>
                      <Link href={path('scenarios', row.key)}>{row.name}</Link>{' '}
                      {row.archivedAt && <Badge>Archived</Badge>}
                    </>
                  ),
                },
                {
                  title: 'Forked from',
                  cell: ({ forkedFrom }) => forkedFrom && `${forkedFrom.scenario.name} v${forkedFrom.number}`,
                },
                { title: 'Version', cell: ({ head }) => `v${head.number}` },
                { title: 'Last change', cell: ({ head }) => head.message },
                { title: 'By', cell: ({ head }) => head.author.name },
                { title: 'At', look: 'nowrap', cell: ({ head }) => time(head.createdAt) },
              ]}
            />
          )}
        </Loaded>
      </div>
      <Card title="Latest dispatches" actions={<Link href={path('runs')}>All runs</Link>}>
        <RecentRuns />
      </Card>
    </Page>
  );
}
