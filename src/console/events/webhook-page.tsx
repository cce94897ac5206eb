import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { formatExactTime } from '../text/times.js';
import { Card, Page } from '../ui/layout.js';
import { Badge, Loaded, NotFound } from '../ui/states.js';
import { Pages, PagesFragment, Table } from '../ui/table.js';
import { DeliveryFragment, DeliveryState } from './delivery.js';
import { EventFragment, EventText } from './event.js';
import { ResendButton, WebhookButtons } from './webhook-actions.js';

const WebhookQuery = graphql(
  `
    query OneWebhook($portfolio: String!, $id: ID!, $after: String) {
      webhooks(portfolio: $portfolio, id: $id) {
        id
        url
        events
        enabled
        deliveries(after: $after) {
          nodes {
            ...Delivery
            event {
              ...Event
            }
          }
          pageInfo {
            ...Pages
          }
        }
      }
    }
  `,
  [DeliveryFragment, EventFragment, PagesFragment],
);

export function WebhookPage({ id }: { id: string }) {
  const { key, time, timeZone } = usePortfolio();
  const variables = { portfolio: key, id, after: useParameters().parameters.after };
  return (
    <Loaded answer={useData(WebhookQuery, variables, () => true)}>
      {({ webhooks: [webhook] }) =>
        webhook ? (
          <Page
            title="Webhook"
            badges={!webhook.enabled && <Badge>Paused: its events wait</Badge>}
            about={webhook.url}
            actions={<WebhookButtons webhook={webhook} />}
          >
            <Card title="Deliveries" about="A failed one is tried again for three days, under the same id.">
              <Table
                rows={webhook.deliveries.nodes}
                rowKey={({ event }) => event.id}
                empty="No event has happened since it was made."
                columns={[
                  {
                    title: 'Event',
                    cell: ({ event }) => (
                      <>
                        <EventText event={event} />
                        <small>
                          {time(event.at)} · {event.id}
                        </small>
                      </>
                    ),
                  },
                  { title: 'State', cell: (delivery) => <DeliveryState delivery={delivery} /> },
                  {
                    title: 'Attempts',
                    look: 'nowrap',
                    cell: ({ attempts }) =>
                      attempts.map(({ at, httpStatus }, index) => (
                        <small key={index}>
                          {formatExactTime(at, timeZone)}: {httpStatus ?? 'no answer'}
                        </small>
                      )),
                  },
                  webhook.enabled && {
                    title: 'Actions',
                    look: 'actions',
                    cell: ({ event }) => <ResendButton webhookId={id} eventId={event.id} />,
                  },
                ]}
              />
              <Pages pageInfo={webhook.deliveries.pageInfo} />
            </Card>
          </Page>
        ) : (
          <NotFound what="webhook" />
        )
      }
    </Loaded>
  );
}
