import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { costBasis, CostBasisFragment } from './cost-basis.js';
import { PlanBadges } from './plan-badges.js';
import { runName, RunNameFragment } from './run-name.js';
import { usePortfolio } from '../context/portfolio.js';
import { money } from '../text/numbers.js';
import { METHODS, sentence } from '../text/words.js';
import { Badge, isActive, Loaded, Status } from '../ui/states.js';
import { PagesFragment, Table, type Column } from '../ui/table.js';
import { Started } from './started.js';

export const RunsQuery = graphql(
  `
    query Runs($filter: RunFilter!, $first: Int, $after: String) {
      runs(filter: $filter, first: $first, after: $after) {
        nodes {
          __typename
          id
          kind
          status
          label
          createdAt
          createdBy {
            name
          }
          error {
            code
          }
          ... on DispatchRun {
            ...RunName
            ...CostBasis
            method
            totalCost
            gapPercent
            isPlanOfRecord
            isInForce
            study {
              id
            }
            parentRun {
              id
            }
          }
        }
        pageInfo {
          ...Pages
        }
      }
    }
  `,
  [RunNameFragment, CostBasisFragment, PagesFragment],
);

type Runs = ResultOf<typeof RunsQuery>;
export type RunRow = Runs['runs']['nodes'][number];

export const hasActiveRuns = ({ runs }: Runs) => runs.nodes.some(isActive);
export const asDispatch = (run: RunRow) => (run.__typename === 'DispatchRun' ? run : undefined);

/** Why a total may not be like its neighbours. */
function notesOn(run: RunRow): string {
  const { study, parentRun } = asDispatch(run) ?? {};
  const notes = [study && 'In a study', parentRun && 'Follows on from another run'];
  return [...notes, run.label].filter(Boolean).join(' · ');
}

function costOf(run: RunRow) {
  const dispatch = asDispatch(run);
  const basis = dispatch && costBasis(dispatch);
  return (
    <>
      {money(dispatch?.totalCost)}
      {basis && (
        <small>
          <Badge tone="warn">{basis}</Badge>
        </small>
      )}
    </>
  );
}

export function RunTable({
  runs,
  empty,
  firstColumn,
}: {
  runs: readonly RunRow[];
  empty: string;
  firstColumn?: Column<RunRow>;
}) {
  const { currency, path } = usePortfolio();
  const plans = runs.some(asDispatch);
  const title = (run: RunRow) => (run.__typename === 'DispatchRun' ? runName(run) : sentence(run.kind));
  return (
    <Table
      rows={runs}
      rowKey={({ id }) => id}
      empty={empty}
      columns={[
        firstColumn ?? false,
        {
          title: 'Run',
          cell: (run) => (
            <>
              <Link href={path('runs', run.id)}>{title(run)}</Link>{' '}
              {run.__typename === 'DispatchRun' && <PlanBadges {...run} />}
              <small>{notesOn(run)}</small>
            </>
          ),
        },
        plans && { title: 'Day', look: 'nowrap', cell: (run) => asDispatch(run)?.day },
        {
          title: 'Status',
          cell: ({ status, error }) =>
            error ? <Badge tone="bad">{sentence(error.code)}</Badge> : <Status status={status} />,
        },
        plans && { title: 'Method', cell: (run) => run.__typename === 'DispatchRun' && METHODS[run.method] },
        plans && { title: 'Total cost', unit: currency, look: 'number', cell: costOf },
        plans && { title: 'Gap', unit: '%', decimals: 3, value: (run) => asDispatch(run)?.gapPercent },
        { title: 'Started', look: 'nowrap', cell: (run) => <Started {...run} /> },
      ]}
    />
  );
}

export function RecentRuns({ scenario, kind = 'DISPATCH' }: { scenario?: string; kind?: 'DISPATCH' | 'BACKTEST' }) {
  const filter = { portfolio: usePortfolio().key, scenario, kind, inStudy: false };
  const answer = useData(RunsQuery, { filter, first: 10 }, hasActiveRuns);
  return (
    <Loaded answer={answer}>
      {({ runs }) => <RunTable runs={runs.nodes} empty={`There is no ${kind.toLowerCase()} yet.`} />}
    </Loaded>
  );
}
