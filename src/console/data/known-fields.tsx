import { useState } from 'react';
import type { Schema } from '../schema/graphql.js';
import { instantOf } from '../text/times.js';
import { Field, Group, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

const RULES = {
  after: 'After each interval',
  before: 'On the day before',
  at: 'All at one time',
};

export function KnownFields() {
  const [rule, setRule] = useState('');
  return (
    <Group legend="When the values became known">
      <Select
        name="rule"
        label="Known"
        blank="Now"
        choices={RULES}
        value={rule}
        onChange={({ target }) => setRule(target.value)}
      />
      {rule === '' && (
        <p className="muted">
          Runs for past days and backtests will not see values that count as known only now. Measurements are known
          after each interval; forecasts and prices on the day before.
        </p>
      )}
      {rule === 'after' && (
        <Field name="afterMinutes" label="Minutes after its end" type="number" step={1} required defaultValue={0} />
      )}
      {rule === 'before' && <Field name="time" label="At local time" type="time" required defaultValue="12:00" />}
      {rule === 'at' && <Field name="at" label="At local time" type="datetime-local" required />}
    </Group>
  );
}

export function readKnown({ text, number }: Values, zone: string): Schema<'KnownRuleInput'> | undefined {
  if (!text('rule')) return undefined;
  return {
    afterMinutes: number('afterMinutes'),
    daysBefore: text('time') ? 1 : undefined,
    time: text('time'),
    at: instantOf(text('at'), zone),
  };
}
