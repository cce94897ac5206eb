import { graphql, type ResultOf } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { useRole } from '../context/viewer.js';
import { DialogButton } from '../ui/dialog.js';
import { Field } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

export const SiteFragment = graphql(`
  fragment Site on Series {
    key
    name
    unit
    capacity
    latitude
    longitude
    tiltDegrees
    azimuthDegrees
  }
`);

const UpdateMutation = graphql(
  `
    mutation SeriesUpdate($input: SeriesUpdateInput!) {
      payload: seriesUpdate(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

export function EditSeries({ series }: { series: ResultOf<typeof SiteFragment> }) {
  const { key: portfolio } = usePortfolio();
  if (!useRole('PLANNER', portfolio)) return null;
  const details = [
    ['capacity', series.unit ? `Capacity (${series.unit})` : 'Capacity', 'Forecasts stay below it'],
    ['latitude', 'Latitude (°N)', ''],
    ['longitude', 'Longitude (°E)', ''],
    ['tiltDegrees', 'Tilt of the panels (°)', '0 is flat'],
    ['azimuthDegrees', 'Azimuth of the panels (°)', '90 is east, 180 south'],
  ] as const;
  const save = ({ required, number }: Values) =>
    mutate(UpdateMutation, {
      ...{ portfolio, series: series.key, name: required('name') },
      ...Object.fromEntries(details.map(([name]) => [name, number(name) ?? null])),
    });
  return (
    <DialogButton
      label="Edit"
      title={`Edit ${series.name}`}
      about="After a change to its capacity or site, the next forecast trains a new model."
      submit="Save"
      onSubmit={save}
    >
      <Field name="name" label="Name" required defaultValue={series.name} />
      {details.map(([name, label, hint]) => (
        <Field key={name} name={name} label={label} hint={hint} type="number" defaultValue={series[name] ?? ''} />
      ))}
    </DialogButton>
  );
}
