import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { StartMutation } from '../dispatch/start-dispatch.js';
import { formatDay } from '../text/times.js';
import { METHODS, oneOf } from '../text/words.js';
import { DialogButton } from '../ui/dialog.js';
import { Field, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { readNumbers } from './bid-fields.js';

const RecordMutation = graphql(
  `
    mutation ClearingRecord($input: ClearingRecordInput!) {
      payload: clearingRecord(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

interface Bid {
  id: string;
  day: string;
  periodCount: number;
  scenario: { key: string };
}

export function RecordClearing({ bid, corrects }: { bid: Bid; corrects: boolean }) {
  const { currency } = usePortfolio();
  const label = corrects ? 'Correct the clearing' : 'Record the clearing';
  const record = (values: Values) =>
    mutate(RecordMutation, { bidRunId: bid.id, prices: readNumbers(values, 'prices'), reason: values.text('reason') });
  return (
    <DialogButton
      label={label}
      title={`${label} of ${formatDay(bid.day)}`}
      about={`This bid's curves at the auction's prices become the day's position.${corrects ? ' Plans made so far keep the old one, so plan the day again afterwards.' : ''}`}
      submit="Record"
      onSubmit={record}
    >
      <Field
        name="prices"
        label={`Prices (${currency}/MWh)`}
        wide
        placeholder="From the series of the grid's sell price"
        hint={`Leave it empty, or paste ${bid.periodCount} prices from a row or column`}
      />
      {corrects && <Field name="reason" label="Reason" required wide />}
    </DialogButton>
  );
}

export function PlanOnClearing({ bid: { day, scenario }, clearingId }: { bid: Bid; clearingId: string }) {
  const { key: portfolio, path } = usePortfolio();
  async function start({ text }: Values) {
    const input = { portfolio, scenario: scenario.key, day, clearingId, method: oneOf(METHODS, text('method')) };
    navigate(path('runs', (await mutate(StartMutation, input)).run!.id));
  }
  return (
    <DialogButton
      label="Plan on it"
      title={`Plan ${formatDay(day)} on its clearing`}
      about="Finds the cheapest way to deliver the position. Deviations from it pay imbalance prices."
      submit="Start"
      onSubmit={start}
    >
      <Select name="method" label="Method" choices={METHODS} />
    </DialogButton>
  );
}
