import { useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment, Refusal } from '../api/requests.js';

import type { Profile } from '../assets/fragments.js';
import { fieldLabel, type Asset, type AssetField } from '../assets/kinds.js';
import { useAssets } from '../assets/use-assets.js';
import { DayFields } from '../data/day-fields.js';
import { StepField } from '../dispatch/step-field.js';
import { usePortfolio } from '../context/portfolio.js';
import { METHODS, oneOf } from '../text/words.js';
import { DialogButton } from '../ui/dialog.js';
import { Check, Field, Group, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

const StartMutation = graphql(
  `
    mutation StudyStart($input: StudyStartInput!) {
      payload: studyStart(input: $input) {
        study {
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

function sweptPaths(fields: readonly AssetField[], values: Record<string, unknown>): string[] {
  return fields.flatMap(({ name, type, fields: inner = [] }) => {
    const value = values[name];
    const within = (prefix: string, part: unknown) =>
      sweptPaths(inner, part as Asset).map((path) => `${prefix}.${path}`);
    if (type === 'number') return [name];
    if (value == null) return [];
    const windows = type === 'profile' && (value as Profile).weekly;
    if (windows) return [`${name}.otherwise`, ...windows.map((_, k) => `${name}.weekly[${k}].value`)];
    if (type === 'profile') return (value as Profile).series === null ? [name] : [`${name}.scale`, `${name}.offset`];
    return type === 'list'
      ? (value as unknown[]).flatMap((item, k) => within(`${name}[${k}]`, item))
      : within(name, value);
  });
}

function SweepFields() {
  const { currency, scenarios } = usePortfolio();
  const [chosen, setChosen] = useState(scenarios.slice(0, 1).map(({ key }) => key));
  const [assetKey, setAssetKey] = useState('');
  const assets = useAssets(chosen[0] ?? 'base');
  const asset = assets.find(({ key }) => key === assetKey);
  return (
    <>
      <Group legend="Scenarios">
        {scenarios.map(({ key, name }) => (
          <Check
            key={key}
            name="scenarios"
            value={key}
            label={name}
            checked={chosen.includes(key)}
            onChange={({ target }) =>
              setChosen(target.checked ? [...chosen, key] : chosen.filter((other) => other !== key))
            }
          />
        ))}
      </Group>
      <Group legend="Value to sweep">
        <Select
          name="parameter.assets"
          label="Asset"
          blank="None"
          choices={assets.map(({ key, name }) => [key, name] as const)}
          value={assetKey}
          onChange={({ target }) => setAssetKey(target.value)}
        />
        {asset && (
          <>
            <Select
              key={assetKey}
              name="parameter.field"
              label="Field"
              choices={sweptPaths(asset.kind.fields, asset.asset).map(
                (path) => [path, fieldLabel(asset.kind, path, currency)] as const,
              )}
            />
            <Field name="parameter.values" label="Values" required hint="With spaces: 1.2 2.4 3.6" />
          </>
        )}
      </Group>
      <StepField scenarios={chosen} />
    </>
  );
}

/** A comma only separates when a space follows it, so that 1,5 is refused and not read as two values. */
function readNumbers(text: string): number[] {
  const numbers = text.split(/[,;]?\s+/).map(Number);
  if (numbers.every(Number.isFinite)) return numbers;
  throw new Refusal([
    { field: 'parameter.values', message: 'Give numbers with a decimal point, and spaces between them.' },
  ]);
}

export function StartSweep() {
  const { key: portfolio, path } = usePortfolio();
  async function start({ all, number, required, text }: Values) {
    const asset = text('parameter.assets');
    const { study } = await mutate(StartMutation, {
      portfolio,
      scenarios: all('scenarios'),
      fromDay: required('fromDay'),
      toDay: required('toDay'),
      method: oneOf(METHODS, text('method')),
      stepMinutes: number('stepMinutes'),
      label: text('label'),
      parameter: asset
        ? { assets: [asset], field: required('parameter.field'), values: readNumbers(required('parameter.values')) }
        : undefined,
    });
    navigate(path('studies', study!.id));
  }
  return (
    <DialogButton
      label="New study"
      look="primary"
      title="New study"
      about="Dispatches each scenario, value and day."
      submit="Start"
      onSubmit={start}
    >
      <SweepFields />
      <DayFields span />
      <Select name="method" label="Method" choices={METHODS} defaultValue="EXACT" />
      <Field name="label" label="Label" placeholder="Optional" wide />
    </DialogButton>
  );
}
