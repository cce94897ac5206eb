import { useState } from 'react';
import { ListInput } from '../assets/list-input.js';
import { SeriesField } from '../feeds/series-field.js';
import { Check, Field, Group } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

export interface Intraday {
  everyMinutes: number;
  maxAgeMinutes?: number;
  publish?: boolean;
  state: { key: string; socSeries?: string; powerSeries?: string }[];
}

const STATE = 'intraday.state';

export function IntradayFields({ stored, publishes }: { stored?: Intraday; publishes: boolean }) {
  const [shown, setShown] = useState(stored !== undefined);
  return (
    <>
      <Check name="intraday" label="Plan again during the day" checked={shown} onChange={() => setShown(!shown)} />
      {shown && (
        <>
          <Group legend="During the day">
            <Field
              name="intraday.everyMinutes"
              label="Every (min)"
              type="number"
              step={1}
              required
              defaultValue={stored?.everyMinutes ?? 60}
              hint="Counted from midnight"
            />
            <Field
              name="intraday.maxAgeMinutes"
              label="Oldest measurement (min)"
              type="number"
              step={1}
              placeholder="15"
              defaultValue={stored?.maxAgeMinutes}
            />
            <Check
              name="intraday.publish"
              label="Put these plans in force"
              defaultChecked={stored?.publish ?? publishes}
            />
          </Group>
          <ListInput
            name={STATE}
            legend="Measured state"
            one="a measured asset"
            storedCount={stored?.state.length ?? 0}
          >
            {(row) => {
              const input = (name: keyof Intraday['state'][number]) => ({
                name: `${STATE}.${row}.${name}`,
                defaultValue: stored?.state[row]?.[name],
              });
              return (
                <>
                  <Field {...input('key')} label="Asset's key" required />
                  <SeriesField {...input('socSeries')} label="Series of its SOC" hint="For a storage unit" />
                  <SeriesField {...input('powerSeries')} label="Series of its output" hint="For a gas unit or link" />
                </>
              );
            }}
          </ListInput>
        </>
      )}
    </>
  );
}

export function readIntraday({ checked, number, all, required, text }: Values): Intraday | undefined {
  if (!checked('intraday')) return undefined;
  return {
    everyMinutes: number('intraday.everyMinutes')!,
    maxAgeMinutes: number('intraday.maxAgeMinutes'),
    publish: checked('intraday.publish'),
    state: all(STATE).map((row) => ({
      key: required(`${STATE}.${row}.key`),
      socSeries: text(`${STATE}.${row}.socSeries`),
      powerSeries: text(`${STATE}.${row}.powerSeries`),
    })),
  };
}
