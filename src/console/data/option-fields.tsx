import { useState } from 'react';
import type { Problem } from '../api/client.js';
import type { Schema } from '../schema/graphql.js';
import { usePortfolio } from '../context/portfolio.js';
import { READ_OPTIONS } from '../text/read-options.js';
import { keysOf } from '../text/words.js';
import { Field, Select } from '../ui/fields.js';
import { type Values } from '../ui/form.js';

type Options = Schema<'ReadOptionsInput'>;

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
        {keysOf(READ_OPTIONS).map((name) => {
          const { label, type, choices } = READ_OPTIONS[name];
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
    keysOf(READ_OPTIONS).flatMap((name) => {
      const typed = text(name);
      return typed ? [[name, convert[READ_OPTIONS[name].type ?? 'text'](typed)] as const] : [];
    }),
  );
}
