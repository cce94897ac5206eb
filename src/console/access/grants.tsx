import { graphql, type ResultOf } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { useParameters } from '../context/addresses.js';
import { DialogButton } from '../ui/dialog.js';
import { Field, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { Card } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Pages, PagesFragment, Table } from '../ui/table.js';
import { describeRole, RoleFields, roleOf } from './roles.js';

const GrantsQuery = graphql(
  `
    query Grants($after: String) {
      grants(after: $after) {
        nodes {
          id
          subject
          group
          role
          portfolio {
            key
          }
        }
        pageInfo {
          ...Pages
        }
      }
    }
  `,
  [PagesFragment],
);

const CreateMutation = graphql(
  `
    mutation GrantCreate($input: GrantCreateInput!) {
      payload: grantCreate(input: $input) {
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
    mutation GrantRevoke($input: GrantRevokeInput!) {
      payload: grantRevoke(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

function create(values: Values) {
  const holder = values.required('holder');
  return mutate(CreateMutation, {
    ...roleOf(values),
    ...(values.text('kind') === 'group' ? { group: holder } : { subject: holder }),
  });
}

function RevokeButton({ grant }: { grant: ResultOf<typeof GrantsQuery>['grants']['nodes'][number] }) {
  const what = `${describeRole(grant)} from ${grant.group ?? grant.subject}`;
  return (
    <DialogButton
      label="Revoke"
      fullLabel={`Revoke ${what}`}
      look="quiet"
      title={`Take ${what}`}
      about="This holds at once, also for those who are signed in."
      submit="Revoke"
      onSubmit={() => mutate(RevokeMutation, { grantId: grant.id })}
    />
  );
}

export function Grants() {
  const answer = useData(GrantsQuery, { after: useParameters().parameters.after });
  return (
    <Card
      title="Grants"
      about="Roles for people who sign in through the company's identity provider."
      actions={
        <DialogButton label="New grant" look="primary" title="New grant" submit="Grant" onSubmit={create}>
          <Select name="kind" label="For" choices={{ group: 'A group', subject: 'One person' }} />
          <Field name="holder" label="Group or subject" required hint="As a member sees it under Access, You" />
          <RoleFields />
        </DialogButton>
      }
    >
      <Loaded answer={answer}>
        {({ grants }) => (
          <>
            <Table
              rows={grants.nodes}
              rowKey={({ id }) => id}
              empty="There is no grant that you manage."
              columns={[
                { title: 'For', cell: ({ group }) => (group === null ? 'Person' : 'Group') },
                { title: 'Group or subject', cell: ({ group, subject }) => <code>{group ?? subject}</code> },
                { title: 'Role', cell: describeRole },
                { title: 'Actions', look: 'actions', cell: (grant) => <RevokeButton grant={grant} /> },
              ]}
            />
            <Pages pageInfo={grants.pageInfo} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
