import { useRef, useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment, Refusal } from '../api/requests.js';
import { portfolioPath } from '../context/addresses.js';
import { keysOf, oneOf } from '../text/words.js';
import { DialogButton } from '../ui/dialog.js';
import { Field, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { EXAMPLES, syntheticSeries, type Created } from './examples.js';

const CreateMutation = graphql(
  `
    mutation PortfolioCreate($input: PortfolioCreateInput!) {
      payload: portfolioCreate(input: $input) {
        warnings
        portfolio {
          key
          createdAt
          timeZone
          currency
        }
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

const FillMutation = graphql(
  `
    mutation SeriesAppendMany($input: SeriesAppendManyInput!) {
      payload: seriesAppendMany(input: $input) {
        warnings
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

const STEPS = [60, 30, 20, 15, 12, 10, 6, 5].map((minutes) => [String(minutes), `${minutes} min`] as const);

export function DefaultStepField({ minutes }: { minutes?: number }) {
  return (
    <Select
      name="defaultStepMinutes"
      label="Default step"
      choices={STEPS}
      defaultValue={minutes}
      hint="For plans that state none"
    />
  );
}

export function HolidaysField({ region }: { region?: string | null }) {
  const hint = 'A country or state, such as CN or DE-BY, for forecasts';
  return <Field name="holidays" label="Holidays" placeholder="None" defaultValue={region ?? ''} hint={hint} />;
}

function ExampleField() {
  const [example, setExample] = useState('');
  return (
    <Select
      name="example"
      label="Start from"
      wide
      blank="An empty plant"
      choices={keysOf(EXAMPLES).map((name) => [name, EXAMPLES[name].label] as const)}
      value={example}
      onChange={({ target }) => setExample(target.value)}
      hint={
        example
          ? 'The plant is invented. Its prices, wind, sun and load are synthetic, at the level of euros, and last a year. Edit its assets to use series of your own.'
          : 'Or choose an example plant, which can be planned at once.'
      }
    />
  );
}

export function CreateButton() {
  // If an example's values fail to arrive, the next try sends only those.
  const unfilled = useRef<Created & { assets: object }>();

  async function create({ number, required, text }: Values) {
    const key = required('key');
    const example = oneOf(EXAMPLES, text('example'));
    const assets = example && EXAMPLES[example].assets;
    if (unfilled.current?.key !== key) {
      const { portfolio } = await mutate(CreateMutation, {
        ...{ key, assets, name: text('name'), timeZone: required('timeZone'), currency: required('currency') },
        defaultStepMinutes: number('defaultStepMinutes'),
        holidays: text('holidays'),
        message: example && 'An example plant, on synthetic values',
      });
      unfilled.current = assets && { ...portfolio!, assets };
    }
    if (unfilled.current) {
      await mutate(FillMutation, syntheticSeries(unfilled.current)).catch(({ message }: Error) => {
        throw new Refusal([
          { message },
          { message: 'The portfolio exists, but lacks its values. Press Create again.' },
        ]);
      });
    }
    navigate(example ? '/' : portfolioPath(key, 'scenarios', 'base'));
    unfilled.current = undefined;
  }

  return (
    <DialogButton
      label="New portfolio"
      look="primary"
      title="New portfolio"
      about="Its key, time zone and currency cannot be changed later."
      submit="Create"
      onSubmit={create}
    >
      <Field name="key" label="Key" required hint="Names it in the API and in files" />
      <Field name="name" label="Name" />
      <Field
        name="timeZone"
        label="Time zone"
        required
        list="zones"
        defaultValue={new Intl.DateTimeFormat().resolvedOptions().timeZone}
      />
      <Field name="currency" label="Currency" required defaultValue="EUR" />
      <DefaultStepField />
      <HolidaysField />
      <ExampleField />
      <datalist id="zones">
        {Intl.supportedValuesOf('timeZone').map((zone) => (
          <option key={zone} value={zone} />
        ))}
      </datalist>
    </DialogButton>
  );
}
