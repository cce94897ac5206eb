import { useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { graphql, type Schema } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { METHODS, oneOf } from '../text/words.js';
import { DialogButton } from '../ui/dialog.js';
import { Check, Field, Group, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { BiddingFields, readBidding } from './bidding-fields.js';
import { IntradayFields, readIntraday, type Intraday } from './intraday-fields.js';
import type { Routine } from './routine.js';

const SetMutation = graphql(
  `
    mutation RoutineSet($input: RoutineSetInput!) {
      payload: routineSet(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

type Definition = Omit<Schema<'RoutineSetInput'>, 'portfolio' | 'scenario' | 'intraday'> & { intraday?: Intraday };

/** Day-ahead prices are due shortly before 13:00 in Central Europe. */
const PROPOSAL: Definition = { localTime: '13:00', deadline: '23:00', publish: true };

function RoutineFields({ stored }: { stored: Definition }) {
  const { timeZone } = usePortfolio();
  const [publishes, setPublishes] = useState(stored.publish ?? false);
  return (
    <>
      <Field
        name="localTime"
        label="Plan tomorrow at"
        type="time"
        required
        defaultValue={stored.localTime}
        hint={timeZone}
      />
      <Field
        name="deadline"
        label="Wait and retry until"
        type="time"
        defaultValue={stored.deadline ?? ''}
        hint="If empty, a day gets one try"
      />
      <Check
        name="publish"
        label="Publish each day's plan"
        checked={publishes}
        onChange={() => setPublishes(!publishes)}
      />
      <BiddingFields stored={stored.bidding} />
      <IntradayFields stored={stored.intraday} publishes={publishes} />
      <Group legend="Further settings">
        <Select name="method" label="Method" choices={METHODS} defaultValue={stored.method ?? undefined} />
        <Field
          name="stepMinutes"
          label="Step (min)"
          type="number"
          step={1}
          defaultValue={stored.stepMinutes ?? ''}
          hint="The portfolio's, if empty"
        />
        <Field
          name="timeLimitSeconds"
          label="Time limit (s)"
          type="number"
          placeholder="60"
          defaultValue={stored.timeLimitSeconds ?? ''}
        />
        <Field
          name="uncertainty"
          label="Trajectories"
          type="number"
          step={1}
          defaultValue={stored.uncertainty?.trajectories ?? ''}
          hint="Plans for forecast errors, by the exact method"
        />
      </Group>
    </>
  );
}

/** Edits the `current` routine, or makes one for a `scenario`; with neither, the form asks for the scenario. */
export function RoutineFormButton({
  scenario,
  current,
  taken = [],
}: {
  scenario?: string;
  current?: Routine;
  taken?: string[];
}) {
  const { key: portfolio, scenarioChoices, path } = usePortfolio();
  const stored = (current?.definition as Definition | undefined) ?? PROPOSAL;
  const known = current?.scenario.key ?? scenario;
  const choices = scenarioChoices.filter(([key]) => !taken.includes(key));
  if (!known && choices.length === 0) return null;

  async function save(values: Values) {
    const { required, text, number, checked } = values;
    const trajectories = number('uncertainty');
    const key = known ?? required('scenario');
    await mutate(SetMutation, {
      ...stored,
      portfolio,
      scenario: key,
      localTime: required('localTime'),
      deadline: text('deadline'),
      publish: checked('publish'),
      intraday: readIntraday(values),
      bidding: readBidding(values, stored.bidding),
      method: oneOf(METHODS, text('method')),
      stepMinutes: number('stepMinutes'),
      timeLimitSeconds: number('timeLimitSeconds'),
      uncertainty: trajectories === undefined ? undefined : { ...stored.uncertainty, trajectories },
    });
    if (!known) navigate(path('routines', key));
  }

  return (
    <DialogButton
      label={current ? (current.enabled ? 'Edit' : 'Start again') : 'New routine'}
      look={current ? undefined : 'primary'}
      title={current ? `The routine of ${current.scenario.name}` : 'New routine'}
      about="It plans tomorrow every day, as soon as the data is there."
      submit="Save"
      onSubmit={save}
    >
      {!known && <Select name="scenario" label="Scenario" required choices={choices} />}
      <RoutineFields stored={stored} />
    </DialogButton>
  );
}
