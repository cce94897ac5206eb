import { useState } from 'react';
import { usePortfolio } from '../context/portfolio.js';
import { DayFields } from '../data/day-fields.js';
import { StepField } from '../dispatch/step-field.js';
import { Field, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

/** What every study of one scenario asks for. */
export function ScenarioDays({ label }: { label: string }) {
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
      <DayFields span />
      <StepField scenarios={[scenario]} />
      <Field name="label" label="Label" required wide defaultValue={label} />
    </>
  );
}

export const readScenarioDays = ({ number, required }: Values) => ({
  scenario: required('scenario'),
  stepMinutes: number('stepMinutes'),
  fromDay: required('fromDay'),
  toDay: required('toDay'),
  label: required('label'),
});
