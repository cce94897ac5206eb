import { useState } from 'react';
import type { Problem } from '../api/client.js';
import type { Schema } from '../api/graphql.js';
import { usePortfolio } from '../shell/portfolio.js';
import { keysOf } from '../text/words.js';
import { Field, Select } from '../ui/fields.js';
import { type Values } from '../ui/form.js';

type Options = Schema<'ReadOptionsInput'>;

const OPTIONS: Record<
  keyof Options,
  { label: string; type?: 'number' | 'list' | 'flag'; choices?: Record<string, string> }
> = {
  timeZone: { label: 'Time zone' },
  date: { label: 'Day of the table (YYYY-MM-DD)' },
  dateOrder: {
    label: 'Date order',
    choices: { DMY: 'Day, month, year', MDY: 'Month, day, year', YMD: 'Year, month, day' },
  },
  decimal: { label: 'Decimal mark', choices: { POINT: 'Point', COMMA: 'Comma' } },
  stamp: { label: 'A time marks', choices: { START: "Its interval's start", END: "Its interval's end" } },
  stepMinutes: { label: 'Step (min)', type: 'number' },
  unit: { label: 'Unit' },
  duplicates: { label: 'Of duplicates keep', choices: { FIRST: 'The first', LAST: 'The last', MEAN: 'The mean' } },
  dropSkippedHour: { label: "Rows in spring's skipped hour", type: 'flag', choices: { yes: 'Leave them out' } },
  missing: { label: 'Marks for missing', type: 'list' },
  timeColumns: { label: 'Time columns', type: 'list' },
  keyColumns: { label: 'Key columns', type: 'list' },
  valueColumns: { label: 'Value columns', type: 'list' },
  knownAtColumn: { label: 'Column of known times' },
  headerRow: { label: 'Header row', type: 'number' },
  sheet: { label: 'Sheet' },
  table: { label: 'Table in the file', type: 'number' },
  separator: { label: 'Separator' },
  encoding: { label: 'Encoding' },
};

/** They unfold when the file is refused, with the option that it asks for marked. */
export function OptionFields({ problems, onChange }: { problems: readonly Problem[]; onChange: () => void }) {
  const { timeZone } = usePortfolio();
  const [open, setOpen] = useState(false);
  return (
    <details
      open={open || problems.length > 0}
      onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
      onChange={onChange}
    >
      <summary>How to read the file</summary>
      <div className="fields">
        {keysOf(OPTIONS).map((name) => {
          const { label, type, choices } = OPTIONS[name];
          if (choices) return <Select key={name} name={name} label={label} blank="Detect" choices={choices} />;
          return (
            <Field
              key={name}
              name={name}
              label={label}
              type={type === 'number' ? type : 'text'}
              placeholder={type === 'list' ? 'Detect, or list with ;' : 'Detect'}
              list={name === 'timeZone' ? 'file-zones' : undefined}
            />
          );
        })}
        <datalist id="file-zones">
          {[...new Set([timeZone, 'UTC'])].map((zone) => (
            <option key={zone} value={zone} />
          ))}
        </datalist>
      </div>
    </details>
  );
}

export function readOptions({ text }: Values): Options {
  const convert = {
    number: Number,
    flag: Boolean,
    list: (typed: string) => typed.split(';').map((item) => item.trim()),
    text: String,
  };
  return Object.fromEntries(
    keysOf(OPTIONS).flatMap((name) => {
      const typed = text(name);
      return typed ? [[name, convert[OPTIONS[name].type ?? 'text'](typed)] as const] : [];
    }),
  );
}
