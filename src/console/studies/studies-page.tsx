import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { Started } from '../runs/started.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { formatDays } from '../text/times.js';
import { Page } from '../ui/layout.js';
import { isActive, Loaded, Status } from '../ui/states.js';
import { Pages, PagesFragment, Table } from '../ui/table.js';
import { StartPooling } from './pooling.js';
import { StartStrategies } from './start-strategies.js';
import { StartSweep } from './start-sweep.js';
import { studyName, StudyRowFragment, VariantNameFragment } from './study-query.js';

const StudiesQuery = graphql(
  `
    query Studies($portfolio: String!, $after: String) {
      studies(portfolio: $portfolio, first: 25, after: $after) {
        nodes {
          ...StudyRow
          variants {
            ...VariantName
          }
        }
        pageInfo {
          ...Pages
        }
      }
    }
  `,
  [StudyRowFragment, VariantNameFragment, PagesFragment],
);

export function StudiesPage() {
  const { key, canPlan, currency, path } = usePortfolio();
  const answer = useData(StudiesQuery, { portfolio: key, after: useParameters().parameters.after }, ({ studies }) =>
    studies.nodes.some(isActive),
  );
  return (
    <Page
      title="Studies"
      about="One day proves little. A study asks one question of many days."
      actions={
        canPlan && (
          <>
            <StartPooling />
            <StartStrategies />
            <StartSweep />
          </>
        )
      }
    >
      <div className="card">
        <Loaded answer={answer}>
          {({ studies }) => (
            <>
              <Table
                rows={studies.nodes}
                empty="There is no study yet."
                columns={[
                  {
                    title: 'Study',
                    cell: (study) => <Link href={path('studies', study.id)}>{studyName(study, currency)}</Link>,
                  },
                  { title: 'Days', look: 'nowrap', cell: ({ days }) => formatDays(days) },
                  { title: 'Status', cell: ({ status }) => <Status status={status} /> },
                  {
                    title: 'Runs succeeded',
                    look: 'number',
                    cell: ({ runCounts }) => `${runCounts.succeeded} of ${runCounts.total}`,
                  },
                  { title: 'Started', look: 'nowrap', cell: (study) => <Started {...study} /> },
                ]}
              />
              <Pages pageInfo={studies.pageInfo} />
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}
