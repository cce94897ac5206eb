import { useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { DayFields } from '../data/day-fields.js';
import { StepField } from '../dispatch/step-field.js';
import { usePortfolio } from '../context/portfolio.js';
import { DialogButton } from '../ui/dialog.js';
import { Field, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

const StartMutation = graphql(
  `
    mutation StrategyStudyStart($input: StrategyStudyStartInput!) {
      payload: strategyStudyStart(input: $input) {
        study {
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

export function StartStrategies() {
  const { key: portfolio, path, scenarioChoices } = usePortfolio();
  const [scenario, setScenario] = useState(scenarioChoices[0]?.[0] ?? 'base');
  async function start({ number, required }: Values) {
    const { study } = await mutate(StartMutation, {
      portfolio,
      scenario,
      stepMinutes: number('stepMinutes'),
      fromDay: required('fromDay'),
      toDay: required('toDay'),
      label: required('label'),
    });
    navigate(path('studies', study!.id));
  }
  return (
    <DialogButton
      label="Compare strategies"
      title="Compare ways of planning"
      about="Plans past days on persistence, on forecasts, for forecast errors and again during the day, and settles each against what happened."
      submit="Start"
      onSubmit={start}
    >
      <Select
        name="scenario"
        label="Scenario"
        required
        choices={scenarioChoices}
        value={scenario}
        onChange={({ target }) => setScenario(target.value)}
      />
      <DayFields span />
      <StepField scenarios={[scenario]} />
      <Field name="label" label="Label" required wide defaultValue="Ways of planning" />
    </DialogButton>
  );
}
