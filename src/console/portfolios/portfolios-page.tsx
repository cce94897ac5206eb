import { Link } from 'wouter';
import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../api/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { portfolioPath, useParameters } from '../shell/addresses.js';
import { useRole } from '../shell/viewer.js';
import { dayOf } from '../text/times.js';
import { DialogButton } from '../ui/dialog.js';
import { Field, Select } from '../ui/fields.js';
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
          defaultStepMinutes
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

const UpdateMutation = graphql(
  `
    mutation PortfolioUpdate($input: PortfolioUpdateInput!) {
      payload: portfolioUpdate(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

const STEPS = [60, 30, 20, 15, 12, 10, 6, 5].map((minutes) => [String(minutes), `${minutes} min`] as const);

function DefaultStepField({ minutes }: { minutes?: number }) {
  return (
    <Select
      name="defaultStepMinutes"
      label="Default step"
      choices={STEPS}
      defaultValue={minutes}
      hint="For plans that state none"
    />
  );
}

function EditButton({ portfolio }: { portfolio: { key: string; name: string; defaultStepMinutes: number } }) {
  const { key, name, defaultStepMinutes } = portfolio;
  if (!useRole('ADMIN', key)) return null;
  const save = ({ required, number }: Values) =>
    mutate(UpdateMutation, {
      portfolio: key,
      name: required('name'),
      defaultStepMinutes: number('defaultStepMinutes'),
    });
  return (
    <DialogButton
      label="Edit"
      fullLabel={`Edit ${name}`}
      look="quiet"
      title={`Edit ${name}`}
      submit="Save"
      onSubmit={save}
    >
      <Field name="name" label="Name" required defaultValue={name} />
      <DefaultStepField minutes={defaultStepMinutes} />
    </DialogButton>
  );
}

async function create({ number, required, text }: Values) {
  const key = required('key');
  await mutate(CreateMutation, {
    key,
    name: text('name'),
    timeZone: required('timeZone'),
    currency: required('currency'),
    defaultStepMinutes: number('defaultStepMinutes'),
  });
  navigate(portfolioPath(key, 'scenarios', 'base'));
}

function CreateButton() {
  return (
    <DialogButton
      label="New portfolio"
      look="primary"
      title="New portfolio"
      about="Only its name and default step can be changed later."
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
      <DefaultStepField />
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
                  { title: 'Default step', unit: 'min', decimals: 0, value: (row) => row.defaultStepMinutes },
                  { title: 'Created', cell: ({ createdAt, timeZone }) => dayOf(createdAt, timeZone) },
                  { title: 'Scenarios', value: ({ scenarios }) => scenarios.length, decimals: 0 },
                  { title: 'Settings', cell: (row) => <EditButton portfolio={row} /> },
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
