import { useState } from 'react';
import { usePortfolio } from '../context/portfolio.js';
import { instantOf, inZone } from '../text/times.js';
import { sentence } from '../text/words.js';
import { Check, Checks, Field, Group, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import type { Profile } from './fragments.js';
import { labelWithUnit, type AssetField } from './kinds.js';
import { ListInput } from './list-input.js';
import { ProfileInput, readProfile } from './profile-input.js';

type Stored = Record<string, unknown> | null | undefined;

interface Props {
  fields: readonly AssetField[];
  stored: Stored;
  /** The assets of a list that a field may name. */
  choicesOf: (list: string) => (readonly [key: string, name: string])[];
  prefix: string;
}

const localTime = (instant: unknown, zone: string) =>
  typeof instant === 'string' ? inZone(instant, zone).toFormat("yyyy-MM-dd'T'HH:mm") : undefined;

function FieldInput({ field, stored, choicesOf, prefix }: Omit<Props, 'fields'> & { field: AssetField }) {
  const { currency, timeZone } = usePortfolio();
  const [name, label, value] = [prefix + field.name, labelWithUnit(field, currency), stored?.[field.name]];
  const [used, setUsed] = useState(value != null);
  const input = { name, label, hint: field.meaning, required: field.byDefault === undefined };
  const inner = { fields: field.fields!, choicesOf };
  switch (field.type) {
    case 'number':
      return (
        <Field {...input} type="number" placeholder={field.byDefault} defaultValue={(value as number | null) ?? ''} />
      );
    case 'time':
      return <Field {...input} type="datetime-local" defaultValue={localTime(value, timeZone)} />;
    case 'flag':
      return <Check name={name} label={label} defaultChecked={value === true} />;
    case 'reference':
      return <Select {...input} blank="None" choices={choicesOf(field.to!)} defaultValue={(value as string) ?? ''} />;
    case 'choice': {
      const meanings = Object.entries(field.choices!).map(([choice, text]) => [choice.toUpperCase(), text] as const);
      const choices = meanings.map(([choice]) => [choice, sentence(choice)] as const);
      const hint = meanings.map(([choice, text]) => `${sentence(choice)}: ${text.toLowerCase()}`).join(' ');
      return <Select {...input} hint={hint} choices={choices} defaultValue={(value as string) ?? undefined} />;
    }
    case 'references':
      return <Checks {...input} choices={field.among!.flatMap(choicesOf)} checked={(value ?? []) as string[]} />;
    case 'profile':
      return <ProfileInput {...input} profile={value as Profile | null} />;
    case 'list': {
      const items = (value ?? []) as Stored[];
      const legend = inner.fields.some(({ type }) => type === 'time') ? `${label} (${timeZone})` : label;
      return (
        <ListInput name={name} legend={legend} one={field.one!} storedCount={items.length}>
          {(row, position) => <AssetInputs {...inner} stored={items[row]} prefix={`${name}[${position}].`} />}
        </ListInput>
      );
    }
    case 'group':
      return (
        <Group legend={label}>
          <Check name={name} label={field.meaning} checked={used} onChange={() => setUsed(!used)} />
          {used && <AssetInputs {...inner} stored={value as Stored} prefix={`${name}.`} />}
        </Group>
      );
  }
}

/** Single numbers come first, so that they fill whole rows. */
export function AssetInputs({ fields, ...props }: Props) {
  const isBox = ({ type }: AssetField) => Number(['profile', 'group', 'list', 'references'].includes(type));
  return fields
    .toSorted((a, b) => isBox(a) - isBox(b))
    .map((field) => <FieldInput key={field.name} field={field} {...props} />);
}

/** The fields as the API takes them. One that was emptied is null, which clears it. */
export function readAsset(
  values: Values,
  fields: readonly AssetField[],
  stored: Stored,
  zone: string,
  prefix: string,
): Record<string, unknown> {
  function read(field: AssetField) {
    const [name, value] = [prefix + field.name, stored?.[field.name]];
    switch (field.type) {
      case 'number':
        return values.number(name) ?? null;
      case 'time':
        // A time that was not touched keeps its instant, which a clock time in the doubled hour would not.
        return localTime(value, zone) === values.text(name) ? value : instantOf(values.text(name), zone);
      case 'flag':
        return values.checked(name);
      case 'reference':
      case 'choice':
        return values.text(name) ?? null;
      case 'references': {
        // Those that stay keep their order, so that an edit of another field changes nothing here.
        const chosen = values.all(name);
        return [...new Set([...((value ?? []) as string[]).filter((key) => chosen.includes(key)), ...chosen])];
      }
      case 'profile':
        return readProfile(values, name, value as Profile | null);
      case 'list': {
        const item = (row: string, position: number) =>
          readAsset(values, field.fields!, (value as Stored[] | null)?.[Number(row)], zone, `${name}[${position}].`);
        return values.checked(name) ? values.all(name).map(item) : null;
      }
      case 'group':
        return values.checked(name) ? readAsset(values, field.fields!, value as Stored, zone, `${name}.`) : null;
    }
  }
  const entries = fields.map((field) => [field.name, read(field)] as const);
  return Object.fromEntries(entries.filter(([name, value]) => value !== null || stored?.[name] != null));
}
