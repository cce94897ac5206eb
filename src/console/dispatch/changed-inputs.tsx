import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import type { DispatchHead } from '../runs/run-query.js';
import { usePortfolio } from '../context/portfolio.js';
import { count, exact } from '../text/numbers.js';
import { Loaded, Notice } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { useSeriesAsSeen } from './series-as-seen.js';

const ChangedInputsQuery = graphql(`
  query ChangedInputs($id: ID!) {
    run(id: $id) {
      __typename
      ... on DispatchRun {
        changedInputs {
          series {
            key
            unit
          }
          values {
            start
            end
            planned
            current
          }
        }
      }
    }
  }
`);

const MOST_ROWS = 200;

export function ChangedInputs({ run: head }: { run: DispatchHead }) {
  const { time, canPlan } = usePortfolio();
  const addressOf = useSeriesAsSeen();
  const cutoff = { asOf: head.asOf, recordedThrough: head.startSequence };
  return (
    <Loaded answer={useData(ChangedInputsQuery, { id: head.id })}>
      {({ run }) => {
        const inputs = (run?.__typename === 'DispatchRun' && run.changedInputs) || [];
        const rows = inputs.flatMap(({ series, values }) => values.map((value) => ({ ...series, ...value })));
        if (rows.length === 0) return null;
        return (
          <Notice tone="warn">
            <strong>Its inputs have changed.</strong> The costs and the proof below are for the old values.{' '}
            {canPlan && 'Run again plans on the new ones.'}
            <details>
              <summary>
                {count(rows.length, 'value')} in {inputs.length} series
                {rows.length > MOST_ROWS && `, of which the first ${MOST_ROWS} are listed`}
              </summary>
              <Table
                rows={rows.slice(0, MOST_ROWS)}
                scrolls
                columns={[
                  { title: 'Series', cell: (row) => <Link href={addressOf(row.key, cutoff, row)}>{row.key}</Link> },
                  { title: 'Period', look: 'nowrap', cell: ({ start }) => time(start) },
                  { title: 'Planned on', look: 'number', cell: ({ planned, unit }) => exact(planned, unit) },
                  {
                    title: 'Now',
                    look: 'number',
                    cell: ({ current, unit }) => (current === null ? 'Retracted' : exact(current, unit)),
                  },
                ]}
              />
            </details>
          </Notice>
        );
      }}
    </Loaded>
  );
}
