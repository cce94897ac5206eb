import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { describe, describeScaling } from '../assets/describe.js';
import { ModelLink, ModelNameFragment } from '../forecasts/model-name.js';
import { BaselineBadge } from '../forecasts/scores.js';
import type { DispatchHead } from '../runs/run-query.js';
import { withParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { useRole } from '../context/viewer.js';
import { Card, Facts, Hash } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { useSeriesAsSeen } from './series-as-seen.js';

export const SourceFragment = graphql(
  `
    fragment Source on InputSource {
      asset
      field
      scale
      offset
      asOf
      recordedThrough
      valuesHash
      series {
        key
      }
      forecast {
        id
        review {
          losesToBaseline
        }
      }
      model {
        ...ModelName
        losesToBaseline
      }
    }
  `,
  [ModelNameFragment],
);

const ProvenanceQuery = graphql(
  `
    query Provenance($id: ID!) {
      run(id: $id) {
        __typename
        ... on DispatchRun {
          timeLimitSeconds
          settings
          parentRun {
            id
          }
          version {
            contentHash
            message
          }
          inputs {
            ...Source
          }
          publications {
            reason
            publishedAt
            isCurrent
            publishedBy {
              name
            }
          }
        }
      }
    }
  `,
  [SourceFragment],
);

export function Source({
  source,
  span,
}: {
  source: ResultOf<typeof SourceFragment>;
  span?: { start: string; end: string };
}) {
  const { series, scale, offset, forecast, model } = source;
  const { path } = usePortfolio();
  const addressOf = useSeriesAsSeen();
  return (
    <>
      <Link href={forecast ? path('forecasts', forecast.id) : addressOf(series.key, source, span)}>
        {describeScaling(forecast ? `forecast of ${series.key}` : series.key, scale, offset)}
      </Link>
      {model && (
        <>
          {' '}
          by <ModelLink model={model} />{' '}
          <BaselineBadge loses={(model.losesToBaseline && !model.isFleet) || !!forecast?.review?.losesToBaseline} /> ·{' '}
          <Link href={addressOf(series.key, source)}>its history then</Link>
        </>
      )}
    </>
  );
}

export function Provenance({ head }: { head: DispatchHead }) {
  const { key, timeZone, path, time } = usePortfolio();
  const canAudit = useRole('AUDITOR', key);
  const version = withParameters(path('scenarios', head.scenario.key), { version: head.pinned.number });
  return (
    <Loaded answer={useData(ProvenanceQuery, { id: head.id })}>
      {({ run }) =>
        run?.__typename === 'DispatchRun' && (
          <>
            <Card
              title="What the run was pinned to"
              actions={
                canAudit && <Link href={withParameters(path('audit'), { runId: head.id })}>Its audit events</Link>
              }
            >
              <Facts
                entries={[
                  [
                    'Scenario',
                    <Link href={version}>
                      {head.scenario.name} v{head.pinned.number}
                    </Link>,
                    <Hash value={run.version.contentHash} />,
                  ],
                  ['Data cut-off', time(head.asOf), `Recorded up to event ${head.startSequence}`],
                  [
                    'Settings',
                    `Seed ${head.seed}, at most ${run.timeLimitSeconds} s`,
                    Object.keys(run.settings ?? {}).length > 0 && describe(run.settings, timeZone),
                  ],
                  ['Engine', head.engineVersion],
                  ['Id', <code>{head.id}</code>],
                  head.study && ['Part of', <Link href={path('studies', head.study.id)}>A study</Link>],
                  run.parentRun && [
                    'Initial state',
                    <Link href={path('runs', run.parentRun.id)}>From an earlier run</Link>,
                  ],
                ]}
              />
            </Card>
            <Card
              title="Where the inputs came from"
              about="Other numbers are constants of the version, or came with the run: a study's value, a state, a position or trajectories."
            >
              <Table
                rows={run.inputs ?? []}
                scrolls
                empty={run.inputs ? 'No field follows a series.' : 'It ended before its inputs were gathered.'}
                columns={[
                  { title: 'Asset', cell: ({ asset }) => asset },
                  { title: 'Field', cell: ({ field }) => <code>{field}</code> },
                  { title: 'Source', cell: (source) => <Source source={source} span={head} /> },
                  { title: 'As known at', look: 'nowrap', cell: ({ asOf }) => time(asOf) },
                  { title: 'Hash of the values', cell: ({ valuesHash }) => <Hash value={valuesHash} /> },
                ]}
              />
            </Card>
            {run.publications.length > 0 && (
              <Card title="Publications">
                <Table
                  rows={run.publications}
                  columns={[
                    { title: 'At', look: 'nowrap', cell: ({ publishedAt }) => time(publishedAt) },
                    { title: 'By', cell: ({ publishedBy }) => publishedBy.name },
                    { title: 'Reason', cell: ({ reason }) => reason },
                    { title: 'State', cell: ({ isCurrent }) => (isCurrent ? 'In force' : 'Replaced') },
                  ]}
                />
              </Card>
            )}
          </>
        )
      }
    </Loaded>
  );
}
