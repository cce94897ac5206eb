import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { AssetTables } from '../assets/asset-tables.js';
import { AssetsFragment } from '../assets/fragments.js';
import { StartDispatch } from '../dispatch/start-dispatch.js';
import { RecentRuns } from '../runs/run-table.js';
import { useParameters, withParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { Card, Page, Tabs } from '../ui/layout.js';
import { Badge, Loaded, NotFound, Notice } from '../ui/states.js';
import { History } from './history.js';
import { ParentChanges } from './parent-changes.js';
import { ArchiveButton, ForkButton, RenameButton } from './scenario-actions.js';
import { VersionStampFragment } from './version-stamp.js';

const ScenarioQuery = graphql(
  `
    query Scenario($portfolio: String!, $key: String!, $number: Int!, $pinned: Boolean!) {
      portfolio(key: $portfolio) {
        scenario(key: $key) {
          name
          archivedAt
          forkedFrom {
            number
            scenario {
              key
              name
            }
          }
          pendingMerge {
            parentVersion {
              number
            }
          }
          head {
            ...Version
          }
          version(number: $number) @include(if: $pinned) {
            ...Version
          }
        }
      }
    }
    fragment Version on ScenarioVersion {
      ...VersionStamp
      missingSeries
      assets {
        ...Assets
      }
    }
  `,
  [VersionStampFragment, AssetsFragment],
);

export function ScenarioPage({ id }: { id: string }) {
  const { key, canPlan, path, time } = usePortfolio();
  const number = Number(useParameters().parameters.version) || 0;
  const answer = useData(ScenarioQuery, { portfolio: key, key: id, number, pinned: number !== 0 });
  return (
    <Loaded answer={answer}>
      {({ portfolio }) => {
        const scenario = portfolio?.scenario;
        const version = number === 0 ? scenario?.head : scenario?.version;
        if (!scenario || !version) return <NotFound what={scenario ? 'version' : 'scenario'} />;
        const { name, archivedAt, forkedFrom, head } = scenario;
        const isHead = version.number === head.number;
        const editable = canPlan && !archivedAt;
        return (
          <Page
            title={name}
            badges={
              <>
                <Badge tone="info">Version {version.number}</Badge>
                {archivedAt && <Badge>Archived</Badge>}
              </>
            }
            about={`${version.message} · ${version.author.name}, ${time(version.createdAt)}${forkedFrom ? ` · forked from ${forkedFrom.scenario.name} v${forkedFrom.number}` : ''}`}
            actions={
              canPlan && (
                <>
                  {editable && <RenameButton scenario={id} name={name} />}
                  <ArchiveButton scenario={id} archived={archivedAt !== null} />
                  <ForkButton scenario={id} version={version.number} />
                  {editable && <StartDispatch scenario={id} version={version.number} />}
                </>
              )
            }
          >
            {!isHead && (
              <Notice tone="info">
                This is an earlier version, which cannot be edited.{' '}
                <Link href={path('scenarios', id)}>Go to version {head.number}</Link>
              </Notice>
            )}
            {scenario.pendingMerge && (
              <Notice tone="info">
                The parent has changed since this fork last took from it.{' '}
                <Link href={withParameters(path('scenarios', id), { tab: 'parent' })}>See its changes</Link>
              </Notice>
            )}
            {version.missingSeries.length > 0 && (
              <Notice tone="warn">
                These series do not exist yet: {version.missingSeries.join(', ')}.{' '}
                <Link href={path('import')}>Import a file</Link>
              </Notice>
            )}
            <Tabs
              tabs={{
                Assets: (
                  <AssetTables
                    assets={version.assets}
                    head={editable && number === 0 ? { scenario: id, ...head } : undefined}
                  />
                ),
                History: <History scenario={id} headNumber={head.number} editable={editable} />,
                Parent: forkedFrom && <ParentChanges scenario={id} parent={forkedFrom.scenario} editable={editable} />,
                Dispatches: (
                  <Card
                    title="Latest dispatches"
                    actions={<Link href={withParameters(path('runs'), { scenario: id })}>All its runs</Link>}
                  >
                    <RecentRuns scenario={id} />
                  </Card>
                ),
              }}
            />
          </Page>
        );
      }}
    </Loaded>
  );
}
