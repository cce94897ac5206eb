import { useState } from 'react';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { useParameters } from '../context/addresses.js';
import { addDays, formatTime, instantOf } from '../text/times.js';
import { DialogButton } from '../ui/dialog.js';
import { Field } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { Card } from '../ui/layout.js';
import { Badge, Loaded, Notice } from '../ui/states.js';
import { Pages, PagesFragment, Table } from '../ui/table.js';
import { describeRole, RoleFields, RoleFragment, roleOf } from './roles.js';

const KeysQuery = graphql(
  `
    query ApiKeys($after: String) {
      apiKeys(after: $after) {
        nodes {
          id
          name
          createdAt
          expiresAt
          revokedAt
          grants {
            ...HeldRole
          }
        }
        pageInfo {
          ...Pages
        }
      }
    }
  `,
  [RoleFragment, PagesFragment],
);

const CreateMutation = graphql(
  `
    mutation ApiKeyCreate($input: ApiKeyCreateInput!) {
      payload: apiKeyCreate(input: $input) {
        secret
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

const RevokeMutation = graphql(
  `
    mutation ApiKeyRevoke($input: ApiKeyRevokeInput!) {
      payload: apiKeyRevoke(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

type Key = ResultOf<typeof KeysQuery>['apiKeys']['nodes'][number];

function endOf({ revokedAt, expiresAt }: Key): string | undefined {
  if (revokedAt) return 'Revoked';
  return expiresAt && new Date(expiresAt) <= new Date() ? 'Expired' : undefined;
}

function RevokeButton({ apiKey, viewerId }: { apiKey: Key; viewerId: string }) {
  const ownWarning = viewerId === `key:${apiKey.id}` ? ' You are signed in with this key, and will be signed out.' : '';
  return (
    <DialogButton
      label="Revoke"
      fullLabel={`Revoke ${apiKey.name}`}
      look="quiet"
      title={`Revoke the key “${apiKey.name}”`}
      about={`It stops working at once, and for good.${ownWarning}`}
      submit="Revoke"
      onSubmit={() => mutate(RevokeMutation, { apiKeyId: apiKey.id })}
    />
  );
}

export function Keys({ viewerId }: { viewerId: string }) {
  const answer = useData(KeysQuery, { after: useParameters().parameters.after });
  const [made, setMade] = useState<{ name: string; secret: string | null }>();

  async function create(values: Values) {
    const [name, lastDay] = [values.required('name'), values.text('expiresAt')];
    const expiresAt = instantOf(lastDay && addDays(lastDay, 1), 'UTC');
    const { secret } = await mutate(CreateMutation, { name, expiresAt, grants: [roleOf(values)] });
    setMade({ name, secret });
  }

  return (
    <Card
      title="Keys"
      about="For portals and scripts. A key's role never changes. Times are in UTC."
      actions={
        <DialogButton label="New key" look="primary" title="New key" submit="Create" onSubmit={create}>
          <Field name="name" label="Name" required hint="The audit log shows it" />
          <Field
            name="expiresAt"
            label="Last day"
            type="date"
            max="9998-12-31"
            hint="In UTC. Empty: it never expires"
          />
          <RoleFields />
        </DialogButton>
      }
    >
      {made && (
        <Notice tone="good">
          Copy the key “{made.name}” now. It is shown only this once: <code>{made.secret}</code>
        </Notice>
      )}
      <Loaded answer={answer}>
        {({ apiKeys }) => (
          <>
            <Table
              rows={apiKeys.nodes}
              rowKey={({ id }) => id}
              empty="There is no key that you manage."
              columns={[
                { title: 'Name', cell: ({ name }) => name },
                { title: 'Roles', cell: ({ grants }) => grants.map(describeRole).join(', ') },
                { title: 'Created', look: 'nowrap', cell: ({ createdAt }) => formatTime(createdAt, 'UTC') },
                {
                  title: 'Expires',
                  look: 'nowrap',
                  cell: ({ expiresAt }) => (expiresAt ? formatTime(expiresAt, 'UTC') : 'Never'),
                },
                {
                  title: 'State',
                  cell: (key) => <Badge tone={endOf(key) ? 'plain' : 'good'}>{endOf(key) ?? 'Active'}</Badge>,
                },
                {
                  title: 'Actions',
                  look: 'actions',
                  cell: (key) => !endOf(key) && <RevokeButton apiKey={key} viewerId={viewerId} />,
                },
              ]}
            />
            <Pages pageInfo={apiKeys.pageInfo} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
