import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { Page } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Pages, PagesFragment, Table } from '../ui/table.js';
import { CoverageBar, CoverageFragment } from './coverage.js';
import { SeriesNameFragment } from './series-name.js';

const AllSeriesQuery = graphql(
  `
    query AllSeries($portfolio: String!, $after: String) {
      portfolio(key: $portfolio) {
        allSeries(after: $after) {
          nodes {
            ...SeriesName
            stepMinutes
            finestStepMinutes
            coverage {
              ...Coverage
            }
          }
          pageInfo {
            ...Pages
          }
        }
      }
    }
  `,
  [SeriesNameFragment, CoverageFragment, PagesFragment],
);

export function DataPage() {
  const { key, canPlan, path } = usePortfolio();
  const answer = useData(AllSeriesQuery, { portfolio: key, after: useParameters().parameters.after });
  return (
    <Page
      title="Data"
      about="The series of this portfolio. Gaps in their coverage are red."
      actions={
        canPlan && (
          <Link className="button primary" href={path('import')}>
            Import a file
          </Link>
        )
      }
    >
      <div className="card">
        <Loaded answer={answer}>
          {({ portfolio }) =>
            portfolio && (
              <>
                <Table
                  rows={portfolio.allSeries.nodes}
                  empty="There is no series yet. Import a CSV or Excel file to make some."
                  columns={[
                    {
                      title: 'Series',
                      cell: (series) => (
                        <>
                          <Link href={path('data', series.key)}>{series.name}</Link>
                          {series.name !== series.key && <small>{series.key}</small>}
                        </>
                      ),
                    },
                    { title: 'Unit', cell: ({ unit }) => unit },
                    {
                      title: 'Step',
                      unit: 'min',
                      look: 'number',
                      cell: ({ stepMinutes, finestStepMinutes }) =>
                        [...new Set([stepMinutes, finestStepMinutes])].join(' → '),
                    },
                    {
                      title: 'Coverage',
                      look: 'wide',
                      cell: ({ coverage }) => (
                        <CoverageBar
                          coverage={coverage}
                          among={portfolio.allSeries.nodes.map((other) => other.coverage)}
                        />
                      ),
                    },

                    { title: 'Values', decimals: 0, value: ({ coverage }) => coverage.valueCount },
                    { title: 'Missing', decimals: 0, value: ({ coverage }) => coverage.missingCount },
                  ]}
                />
                <Pages pageInfo={portfolio.allSeries.pageInfo} />
              </>
            )
          }
        </Loaded>
      </div>
    </Page>
  );
}
