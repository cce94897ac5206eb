import { useState } from 'react';
import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { usePortfolio } from '../context/portfolio.js';
import { Page } from '../ui/layout.js';
import { Badge, Loaded, Notice } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { DeliveryFragment, DeliveryState } from './delivery.js';
import { EVENT_CHOICES } from './event.js';
import { NewWebhookButton } from './webhook-actions.js';

const WebhooksQuery = graphql(
  `
    query Webhooks($portfolio: String!) {
      webhooks(portfolio: $portfolio) {
        id
        url
        events
        enabled
        deliveries(first: 1) {
          nodes {
            ...Delivery
          }
        }
      }
    }
  `,
  [DeliveryFragment],
);

function describeEvents({ events }: ResultOf<typeof WebhooksQuery>['webhooks'][number]): string {
  const labels = EVENT_CHOICES.filter(([type]) => events.includes(type)).map(([, label]) => label);
  return labels.length === EVENT_CHOICES.length ? 'All' : labels.join(', ');
}

export function WebhooksPage() {
  const { key, path } = usePortfolio();
  const [secret, setSecret] = useState<string | null>(null);
  const answer = useData(WebhooksQuery, { portfolio: key }, () => true);
  return (
    <Page
      title="Webhooks"
      about="Portals and chat tools that are sent this portfolio's events."
      actions={answer.data && <NewWebhookButton onSecret={setSecret} />}
    >
      {secret && (
        <Notice tone="info">
          A portal verifies signatures with this secret. Copy it now, for it is not shown again: <code>{secret}</code>
        </Notice>
      )}
      <div className="card">
        <Loaded answer={answer}>
          {({ webhooks }) => (
            <Table
              rows={webhooks}
              empty="There is no webhook yet."
              columns={[
                {
                  title: 'Address',
                  cell: ({ id, url, enabled }) => (
                    <>
                      <Link href={path('webhooks', id)}>{url}</Link> {!enabled && <Badge>Paused</Badge>}
                    </>
                  ),
                },
                { title: 'Events', cell: describeEvents },
                {
                  title: 'Latest delivery',
                  cell: ({ deliveries: { nodes } }) => (nodes[0] ? <DeliveryState delivery={nodes[0]} /> : 'None yet'),
                },
              ]}
            />
          )}
        </Loaded>
      </div>
    </Page>
  );
}
