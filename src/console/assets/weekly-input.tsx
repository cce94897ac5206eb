import { Check, Field } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import type { Profile } from './fragments.js';
import { ListInput } from './list-input.js';

type Weekday = NonNullable<Profile['weekly']>[number]['days'][number];

export const WEEKDAYS: Record<Weekday, string> = {
  MON: 'Mon',
  TUE: 'Tue',
  WED: 'Wed',
  THU: 'Thu',
  FRI: 'Fri',
  SAT: 'Sat',
  SUN: 'Sun',
};

export function WeeklyInput({ name, profile }: { name: string; profile?: Profile | null }) {
  const windows = profile?.weekly ?? [];
  return (
    <>
      <Field
        name={`${name}.otherwise`}
        label="Value at other times"
        type="number"
        required
        defaultValue={profile?.otherwise ?? ''}
      />
      <ListInput name={`${name}.weekly`} legend="Windows, in local time" one="a window" storedCount={windows.length}>
        {(row) => {
          const [path, stored] = [`${name}.weekly[${row}]`, windows[row]];
          return (
            <>
              <div className="choices weekdays wide" role="group" aria-label="Days on which it begins">
                {Object.entries(WEEKDAYS).map(([day, label]) => (
                  <Check
                    key={day}
                    name={`${path}.days`}
                    value={day}
                    label={label}
                    defaultChecked={stored?.days.includes(day as Weekday) ?? true}
                  />
                ))}
              </div>
              <Field name={`${path}.from`} label="From" placeholder="07:00" required defaultValue={stored?.from} />
              <Field name={`${path}.to`} label="To" placeholder="17:00" required defaultValue={stored?.to} />
              <Field name={`${path}.value`} label="Value" type="number" required defaultValue={stored?.value} />
            </>
          );
        }}
      </ListInput>
    </>
  );
}

export function readWeekly({ all, text, number }: Values, name: string) {
  const weekly = all(`${name}.weekly`).map((row) => {
    const path = `${name}.weekly[${row}]`;
    return {
      days: all(`${path}.days`),
      from: text(`${path}.from`),
      to: text(`${path}.to`),
      value: number(`${path}.value`),
    };
  });
  return { weekly, otherwise: number(`${name}.otherwise`) };
}
