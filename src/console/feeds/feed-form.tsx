import { useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { graphql, type Schema } from '../schema/graphql.js';
import { mutate, ProblemFragment, Refusal } from '../api/requests.js';
import { OptionFields, readOptions } from '../data/option-fields.js';
import { usePortfolio } from '../context/portfolio.js';
import { DialogButton } from '../ui/dialog.js';
import { Check, Field, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { SOURCES } from './feed-status.js';
import { readSource, SourceFields, type Definition, type Source } from './source-fields.js';

export type { Definition };

const SetMutation = graphql(
  `
    mutation FeedSet($input: FeedSetInput!) {
      payload: feedSet(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

interface Props {
  /** The feed to change; a new one if left out. */
  current?: { source: Source; definition: Definition };
  takenKeys?: string[];
}

const readsFiles = (source: Source) => source === 'URL' || source === 'FOLDER';

/** A definition spells its choices as a manifest does, and GraphQL wants them in capitals. */
function keptOptions({ options = {} }: Partial<Definition>): Schema<'ReadOptionsInput'> {
  const choices = ['decimal', 'dateOrder', 'stamp', 'duplicates'];
  return Object.fromEntries(
    Object.entries(options ?? {}).map(([name, value]: [string, unknown]) => {
      if (name === 'missing') return [name, (value as unknown[]).map(String)];
      return [name, choices.includes(name) ? String(value).toUpperCase() : value];
    }),
  );
}

function formatColumns(columns: Definition['columns']) {
  return columns?.map(({ column, series }) => (series ? `${column} = ${series}` : column)).join('; ');
}

function readColumns(typed: string | undefined, { columns }: Partial<Definition>) {
  // A name that a manifest gave may itself hold the marks that the text is split at.
  if (typed === formatColumns(columns)) return columns;
  return typed?.split(';').flatMap((pair) => {
    const [column = '', series] = pair.split('=').map((part) => part.trim());
    const unit = columns?.find((kept) => kept.column === column)?.unit;
    return column ? { column, series: series || undefined, unit } : [];
  });
}

function FileFields({ definition: { columns, options } }: { definition: Partial<Definition> }) {
  const kept = Object.entries(options ?? {}).map(([name, value]) => `${name} ${JSON.stringify(value)}`);
  return (
    <>
      <Field
        name="columns"
        label="Columns"
        wide
        hint="Such as: Wind = wind; Load = town. If empty, each column goes into a series of its own name."
        defaultValue={formatColumns(columns)}
      />
      {kept.length > 0 && <Check name="keepOptions" defaultChecked label={`Keep reading with ${kept.join(', ')}`} />}
      <OptionFields problems={[]} onChange={() => undefined} />
    </>
  );
}

export function FeedFormButton({ current, takenKeys = [] }: Props) {
  const { key: portfolio, path, timeZone } = usePortfolio();
  const [source, setSource] = useState<Source>(current?.source ?? 'ENTSOE');
  const definition: Partial<Definition> = current?.definition ?? {};

  async function save(values: Values) {
    const key = definition.key ?? values.required('key');
    if (takenKeys.includes(key)) throw new Refusal([{ field: 'key', message: 'Another feed has this key.' }]);
    // What a manifest set and this form does not show is kept.
    await mutate(SetMutation, {
      ...definition,
      ...{ portfolio, key, everyMinutes: values.number('everyMinutes'), dailyAt: values.text('dailyAt') },
      ...readSource(source, values, definition),
      ...(readsFiles(source) && {
        columns: readColumns(values.text('columns'), definition),
        options: { ...(values.checked('keepOptions') && keptOptions(definition)), ...readOptions(values) },
      }),
    });
    navigate(path('feeds', key));
  }

  return (
    <DialogButton
      label={current ? 'Edit' : 'New feed'}
      look={current ? undefined : 'primary'}
      title={current ? `Edit the feed ${current.definition.key}` : 'New feed'}
      about="It fetches at once, and then on its schedule. A change of its source ends a backfill."
      submit="Save"
      onSubmit={save}
    >
      {!current && (
        <>
          <Select
            name="source"
            label="Source"
            wide
            choices={SOURCES}
            value={source}
            onChange={({ target }) => setSource(target.value as Source)}
          />
          <Field name="key" label="Key" required hint="Such as prices" />
        </>
      )}
      <Field
        name="everyMinutes"
        label="Every (min)"
        type="number"
        placeholder="As suits the source"
        defaultValue={definition.everyMinutes ?? undefined}
      />
      <Field name="dailyAt" label="Or daily at" type="time" hint={timeZone} defaultValue={definition.dailyAt ?? ''} />
      <SourceFields key={source} source={source} definition={definition} />
      {readsFiles(source) && <FileFields definition={definition} />}
    </DialogButton>
  );
}
