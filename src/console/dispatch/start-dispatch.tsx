import { useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { DayFields } from '../data/day-fields.js';
import { usePortfolio } from '../context/portfolio.js';
import { instantOf } from '../text/times.js';
import { METHODS, oneOf } from '../text/words.js';
import { DialogButton } from '../ui/dialog.js';
import { Check, Field, Group, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { StateFields, stateOf } from './state-fields.js';
import { StepField } from './step-field.js';

export const StartMutation = graphql(
  `
    mutation DispatchStart($input: DispatchStartInput!) {
      payload: dispatchStart(input: $input) {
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

function MethodFields() {
  const [uncertain, setUncertain] = useState(false);
  return (
    <>
      <Select
        key={String(uncertain)}
        name="method"
        label="Method"
        choices={uncertain ? { EXACT: METHODS.EXACT } : METHODS}
      />
      <Field name="label" label="Label" placeholder="Optional" />
      <Check
        name="uncertain"
        label="Plan for forecast errors"
        checked={uncertain}
        onChange={() => setUncertain(!uncertain)}
      />
      {uncertain && (
        <Group legend="Uncertainty">
          <Field
            name="trajectories"
            label="Trajectories"
            type="number"
            step={1}
            placeholder="20"
            hint="Drawn from the forecast quantiles"
          />
          <Field
            name="cvarWeight"
            label="Weight of the tail (0–1)"
            type="number"
            placeholder="0"
            hint="0 is the least expected cost"
          />
          <Field
            name="cvarLevel"
            label="Tail level (0–1)"
            type="number"
            placeholder="0.9"
            hint="0.9 means the worst tenth"
          />
        </Group>
      )}
    </>
  );
}

function DispatchFields({ scenario: given, day }: { scenario?: string; day?: string }) {
  const { timeZone, scenarioChoices } = usePortfolio();
  const [scenario, setScenario] = useState(given ?? scenarioChoices[0]?.[0] ?? 'base');
  const [measured, setMeasured] = useState(false);
  return (
    <>
      {!given && (
        <Select
          name="scenario"
          label="Scenario"
          required
          choices={scenarioChoices}
          value={scenario}
          onChange={({ target }) => setScenario(target.value)}
        />
      )}
      {day ? <Field name="day" label="Day" type="date" required defaultValue={day} /> : <DayFields />}
      <StepField scenarios={[scenario]} />
      <MethodFields />
      <Check label="Start from a measured state" checked={measured} onChange={() => setMeasured(!measured)} />
      {measured && <StateFields scenario={scenario} otherwise="As in the scenario" />}
      <Group legend="Further settings">
        <Field name="timeLimitSeconds" label="Time limit (s)" type="number" placeholder="60" />
        <Field name="seed" label="Seed" type="number" step={1} placeholder="1" />
        <Field
          name="asOf"
          label={`Data cut-off (${timeZone})`}
          type="datetime-local"
          hint="The day's start, or now if earlier"
        />
      </Group>
    </>
  );
}

/** Without a `scenario`, the form asks for one. */
export function StartDispatch({ scenario, version, day }: { scenario?: string; version?: number; day?: string }) {
  const { key: portfolio, timeZone, path } = usePortfolio();
  async function start(values: Values) {
    const { required, text, number, checked } = values;
    const { run } = await mutate(StartMutation, {
      portfolio,
      version,
      scenario: scenario ?? required('scenario'),
      day: required('day'),
      method: oneOf(METHODS, text('method')),
      label: text('label'),
      stepMinutes: number('stepMinutes'),
      timeLimitSeconds: number('timeLimitSeconds'),
      seed: number('seed'),
      state: stateOf(values),
      asOf: instantOf(text('asOf'), timeZone),
      uncertainty: checked('uncertain')
        ? { trajectories: number('trajectories'), cvarWeight: number('cvarWeight'), cvarLevel: number('cvarLevel') }
        : undefined,
    });
    navigate(path('runs', run!.id));
  }
  return (
    <DialogButton
      label="Dispatch"
      look={day ? undefined : 'primary'}
      title="Dispatch a day"
      about="Finds the schedule of least cost. Models are trained first if none fits, which can take minutes."
      submit="Start"
      onSubmit={start}
    >
      <DispatchFields scenario={scenario} day={day} />
    </DialogButton>
  );
}
