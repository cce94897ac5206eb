import { useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { ask, mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { DayFields } from '../data/day-fields.js';
import { StepField } from '../dispatch/step-field.js';
import { addDays } from '../text/times.js';
import { DialogButton } from '../ui/dialog.js';
import { Check, Group, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { BidFields, readBid } from './bid-fields.js';

const BidMutation = graphql(
  `
    mutation BidStart($input: BidStartInput!) {
      payload: bidStart(input: $input) {
        run {
          id
        }
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const InForceQuery = graphql(`
  query PlansBeforeBid($portfolio: String!, $day: Date!) {
    portfolio(key: $portfolio) {
      plansInForce(day: $day) {
        run {
          id
        }
      }
    }
  }
`);

function Fields() {
  const { scenarioChoices } = usePortfolio();
  const [scenario, setScenario] = useState(scenarioChoices[0]?.[0] ?? 'base');
  return (
    <>
      <Select
        name="scenario"
        label="Scenario"
        required
        choices={scenarioChoices}
        value={scenario}
        onChange={({ target }) => setScenario(target.value)}
      />
      <DayFields />
      <StepField scenarios={[scenario]} />
      <Check name="follows" label="Start where the day before ends, if it has a plan in force" defaultChecked />
      <Group legend="The auction">
        <BidFields />
      </Group>
    </>
  );
}

export function StartBid() {
  const { key: portfolio, path } = usePortfolio();
  async function start(values: Values) {
    const day = values.required('day');
    const before = values.checked('follows')
      ? await ask(InForceQuery, { portfolio, day: addDays(day, -1) })
      : undefined;
    const { run } = await mutate(BidMutation, {
      ...readBid(values),
      ...{ portfolio, day, scenario: values.required('scenario'), stepMinutes: values.number('stepMinutes') },
      parentRunId: before?.portfolio?.plansInForce.at(-1)?.run.id,
    });
    navigate(path('runs', run!.id));
  }
  return (
    <DialogButton
      label="Bid"
      look="primary"
      title="Bid for a day"
      about="Forecasts the day's prices from what is known when the gate closes, and chooses a curve for each period. Nothing is sent to an exchange."
      submit="Start"
      onSubmit={start}
    >
      <Fields />
    </DialogButton>
  );
}
