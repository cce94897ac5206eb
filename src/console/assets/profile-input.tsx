import { useState } from 'react';
import { MODELS, oneOf } from '../text/words.js';
import { Field, Group, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import type { Profile } from './fragments.js';

const SOURCES = { constant: 'A constant', series: 'A series', forecast: 'A forecast of a series' };
export const SERIES_LIST_ID = 'series-keys';

interface Props {
  name: string;
  legend: string;
  required?: boolean;
  profile?: Profile | null;
}

export function ProfileInput({ name, legend, required, profile }: Props) {
  const stored = profile && (profile.forecast ? 'forecast' : profile.series === null ? 'constant' : 'series');
  const [source, setSource] = useState(stored ?? (required ? 'constant' : ''));
  const number = (part: 'constant' | 'scale' | 'offset') => ({
    name: `${name}.${part}`,
    type: 'number',
    defaultValue: profile?.[part] ?? '',
  });
  const series = (part: string, key?: string | null) => ({
    name: `${name}.${part}`,
    list: SERIES_LIST_ID,
    defaultValue: key ?? '',
  });
  return (
    <Group legend={legend}>
      <Select
        name={name}
        label="Source"
        choices={SOURCES}
        blank={required ? undefined : 'None'}
        value={source}
        onChange={({ target }) => setSource(target.value)}
      />
      {source === 'constant' && <Field label="Value" required {...number('constant')} />}
      {(source === 'series' || source === 'forecast') && (
        <>
          <Field label="Series" required {...series('series', profile?.series)} />
          <Field label="Series of actuals" placeholder="The same" {...series('actualSeries', profile?.actualSeries)} />
          <Field label="Scale" placeholder="1" {...number('scale')} />
          <Field label="Offset" placeholder="0" {...number('offset')} />
        </>
      )}
      {source === 'forecast' && (
        <>
          <Select
            name={`${name}.forecast.model`}
            label="Model"
            choices={MODELS}
            defaultValue={profile?.forecast?.model}
          />
          <Field label="Vendor's forecast" {...series('forecast.vendorSeries', profile?.forecast?.vendorSeries)} />
          <Field
            label="Series of curtailment"
            {...series('forecast.curtailedSeries', profile?.forecast?.curtailedSeries)}
          />
        </>
      )}
    </Group>
  );
}

/** A profile is replaced whole, so what the form does not show is carried over from the stored one. */
export function readProfile({ text, number }: Values, name: string, stored?: Profile | null) {
  const source = text(name);
  if (!source) return null;
  if (source === 'constant') return { constant: number(`${name}.constant`) };
  const forecast = {
    knownAheadSeries: stored?.forecast?.knownAheadSeries,
    pastSeries: stored?.forecast?.pastSeries,
    pinnedModelId: stored?.forecast?.pinnedModelId ?? undefined,
    model: oneOf(MODELS, text(`${name}.forecast.model`)),
    vendorSeries: text(`${name}.forecast.vendorSeries`),
    curtailedSeries: text(`${name}.forecast.curtailedSeries`),
  };
  return {
    series: text(`${name}.series`),
    actualSeries: text(`${name}.actualSeries`),
    scale: number(`${name}.scale`),
    offset: number(`${name}.offset`),
    forecast: source === 'forecast' ? forecast : undefined,
  };
}
