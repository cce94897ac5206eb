import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { portfolioPath, useParameters } from '../context/addresses.js';
import { useRole } from '../context/viewer.js';
import { dayOf } from '../text/times.js';
import { DialogButton } from '../ui/dialog.js';
import { Field } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { Page } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Pages, PagesFragment, Table } from '../ui/table.js';
import { CreateButton, DefaultStepField, HolidaysField } from './create-portfolio.js';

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
          holidays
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

function EditButton({
  portfolio,
}: {
  portfolio: { key: string; name: string; defaultStepMinutes: number; holidays: string | null };
}) {
  const { key, name, defaultStepMinutes } = portfolio;
  if (!useRole('ADMIN', key)) return null;
  const save = ({ required, number, text }: Values) =>
    mutate(UpdateMutation, {
      portfolio: key,
      name: required('name'),
      defaultStepMinutes: number('defaultStepMinutes'),
      holidays: text('holidays') ?? null,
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
      <HolidaysField region={portfolio.holidays} />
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
                  { title: 'Holidays', cell: (row) => row.holidays ?? 'None' },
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
