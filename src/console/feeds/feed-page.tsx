import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { dayOf, lastDayBefore } from '../text/times.js';
import { sentence } from '../text/words.js';
import { Card, Facts, Page } from '../ui/layout.js';
import { Badge, Loaded, NotFound, Notice } from '../ui/states.js';
import { Pages, PagesFragment, Table } from '../ui/table.js';
import { DeleteButton, RunButtons } from './feed-actions.js';
import { FeedFormButton, type Definition } from './feed-form.js';
import { FeedFragment, FeedStatus, scheduleOf, SOURCES } from './feed-status.js';

const FeedQuery = graphql(
  `
    query OneFeed($portfolio: String!, $key: String!, $after: String) {
      portfolio(key: $portfolio) {
        feed(key: $key) {
          ...Feed
          definition
          backfillFrom
          backfillTo
          fetches(after: $after) {
            nodes {
              at
              source
              isBackfill
              outcome
              added
              revised
              warnings
              errorMessage
            }
            pageInfo {
              ...Pages
            }
          }
        }
      }
    }
  `,
  [FeedFragment, PagesFragment],
);

const TONES = { STORED: 'good', UNCHANGED: 'plain', NO_DATA: 'warn', FAILED: 'bad' } as const;

export function FeedPage({ id }: { id: string }) {
  const { key, canPlan, time, timeZone } = usePortfolio();
  const variables = { portfolio: key, key: id, after: useParameters().parameters.after };
  return (
    <Loaded answer={useData(FeedQuery, variables, () => true)}>
      {({ portfolio }) => {
        const feed = portfolio?.feed;
        if (!feed) return <NotFound what="feed" />;
        const { definition, backfillFrom, backfillTo } = feed;
        return (
          <Page
            title={feed.key}
            badges={<FeedStatus feed={feed} />}
            about={SOURCES[feed.source]}
            actions={
              <>
                {canPlan && <RunButtons feed={id} enabled={feed.enabled} hasPast={feed.source !== 'FOLDER'} />}
                {definition !== null && (
                  <>
                    <FeedFormButton current={{ source: feed.source, definition: definition as Definition }} />
                    <DeleteButton feed={id} />
                  </>
                )}
              </>
            }
          >
            {feed.errorMessage && <Notice tone="bad">{feed.errorMessage}</Notice>}
            <div className="card">
              <Facts
                entries={[
                  ['Schedule', scheduleOf(feed)],
                  ['Last success', feed.lastSuccessAt ? time(feed.lastSuccessAt) : 'Never'],
                  ['Next fetch', feed.nextFetchAt ? time(feed.nextFetchAt) : 'When it is resumed'],
                  backfillFrom !== null &&
                    backfillTo !== null && [
                      'Still to backfill',
                      `${dayOf(backfillFrom, timeZone)} to ${lastDayBefore(backfillTo, timeZone)}`,
                    ],
                ]}
              />
            </div>
            <Card title="Fetches">
              <Table
                rows={feed.fetches.nodes}
                empty="Nothing has been fetched yet."
                columns={[
                  { title: 'When', look: 'nowrap', cell: ({ at }) => time(at) },
                  {
                    title: 'What',
                    cell: ({ source, isBackfill }) => (
                      <>
                        {source}
                        {isBackfill && <small>Backfill</small>}
                      </>
                    ),
                  },
                  {
                    title: 'Outcome',
                    look: 'wide',
                    cell: ({ outcome, errorMessage, warnings }) => (
                      <>
                        <Badge tone={TONES[outcome]}>{sentence(outcome)}</Badge>
                        {[errorMessage, ...warnings].map((text, index) => text && <small key={index}>{text}</small>)}
                      </>
                    ),
                  },
                  { title: 'Added', decimals: 0, value: ({ added }) => added },
                  { title: 'Revised', decimals: 0, value: ({ revised }) => revised },
                ]}
              />
              <Pages pageInfo={feed.fetches.pageInfo} />
            </Card>
          </Page>
        );
      }}
    </Loaded>
  );
}
