import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { ActionButton } from '../ui/action-button.js';
import { DialogButton } from '../ui/dialog.js';
import { Field, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { Card } from '../ui/layout.js';
import { Badge } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { SeriesField } from './series-field.js';

export const FreshnessFragment = graphql(`
  fragment Freshness on SeriesFreshness {
    seriesKey
    maxLagMinutes
    staleSince
  }
`);

const SetMutation = graphql(
  `
    mutation SeriesFreshnessSet($input: SeriesFreshnessSetInput!) {
      payload: seriesFreshnessSet(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

function describeRule(maxLagMinutes: number): string {
  const minutes = Math.abs(maxLagMinutes);
  const length = minutes % 60 === 0 ? `${minutes / 60} h` : `${minutes} min`;
  return maxLagMinutes < 0 ? `Reach ${length} ahead` : `Are at most ${length} old`;
}

function WatchButton() {
  const { key: portfolio } = usePortfolio();
  function watch({ required, number }: Values) {
    const maxLagMinutes = Math.round(number('maxLagMinutes')! * 60) * (required('way') === 'ahead' ? -1 : 1);
    return mutate(SetMutation, { portfolio, series: required('series'), maxLagMinutes });
  }
  return (
    <DialogButton
      label="Watch a series"
      title="Watch a series"
      about="Day-ahead prices that must reach 9 hours ahead are stale at 15:00 if tomorrow's are missing."
      submit="Watch"
      onSubmit={watch}
    >
      <SeriesField name="series" label="Series" required />
      <Select name="way" label="Its values must" choices={{ old: 'Be no older than', ahead: 'Reach ahead by' }} />
      <Field name="maxLagMinutes" label="Hours" type="number" min={0} required />
    </DialogButton>
  );
}

export function Freshness({ rules }: { rules: ResultOf<typeof FreshnessFragment>[] }) {
  const { key: portfolio, canPlan, path, time } = usePortfolio();
  return (
    <Card
      title="Freshness"
      about="A series that falls behind is announced as an event, however its values come in."
      actions={canPlan && <WatchButton />}
    >
      <Table
        rows={rules}
        rowKey={({ seriesKey }) => seriesKey}
        empty="No series is watched."
        columns={[
          { title: 'Series', cell: ({ seriesKey }) => <Link href={path('data', seriesKey)}>{seriesKey}</Link> },
          { title: 'Its values', cell: ({ maxLagMinutes }) => describeRule(maxLagMinutes) },
          {
            title: 'State',
            cell: ({ staleSince }) =>
              staleSince ? (
                <>
                  <Badge tone="bad">Stale</Badge>
                  <small>Since {time(staleSince)}. Check its feed, or import the missing values.</small>
                </>
              ) : (
                <Badge>Not stale</Badge>
              ),
          },
          canPlan && {
            title: 'Actions',
            look: 'actions',
            cell: ({ seriesKey: series }) => (
              <ActionButton label="Stop watching" action={() => mutate(SetMutation, { portfolio, series })} />
            ),
          },
        ]}
      />
    </Card>
  );
}
