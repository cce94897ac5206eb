import { useState } from 'react';
import { CleaningFields, readCleaningOff } from '../data/cleaning-fields.js';
import { useSeriesChoices } from '../data/series-keys.js';
import { CONTROLS } from '../text/controls.js';
import { MODELS, oneOf } from '../text/words.js';
import { Check, Field, Group, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import type { Profile } from './fragments.js';
import { readWeekly, WeeklyInput } from './weekly-input.js';

const SOURCES = {
  constant: 'A constant',
  weekly: 'A weekly pattern',
  series: 'A series',
  forecast: 'A forecast of a series',
};
const ANSWERS = { true: 'Yes', false: 'No' };
/** Each with what it means to leave it open. */
const FORECAST_FLAGS = [
  ['vendorIsDerated', 'Does not apply'],
  ['linearExpert', 'For prices, and wind with a vendor'],
  ['ownModel', 'Unless it has a fleet'],
] as const;
export const SERIES_LIST_ID = 'series-keys';

interface Props {
  name: string;
  label: string;
  hint: string;
  required: boolean;
  profile?: Profile | null;
}

interface ChecksProps {
  name: string;
  legend: string;
  stored?: readonly string[];
  /** The series being forecast, which cannot be its own input. */
  target: string;
}

/** The stored choices come first and in their order, so that saving them again changes nothing. */
function SeriesChecks({ name, legend, stored = [], target }: ChecksProps) {
  const names = new Map(useSeriesChoices().filter(([key]) => key !== target));
  const keys = [...new Set([...stored, ...names.keys()])];
  return (
    <Group legend={legend}>
      <div className="choices wide">
        {keys.map((key) => (
          <Check
            key={key}
            name={name}
            value={key}
            label={names.get(key) ?? key}
            defaultChecked={stored.includes(key)}
          />
        ))}
        {keys.length === 0 && (
          <span className="muted">There are no other series yet. Import a file or add a feed.</span>
        )}
      </div>
    </Group>
  );
}

export function ProfileInput({ name, label, hint, required, profile }: Props) {
  const stored =
    profile &&
    (profile.forecast ? 'forecast' : profile.weekly ? 'weekly' : profile.series === null ? 'constant' : 'series');
  const [source, setSource] = useState(stored ?? (required ? 'constant' : ''));
  const [target, setTarget] = useState(profile?.series ?? '');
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
    <Group legend={label}>
      <Select
        name={name}
        label="Source"
        hint={hint}
        choices={SOURCES}
        blank={required ? undefined : 'None'}
        value={source}
        onChange={({ target }) => setSource(target.value)}
      />
      {source === 'constant' && <Field label="Value" required {...number('constant')} />}
      {source === 'weekly' && <WeeklyInput name={name} profile={profile} />}
      {(source === 'series' || source === 'forecast') && (
        <>
          <Field
            label="Series"
            required
            {...series('series', profile?.series)}
            onChange={(event) => setTarget(event.target.value.trim())}
          />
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
          <Field
            label="Series of capacity in service"
            {...series('forecast.capacitySeries', profile?.forecast?.capacitySeries)}
          />
          {FORECAST_FLAGS.map(([flag, blank]) => (
            <Select
              key={flag}
              name={`${name}.forecast.${flag}`}
              label={CONTROLS.get(flag)!}
              blank={blank}
              choices={ANSWERS}
              defaultValue={String(profile?.forecast?.[flag] ?? '')}
            />
          ))}
          <SeriesChecks
            target={target}
            name={`${name}.forecast.knownAheadSeries`}
            legend="Inputs known ahead, such as weather forecasts"
            stored={profile?.forecast?.knownAheadSeries}
          />
          <SeriesChecks
            target={target}
            name={`${name}.forecast.pastSeries`}
            legend="Inputs known only afterwards, such as measured weather"
            stored={profile?.forecast?.pastSeries}
          />
          <CleaningFields name={`${name}.forecast.cleaningOff`} off={profile?.forecast?.cleaningOff} />
        </>
      )}
    </Group>
  );
}

/** A profile is replaced whole, so what the form does not show is carried over from the stored one. */
export function readProfile(values: Values, name: string, stored?: Profile | null) {
  const { all, text, number } = values;
  const source = text(name);
  if (!source) return null;
  if (source === 'constant') return { constant: number(`${name}.constant`) };
  if (source === 'weekly') return readWeekly(values, name);
  const flag = (part: string) => {
    const answer = text(`${name}.forecast.${part}`);
    return answer === undefined ? undefined : answer === 'true';
  };
  const forecast = {
    knownAheadSeries: all(`${name}.forecast.knownAheadSeries`),
    pastSeries: all(`${name}.forecast.pastSeries`),
    cleaningOff: readCleaningOff(values, `${name}.forecast.cleaningOff`),
    pinnedModelId: stored?.forecast?.pinnedModelId ?? undefined,
    model: oneOf(MODELS, text(`${name}.forecast.model`)),
    vendorSeries: text(`${name}.forecast.vendorSeries`),
    curtailedSeries: text(`${name}.forecast.curtailedSeries`),
    capacitySeries: text(`${name}.forecast.capacitySeries`),
    vendorIsDerated: flag('vendorIsDerated'),
    linearExpert: flag('linearExpert'),
    ownModel: flag('ownModel'),
  };
  return {
    series: text(`${name}.series`),
    actualSeries: text(`${name}.actualSeries`),
    scale: number(`${name}.scale`),
    offset: number(`${name}.offset`),
    forecast: source === 'forecast' ? forecast : undefined,
  };
}
