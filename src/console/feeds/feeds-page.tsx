import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { usePortfolio } from '../context/portfolio.js';
import { useRole } from '../context/viewer.js';
import { Page } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { FeedFormButton } from './feed-form.js';
import { FeedFragment, FeedStatus, scheduleOf, SOURCES } from './feed-status.js';
import { Freshness, FreshnessFragment } from './freshness.js';

const FeedsQuery = graphql(
  `
    query Feeds($portfolio: String!) {
      portfolio(key: $portfolio) {
        feeds {
          ...Feed
        }
        freshness {
          ...Freshness
        }
      }
    }
  `,
  [FeedFragment, FreshnessFragment],
);

export function FeedsPage() {
  const { key, path, time } = usePortfolio();
  const isAdmin = useRole('ADMIN', key);
  const answer = useData(FeedsQuery, { portfolio: key }, () => true);
  return (
    <Page
      title="Feeds"
      about="Imports that run by themselves."
      actions={isAdmin && <FeedFormButton takenKeys={answer.data?.portfolio?.feeds.map((feed) => feed.key)} />}
    >
      <Loaded answer={answer}>
        {({ portfolio }) =>
          portfolio && (
            <>
              <div className="card">
                <Table
                  rows={portfolio.feeds}
                  rowKey={(feed) => feed.key}
                  empty="There is no feed yet. An admin can add one for prices, weather, an address or a folder."
                  columns={[
                    {
                      title: 'Feed',
                      cell: (feed) => (
                        <>
                          <Link href={path('feeds', feed.key)}>{feed.key}</Link>
                          <small>{SOURCES[feed.source]}</small>
                        </>
                      ),
                    },
                    {
                      title: 'State',
                      look: 'wide',
                      cell: (feed) => (
                        <>
                          <FeedStatus feed={feed} />
                          {feed.errorMessage && <small>{feed.errorMessage}</small>}
                        </>
                      ),
                    },
                    { title: 'Schedule', look: 'nowrap', cell: scheduleOf },
                    {
                      title: 'Last success',
                      look: 'nowrap',
                      cell: ({ lastSuccessAt: at }) => (at ? time(at) : 'Never'),
                    },
                    { title: 'Next fetch', look: 'nowrap', cell: ({ nextFetchAt: at }) => at && time(at) },
                  ]}
                />
              </div>
              <Freshness rules={portfolio.freshness} />
            </>
          )
        }
      </Loaded>
    </Page>
  );
}
