import { useState } from 'react';
import { usePortfolio } from '../shell/portfolio.js';
import { Check, Field, Group, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import type { Assets, Profile } from './fragments.js';
import { labelWithUnit, type AssetField } from './kinds.js';
import { OutagesInput, readOutages, type Outages } from './outages-input.js';
import { ProfileInput, readProfile } from './profile-input.js';

type Stored = Record<string, unknown> | null | undefined;

interface Props {
  fields: readonly AssetField[];
  stored: Stored;
  links: Assets['hvdcLinks'];
  prefix?: string;
}

function OptionalGroup({ name, label, ...inner }: Props & { name: string; label: string }) {
  const [used, setUsed] = useState(inner.stored != null);
  return (
    <>
      <Check name={name} label={label} checked={used} onChange={() => setUsed(!used)} />
      {used && (
        <Group legend={label}>
          <AssetInputs {...inner} prefix={`${name}.`} />
        </Group>
      )}
    </>
  );
}

export function AssetInputs({ fields, stored, links, prefix = '' }: Props) {
  const { currency } = usePortfolio();
  return fields.map((field) => {
    const [name, label, value] = [prefix + field.name, labelWithUnit(field, currency), stored?.[field.name]];
    switch (field.type) {
      case 'number':
        return (
          <Field
            key={name}
            name={name}
            label={label}
            type="number"
            required={field.required}
            placeholder={field.required ? '' : 'Optional'}
            defaultValue={(value as number | null) ?? ''}
          />
        );
      case 'flag':
        return <Check key={name} name={name} label={label} defaultChecked={value === true} />;
      case 'link':
        return (
          <Select
            key={name}
            name={name}
            label={label}
            blank="None"
            choices={links.map((link) => [link.key, link.name ?? link.key] as const)}
            defaultValue={(value as string | null) ?? ''}
          />
        );
      case 'profile':
        return (
          <ProfileInput
            key={name}
            name={name}
            legend={label}
            required={field.required}
            profile={value as Profile | null}
          />
        );
      case 'outages':
        return <OutagesInput key={name} outages={value as Outages} />;
      case 'group':
        return (
          <OptionalGroup
            key={name}
            name={name}
            label={label}
            fields={field.fields!}
            stored={value as Stored}
            links={links}
          />
        );
    }
  });
}

/** The fields as the API takes them. One that was emptied is null, which clears it. */
export function readAsset(
  values: Values,
  fields: readonly AssetField[],
  stored: Stored,
  zone: string,
  prefix = '',
): Record<string, unknown> {
  function read(field: AssetField) {
    const [name, value] = [prefix + field.name, stored?.[field.name]];
    switch (field.type) {
      case 'number':
        return values.number(name) ?? null;
      case 'flag':
        return values.checked(name);
      case 'link':
        return values.text(name) ?? null;
      case 'profile':
        return readProfile(values, name, value as Profile | null);
      case 'outages':
        return readOutages(values, value as Outages, zone);
      case 'group':
        return values.checked(name) ? readAsset(values, field.fields!, value as Stored, zone, `${name}.`) : null;
    }
  }
  const entries = fields.map((field) => [field.name, read(field)] as const);
  return Object.fromEntries(entries.filter(([name, value]) => value !== null || stored?.[name] != null));
}
