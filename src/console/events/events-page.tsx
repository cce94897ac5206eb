import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { useRole } from '../context/viewer.js';
import { oneOf } from '../text/words.js';
import { ChoiceFilter, Filters } from '../ui/filters.js';
import { Page } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Pages, PagesFragment, Table } from '../ui/table.js';
import { EVENT_CHOICES, EVENT_TYPES, EventBadge, EventFragment, EventText } from './event.js';

const EventsQuery = graphql(
  `
    query Events($portfolio: String!, $types: [String!], $after: String) {
      events(portfolio: $portfolio, types: $types, after: $after, newestFirst: true) {
        nodes {
          ...Event
        }
        pageInfo {
          ...Pages
        }
      }
    }
  `,
  [EventFragment, PagesFragment],
);

export function EventsPage() {
  const { key, path, time } = usePortfolio();
  const isAdmin = useRole('ADMIN', key);
  const { parameters } = useParameters();
  const type = oneOf(EVENT_TYPES, parameters.type);
  const answer = useData(EventsQuery, { portfolio: key, types: type && [type], after: parameters.after }, () => true);
  return (
    <Page
      title="Events"
      about="What portals and chat tools are told, newest first."
      actions={
        isAdmin && (
          <Link className="button" href={path('webhooks')}>
            Webhooks
          </Link>
        )
      }
    >
      <div className="card">
        <Filters>
          <ChoiceFilter name="type" label="Type" blank="All" choices={EVENT_CHOICES} />
        </Filters>
        <Loaded answer={answer}>
          {({ events }) => (
            <>
              <Table
                rows={events.nodes}
                empty="There is no such event yet."
                columns={[
                  { title: 'When', look: 'nowrap', cell: ({ at }) => time(at) },
                  { title: 'Type', look: 'nowrap', cell: (event) => <EventBadge type={event.type} /> },
                  { title: 'What happened', cell: (event) => <EventText event={event} /> },
                ]}
              />
              <Pages pageInfo={events.pageInfo} />
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}
