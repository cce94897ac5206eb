import { Link } from 'wouter';
import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../api/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { portfolioPath, useParameters } from '../shell/addresses.js';
import { useRole } from '../shell/viewer.js';
import { dayOf } from '../text/times.js';
import { DialogButton } from '../ui/dialog.js';
import { Field } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { Page } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Pages, PagesFragment, Table } from '../ui/table.js';

const PortfoliosQuery = graphql(
  `
    query Portfolios($after: String) {
      portfolios(after: $after) {
        nodes {
          key
          name
          timeZone
          currency
          createdAt
          scenarios {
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
    mutation PortfolioCreate($input: PortfolioCreateInput!) {
      payload: portfolioCreate(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

async function create({ required, text }: Values) {
  const key = required('key');
  await mutate(CreateMutation, {
    key,
    name: text('name'),
    timeZone: required('timeZone'),
    currency: required('currency'),
  });
  navigate(portfolioPath(key, 'scenarios', 'base'));
}

function CreateButton() {
  return (
    <DialogButton
      label="New portfolio"
      look="primary"
      title="New portfolio"
      about="Only its name can be changed later."
      submit="Create"
      onSubmit={create}
    >
      <Field name="key" label="Key" required hint="Names it in the API and in files" />
      <Field name="name" label="Name" />
      <Field
        name="timeZone"
        label="Time zone"
        required
        list="zones"
        defaultValue={new Intl.DateTimeFormat().resolvedOptions().timeZone}
      />
      <Field name="currency" label="Currency" required defaultValue="EUR" />
      <datalist id="zones">
        {Intl.supportedValuesOf('timeZone').map((zone) => (
          <option key={zone} value={zone} />
        ))}
      </datalist>
    </DialogButton>
  );
}

export function PortfoliosPage() {
  const answer = useData(PortfoliosQuery, { after: useParameters().parameters.after });
  const canCreate = useRole('ADMIN');
  return (
    <Page
      title="Portfolios"
      about="Each is one plant, with its scenarios, data and runs."
      actions={canCreate && <CreateButton />}
    >
      <div className="card">
        <Loaded answer={answer}>
          {({ portfolios }) => (
            <>
              <Table
                rows={portfolios.nodes}
                empty={
                  canCreate
                    ? 'There is no portfolio yet. Create the first.'
                    : 'You may read no portfolio yet. Ask an admin for a role.'
                }
                columns={[
                  { title: 'Portfolio', cell: ({ key, name }) => <Link href={portfolioPath(key)}>{name}</Link> },
                  { title: 'Key', cell: ({ key }) => <code>{key}</code> },
                  { title: 'Time zone', cell: ({ timeZone }) => timeZone },
                  { title: 'Currency', cell: ({ currency }) => currency },
                  { title: 'Created', cell: ({ createdAt, timeZone }) => dayOf(createdAt, timeZone) },
                  { title: 'Scenarios', value: ({ scenarios }) => scenarios.length, decimals: 0 },
                ]}
              />
              <Pages pageInfo={portfolios.pageInfo} />
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}
